package studies

import (
	"context"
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
	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/app/internal/ui/panel"
	"github.com/roscope/roscope/app/internal/ui/part/loading"
	"github.com/roscope/roscope/app/internal/ui/part/writing"
)

const (
	ownParameters    = "Each case's own parameters"
	viewerParameters = "The parameters in the viewer"

	tableHint = "Click a case to open it. " +
		"Sp is specificity and Se sensitivity, of the indicator (ICO) or of the pulse rate alone (PR)."
	maxColumnWidth = 900
)

// A tableWindow shows the paper's Table I for a folder of cases.
type tableWindow struct {
	window  *kit.Window
	host    *panel.Host
	folder  string
	members study.Study
	// scored is the study with the parameters that rows and cells were made with.
	scored study.Study
	rows   []score.Row
	cells  table.Table

	grid       *widget.Table
	parameters *kit.Choice
	footnote   *widget.Label
}

func newTableWindow(h *panel.Host, folder string, members study.Study) *tableWindow {
	w := &tableWindow{
		window:   h.NewWindow("Study " + filepath.Base(folder) + " – roscope"),
		host:     h,
		folder:   folder,
		members:  members,
		scored:   members,
		footnote: kit.Quiet(kit.Paragraph("")),
	}
	w.grid = widget.NewTable(
		func() (rows, columns int) { return w.cells.Rows(), len(w.cells) },
		func() fyne.CanvasObject { return kit.Line("") },
		w.showCell)
	w.grid.ShowHeaderRow = true
	w.grid.StickyColumnCount = 1
	w.grid.OnSelected = w.openCase
	w.grid.CreateHeader = func() fyne.CanvasObject { return kit.Bold(kit.Line("")) }
	w.grid.UpdateHeader = w.showHeader
	w.parameters = w.window.NewChoice([]string{ownParameters, viewerParameters}, ownParameters, func(int) { w.score() })
	tools := container.NewHBox(
		kit.Sized(230, 0, w.parameters),
		kit.NewIconTextButton("Score again", theme.ViewRefreshIcon(), w.score),
		kit.NewPushButton(" Sweep… ", func() { newSweepWindow(h, w) }),
		kit.NewPushButton(" Export CSV… ", w.exportTable),
		kit.NewPushButton(" Report… ", w.exportReport))
	w.window.Present(1240, 520, container.NewBorder(tools, w.footnote, nil, nil, w.grid))
	return w
}

func (w *tableWindow) score() {
	members, scoredWith := w.members, "each case's own parameters."
	if w.parameters.Selected == viewerParameters {
		setting := w.host.Workspace.Setting()
		members = members.With(setting.Method, setting.Values)
		scoredWith = setting.Describe()
	}
	w.window.RunTask("Scoring "+kit.Count(len(members), "case"), func(ctx context.Context, progress func(float64)) func() {
		rows, err := members.Score(ctx, progress)
		return func() {
			if w.window.Report("The study is not scored", err) {
				return
			}
			w.scored = members
			w.showRows(rows)
			w.footnote.SetText("Scored with " + scoredWith + " " + tableHint)
		}
	})
}

func (w *tableWindow) showRows(rows []score.Row) {
	w.rows = rows
	w.cells = score.ReadableTable(rows)
	for i, column := range w.cells {
		widest := kit.Heading(column.Name).MinSize().Width
		for _, text := range column.Texts {
			widest = max(widest, kit.Heading(text).MinSize().Width)
		}
		w.grid.SetColumnWidth(i, min(widest+2, maxColumnWidth))
	}
	w.grid.Refresh()
}

func (w *tableWindow) showHeader(id widget.TableCellID, cell fyne.CanvasObject) {
	if id.Col >= 0 && id.Col < len(w.cells) { // Fyne also asks for a corner, and before there is a table
		cell.(*widget.Label).SetText(w.cells[id.Col].Name)
	}
}

func (w *tableWindow) showCell(id widget.TableCellID, cell fyne.CanvasObject) {
	label := cell.(*widget.Label)
	label.TextStyle.Bold = id.Row >= len(w.rows) // the pooled row
	label.SetText(w.cells[id.Col].Texts[id.Row])
}

// openCase opens a row's case in the main window, as it was scored.
func (w *tableWindow) openCase(id widget.TableCellID) {
	w.grid.UnselectAll()
	if id.Row < 0 || id.Row >= len(w.rows) {
		return
	}
	if w.host.Asking() {
		w.window.Tell("The viewer is waiting", "Answer its question first.")
		return
	}
	w.host.Native.RequestFocus()
	member := w.scored[id.Row]
	paths := []string{member.Path}
	if unreadable := w.rows[id.Row].Method == nil; unreadable {
		loading.Open(w.host, paths) // which asks the user what it needs to know
		return
	}
	loading.Replace(w.host, paths, func(ctx context.Context, _ casefile.OpenOptions) (*cases.Case, error) {
		c, _, err := member.Open(ctx)
		return c, err
	})
}

func (w *tableWindow) exportTable() {
	if rows := w.rows; rows != nil {
		w.export("Export the table", "-scores", writing.Table(func() table.Table { return score.Table(rows) }))
	}
}

func (w *tableWindow) exportReport() {
	w.export("Write a report", "-report", writing.Report(w.scored, w.host.Version))
}

func (w *tableWindow) export(title, suffix string, content writing.Content) {
	writing.Ask(w.window, title, filepath.Base(w.folder)+suffix, content, w.members.Write, func(path string) {
		w.window.Tell("Written", path)
	})
}
