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
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/app/internal/score"
	"github.com/roscope/roscope/app/internal/study"
	"github.com/roscope/roscope/app/internal/study/sweep"
	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/app/internal/ui/panel"
	"github.com/roscope/roscope/app/internal/ui/panel/studies/frame"
	"github.com/roscope/roscope/app/internal/ui/part/writing"
	"github.com/roscope/roscope/app/internal/workspace"
)

const sweepHint = "Give each parameter its values as FROM:TO:STEPS or A,B,C, and press Run.\n" +
	"The other parameters stay as they are in the viewer, whose setting is the present one."

// A sweepWindow scores a case or a study over a grid of one or two parameters.
type sweepWindow struct {
	window    *kit.Window
	workspace *workspace.Workspace
	method    *method.Method
	// of is the study's window, or nil for whichever case is open.
	of        *frame.Window
	axes      [2]*axisRow
	criterion *criterionRow

	// sweep is the last result, or nil. It is of members, with base for the parameters that it does not vary.
	sweep   *sweep.Sweep
	members study.Study
	base    param.Values

	heatMap, curve *kit.ChartView
	hint           *fyne.Container
	verdict        *sweepVerdict
	news           *widget.Label
	best, export   *kit.PushButton
}

// Show opens the window for a study, or with nil for whichever case is open. It sweeps the main window's method.
func Show(h *panel.Host, of *frame.Window) { newSweepWindow(h, of) }

func newSweepWindow(h *panel.Host, of *frame.Window) *sweepWindow {
	c := h.Workspace.Case()
	subject := c.Title()
	if of != nil && of.Folder != "" {
		subject = "the study " + of.Name()
	}
	window := h.NewWindow("Sweep of " + subject + " – roscope")
	w := &sweepWindow{
		window:    window,
		workspace: h.Workspace,
		method:    c.Method,
		of:        of,
		axes:      newAxisRows(window, c.Method),
		heatMap:   window.NewChartView(12),
		curve:     window.NewChartView(12),
		hint:      container.NewCenter(widget.NewLabel(sweepHint)),
		verdict:   newSweepVerdict(),
		news:      kit.Bold(kit.Line("")),
	}
	w.criterion = newCriterionRow(window, w.judge)
	w.heatMap.OnTap = func(x, y float64) { w.applyIfFound(w.sweep.HeatMapAt(x, y)) }
	w.curve.OnTap = func(x, y float64) { w.applyIfFound(w.sweep.CurveAt(x, y)) }
	w.best = kit.NewPushButton(" Apply the best ", func() { w.apply(w.sweep.Settings[w.sweep.Best]) })
	w.best.Disable()
	w.export = window.DropDownButton(" Export", w.exportItems)
	w.export.Disable()
	closeOnEscape := window.OnKey
	window.OnKey = func(e *fyne.KeyEvent) {
		if kit.IsEnter(e) {
			w.run()
		} else {
			closeOnEscape(e)
		}
	}
	window.Present(1180, 660, w.arrange())
	return w
}

func (w *sweepWindow) arrange() fyne.CanvasObject {
	tools := container.NewHBox(
		widget.NewLabel("Vary"), kit.Sized(190, 0, w.axes[0].parameter), kit.Sized(170, 0, w.axes[0].values),
		widget.NewLabel("and"), kit.Sized(190, 0, w.axes[1].parameter), kit.Sized(170, 0, w.axes[1].values),
		kit.MainButton("   Run   ", w.run))
	charts := container.NewStack(container.NewGridWithColumns(2, w.heatMap, w.curve), w.hint)
	below := container.NewVBox(w.verdict.Container, kit.Row(nil, w.news, container.NewHBox(w.best, w.export)))
	return container.NewBorder(container.NewVBox(tools, w.criterion.Container), below, nil, nil, charts)
}

func (w *sweepWindow) run() {
	c := w.workspace.Case()
	if c.Method.Is(w.method) {
		w.method = c.Method // a user's file may have been saved since
	}
	axes, err := readAxes(w.method.Params, w.axes[:])
	criterion, criterionErr := w.criterion.read()
	if w.window.Report("Cannot sweep", cmp.Or(err, criterionErr)) {
		return
	}
	base := w.method.Params.Complete(c.Params[w.method.Name])
	members := study.Of(c)
	if w.of != nil {
		in, err := w.of.Input()
		if w.window.Report("Cannot sweep", err) {
			return
		}
		members = in.Study
	}
	members = members.With(w.method, base)
	w.window.RunTask("Sweeping", func(ctx context.Context, progress func(float64)) func() {
		swept, err := sweep.Run(ctx, members, axes, criterion, progress)
		return func() {
			if !w.window.Report("Cannot sweep", err) {
				w.members = members
				w.base = base
				w.show(swept)
			}
		}
	})
}

// judge chooses the best of the last sweep anew, by the criterion that is entered.
func (w *sweepWindow) judge() {
	if w.sweep == nil {
		return
	}
	criterion, err := w.criterion.read()
	if w.window.Report("Cannot choose the best", err) {
		return
	}
	last := w.sweep
	w.window.RunTask("Choosing the best", func(context.Context, func(float64)) func() {
		judged, err := last.By(criterion)
		return func() {
			if !w.window.Report("Cannot choose the best", err) {
				w.show(judged)
			}
		}
	})
}

func (w *sweepWindow) show(swept *sweep.Sweep) {
	w.sweep = swept
	w.hint.Hide()
	w.heatMap.SetChart(new(swept.HeatMap()))
	w.curve.SetChart(new(swept.Curve()))
	w.verdict.show(swept)
	w.news.SetText("Click a cell or a point to apply its setting in the viewer.")
	w.best.Enable()
	w.export.Enable()
	kit.Relayout(w.window.Native.Content())
}

func (w *sweepWindow) applyIfFound(setting sweep.Setting, found bool) {
	if found {
		w.apply(setting)
	}
}

// apply gives the open case a setting of the sweep, and marks it in the chart.
func (w *sweepWindow) apply(setting sweep.Setting) {
	name := w.sweep.Name(setting)
	if setting.Err != nil {
		w.news.SetText(name + " has no score: " + setting.Err.Error())
		return
	}
	w.workspace.Apply("Apply a swept setting", cases.Setting{Method: w.method, Values: w.base.Merge(setting.Values)})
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

func (w *sweepWindow) exportItems() []*fyne.MenuItem {
	item := func(label, name string, content writing.Content) *fyne.MenuItem {
		return fyne.NewMenuItem(label, func() {
			writing.Ask(w.window, "Export", name, content, w.members.Write, func(path string) { w.news.SetText("Wrote " + path) })
		})
	}
	origin := score.Pooled(w.sweep.Cases).Origin
	return []*fyne.MenuItem{
		item("The table as CSV…", "sweep", writing.Table(w.sweep.Table)),
		item("The heat map…", "sweep-heat-map", writing.Chart(w.sweep.HeatMap(), origin)),
		item("Sensitivity against specificity…", "sweep-trade-off", writing.Chart(w.sweep.Curve(), origin)),
	}
}
