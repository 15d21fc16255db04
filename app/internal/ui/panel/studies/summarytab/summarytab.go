// Package summarytab has the study window's two tabs on what package summary measures: the table
// with a row for each case and interval, and the plot of one measure against time.
package summarytab

import (
	"context"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/study"
	"github.com/roscope/roscope/app/internal/summary"
	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/app/internal/ui/panel/studies/basis"
	"github.com/roscope/roscope/app/internal/ui/panel/studies/frame"
)

// The titles of the tabs.
const (
	TableTitle = "Summary"
	PlotTitle  = "Over time"
)

var reads = basis.Reads{AllMethods: true, Groups: true}

// Tabs are the two tabs, which share their figures and their choice of intervals.
type Tabs struct {
	window  *frame.Window
	work    *frame.Work
	options *optionBar
	table   *tableView
	plot    *plotView
	// buttons are hidden until there are several cases.
	buttons *fyne.Container
	// figures is nil until the study has been measured.
	figures *figures
}

// figures are the outcome of one run.
type figures struct {
	input frame.Input
	// cases are those of input.Study, as they were before the options were applied.
	cases   []summary.Case
	summary *summary.Summary
	sheet   sheet
}

// Add adds both tabs.
func Add(w *frame.Window) *Tabs {
	t := &Tabs{window: w}
	t.work = w.NewWork(frame.Plan{Doing: "Measuring", Start: t.start, Reads: reads, Outdated: t.outdated})
	t.options = newOptionBar(w.Window, t.work.Compute)
	t.buttons = container.NewHBox(kit.NewPushButton(" Groups… ", t.askGroups), kit.NewPushButton(" Two cases… ", t.askPair))
	t.buttons.Hide()
	t.table = newTableView(t)
	t.plot = newPlotView(t)
	w.AddTab(frame.Tab{Title: TableTitle, Tools: t.tools(nil), Content: t.table.content, Work: t.work, Exports: t.tableExports})
	w.AddTab(frame.Tab{Title: PlotTitle, Tools: t.tools(t.plot.tools), Content: t.plot.content, Work: t.work, Exports: t.plotExports})
	return t
}

// tools returns the row above a tab. Only one tab is shown at a time, so both can hold the same controls.
func (t *Tabs) tools(own fyne.CanvasObject) fyne.CanvasObject {
	choices := container.NewHBox(t.options.content)
	if own != nil {
		choices.Add(own)
	}
	return kit.Row(choices, nil, t.buttons)
}

// start reads only the cases that may have changed, so that other intervals or groups, or one case's new marks, come at once.
func (t *Tabs) start(in frame.Input) frame.Task {
	made := &figures{input: in, cases: make([]summary.Case, len(in.Study))}
	var (
		changed study.Study
		places  []int
	)
	for i, member := range in.Study {
		if last := t.figures; last != nil && in.Unchanged(i, last.input.Basis, reads) && isSound(last.cases[i]) {
			made.cases[i] = last.cases[i].WithSheetOf(member)
		} else {
			changed, places = append(changed, member), append(places, i)
		}
	}
	choice := t.options.choice
	return func(ctx context.Context, progress func(float64)) (func(), error) {
		read, err := summary.Read(ctx, changed, progress)
		if err != nil {
			return nil, err
		}
		for k, c := range read {
			made.cases[places[k]] = c
		}
		if made.summary, err = summary.New(made.cases, choice.For(made.cases)); err != nil {
			return nil, err
		}
		made.sheet = sheetOf(made.summary)
		return func() { t.show(made) }, nil
	}
}

// isSound reports whether a case was read and no method failed on it. A failure may have had a passing cause.
func isSound(c summary.Case) bool {
	return wasRead(c) && !slices.ContainsFunc(c.Runs, func(r summary.Run) bool { return r.Err != nil && !r.Lacks() })
}

func (t *Tabs) show(made *figures) {
	t.figures = made
	t.options.offer(made.cases)
	kit.SetVisible(t.buttons, len(made.cases) > 1)
	t.table.show(made)
	t.plot.show(made)
}

func (t *Tabs) outdated() string {
	if t.options.choice.For(t.figures.cases).Describe() != t.figures.summary.Options.Describe() {
		return "other intervals have been chosen"
	}
	return ""
}

// open shows a row's interval in the main window, with the method that draws a measure, which may be nil.
func (t *Tabs) open(row summary.Row, measure *summary.Measure) {
	var place frame.Place
	if row.Slot >= 0 {
		place.FromSec, place.ToSec = row.ZeroSec+row.FromSec, row.ZeroSec+row.ToSec
	}
	place.Method = methodOf(measure, t.figures.cases[row.Case])
	t.window.Open(t.figures.input.Study[row.Case], place)
}

// methodOf returns the method that gave a case a measure. It returns nil for no measure, and for a case that was not read.
func methodOf(measure *summary.Measure, c summary.Case) *method.Method {
	for _, run := range c.Runs {
		if measure != nil && (run.Method.Name == measure.Method || run.IsDetector && measure.Method == summary.PulseDetector) {
			return run.Method
		}
	}
	return nil
}
