package hemodynamics

import (
	"math"

	"github.com/roscope/roscope/app/internal/catalog/internal/compressions"
	"github.com/roscope/roscope/app/internal/catalog/internal/panes"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/dsp/pressure"
	"github.com/roscope/roscope/dsp/signal"
)

// The hues of the points, which the panes of their trends share.
const (
	systolicHue  = figure.Violet
	diastolicHue = figure.Teal
	cppHue       = figure.Orange
)

func (a *analysis) panes() method.PaneFuncs {
	all := method.PaneFuncs{
		"abp":       a.arterialPane,
		"diastolic": func() figure.Pane { return a.trendPane(diastolic, diastolicHue) },
		"systolic":  func() figure.Pane { return a.trendPane(systolic, systolicHue) },
		"mean":      func() figure.Pane { return a.trendPane(mean, figure.Rose) },
	}
	if a.lines.hasVenous() {
		all["cvp"] = a.venousPane
		all["cpp"] = func() figure.Pane { return a.trendPane(cpp, cppHue) }
	}
	if count := a.reference.count; count != nil {
		all["reference"] = compressions.Pane(count.Reference.Channels, count.Stroke.Name, count.Compressions)
	}
	return all
}

func (a *analysis) arterialPane() figure.Pane {
	pane := a.linePane(a.Arterial, a.lines.arterial, method.ABP.Hue(), arterialReading)
	if timesSec := a.ofKind(pressure.Compression, peakSec); len(timesSec) > 0 {
		pane = compressions.WithMarks(pane, timesSec)
	}
	return pane
}

func (a *analysis) venousPane() figure.Pane {
	return a.linePane(a.Venous, a.lines.venous, method.CVP.Hue(), venousReading)
}

// A reading picks one line's pressures from a cycle.
type reading func(pressure.Cycle) pressure.Reading

func arterialReading(c pressure.Cycle) pressure.Reading { return c.Arterial }
func venousReading(c pressure.Cycle) pressure.Reading   { return c.Venous }

// linePane shows a line with the points that were read from it, and shades what is left out.
// If the line was smoothed, the recorded one lies behind.
func (a *analysis) linePane(l pressure.Line, recorded signal.Channel, hue figure.Hue, of reading) figure.Pane {
	pane := figure.Trace(l.Signal, hue)
	if method.Identify(l.Signal) != method.Identify(recorded) {
		behind := figure.Layer{Name: "as recorded", Hue: figure.Muted, Behind: true, Signal: recorded}
		pane.Layers = append([]figure.Layer{behind}, pane.Layers...)
	}
	tops := figure.Layer{Kind: figure.Points, Name: "systolic", Hue: systolicHue}
	feet := figure.Layer{Kind: figure.Points, Name: "diastolic, " + diastoleNames[a.params.Diastole], Hue: diastolicHue}
	for _, c := range a.Cycles {
		addPoint(&tops, of(c).SystolicSec, of(c).Systolic)
		addPoint(&feet, diastoleSec(c), of(c).Diastolic)
	}
	shades := figure.Layer{Kind: figure.Shades, Name: "left out", Hue: figure.Caution}
	for _, out := range l.LeftOut {
		addPoint(&shades, out.StartSec, out.EndSec)
	}
	pane.Layers = append(pane.Layers, tops, feet)
	if len(l.LeftOut) > 0 {
		pane.Layers = append(pane.Layers, shades)
	}
	return pane
}

// addPoint adds a time and its value to a layer, unless the value is missing or the time is out of order.
func addPoint(layer *figure.Layer, sec, value float64) {
	if n := len(layer.TimesSec); !math.IsNaN(value) && (n == 0 || sec >= layer.TimesSec[n-1]) {
		layer.TimesSec = append(layer.TimesSec, sec)
		layer.Values = append(layer.Values, value)
	}
}

// trendPane shows a quantity as a step for each cycle. The threshold's quantity also
// has its level, and in the pauses that count the pressure that stands for it.
func (a *analysis) trendPane(q quantity, hue figure.Hue) figure.Pane {
	t := a.params.threshold
	trend := panes.TimeGrid(unit, a.lines.arterial.StartSec, a.lines.arterial.EndSec())
	shown := a.sums
	shown.threshold = threshold{of: q, countsPauses: q == t.of && t.countsPauses}
	for _, step := range shown.steps(math.Inf(-1), math.Inf(1)) {
		for i := trend.Index(step.fromSec); i < trend.Index(step.toSec); i++ {
			trend.Samples[i] = step.mmHg
		}
	}
	pane := panes.Trace(trend, hue)
	if q == diastolic || q == cpp {
		pane.Note = "diastole: " + diastoleNames[a.params.Diastole]
	}
	if q == t.of {
		pane.Layers = append(pane.Layers, panes.Level("threshold", t.mmHg))
	}
	return pane
}
