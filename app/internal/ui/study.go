package ui

import (
	"context"
	"os"
	"path/filepath"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/app/internal/casefile"
	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/score"
	"github.com/roscope/roscope/app/internal/study"
	"github.com/roscope/roscope/app/internal/table"
)

// A studyWindow shows the paper's Table I for a folder of cases.
type studyWindow struct {
	*shell
	viewer *viewer
	folder string
	cases  study.Study
	// scored is the study as it was last scored: with each case's own
	// parameters, or with those of setting.
	scored  study.Study
	setting *pin
	rows    []score.Row
	cells   table.Table

	grid   *widget.Table
	choice *choice
	state  *widget.Label
}

func (v *viewer) chooseStudy() {
	v.pick("Choose a folder of cases", pickFolder, "", nil, func(paths []string) { v.openStudy(casefile.Request{Paths: paths}) })
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

// openStudy scores the folder that a request names. An empty viewer is given its first case.
func (v *viewer) openStudy(request casefile.Request) {
	folder, empty := request.Paths[0], v.c == nil
	v.runTask("Looking through "+filepath.Base(folder), func(ctx context.Context, _ func(float64)) func() {
		found, err := study.Find(request.Paths, request)
		var first *cases.Case
		if err == nil && empty {
			first, err = firstReadable(ctx, found)
		}
		return func() {
			if v.report("Cannot open the study", err) {
				return
			}
			if v.c == nil {
				v.show(first)
				v.offerRecovery()
			}
			v.newStudyWindow(folder, found).score()
		}
	})
}

func firstReadable(ctx context.Context, found study.Study) (c *cases.Case, err error) {
	for _, member := range found {
		if c, _, err = member.Open(ctx); err == nil || ctx.Err() != nil {
			break
		}
	}
	return c, err
}

func (v *viewer) newStudyWindow(folder string, cases study.Study) *studyWindow {
	w := &studyWindow{shell: v.newShell("Study " + filepath.Base(folder) + " – roscope"), viewer: v, folder: folder, cases: cases, scored: cases, state: quiet(paragraph(""))}
	w.grid = widget.NewTable(func() (int, int) { return w.cells.Rows(), len(w.cells) }, func() fyne.CanvasObject { return line("") }, w.showCell)
	w.grid.ShowHeaderRow, w.grid.StickyColumnCount, w.grid.OnSelected = true, 1, w.selected
	w.grid.CreateHeader = func() fyne.CanvasObject { return bold(line("")) }
	w.grid.UpdateHeader = func(id widget.TableCellID, o fyne.CanvasObject) {
		if id.Col >= 0 && id.Col < len(w.cells) { // Fyne also asks for a corner, and before there is a table
			o.(*widget.Label).SetText(w.cells[id.Col].Name)
		}
	}
	w.choice = w.newChoice([]string{"Each case's own parameters", "The parameters in the viewer"}, "Each case's own parameters", func(int) { w.score() })
	tools := container.NewHBox(sized(230, 0, w.choice), widget.NewButtonWithIcon("Score again", theme.ViewRefreshIcon(), w.score),
		widget.NewButton(" Sweep… ", func() { v.newSweepWindow(w) }), widget.NewButton(" Export CSV… ", w.exportTable),
		widget.NewButton(" Report… ", func() { w.export("Write a report", "-report", ".pdf", w.reportWriter(w.scored)) }))
	w.present(1240, 520, container.NewBorder(tools, w.state, nil, nil, w.grid))
	return w
}

func (w *studyWindow) score() {
	cases, setting := w.cases, (*pin)(nil)
	if c := w.viewer.c; w.choice.SelectedIndex() == 1 {
		cases, setting = cases.With(c.Method, c.Values()), &pin{c.Method, c.Values()}
	}
	w.runTask("Scoring "+count(len(cases), "case"), func(ctx context.Context, progress func(float64)) func() {
		rows, err := cases.Score(ctx, progress)
		return func() {
			if !w.report("The study is not scored", err) {
				w.scored, w.setting, w.rows, w.cells = cases, setting, rows, score.ReadableTable(rows)
				w.showRows()
			}
		}
	})
}

func (w *studyWindow) showRows() {
	for i, column := range w.cells {
		widest := bold(widget.NewLabel(column.Name)).MinSize().Width
		for _, text := range column.Texts {
			widest = max(widest, bold(widget.NewLabel(text)).MinSize().Width)
		}
		w.grid.SetColumnWidth(i, min(widest+2, 900))
	}
	w.grid.Refresh()
	with := "each case's own parameters."
	if w.setting != nil {
		with = w.setting.describe()
	}
	w.state.SetText("Scored with " + with + " Click a case to open it. Sp is specificity and Se sensitivity, of the indicator (ICO) or of the pulse rate alone (PR).")
}

func (w *studyWindow) showCell(id widget.TableCellID, o fyne.CanvasObject) {
	label := o.(*widget.Label)
	label.TextStyle.Bold = id.Row >= len(w.rows) // the pool
	label.SetText(w.cells[id.Col].Texts[id.Row])
}

func (w *studyWindow) selected(id widget.TableCellID) {
	w.grid.UnselectAll()
	if id.Row < 0 || id.Row >= len(w.scored) {
		return
	}
	v, member := w.viewer, w.scored[id.Row]
	if len(v.modals) > 0 {
		w.tell("The viewer is waiting", "Answer its question first.")
		return
	}
	v.window.RequestFocus()
	if w.rows[id.Row].Method == nil { // it could not be read, which the viewer may help with
		v.open([]string{member.Path})
		return
	}
	v.load(casefile.Request{Paths: []string{member.Path}}, func(ctx context.Context, _ casefile.Request) (*cases.Case, error) {
		c, _, err := member.Open(ctx)
		return c, err
	}, func(c *cases.Case) { v.leave(func() { v.show(c) }) })
}

func (w *studyWindow) export(title, suffix, extension string, write writer) {
	w.writeFile(title, filepath.Base(w.folder)+suffix, []string{extension}, w.cases.Write, write, func(path string) { w.tell("Written", path) })
}

func (w *studyWindow) exportTable() {
	if rows := w.rows; rows != nil {
		w.export("Export the table", "-scores", ".csv", tableWriter(func() table.Table { return score.Table(rows) }))
	}
}
