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
		"indicator":       func() figure.Pane { return detector.IndicatorPane(a.State) },
	}
	canceller.AddPanes(all, a.Filtered, a.Clean)
	if len(a.Compressions) > 0 {
		var shown []signal.Channel // none for a device's marks
		if len(a.Reference.Samples) > 0 {
			shown = []signal.Channel{a.Reference}
		}
		all["reference"] = compressions.Pane(shown, a.Reference.Name, a.Compressions)
	}
	return all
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
