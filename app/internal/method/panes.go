package method

import (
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

// difference returns a less b, which have the same sample times.
func difference(a, b signal.Channel) signal.Channel {
	a.Samples = floats.SubTo(make([]float64, len(a.Samples)), a.Samples, b.Samples)
	return a
}

// waveformsTable lists a signal before and after an artefact was taken from it.
func waveformsTable(filtered, clean signal.Channel) table.Table {
	return table.Table{
		table.Times(filtered), table.Numbers("filtered", filtered.Samples),
		table.Numbers("artifact", difference(filtered, clean).Samples), table.Numbers("clean", clean.Samples),
	}
}
