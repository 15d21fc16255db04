package studies

import (
	"context"
	"fmt"
	"slices"
	"strings"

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
	"The other parameters stay as they are in the viewer."

// A sweepWindow scores a case or a study over a grid of one or two parameters.
type sweepWindow struct {
	window    *kit.Window
	workspace *workspace.Workspace
	method    *method.Method
	// of is the study's window, or nil for whichever case is open.
	of   *frame.Window
	axes [2]*axisRow

	// sweep is the last result, or nil. It is of members, with base for the parameters that it does not vary.
	sweep   *sweep.Sweep
	members study.Study
	base    param.Values

	heatMap, tradeOff *kit.ChartView
	hint              *fyne.Container
	summary, news     *widget.Label
	best, export      *kit.PushButton
}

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
		axes:      [2]*axisRow{newAxisRow(window, c.Method.Params, 0, required), newAxisRow(window, c.Method.Params, 2, optional)},
		heatMap:   window.NewChartView(12),
		tradeOff:  window.NewChartView(12),
		hint:      container.NewCenter(widget.NewLabel(sweepHint)),
		summary:   kit.Paragraph(""),
		news:      kit.Bold(kit.Line("")),
	}
	w.heatMap.OnTap = func(x, y float64) { w.applyIfFound(w.sweep.HeatMapAt(x, y)) }
	w.tradeOff.OnTap = func(x, y float64) { w.applyIfFound(w.sweep.TradeOffAt(x, y)) }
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
	window.Present(1080, 620, w.arrange())
	return w
}

func (w *sweepWindow) arrange() fyne.CanvasObject {
	tools := container.NewHBox(
		widget.NewLabel("Vary"), kit.Sized(190, 0, w.axes[0].parameter), kit.Sized(170, 0, w.axes[0].values),
		widget.NewLabel("and"), kit.Sized(190, 0, w.axes[1].parameter), kit.Sized(170, 0, w.axes[1].values),
		kit.MainButton("   Run   ", w.run))
	charts := container.NewStack(container.NewGridWithColumns(2, w.heatMap, w.tradeOff), w.hint)
	below := container.NewVBox(w.summary, kit.Row(nil, w.news, container.NewHBox(w.best, w.export)))
	return container.NewBorder(tools, below, nil, nil, charts)
}

func (w *sweepWindow) run() {
	axes, err := readAxes(w.method.Params, w.axes[:])
	if w.window.Report("Cannot sweep", err) {
		return
	}
	c := w.workspace.Case()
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
		swept, err := sweep.Run(ctx, members, axes, progress)
		return func() {
			if !w.window.Report("Cannot sweep", err) {
				w.members = members
				w.base = base
				w.show(swept)
			}
		}
	})
}

func (w *sweepWindow) show(swept *sweep.Sweep) {
	w.sweep = swept
	w.hint.Hide()
	w.heatMap.SetChart(new(swept.HeatMap()))
	w.tradeOff.SetChart(new(swept.TradeOff()))
	w.summary.SetText(strings.Join(swept.Summary(), "\n"))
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
	w.news.SetText(fmt.Sprintf("Applied %s: specificity %s, sensitivity %s", name, specificity, sensitivity))
	chart := w.sweep.TradeOff()
	chart.Series = append(slices.Clone(chart.Series), figure.Series{
		Style:  figure.Crosses,
		X:      []float64{specificity.Percent()},
		Y:      []float64{sensitivity.Percent()},
		Labels: []string{"applied"},
	})
	w.tradeOff.SetChart(&chart)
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
		item("Sensitivity against specificity…", "sweep-trade-off", writing.Chart(w.sweep.TradeOff(), origin)),
	}
}
