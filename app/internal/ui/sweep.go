package ui

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/app/internal/score"
	"github.com/roscope/roscope/app/internal/study"
)

const defaultSweepSteps = 9

// A sweepWindow scores a case or a study over a grid of one or two parameters.
type sweepWindow struct {
	*shell
	viewer *viewer
	method *method.Method
	// of is the study's window, or nil for the case in the viewer.
	of   *studyWindow
	axes [2]*axisRow

	// cases and base are what was swept, and the other parameters at the time.
	cases          study.Study
	base           param.Values
	sweep          *study.Sweep
	heat, tradeOff *chartView
	hint           *fyne.Container
	summary        *widget.Label
	chosen         *widget.Label
	best, export   *widget.Button
}

// An axisRow chooses a parameter and its values.
type axisRow struct {
	choice *choice
	values *field
	// spec is nil for none.
	spec *param.Spec
}

// openSweep sweeps the case in the viewer, if it has a score.
func (v *viewer) openSweep() {
	if _, ok := v.currentScore(); ok {
		v.newSweepWindow(nil)
	}
}

func (v *viewer) newSweepWindow(of *studyWindow) *sweepWindow {
	subject := v.c.Title()
	if of != nil {
		subject = "the study " + filepath.Base(of.folder)
	}
	w := &sweepWindow{shell: v.newShell("Sweep of " + subject + " – roscope"), viewer: v, method: v.c.Method, of: of, chosen: bold(line(""))}
	w.summary, w.hint = paragraph(""), container.NewCenter(widget.NewLabel("Give each parameter its values as FROM:TO:STEPS or A,B,C, and press Run.\nThe other parameters stay as they are in the viewer."))
	w.heat, w.tradeOff = w.newChartView(12), w.newChartView(12)
	w.heat.onTap = func(x, y float64) { w.apply(w.sweep.HeatMapAt(x, y)) }
	w.tradeOff.onTap = func(x, y float64) { w.apply(w.sweep.TradeOffAt(x, y)) }
	w.axes = [2]*axisRow{w.newAxisRow(0, false), w.newAxisRow(2, true)}
	run := &widget.Button{Text: "   Run   ", Importance: widget.HighImportance, OnTapped: w.run}
	w.best = widget.NewButton(" Apply the best ", func() { w.apply(w.sweep.Settings[w.sweep.Best], true) })
	w.export = w.menuButton(" Export", w.exportItems)
	w.best.Disable()
	w.export.Disable()
	closeOnEscape := w.onKey
	w.onKey = func(e *fyne.KeyEvent) {
		if closeOnEscape(e); isEnter(e) {
			w.run()
		}
	}
	tools := container.NewHBox(widget.NewLabel("Vary"), sized(190, 0, w.axes[0].choice), sized(170, 0, w.axes[0].values),
		widget.NewLabel("and"), sized(190, 0, w.axes[1].choice), sized(170, 0, w.axes[1].values), run)
	below := container.NewVBox(w.summary, row(nil, w.chosen, container.NewHBox(w.best, w.export)))
	w.present(1080, 620, container.NewBorder(tools, below, nil, nil, container.NewStack(container.NewGridWithColumns(2, w.heat, w.tradeOff), w.hint)))
	return w
}

func (w *sweepWindow) newAxisRow(first int, orNone bool) *axisRow {
	r, specs := &axisRow{values: w.newField("", nil)}, w.method.Params
	var names []string
	if orNone {
		names = append(names, "nothing else")
	}
	firstSpec := len(names)
	for _, spec := range specs {
		names = append(names, spec.Name)
	}
	take := func(i int) {
		r.spec = nil
		if r.values.SetText(""); i >= firstSpec {
			r.spec = &specs[i-firstSpec]
			r.values.SetText(suggestedValues(*r.spec))
		}
		setEnabled(r.values, r.spec != nil)
	}
	first = min(firstSpec+first, len(names)-1)
	r.choice = w.newChoice(names, names[first], take)
	take(first)
	return r
}

func suggestedValues(spec param.Spec) string {
	if spec.Choices != nil {
		return strings.Join(spec.Choices, ",")
	}
	r := sliderRange(spec)
	if r.Log {
		r.Min, r.Max = max(r.Min, r.Default/10), min(r.Max, r.Default*10)
	}
	return fmt.Sprintf("%s:%s:%d", typed(r.Min, 6), typed(r.Max, 6), defaultSweepSteps)
}

func (w *sweepWindow) run() {
	var axes []study.Axis
	for _, r := range w.axes {
		if r.spec != nil {
			axis, err := study.ParseAxis(w.method.Params, r.spec.Name+"="+r.values.Text)
			if w.report("Cannot sweep", err) {
				return
			}
			axes = append(axes, axis)
		}
	}
	c := w.viewer.c
	cases, base := study.Of(c), w.method.Params.Complete(c.Params[w.method.Name])
	if w.of != nil {
		cases = w.of.cases
	}
	cases = cases.With(w.method, base)
	w.runTask("Sweeping", func(ctx context.Context, progress func(float64)) func() {
		sweep, err := cases.Sweep(ctx, axes, progress)
		return func() {
			if !w.report("Cannot sweep", err) {
				w.cases, w.base, w.sweep = cases, base, sweep
				w.showSweep()
			}
		}
	})
}

func (w *sweepWindow) showSweep() {
	heat, tradeOff := w.sweep.HeatMap(), w.sweep.TradeOff()
	w.hint.Hide()
	w.heat.set(&heat)
	w.tradeOff.set(&tradeOff)
	w.summary.SetText(strings.Join(w.sweep.Summary(), "\n"))
	w.chosen.SetText("Click a cell or a point to apply its setting in the viewer.")
	w.best.Enable()
	w.export.Enable()
	relayout(w.window.Content())
}

func (w *sweepWindow) apply(setting study.Setting, found bool) {
	switch {
	case !found:
	case setting.Err != nil:
		w.chosen.SetText(w.sweep.Name(setting) + " has no score: " + setting.Err.Error())
	default:
		w.viewer.apply("Apply a swept setting", w.method, setting.Apply(w.base))
		w.chosen.SetText(fmt.Sprintf("Applied %s: specificity %s, sensitivity %s", w.sweep.Name(setting), setting.Score.Specificity, setting.Score.Sensitivity))
		tradeOff := w.sweep.TradeOff()
		tradeOff.Series = append(slices.Clone(tradeOff.Series), figure.Series{
			Style: figure.Crosses, X: []float64{setting.Score.Specificity.Percent()}, Y: []float64{setting.Score.Sensitivity.Percent()}, Labels: []string{"applied"},
		})
		w.tradeOff.set(&tradeOff)
	}
}

func (w *sweepWindow) exportItems() []*fyne.MenuItem {
	item := func(label, name string, extensions []string, write writer) *fyne.MenuItem {
		return fyne.NewMenuItem(label, func() {
			w.writeFile("Export", name, extensions, w.cases.Write, write, func(path string) { w.chosen.SetText("Wrote " + path) })
		})
	}
	origin := score.Pooled(w.sweep.Cases).Origin
	return []*fyne.MenuItem{
		item("The table as CSV…", "sweep", []string{".csv"}, tableWriter(w.sweep.Table)),
		item("The heat map…", "sweep-heat-map", figureExtensions, chartWriter(w.sweep.HeatMap(), origin)),
		item("Sensitivity against specificity…", "sweep-trade-off", figureExtensions, chartWriter(w.sweep.TradeOff(), origin)),
	}
}
