// Package panes makes the usual panes of a method's result. Plain is all that a
// simple trace needs:
//
//	result.Panes = method.PaneFuncs{"clean": panes.Plain(clean, figure.Teal)}
//
// The panes made here have no title, and so take the one that the method declares.
package panes

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/app/internal/catalog/internal/numbers"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/dsp/signal"
)

// Trace returns a pane that shows a signal as a line.
func Trace(c signal.Channel, hue figure.Hue) figure.Pane {
	c.Name = ""
	return figure.Trace(c, hue)
}

// Plain returns the entry of Result.Panes that shows a signal as a line.
func Plain(c signal.Channel, hue figure.Hue) func() figure.Pane {
	return func() figure.Pane { return Trace(c, hue) }
}

// Lazy is Plain for a signal that is computed only when the pane is asked for.
func Lazy(compute func() signal.Channel, hue figure.Hue) func() figure.Pane {
	return func() figure.Pane { return Trace(compute(), hue) }
}

// Share returns a pane that shows a fraction in percent, with a named line at
// its threshold, which is a fraction too.
func Share(share signal.Channel, thresholdName string, threshold float64) figure.Pane {
	share.Unit = "%"
	share.Samples = floats.ScaleTo(make([]float64, len(share.Samples)), 100, share.Samples)
	pane := Trace(share, figure.Violet)
	pane.Layers = append(pane.Layers, Level(thresholdName, 100*threshold))
	return pane
}

// Level returns a named horizontal line, such as a threshold.
func Level(name string, value float64) figure.Layer {
	return figure.Layer{Kind: figure.Level, Name: name, Hue: figure.Muted, Low: value}
}

// Bars returns a bar for each value that is not missing. The times ascend, one for each value.
func Bars(name string, hue figure.Hue, timesSec, values []float64) figure.Layer {
	layer := figure.Layer{Kind: figure.Bars, Name: name, Hue: hue}
	for i, v := range values {
		if !math.IsNaN(v) {
			layer.TimesSec = append(layer.TimesSec, timesSec[i])
			layer.Values = append(layer.Values, v)
		}
	}
	return layer
}

// WithMarks returns the pane with a tick at each of the times, which ascend.
func WithMarks(pane figure.Pane, name string, timesSec []float64) figure.Pane {
	pane.Layers = append(pane.Layers, figure.Layer{Kind: figure.Marks, Name: name, TimesSec: timesSec})
	return pane
}

// TimeGrid returns a signal of missing samples from one time to another, for the
// caller to fill: ten a second, or fewer where that would exceed a million.
func TimeGrid(unit string, fromSec, toSec float64) signal.Channel {
	const rateHz, maxSamples = 10, 1e6
	c := signal.Channel{Unit: unit, StartSec: fromSec, RateHz: min(rateHz, maxSamples/(toSec-fromSec))}
	c.Samples = numbers.Missing(int((toSec-fromSec)*c.RateHz) + 1)
	return c
}
