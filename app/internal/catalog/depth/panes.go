package depth

import (
	"math"

	"github.com/roscope/roscope/app/internal/catalog/internal/depths"
	"github.com/roscope/roscope/app/internal/catalog/internal/numbers"
	"github.com/roscope/roscope/app/internal/catalog/internal/panes"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/dsp/depth"
)

func (a *analysis) panes() method.PaneFuncs {
	return method.PaneFuncs{
		"acceleration":     panes.Plain(a.Acceleration, figure.Orange),
		"velocity":         panes.Plain(a.Velocity, figure.Blue),
		"displacement":     panes.Plain(a.Displacement, figure.Teal),
		"drift":            a.driftPane,
		"depth":            a.depthPane,
		"compression-rate": a.ratePane,
	}
}

func (a *analysis) driftPane() figure.Pane {
	pane := panes.Trace(a.Drift, figure.Rose)
	pane.Note = "anew each series"
	return pane
}

func (a *analysis) ratePane() figure.Pane {
	rates := panes.TimeGrid("/min", a.Acceleration.StartSec, a.Acceleration.EndSec())
	for i := range rates.Samples {
		if e, has := depths.At(a.Estimates, rates.Time(i)); has {
			rates.Samples[i] = e.RatePerMin
		}
	}
	return a.targets.RatePane(rates)
}

// depthPane draws each estimate as a bar in the middle of the time that it sums
// up, over the target and the reference's depths.
func (a *analysis) depthPane() figure.Pane {
	if math.IsNaN(a.Scale) {
		return figure.Pane{Hue: figure.Orange, Note: "No depth: the accelerometer's scale is unknown."}
	}
	pane := figure.Pane{Hue: figure.Orange, Unit: "mm", Layers: []figure.Layer{a.targets.Depth.Layer()}}
	if a.reference.HasDepths() {
		measured := a.reference.Compressions
		behind := panes.Bars(a.reference.Name, figure.Muted, depths.TimesSec(measured), depths.MM(measured))
		behind.Behind = true
		pane.Layers = append(pane.Layers, behind)
	}
	middlesSec := numbers.Of(a.Estimates, func(e depth.Estimate) float64 { return (e.FromSec + e.ToSec) / 2 })
	pane.Layers = append(pane.Layers, panes.Bars("estimate", figure.Orange, middlesSec, depths.MM(a.Estimates)))
	return pane
}
