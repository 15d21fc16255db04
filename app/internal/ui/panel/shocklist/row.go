package shocklist

import (
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/shocks"
	"github.com/roscope/roscope/app/internal/ui/kit"
)

const factsWidth, rowHeight = 300, 124

// columns puts a shock's facts at the left, and gives the rest to the two sides of it.
func columns(facts, before, after fyne.CanvasObject) fyne.CanvasObject {
	return kit.Row(kit.Sized(factsWidth, 0, facts), container.NewGridWithColumns(2, before, after), nil)
}

func headings() fyne.CanvasObject {
	return columns(kit.Heading("Shock"), kit.Heading("ECG before, in seconds from the shock"), kit.Heading("ECG after"))
}

// A row shows one shock. The list uses it again for others as it scrolls.
type row struct {
	widget.BaseWidget
	title, pauses *widget.Label
	before, after stripView
	// of and timeSec say what the row shows.
	of      *cases.Case
	timeSec float64
}

func newRow(w *window) *row {
	r := &row{title: kit.Bold(kit.Line("")), pauses: kit.Paragraph("")}
	goThere := func() { w.goTo(r.timeSec) }
	r.before, r.after = newStripView(w.Window, goThere), newStripView(w.Window, goThere)
	r.ExtendBaseWidget(r)
	return r
}

// CreateRenderer implements fyne.Widget.
func (r *row) CreateRenderer() fyne.WidgetRenderer {
	facts := kit.CloseLines(r.title, r.pauses)
	return widget.NewSimpleRenderer(kit.Sized(0, rowHeight, columns(facts, r.before.Container, r.after.Container)))
}

func (r *row) show(c *cases.Case, s shocks.Shock) {
	kit.SetText(r.title, fmt.Sprintf("%d.  %s  ·  %s", s.Number, c.Timebase().Format(s.TimeSec, 1), s.EnergyText()))
	kit.SetText(r.pauses, "Pause before: "+s.Before.Text()+"\nPause after: "+s.After.Text())
	if c == r.of && s.TimeSec == r.timeSec {
		return
	}
	if s.TimeSec != r.timeSec {
		// Another shock's ECG must not stand here while this one's is drawn.
		r.before.chart.SetChart(nil)
		r.after.chart.SetChart(nil)
	}
	r.of, r.timeSec = c, s.TimeSec
	ecg := shocks.ECGAround(c, s.TimeSec)
	r.before.show(ecg.Before)
	r.after.show(ecg.After)
}

// A stripView shows some ECG, or why there is none.
type stripView struct {
	*fyne.Container
	chart *kit.ChartView
	why   *widget.Label
}

func newStripView(w *kit.Window, tapped func()) stripView {
	v := stripView{chart: w.NewChartView(10.5), why: kit.Quiet(kit.Paragraph(""))}
	v.chart.OnTap = func(float64, float64) { tapped() }
	v.Container = container.NewStack(v.chart, v.why)
	return v
}

func (v stripView) show(strip shocks.Strip) {
	v.chart.SetChart(strip.Chart)
	kit.SetText(v.why, "No ECG: "+strip.Why+".")
	kit.SetVisible(v.chart, strip.Chart != nil)
	kit.SetVisible(v.why, strip.Chart == nil)
	v.Refresh()
}
