// Package scoretab is the study window's tab with each case's score against its marks: the paper's Table I.
package scoretab

import (
	"context"
	"math"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/score"
	"github.com/roscope/roscope/app/internal/study"
	"github.com/roscope/roscope/app/internal/table"
	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/app/internal/ui/panel/studies/frame"
	"github.com/roscope/roscope/app/internal/ui/panel/studies/grid"
	"github.com/roscope/roscope/app/internal/ui/part/writing"
)

// Title is the tab's title.
const Title = "Scores"

const hint = "Click a case to open it. " +
	"Sp is specificity and Se sensitivity, of the indicator (ICO) or of the pulse rate alone (PR)."

const unscoredHint = "No case has a score. A score compares a method that detects a pulse with the marks " +
	"cpr-start, cpr-stop and rosc. Click a case to open it."

// Options are what the tab leaves to others.
type Options struct {
	// Sweep opens the sweep of the study.
	Sweep func()
	// Report writes the study's report.
	Report func() frame.Export
}

// Scores is the tab, whose figures other tabs may share.
type Scores struct {
	// Work scores the study.
	Work *frame.Work

	options   Options
	listeners []func(frame.Input, []score.Row)
	window    *frame.Window
	// rows has a row for each of scored.
	scored study.Study
	rows   []score.Row

	grid     *grid.Grid
	footnote *widget.Label
	// buttons are hidden while there is no score.
	buttons *fyne.Container
}

// Add adds the tab.
func Add(w *frame.Window, options Options) *Scores {
	t := &Scores{window: w, options: options, grid: grid.New(), footnote: kit.Quiet(kit.Paragraph(""))}
	t.Work = w.NewWork(frame.Plan{Doing: "Scoring", Start: t.start})
	t.grid.OnTap = t.openCase
	t.buttons = container.NewCenter(container.NewHBox(
		kit.NewPushButton(" What the columns mean… ", t.tellDefinitions),
		kit.NewPushButton(" Sweep parameters… ", options.Sweep)))
	t.buttons.Hide()
	w.AddTab(frame.Tab{
		Title:   Title,
		Content: container.NewBorder(nil, kit.CloseLines(t.NewCaution(), kit.Row(nil, t.footnote, t.buttons)), nil, nil, t.grid.Table),
		Work:    t.Work,
		Exports: t.exports,
	})
	return t
}

// Listen has a function called each time the study has been scored, with a row for each of its cases.
func (t *Scores) Listen(listener func(frame.Input, []score.Row)) {
	t.listeners = append(t.listeners, listener)
}

// NewCaution returns a line that is shown while the scores pool cases of different methods or parameters.
func (t *Scores) NewCaution() *widget.Label {
	caution := kit.Paragraph("")
	caution.Importance = widget.WarningImportance
	caution.Hide()
	t.Listen(func(_ frame.Input, rows []score.Row) {
		caution.SetText(mixedSettings(rows))
		kit.SetVisible(caution, caution.Text != "")
	})
	return caution
}

// mixedSettings names two scored rows that differ in method, or else in parameters. It returns "" if there are none.
func mixedSettings(rows []score.Row) string {
	const advice = ", yet they are pooled. “Compute with” can give all cases the main window's settings."
	rows = slices.DeleteFunc(slices.Clone(rows), func(r score.Row) bool { return r.Err != nil })
	if i := slices.IndexFunc(rows, func(r score.Row) bool { return !r.Method.Is(rows[0].Method) }); i >= 0 {
		return rows[0].Name + " has the method " + rows[0].Method.Name + " and " + rows[i].Name + " has " + rows[i].Method.Name + advice
	}
	if i := slices.IndexFunc(rows, func(r score.Row) bool { return r.DiffersInSettings(rows[0]) }); i >= 0 {
		return rows[0].Name + " and " + rows[i].Name + " differ in their parameters" + advice
	}
	return ""
}

func (t *Scores) start(in frame.Input) frame.Task {
	return func(ctx context.Context, progress func(float64)) (func(), error) {
		rows, err := in.Study.Score(ctx, progress)
		return func() { t.show(in, rows) }, err
	}
}

func (t *Scores) show(in frame.Input, rows []score.Row) {
	t.scored, t.rows = in.Study, rows
	t.grid.SetCells(grid.Cells{Texts: cellsOf(rows), IsTotal: func(row int) bool { return row >= len(rows) }})
	kit.SetVisible(t.buttons, AnyScored(rows))
	if AnyScored(rows) {
		t.footnote.SetText("Scored with " + in.Describe() + " " + hint)
	} else {
		t.footnote.SetText(unscoredHint)
	}
	for _, listener := range t.listeners {
		listener(in, rows)
	}
}

// AnyScored reports whether any row has a score.
func AnyScored(rows []score.Row) bool { return score.Pooled(rows).Err == nil }

// cellsOf returns Table I without the columns that no case has, and without a pool of nothing.
func cellsOf(rows []score.Row) table.Table {
	cells := score.ReadableTable(rows)
	if !AnyScored(rows) {
		for i := range cells {
			cells[i].Texts = cells[i].Texts[:len(rows)]
		}
	}
	hasText := func(text string) bool { return text != "" && text != figure.Fixed(math.NaN(), 0) }
	return slices.DeleteFunc(cells, func(c table.Column) bool { return !slices.ContainsFunc(c.Texts, hasText) })
}

func (t *Scores) tellDefinitions() {
	var lines []string
	for _, line := range (score.Score{}).Lines() {
		lines = append(lines, line.Symbol+" – "+line.Label+". "+line.Help)
	}
	t.window.Tell("What the columns mean", strings.Join(lines, "\n\n"))
}

func (t *Scores) openCase(row, _ int) {
	if row < len(t.rows) {
		t.window.Open(t.scored[row], frame.Place{})
	}
}

func (t *Scores) exports() []frame.Export {
	return []frame.Export{
		{Label: "The scores as CSV…", Suffix: "-scores", Content: func(frame.Input) writing.Content {
			rows := t.rows
			return writing.Table(func() table.Table { return score.Table(rows) })
		}},
		t.options.Report(),
	}
}
