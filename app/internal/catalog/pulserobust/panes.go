package pulserobust

import (
	"math"

	"github.com/roscope/roscope/app/internal/catalog/internal/canceller"
	"github.com/roscope/roscope/app/internal/catalog/internal/compressions"
	"github.com/roscope/roscope/app/internal/catalog/internal/detector"
	"github.com/roscope/roscope/app/internal/catalog/internal/panes"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/dsp/robust"
	"github.com/roscope/roscope/dsp/signal"
)

func (a analysis) panes(spectra *figure.Spectra) method.PaneFuncs {
	all := method.PaneFuncs{
		"envelope":        panes.Plain(a.Envelope, figure.Amber),
		"spectrogram":     func() figure.Pane { return panes.PulseRate(spectra, a.RatePerMin) },
		"baseline-change": a.baselineChangePane,
		"confidence":      a.confidencePane,
		"amplitude":       a.amplitudePane,
		"irregularity":    a.irregularityPane,
		"indicator":       func() figure.Pane { return detector.IndicatorPane(a.State) },
	}
	canceller.AddPanes(all, a.Filtered, a.Clean)
	unmarked := all["clean"]
	all["clean"] = func() figure.Pane { return withBeats(unmarked(), a.Result) }
	if len(a.ecg.Samples) > 0 {
		all["ecg"] = func() figure.Pane { return panes.WithMarks(figure.Trace(a.ecg, figure.Lime), "QRS", a.ComplexesSec) }
	}
	if a.second != nil {
		all["site2-clean"] = func() figure.Pane {
			pane := withBeats(panes.Trace(a.second.Clean, figure.Teal), a.second)
			pane.Note = a.second.Clean.Name
			return pane
		}
		all["site2-indicator"] = func() figure.Pane { return detector.IndicatorPane(a.second.State) }
	}
	if len(a.Compressions) > 0 {
		var shown []signal.Channel // none for a device's marks
		if len(a.Reference.Samples) > 0 {
			shown = []signal.Channel{a.Reference}
		}
		all["reference"] = compressions.Pane(shown, a.Reference.Name, a.Compressions)
	}
	return all
}

func withBeats(pane figure.Pane, r *robust.Result) figure.Pane {
	if len(r.Beats) == 0 {
		return pane
	}
	return panes.WithMarks(pane, "beat", beatTimes(r).Numbers)
}

func (a analysis) amplitudePane() figure.Pane {
	if a.Amplitude.Stats().Missing == len(a.Windows) {
		return figure.Pane{Hue: figure.Teal, Note: "There are no beats to measure."}
	}
	pane := panes.Trace(a.Amplitude, figure.Teal)
	pane.High = 1.1 * a.Amplitude.Stats().Max // from 0, so that a fading pulse looks it
	return pane
}

func (a analysis) irregularityPane() figure.Pane {
	const irregularFrom = 0.1
	return panes.Share(a.Irregularity, "irregular", irregularFrom)
}

func (a analysis) baselineChangePane() figure.Pane {
	if a.BaselineChange.Stats().Missing == len(a.Windows) {
		return figure.Pane{Hue: figure.Violet, Note: "The baseline is not used: this PPG has none, as on a monitor."}
	}
	return panes.Share(a.BaselineChange, "ΔBL", a.params.DeltaBL)
}

func (a analysis) confidencePane() figure.Pane {
	pane := panes.Share(a.Confidence, "least", a.params.MinConfidence)
	pane.Low, pane.High = -5, 105
	return pane
}

// windowSpectra returns a column for each window, a second apart. That of a window without a spectrum is missing.
func windowSpectra(windows []robust.Window, startSec float64) *figure.Spectra {
	fill := func(column int, density []float64) {
		copied := copy(density, windows[column].Power)
		for i := copied; i < len(density); i++ {
			density[i] = math.NaN()
		}
	}
	return &figure.Spectra{
		StartSec:   startSec,
		StepSec:    1,
		Columns:    len(windows),
		StepPerMin: robust.StepPerMin,
		Bins:       robust.Bins,
		NewWorker:  func() func(int, []float64) { return fill },
	}
}
