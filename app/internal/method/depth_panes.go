package method

import (
	"math"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/table"
	"github.com/roscope/roscope/dsp/depth"
)

func (r depthRun) panes() map[string]func() figure.Pane {
	return map[string]func() figure.Pane{
		"acceleration": plainPane(r.Acceleration, figure.Orange),
		"velocity":     plainPane(r.Velocity, figure.Blue),
		"displacement": plainPane(r.Displacement, figure.Teal),
		"drift": func() figure.Pane {
			pane := untitled(r.Drift, figure.Rose)
			pane.Note = "anew each series"
			return pane
		},
		"depth": r.depthPane,
		"compression-rate": func() figure.Pane {
			rates := timeGrid("/min", r.Acceleration.StartSec, r.Acceleration.EndSec())
			for i := range rates.Samples {
				if e, has := estimateAt(r.Estimates, rates.Time(i)); has {
					rates.Samples[i] = e.RatePerMin
				}
			}
			return r.params.rate.pane(rates)
		},
	}
}

// depthPane draws a window's bar at its middle, among the compressions that it sums up.
func (r depthRun) depthPane() figure.Pane {
	if math.IsNaN(r.Scale) {
		return figure.Pane{Hue: figure.Orange, Note: "No depth: the accelerometer's scale is unknown."}
	}
	pane := figure.Pane{Hue: figure.Orange, Unit: "mm", Layers: []figure.Layer{r.params.depth.band()}}
	if r.truth.hasDepths() {
		truth := knownBars(r.truth.name, figure.Muted, estimateTimes(r.truth.compressions).Numbers, estimateDepths(r.truth.compressions).Numbers)
		truth.Behind = true
		pane.Layers = append(pane.Layers, truth)
	}
	middles := table.Of("", r.Estimates, func(e depth.Estimate) float64 { return (e.FromSec + e.ToSec) / 2 })
	pane.Layers = append(pane.Layers, knownBars("estimate", figure.Orange, middles.Numbers, estimateDepths(r.Estimates).Numbers))
	return pane
}
