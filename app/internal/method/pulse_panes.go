package method

import (
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/table"
	"github.com/roscope/roscope/dsp/pulse"
	"github.com/roscope/roscope/dsp/signal"
)

// frontPanes returns the panes of the stages before the LMS, which are sound
// even when it diverges.
func (r pulseRun) frontPanes() map[string]func() figure.Pane {
	panes := map[string]func() figure.Pane{
		"filtered": latePane(r.Filtered, figure.Blue),
		"phase":    latePane(r.Phase, figure.Amber),
		"envelope": latePane(r.Envelope, figure.Amber),
		"baseline": plainPane(r.Baseline, figure.Violet),
		"baseline-change": func() figure.Pane {
			if r.Kind == pulse.Monitor {
				return figure.Pane{Hue: figure.Violet, Note: "The baseline rule is off: this is a monitor's PPG, which has no baseline."}
			}
			return sharePane(r.BaselineChange, "ΔBL", r.params.DeltaBL)
		},
	}
	addCompressionPanes(panes, r.reference, r.Compressions)
	return panes
}

func (r pulseRun) addBackPanes(panes map[string]func() figure.Pane) {
	panes["artifact"] = func() figure.Pane { return untitled(difference(r.Filtered(), r.Clean()), figure.Amber) }
	panes["clean"] = latePane(r.Clean, figure.Teal)
	panes["decimated"] = plainPane(r.Decimated, figure.Teal)
	panes["spectrogram"] = func() figure.Pane { return ratePane(r.spectra, r.RatePerMin) }
	panes["error-share"] = func() figure.Pane { return sharePane(r.errorShares(), "RP", r.params.Search.MaxErrorShare) }
	panes["slow-share"] = func() figure.Pane { return sharePane(r.slowShares(), "RD", r.params.Search.MaxSlowShare) }
	panes["indicator"] = func() figure.Pane { return indicatorPane(r.State) }
}

func (r pulseRun) errorShares() signal.Channel {
	return r.perWindow(func(s pulse.Spectrum) float64 { return s.ErrorShare })
}

func (r pulseRun) slowShares() signal.Channel {
	return r.perWindow(func(s pulse.Spectrum) float64 { return s.SlowShare })
}

func (r pulseRun) perWindow(value func(pulse.Spectrum) float64) signal.Channel {
	c := r.State
	c.Samples = table.Of("", r.Spectra, value).Numbers
	return c
}
