package ecgquality

import (
	"github.com/roscope/roscope/app/internal/catalog/internal/guideline"
	"github.com/roscope/roscope/app/internal/catalog/internal/panes"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/dsp/signal"
)

func (a *analysis) panes(spectrogram func() figure.Pane) method.PaneFuncs {
	return method.PaneFuncs{
		"reference":          marked(figure.Trace(a.input.Reference.Channel, figure.Amber), "device's mark", a.device.marksSec),
		"reference-filtered": panes.Plain(a.Reference, figure.Amber),
		"ecg":                panes.Plain(a.input.ECG, figure.Lime),
		"ecg-filtered":       panes.Plain(a.ECG, figure.Lime),
		"ecg-artifact":       marked(panes.Trace(a.Estimate, figure.Amber), "compression", a.CompressionsSec),
		"ecg-clean":          panes.Lazy(a.clean, figure.Teal),
		"spectrogram":        func() figure.Pane { return a.withRates(spectrogram()) },
		"locking":            a.lockingPane,
		"count":              func() figure.Pane { return a.epochPane("", a.counts(), a.device.counts) },
		"compression-rate":   a.ratePane,
		"kurtosis":           a.kurtosisPane,
	}
}

// marked returns the entry of Result.Panes for a pane with ticks. With no times it has no layer for them.
func marked(pane figure.Pane, name string, timesSec []float64) func() figure.Pane {
	if len(timesSec) > 0 {
		pane = panes.WithMarks(pane, name, timesSec)
	}
	return func() figure.Pane { return pane }
}

// withRates puts each epoch's compression rate on a spectrogram.
func (a *analysis) withRates(spectrogram figure.Pane) figure.Pane {
	rates := a.perEpoch("/min", a.ratesPerMin())
	spectrogram.Layers = []figure.Layer{{Kind: figure.Dots, Name: "compression rate", Signal: rates}}
	return spectrogram
}

func (a *analysis) ratePane() figure.Pane {
	band := guideline.Adult().Rate.Layer()
	band.Name = "guideline"
	return a.epochPane("/min", a.ratesPerMin(), a.device.ratesPerMin, band)
}

func (a *analysis) lockingPane() figure.Pane {
	band := figure.Layer{Kind: figure.Band, Name: "counted", Hue: figure.Good, Low: a.params.MinLocking, High: 1}
	pane := a.epochPane("", a.lockings(), nil, band)
	pane.Low, pane.High = -0.1, 1.1
	return pane
}

func (a *analysis) kurtosisPane() figure.Pane {
	band := figure.Layer{Kind: figure.Band, Name: "good", Hue: figure.Good, Low: a.params.MinKurtosis, High: a.params.MaxKurtosis}
	failed := figure.Layer{Kind: figure.Marks, Name: "epoch not good", Hue: figure.Bad}
	for _, e := range a.Epochs {
		if e.RatePerMin > 0 && !e.Good() {
			failed.TimesSec = append(failed.TimesSec, (e.FromSec+e.ToSec)/2)
		}
	}
	return a.epochPane("", a.kurtoses(), nil, band, failed)
}

// epochPane shows a value of each epoch as dots. Under them lie the layers
// given, and then the device's values, if there are any.
func (a *analysis) epochPane(unit string, estimates, device []float64, under ...figure.Layer) figure.Pane {
	layers := under
	if len(device) > 0 {
		layers = append(layers, figure.Layer{Name: "device", Hue: figure.Muted, Behind: true, Signal: a.perEpoch(unit, device)})
	}
	layers = append(layers, figure.Layer{Kind: figure.Dots, Hue: figure.Violet, Signal: a.perEpoch(unit, estimates)})
	return figure.Pane{Hue: figure.Violet, Unit: unit, Layers: layers}
}

// perEpoch returns a signal with one of the values in the middle of each epoch.
func (a *analysis) perEpoch(unit string, values []float64) signal.Channel {
	c := signal.Channel{Unit: unit, RateHz: 1 / a.params.EpochSec, Samples: values}
	if len(a.Epochs) > 0 {
		c.StartSec = a.Epochs[0].FromSec + a.params.EpochSec/2
	}
	return c
}
