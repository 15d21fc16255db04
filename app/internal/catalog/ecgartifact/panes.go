package ecgartifact

import (
	"math"

	"github.com/roscope/roscope/app/internal/catalog/internal/numbers"
	"github.com/roscope/roscope/app/internal/catalog/internal/panes"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/dsp/compression"
	"github.com/roscope/roscope/dsp/signal"
)

func (a *analysis) panes(asRecorded func() figure.Pane) method.PaneFuncs {
	all := method.PaneFuncs{
		"reference":             a.referencePane,
		"reference-filtered":    panes.Plain(a.Reference, figure.Amber),
		"envelope":              panes.Plain(a.Gate, figure.Amber),
		"ecg":                   panes.Plain(a.input.ECG, figure.Lime),
		"ecg-artifact":          panes.Plain(a.Artifact, figure.Amber),
		"ecg-clean":             panes.Plain(a.Clean, figure.Teal),
		"ecg-spectrogram":       asRecorded,
		"ecg-clean-spectrogram": cleanSpectrogram(a.Clean, asRecorded),
		"mean-frequency":        a.meanFrequencyPane,
	}
	if a.hasTruth() {
		all["ecg-true"] = panes.Plain(a.truth, figure.Muted)
		all["restored-snr"] = a.snrPane
	}
	return all
}

func (a *analysis) referencePane() figure.Pane {
	pane := figure.Trace(a.input.Reference.Channel, figure.Amber)
	if a.input.Reference.Kind == compression.None && len(a.input.Witness.Samples) == 0 {
		pane.Note = "A pulse in it would be taken for compressions."
	}
	return pane
}

func (a *analysis) meanFrequencyPane() figure.Pane {
	layers := []figure.Layer{a.lineBehind(recordedFrequency, "as recorded", figure.Lime)}
	if a.hasTruth() {
		layers = append(layers, a.lineBehind(trueFrequency, "true", figure.Muted))
	}
	return figure.Pane{Hue: figure.Teal, Unit: "Hz", Layers: append(layers, a.cleanedDots(cleanFrequency))}
}

func (a *analysis) snrPane() figure.Pane {
	return figure.Pane{Hue: figure.Teal, Unit: "dB", Layers: []figure.Layer{
		a.lineBehind(recordedSNR, "as recorded", figure.Lime),
		a.cleanedDots(restoredSNR),
	}}
}

func (a *analysis) lineBehind(q quantity, name string, hue figure.Hue) figure.Layer {
	return figure.Layer{Kind: figure.Line, Name: name, Hue: hue, Signal: a.perWindow(q), Behind: true}
}

func (a *analysis) cleanedDots(q quantity) figure.Layer {
	return figure.Layer{Kind: figure.Dots, Name: "cleaned", Hue: figure.Teal, Signal: a.perWindow(q)}
}

// perWindow returns a quantity as a signal with a sample in the middle of each
// window. An infinite value, such as the SNR where there is no artefact, is missing.
func (a *analysis) perWindow(q quantity) signal.Channel {
	c := signal.Channel{Unit: q.unit, RateHz: 1.0 / windowSec, StartSec: a.input.ECG.StartSec + windowSec/2}
	c.Samples = numbers.Of(a.windows, q.value)
	for i, v := range c.Samples {
		if math.IsInf(v, 0) {
			c.Samples[i] = math.NaN()
		}
	}
	return c
}
