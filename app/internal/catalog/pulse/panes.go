package pulse

import (
	"github.com/roscope/roscope/app/internal/catalog/internal/canceller"
	"github.com/roscope/roscope/app/internal/catalog/internal/compressions"
	"github.com/roscope/roscope/app/internal/catalog/internal/detector"
	"github.com/roscope/roscope/app/internal/catalog/internal/numbers"
	"github.com/roscope/roscope/app/internal/catalog/internal/panes"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/dsp/compression"
	"github.com/roscope/roscope/dsp/pulse"
	"github.com/roscope/roscope/dsp/signal"
)

// panesBeforeLMS returns the panes that are sound even when the LMS diverges.
func (a analysis) panesBeforeLMS() method.PaneFuncs {
	all := method.PaneFuncs{
		"filtered":        panes.Lazy(a.Filtered, figure.Blue),
		"phase":           panes.Lazy(a.Phase, figure.Amber),
		"envelope":        panes.Lazy(a.Envelope, figure.Amber),
		"baseline":        panes.Plain(a.Baseline, figure.Violet),
		"baseline-change": a.baselineChangePane,
	}
	if a.reference.Kind == compression.None {
		return all
	}
	all["reference"] = compressions.Pane(a.reference.Channels, a.Compressions.Used.Name, a.Compressions.Compressions)
	if a.reference.Kind != compression.Marks {
		all["reference-filtered"] = a.filteredReferencePane
	}
	return all
}

func (a analysis) baselineChangePane() figure.Pane {
	if a.Kind == pulse.Monitor {
		return figure.Pane{Hue: figure.Violet, Note: "The baseline rule is off: this is a monitor's PPG, which has no baseline."}
	}
	return panes.Share(a.BaselineChange, "ΔBL", a.params.DeltaBL)
}

// filteredReferencePane shows the band-passed reference, with a tick at the end of each compression.
func (a analysis) filteredReferencePane() figure.Pane {
	endsSec := numbers.Of(a.Compressions.Compressions, func(c compression.Compression) float64 { return c.EndSec })
	return compressions.WithMarks(panes.Trace(a.Compressions.Filtered(), figure.Amber), endsSec)
}

// panesAfterLMS returns the panes that need a whole run.
func (a analysis) panesAfterLMS() method.PaneFuncs {
	return method.PaneFuncs{
		"artifact":    func() figure.Pane { return canceller.ArtifactPane(a.Filtered(), a.Clean()) },
		"clean":       panes.Lazy(a.Clean, figure.Teal),
		"decimated":   panes.Plain(a.Decimated, figure.Teal),
		"spectrogram": func() figure.Pane { return panes.PulseRate(a.spectra, a.RatePerMin) },
		"error-share": func() figure.Pane { return panes.Share(a.errorShares(), "RP", a.params.Search.MaxErrorShare) },
		"slow-share":  func() figure.Pane { return panes.Share(a.slowShares(), "RD", a.params.Search.MaxSlowShare) },
		"indicator":   func() figure.Pane { return detector.IndicatorPane(a.State) },
	}
}

// errorShares returns the prediction error's share of each window's power (equation 20).
func (a analysis) errorShares() signal.Channel {
	return a.perWindow(func(s pulse.Spectrum) float64 { return s.ErrorShare })
}

// slowShares returns the slow waves' share of each window's power (equation 21).
func (a analysis) slowShares() signal.Channel {
	return a.perWindow(func(s pulse.Spectrum) float64 { return s.SlowShare })
}

// perWindow returns a signal with a value of each window's spectrum, at the times of the states.
func (a analysis) perWindow(value func(pulse.Spectrum) float64) signal.Channel {
	c := a.State
	c.Samples = numbers.Of(a.Spectra, value)
	return c
}
