package method

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/table"
	"github.com/roscope/roscope/dsp/signal"
)

// untitled returns the pane of a derived signal, which takes its declared title.
func untitled(c signal.Channel, hue figure.Hue) figure.Pane {
	c.Name = ""
	return figure.Trace(c, hue)
}

// plainPane returns the entry of Result.Panes for a signal that is at hand.
func plainPane(c signal.Channel, hue figure.Hue) func() figure.Pane { return latePane(atHand(c), hue) }

// latePane does so for one that is made when it is asked for.
func latePane(c func() signal.Channel, hue figure.Hue) func() figure.Pane {
	return func() figure.Pane { return untitled(c(), hue) }
}

func atHand(c signal.Channel) func() signal.Channel { return func() signal.Channel { return c } }

// sharePane shows a fraction in percent, against its threshold.
func sharePane(share signal.Channel, thresholdName string, threshold float64) figure.Pane {
	share.Unit, share.Samples = "%", floats.ScaleTo(make([]float64, len(share.Samples)), 100, share.Samples)
	pane := untitled(share, figure.Violet)
	pane.Layers = append(pane.Layers, figure.Layer{Kind: figure.Level, Name: thresholdName, Hue: figure.Muted, Low: 100 * threshold})
	return pane
}

// ratePane shows a pulse rate on a spectrogram.
func ratePane(spectra *figure.Spectra, ratePerMin signal.Channel) figure.Pane {
	return figure.Pane{Unit: "/min", Spectra: spectra, Layers: []figure.Layer{{Kind: figure.Dots, Name: "pulse rate", Signal: ratePerMin}}}
}

// waveformsTable lists a signal before and after an artefact was taken from it.
func waveformsTable(filtered, clean signal.Channel) table.Table {
	return table.Table{
		table.Times(filtered), table.Numbers("filtered", filtered.Samples),
		table.Numbers("artifact", difference(filtered, clean).Samples), table.Numbers("clean", clean.Samples),
	}
}

// addCancellerPanes adds a PPG before and after cancelling, and the difference.
func addCancellerPanes(panes map[string]func() figure.Pane, filtered, clean signal.Channel) {
	panes["filtered"], panes["clean"] = plainPane(filtered, figure.Blue), plainPane(clean, figure.Teal)
	panes["artifact"] = func() figure.Pane { return untitled(difference(filtered, clean), figure.Amber) }
}

// timeGrid returns missing samples from one time to another: ten a second, or fewer over days.
func timeGrid(unit string, fromSec, toSec float64) signal.Channel {
	const mostSamples = 1e6
	c := signal.Channel{Unit: unit, StartSec: fromSec, RateHz: min(10, mostSamples/(toSec-fromSec))}
	c.Samples = missing(int((toSec-fromSec)*c.RateHz) + 1)
	return c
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

// withMarks adds a tick at each of the times, which ascend.
func withMarks(pane figure.Pane, name string, timesSec []float64) figure.Pane {
	pane.Layers = append(pane.Layers, figure.Layer{Kind: figure.Marks, Name: name, TimesSec: timesSec})
	return pane
}
