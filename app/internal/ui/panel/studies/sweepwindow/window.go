// Package sweepwindow is the window that scores a case or a study over a grid of one or two parameters.
package sweepwindow

import (
	"cmp"
	"context"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/score"
	"github.com/roscope/roscope/app/internal/study/sweep"
	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/app/internal/ui/panel"
	"github.com/roscope/roscope/app/internal/ui/panel/studies/basis"
	"github.com/roscope/roscope/app/internal/ui/panel/studies/frame"
	"github.com/roscope/roscope/app/internal/ui/part/writing"
	"github.com/roscope/roscope/app/internal/workspace"
)

const sweepHint = "Give each parameter its values as FROM:TO:STEPS or A,B,C, and press Run. " +
	"The other parameters stay as they are in the viewer, whose setting is the present one."

// A sweepWindow scores a case or a study over a grid of one or two parameters.
type sweepWindow struct {
	window    *frame.Window
	work      *frame.Work
	workspace *workspace.Workspace
	// method is the newest version that is known of the method that is swept.
	method    *method.Method
	axes      [2]*axisRow
	criterion *criterionRow

	// sweep is the last result, or nil. base is the present setting that it began with.
	sweep *sweep.Sweep
	base  cases.Setting

	heatMap, curve *kit.ChartView
	verdict        *sweepVerdict
	news           *widget.Label
}

// Show opens the window for a study, or with nil for whichever case is open. It sweeps the main window's method.
func Show(h *panel.Host, of *frame.Window) { newSweepWindow(h, of) }

func newSweepWindow(h *panel.Host, of *frame.Window) *sweepWindow {
	var window *frame.Window
	if of != nil {
		window = of.Twin()
	} else {
		window = frame.New(h, frame.Subject{})
	}
	m := h.Workspace.Case().Method
	w := &sweepWindow{
		window:    window,
		workspace: h.Workspace,
		method:    m,
		axes:      newAxisRows(window.Window, m),
		heatMap:   window.NewChartView(12),
		curve:     window.NewChartView(12),
		verdict:   newSweepVerdict(),
		news:      kit.Bold(kit.Line("")),
	}
	w.work = window.NewWork(frame.Plan{Doing: "Sweeping", Start: w.start, Changed: w.changed, Invitation: sweepHint})
	w.criterion = newCriterionRow(window.Window, w.judge)
	w.heatMap.OnTap = func(x, y float64) { w.applyIfFound(w.sweep.HeatMapAt(x, y)) }
	w.curve.OnTap = func(x, y float64) { w.applyIfFound(w.sweep.CurveAt(x, y)) }
	closeOnEscape := window.OnKey
	window.OnKey = func(e *fyne.KeyEvent) {
		if kit.IsEnter(e) {
			w.run()
		} else if e.Name != fyne.KeyEscape || !w.work.Cancel() {
			closeOnEscape(e)
		}
	}
	window.AddTab(w.arrange())
	window.ShowAlone()
	return w
}

func (w *sweepWindow) arrange() frame.Tab {
	grid := container.NewHBox(
		widget.NewLabel("Vary"), kit.Sized(190, 0, w.axes[0].parameter), kit.Sized(170, 0, w.axes[0].values),
		widget.NewLabel("and"), kit.Sized(190, 0, w.axes[1].parameter), kit.Sized(170, 0, w.axes[1].values),
		kit.MainButton("   Run   ", w.run))
	best := kit.NewPushButton(" Apply the best ", func() { w.apply(w.sweep.Settings[w.sweep.Best]) })
	below := container.NewVBox(w.verdict.Container, kit.Row(nil, w.news, best))
	title := "Sweep of"
	if w.window.Folder != "" {
		title += " the study"
	}
	return frame.Tab{
		Title:   title,
		Tools:   container.NewVBox(grid, w.criterion.Container),
		Content: container.NewBorder(nil, below, nil, nil, container.NewGridWithColumns(2, w.heatMap, w.curve)),
		Work:    w.work,
		Exports: w.exports,
	}
}

func (w *sweepWindow) run() { w.work.Compute() }

// present returns the main window's version of the swept method with its parameters, also while another is shown.
// It keeps that version in w.method.
func (w *sweepWindow) present() cases.Setting {
	c := w.workspace.Case()
	if c.Method.Is(w.method) && !c.Method.IsStandIn() {
		w.method = c.Method // a user's file may have been saved since
	}
	return cases.Setting{Method: w.method, Values: w.method.Params.Complete(c.Params[w.method.Name])}
}

func (w *sweepWindow) start(in frame.Input) frame.Task {
	base := w.present()
	axes, axesErr := readAxes(base.Method.Params, w.axes[:])
	criterion, criterionErr := w.criterion.read()
	return func(ctx context.Context, progress func(float64)) (func(), error) {
		if err := cmp.Or(axesErr, criterionErr); err != nil {
			return nil, err
		}
		swept, err := sweep.Run(ctx, in.Study.With(base.Method, base.Values), axes, criterion, progress)
		return func() {
			w.base = base
			w.show(swept)
			if !w.criterion.shows(swept.Criterion) { // it was edited during the run
				w.judge()
			}
		}, err
	}
}

// changed returns why the last sweep is out of date, or "". The parameters that it varies have no part in that,
// so that its settings can be tried one after the other.
func (w *sweepWindow) changed(now, then basis.Basis) string {
	if !w.criterion.shows(w.sweep.Criterion) {
		return "the best was chosen by another criterion"
	}
	present := w.present()
	for name := range w.sweep.Settings[0].Values {
		present.Values = present.Values.With(name, w.base.Values[name])
	}
	return now.ForAll(present).ChangeSince(then.ForAll(w.base), basis.Reads{})
}

// judge chooses the best of the last sweep anew, by the criterion that is entered.
func (w *sweepWindow) judge() {
	if w.sweep == nil {
		return
	}
	criterion, err := w.criterion.read()
	if w.window.Report("Cannot choose the best", err) {
		w.window.Refresh()
		return
	}
	last := w.sweep
	w.window.RunTask("Choosing the best", func(context.Context, func(float64)) func() {
		judged, err := last.By(criterion)
		return func() {
			if w.sweep == last && !w.window.Report("Cannot choose the best", err) {
				w.show(judged)
			}
			w.window.Refresh()
		}
	})
}

func (w *sweepWindow) show(swept *sweep.Sweep) {
	w.sweep = swept
	w.heatMap.SetChart(new(swept.HeatMap()))
	w.curve.SetChart(new(swept.Curve()))
	w.verdict.show(swept)
	w.news.SetText("Click a cell or a point to apply its setting in the viewer.")
	kit.Relayout(w.window.Native.Content())
}

func (w *sweepWindow) applyIfFound(setting sweep.Setting, found bool) {
	if found {
		w.apply(setting)
	}
}

// apply gives the open case a setting of the sweep, and marks it in the chart.
func (w *sweepWindow) apply(setting sweep.Setting) {
	if reason := w.work.Stale(); reason != "" {
		w.window.Tell("This sweep is out of date", "Nothing was applied, because "+reason+". Run it again.")
		return
	}
	name := w.sweep.Name(setting)
	if setting.Err != nil {
		w.news.SetText(name + " has no score: " + setting.Err.Error())
		return
	}
	w.workspace.Apply("Apply a swept setting", cases.Setting{Method: w.base.Method, Values: w.base.Values.Merge(setting.Values)})
	specificity, sensitivity := setting.Score.Specificity, setting.Score.Sensitivity
	w.news.SetText("Applied " + name + ": " + sweep.ScoreText(setting.Score))
	chart := w.sweep.Curve()
	chart.Series = append(slices.Clone(chart.Series), figure.Series{
		Style:  figure.Rings,
		Hue:    figure.Violet,
		X:      []float64{specificity.Percent()},
		Y:      []float64{sensitivity.Percent()},
		Labels: []string{"applied"},
	})
	w.curve.SetChart(&chart)
}

func (w *sweepWindow) exports() []frame.Export {
	chart := func(draw func(*sweep.Sweep) figure.Chart) func(frame.Input) writing.Content {
		return func(frame.Input) writing.Content {
			return writing.Chart(draw(w.sweep), score.Pooled(w.sweep.Cases).Origin)
		}
	}
	return []frame.Export{
		{Label: "The table as CSV…", Suffix: "-sweep", Content: func(frame.Input) writing.Content { return writing.Table(w.sweep.Table) }},
		{Label: "The heat map…", Suffix: "-sweep-heat-map", Content: chart((*sweep.Sweep).HeatMap)},
		{Label: "Sensitivity against specificity…", Suffix: "-sweep-trade-off", Content: chart((*sweep.Sweep).Curve)},
	}
}
