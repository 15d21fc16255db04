package method

import (
	"fmt"
	"math"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/table"
	"github.com/roscope/roscope/dsp/compression"
	"github.com/roscope/roscope/dsp/signal"
)

// longPauseSec is the length beyond which a pause is shown as long.
const longPauseSec = 10

func (r *qualityRun) panes() map[string]func() figure.Pane {
	panes := map[string]func() figure.Pane{"compression-rate": r.ratePane, "depth": r.depthPane, "pauses": r.pausesPane, "periods": r.periodsPane}
	reference := r.found.reference
	if reference.Kind != compression.None {
		panes["reference"] = compressionPane(reference.Channels, r.found.Stroke.Name, r.Compressions)
	}
	if reference.Kind != compression.Marks {
		panes["stroke"] = plainPane(r.found.Stroke, figure.Amber)
	}
	return panes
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
