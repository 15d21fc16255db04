package cprquality

import (
	"fmt"
	"math"

	"github.com/roscope/roscope/app/internal/catalog/internal/compressions"
	"github.com/roscope/roscope/app/internal/catalog/internal/panes"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/dsp/compression"
	"github.com/roscope/roscope/dsp/signal"
)

func (a *analysis) panes() method.PaneFuncs {
	all := method.PaneFuncs{
		"compression-rate": a.ratePane,
		"depth":            a.depthPane,
		"pauses":           a.pausesPane,
		"periods":          a.periodsPane,
	}
	reference := a.count.Reference
	if reference.Kind != compression.None {
		all["reference"] = compressions.Pane(reference.Channels, a.count.Stroke.Name, a.Compressions)
	}
	if reference.Kind != compression.Marks {
		all["stroke"] = panes.Plain(a.count.Stroke, figure.Amber)
	}
	return all
}

// overTime returns a signal that has, in the periods, the value of the nearest
// compression, given by its index. Outside them it is betweenPeriods, or missing
// where the signal that was counted in is.
func (a *analysis) overTime(unit string, value func(index int) float64, betweenPeriods float64) signal.Channel {
	fromSec, toSec := a.span()
	c := panes.TimeGrid(unit, fromSec, toSec)
	for k := range c.Samples {
		if i, compressing := a.compressionAt(c.Time(k)); compressing {
			c.Samples[k] = value(i)
		} else if !a.signalMissingAt(c.Time(k)) {
			c.Samples[k] = betweenPeriods
		}
	}
	return c
}

// span returns the time of the signal that was counted in, or for a device's
// marks that of the periods with a second to each side.
func (a *analysis) span() (fromSec, toSec float64) {
	stroke := a.count.Stroke
	switch {
	case len(stroke.Samples) > 0:
		return stroke.StartSec, stroke.EndSec()
	case len(a.Periods) > 0:
		return a.Periods[0].StartSec - 1, a.Periods[len(a.Periods)-1].EndSec + 1
	}
	return stroke.StartSec, stroke.StartSec
}

func (a *analysis) ratePane() figure.Pane {
	return a.params.targets.RatePane(a.overTime("/min", func(i int) float64 { return a.steadyPerMin[i] }, math.NaN()))
}

// periodsPane is 1 in the periods and 0 between them.
func (a *analysis) periodsPane() figure.Pane {
	pane := panes.Trace(a.overTime("", func(int) float64 { return 1 }, 0), figure.Teal)
	pane.Low, pane.High = -0.15, 1.15
	return pane
}

func (a *analysis) depthPane() figure.Pane {
	if !a.hasDepths() {
		return figure.Pane{
			Hue:  figure.Orange,
			Note: "No depth: that takes a depth channel, a device's depths, or acceleration of known scale.",
		}
	}
	return figure.Pane{Hue: figure.Orange, Unit: "mm", Note: a.count.depthSource, Layers: []figure.Layer{
		a.params.targets.Depth.Layer(),
		panes.Bars("", figure.Orange, a.timesSec, a.depthsMM),
	}}
}

// pausesPane has a step for each pause, as high as the pause is long, and marks the time that is left out.
func (a *analysis) pausesPane() figure.Pane {
	lengths := a.overTime("s", func(int) float64 { return 0 }, 0)
	for k := range lengths.Samples {
		sec := lengths.Time(k)
		if a.leftOutAt(sec) != "" {
			lengths.Samples[k] = math.NaN()
		} else if pause, inPause := a.pauseAt(sec); inPause {
			lengths.Samples[k] = pause.CountedSec
		}
	}
	pane := panes.Trace(lengths, figure.Rose)
	pane.Note = fmt.Sprintf("of %g s or more", a.params.pauseSec)
	pane.Layers = append(pane.Layers, panes.Level(fmt.Sprintf("%d s", longPauseSec), longPauseSec))
	pane.Layers = append(pane.Layers, a.leftOutLayers()...)
	// A line at 0 keeps the scale from starting higher when the view lies within a pause.
	pane.Layers = append(pane.Layers, panes.Level("", 0))
	return pane
}
