package motion

import (
	"math"

	"github.com/roscope/roscope/app/internal/catalog/internal/canceller"
	"github.com/roscope/roscope/app/internal/catalog/internal/numbers"
	"github.com/roscope/roscope/app/internal/catalog/internal/panes"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/dsp/motion"
	"github.com/roscope/roscope/dsp/signal"
)

func (a analysis) panes() method.PaneFuncs {
	all := method.PaneFuncs{
		"baseline":    panes.Plain(a.PPG.Baseline, figure.Violet),
		"spectrogram": a.trackPane,
		"intervals":   a.intervalsPane,
	}
	canceller.AddPanes(all, a.PPG.Filtered, a.PPG.Clean)
	all["clean"] = a.cleanPane // in place of the plain one
	if a.Loop != nil {
		all["motion"] = a.referencePane
		all["step-rate"] = panes.Plain(a.Loop.RatePerMin, figure.Orange)
		all["gate"] = a.gatePane
		all["drift"] = a.driftPane
	}
	if a.hasRed() {
		all["red"] = panes.Plain(a.Red.Clean, figure.Rose)
		all["spo2"] = func() figure.Pane { return a.beatPane("%", a.beatSpO2) }
	}
	if a.hasECG() {
		all["ecg"] = func() figure.Pane { return panes.WithMarks(figure.Trace(a.ecg, figure.Lime), "R-peak", a.RPeaksSec) }
		all["interval-error"] = func() figure.Pane { return a.beatPane("ms", beatErrorMS) }
	}
	return all
}

func (a analysis) trackPane() figure.Pane {
	pane := panes.PulseRate(a.spectra, a.Track.RatePerMin)
	pane.Layers = append(pane.Layers, figure.Layer{Name: "step rate", Hue: figure.Orange, Signal: a.StepRatePerMin})
	return pane
}

func (a analysis) intervalsPane() figure.Pane {
	pane := a.beatPane("s", beatIntervalSec)
	if len(a.RPeaksSec) > 0 {
		pane.Layers = append(pane.Layers, figure.Layer{Name: "ECG", Hue: figure.Lime, Signal: a.perBeat(a.After, beatRRSec)})
	}
	return pane
}

func (a analysis) cleanPane() figure.Pane {
	return panes.WithMarks(panes.Trace(a.PPG.Clean, figure.Teal), "beat", numbers.Of(a.After.All, beatTimeSec))
}

func (a analysis) referencePane() figure.Pane {
	pane := panes.Trace(a.Reference, figure.Orange)
	pane.Note = a.Reference.Name
	return pane
}

func (a analysis) gatePane() figure.Pane {
	pane := panes.Trace(a.Loop.Gate, figure.Amber)
	pane.Low, pane.High = -0.1, 1.1
	return pane
}

// driftPane shows the change of the step rate against the gate's two thresholds (equation 3.16).
func (a analysis) driftPane() figure.Pane {
	loop := a.params.Loop
	pane := panes.Trace(a.Loop.Drift, figure.Violet)
	pane.High = 2 * loop.CloseHzPerSec
	pane.Layers = append(pane.Layers, panes.Level("opens", loop.OpenHzPerSec), panes.Level("closes", loop.CloseHzPerSec))
	return pane
}

// beatPane shows a value of each beat, after and before the artefact was reduced.
func (a analysis) beatPane(unit string, value func(motion.Beat) float64) figure.Pane {
	after := a.perBeat(a.After, value)
	after.Unit = unit
	return figure.Pane{Hue: figure.Teal, Unit: unit, Layers: []figure.Layer{
		{Name: "after", Hue: figure.Teal, Signal: after},
		{Name: "before", Hue: figure.Muted, Behind: true, Signal: a.perBeat(a.Before, value)},
	}}
}

// perBeat returns a signal that holds each beat's value over the interval that the beat ends.
func (a analysis) perBeat(beats *motion.Beats, value func(motion.Beat) float64) signal.Channel {
	const rateHz = 25
	const loneBeatSec = 0.3 // how long a beat without an interval is shown
	ppg := a.PPG.Clean
	length := int(math.Ceil((ppg.EndSec() - ppg.StartSec) * rateHz))
	c := signal.Channel{RateHz: rateHz, StartSec: ppg.StartSec, Samples: numbers.Missing(length)}
	for _, b := range beats.All {
		heldSec := b.IntervalSec
		if math.IsNaN(heldSec) {
			heldSec = loneBeatSec
		}
		for i := c.Index(b.TimeSec - heldSec); i < c.Index(b.TimeSec); i++ {
			c.Samples[i] = value(b)
		}
	}
	return c
}

// trackSpectra returns what the tracker saw, each spectrum at its window's end.
// A tenth of the tracker's floor is added, also at the rates that it does not look at.
func trackSpectra(track *motion.Track, p motion.TrackParams) *figure.Spectra {
	floor := p.Floor / 10
	fill := func(column int, density []float64) {
		power := track.Spectra[column]
		for bin := range density {
			i := bin - track.FirstPerMin
			switch {
			case power == nil:
				density[bin] = math.NaN()
			case i < 0 || i >= len(power):
				density[bin] = floor
			default:
				density[bin] = floor + power[i]
			}
		}
	}
	return &figure.Spectra{
		StartSec:   track.RatePerMin.StartSec,
		StepSec:    p.HopSec,
		Columns:    len(track.Spectra),
		StepPerMin: 1,
		Bins:       int(p.MaxPerMin) + 1,
		NewWorker:  func() func(int, []float64) { return fill },
	}
}
