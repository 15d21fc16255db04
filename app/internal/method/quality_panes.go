package method

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/table"
	"github.com/roscope/roscope/dsp/compression"
	"github.com/roscope/roscope/dsp/signal"
)

// longPauseSec is the length beyond which a pause is shown as long.
const longPauseSec = 10

func (r *qualityRun) panes() map[string]func() figure.Pane {
	panes := map[string]func() figure.Pane{"compression-rate": r.ratePane, "depth": r.depthPane, "pauses": r.pausesPane, "periods": r.periodsPane}
	addCompressionPanes(panes, r.found.reference, &compression.Result{Used: r.found.Stroke, Filtered: atHand(r.found.Stroke), Compressions: r.Compressions})
	if delete(panes, "reference-filtered"); r.found.reference.Kind != compression.Marks {
		panes["stroke"] = plainPane(r.found.Stroke, figure.Amber)
	}
	return panes
}

func (t target) band() figure.Layer {
	return figure.Layer{Kind: figure.Band, Name: "target", Hue: figure.Good, Low: t.low, High: t.high}
}

// timeGrid returns missing samples from one time to another: ten a second, or fewer over days.
func timeGrid(unit string, fromSec, toSec float64) signal.Channel {
	const mostSamples = 1e6
	c := signal.Channel{Unit: unit, StartSec: fromSec, RateHz: min(10, mostSamples/(toSec-fromSec))}
	c.Samples = slices.Repeat([]float64{math.NaN()}, int((toSec-fromSec)*c.RateHz)+1)
	return c
}

// during returns a signal with the value of the nearest compression in the periods, and another in between.
func (r *qualityRun) during(unit string, value func(compression int) float64, otherwise float64) signal.Channel {
	stroke := r.found.Stroke
	c := timeGrid(unit, stroke.StartSec, stroke.StartSec)
	if len(stroke.Samples) > 0 {
		c = timeGrid(unit, stroke.StartSec, stroke.EndSec())
	} else if len(r.Periods) > 0 {
		c = timeGrid(unit, r.Periods[0].StartSec-1, r.Periods[len(r.Periods)-1].EndSec+1)
	}
	for k := range c.Samples {
		if i, compressing := r.nearest(c.Time(k)); compressing {
			c.Samples[k] = value(i)
		} else if len(stroke.Samples) == 0 || !math.IsNaN(stroke.At(c.Time(k))) {
			c.Samples[k] = otherwise
		}
	}
	return c
}

// pane shows a rate over its target.
func (t target) pane(ratePerMin signal.Channel) figure.Pane {
	pane := untitled(ratePerMin, figure.Amber)
	pane.Layers = slices.Insert(pane.Layers, 0, t.band())
	return pane
}

func (r *qualityRun) ratePane() figure.Pane {
	return r.params.rate.pane(r.during("/min", func(i int) float64 { return r.steadyPerMin[i] }, math.NaN()))
}

func (r *qualityRun) periodsPane() figure.Pane {
	pane := untitled(r.during("", func(int) float64 { return 1 }, 0), figure.Teal)
	pane.Low, pane.High = -0.15, 1.15
	return pane
}

func (r *qualityRun) depthPane() figure.Pane {
	if math.IsNaN(knownMean(r.depthsMM)) {
		return figure.Pane{Hue: figure.Orange, Note: "No depth: that takes a depth channel, a device's depths, or acceleration of known scale."}
	}
	return figure.Pane{Hue: figure.Orange, Unit: "mm", Note: r.found.depthSource, Layers: []figure.Layer{
		r.params.depth.band(), knownBars("", figure.Orange, r.timesSec, r.depthsMM),
	}}
}

// knownBars returns a bar for each value that is not missing.
func knownBars(name string, hue figure.Hue, timesSec, values []float64) figure.Layer {
	layer := figure.Layer{Kind: figure.Bars, Name: name, Hue: hue}
	for i, v := range values {
		if !math.IsNaN(v) {
			layer.TimesSec, layer.Values = append(layer.TimesSec, timesSec[i]), append(layer.Values, v)
		}
	}
	return layer
}

func (r *qualityRun) pausesPane() figure.Pane {
	middles := table.Of("", r.Pauses, func(p compression.Pause) float64 { return p.StartSec + p.CountedSec/2 })
	return figure.Pane{Hue: figure.Rose, Unit: "s", Note: fmt.Sprintf("of %g s or more", r.params.pauseSec), Layers: []figure.Layer{
		knownBars("", figure.Rose, middles.Numbers, r.pausesTable()[2].Numbers),
		{Kind: figure.Level, Name: fmt.Sprintf("%d s", longPauseSec), Hue: figure.Muted, Low: longPauseSec},
	}}
}

func (r *qualityRun) charts() []Chart {
	charts := []Chart{{
		ID: "rates", Title: "Compression rates", Caption: "How many compressions had each rate, taken over five intervals. The target is shaded.",
		Make: r.params.rate.histogram("rate (/min)", figure.Amber, r.steadyPerMin),
	}}
	if !math.IsNaN(knownMean(r.depthsMM)) {
		charts = append(charts, Chart{
			ID: "depths", Title: "Compression depths", Caption: "How many compressions had each depth. The target is shaded.",
			Make: r.params.depth.histogram("depth (mm)", figure.Orange, r.depthsMM),
		})
	}
	return charts
}

// histogram counts the values by whole numbers, and shades the target.
func (t target) histogram(label string, hue figure.Hue, values []float64) func(context.Context, float64) (figure.Chart, error) {
	const last, margin = 400, 10 // the last bin takes all beyond it
	return func(context.Context, float64) (figure.Chart, error) {
		var counts [last + 1]float64
		from, to := int(t.low), int(t.high)
		for _, v := range values {
			if v >= 0 {
				bin := int(min(v+0.5, last))
				counts[bin], from, to = counts[bin]+1, min(from, bin), max(to, bin)
			}
		}
		steps := figure.Series{Hue: hue}
		for bin := max(0, from-margin); bin <= min(to+margin, last); bin++ {
			steps.X, steps.Y = append(steps.X, float64(bin)-0.5, float64(bin)+0.5), append(steps.Y, counts[bin], counts[bin])
		}
		return figure.Chart{
			X: figure.Axis{Label: label}, Y: figure.Axis{Label: "compressions", High: 1.08 * max(4, slices.Max(counts[:]))},
			Series: []figure.Series{{Style: figure.Spans, Name: "target", Hue: figure.Good, X: []float64{t.low - 0.5, t.high + 0.5}}, steps},
		}, nil
	}
}
