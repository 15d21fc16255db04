package method

import (
	"math"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/table"
	"github.com/roscope/roscope/dsp/motion"
	"github.com/roscope/roscope/dsp/signal"
)

// motionRun is one run with all that its panes, tables and explanations read.
type motionRun struct {
	*motion.Result
	params  motion.Params
	ecg     signal.Channel
	spectra *figure.Spectra
}

func (r motionRun) hasRed() bool { return r.Red.Clean.RateHz > 0 }

func (r motionRun) spo2(b motion.Beat) float64 { return r.params.Calibration.SpO2(b.Ratio) }

func beatTime(b motion.Beat) float64     { return b.TimeSec }
func beatInterval(b motion.Beat) float64 { return b.IntervalSec }
func beatRR(b motion.Beat) float64       { return b.RRSec }
func beatErrorMS(b motion.Beat) float64  { return 1000 * b.ErrorSec() }

func (r motionRun) panes() map[string]func() figure.Pane {
	panes := map[string]func() figure.Pane{
		"baseline": plainPane(r.PPG.Baseline, figure.Violet),
		"spectrogram": func() figure.Pane {
			pane := ratePane(r.spectra, r.Track.RatePerMin)
			pane.Layers = append(pane.Layers, figure.Layer{Name: "step rate", Hue: figure.Orange, Signal: r.StepRatePerMin})
			return pane
		},
		"intervals": func() figure.Pane {
			pane := r.beatPane("s", beatInterval)
			if len(r.RPeaksSec) > 0 {
				pane.Layers = append(pane.Layers, figure.Layer{Name: "ECG", Hue: figure.Lime, Signal: r.perBeat(r.After, beatRR)})
			}
			return pane
		},
	}
	addCancellerPanes(panes, r.PPG.Filtered, r.PPG.Clean)
	panes["clean"] = func() figure.Pane {
		return withMarks(untitled(r.PPG.Clean, figure.Teal), "beat", table.Of("", r.After.All, beatTime).Numbers)
	}
	if r.Loop != nil {
		r.addLoopPanes(panes)
	}
	if r.hasRed() {
		panes["red"], panes["spo2"] = plainPane(r.Red.Clean, figure.Rose), func() figure.Pane { return r.beatPane("%", r.spo2) }
	}
	if r.ecg.RateHz > 0 {
		panes["ecg"] = func() figure.Pane { return withMarks(figure.Trace(r.ecg, figure.Lime), "R-peak", r.RPeaksSec) }
		panes["interval-error"] = func() figure.Pane { return r.beatPane("ms", beatErrorMS) }
	}
	return panes
}

func (r motionRun) addLoopPanes(panes map[string]func() figure.Pane) {
	panes["motion"] = func() figure.Pane {
		pane := untitled(r.Reference, figure.Orange)
		pane.Note = r.Reference.Name
		return pane
	}
	panes["step-rate"] = plainPane(r.Loop.RatePerMin, figure.Orange)
	panes["gate"] = func() figure.Pane {
		pane := untitled(r.Loop.Gate, figure.Amber)
		pane.Low, pane.High = -0.1, 1.1
		return pane
	}
	panes["drift"] = func() figure.Pane {
		pane, p := untitled(r.Loop.Drift, figure.Violet), r.params.Loop
		pane.High = 2 * p.CloseHzPerSec
		pane.Layers = append(pane.Layers,
			figure.Layer{Kind: figure.Level, Name: "opens", Hue: figure.Muted, Low: p.OpenHzPerSec},
			figure.Layer{Kind: figure.Level, Name: "closes", Hue: figure.Muted, Low: p.CloseHzPerSec})
		return pane
	}
}

// beatPane shows a value of each beat, after and before the artefact was reduced.
func (r motionRun) beatPane(unit string, value func(motion.Beat) float64) figure.Pane {
	after := r.perBeat(r.After, value)
	after.Unit = unit
	return figure.Pane{Hue: figure.Teal, Unit: unit, Layers: []figure.Layer{
		{Name: "after", Hue: figure.Teal, Signal: after}, {Name: "before", Hue: figure.Muted, Behind: true, Signal: r.perBeat(r.Before, value)},
	}}
}

// perBeat holds each beat's value over the interval that it ends.
func (r motionRun) perBeat(beats *motion.Beats, value func(motion.Beat) float64) signal.Channel {
	const rateHz, loneBeatSec = 25, 0.3
	ppg := r.PPG.Clean
	c := signal.Channel{RateHz: rateHz, StartSec: ppg.StartSec, Samples: missing(int(math.Ceil((ppg.EndSec() - ppg.StartSec) * rateHz)))}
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

// trackSpectra shows what the tracker saw, each spectrum at its window's end.
func trackSpectra(t *motion.Track, p motion.TrackParams) *figure.Spectra {
	return &figure.Spectra{
		StartSec: t.RatePerMin.StartSec, StepSec: p.HopSec, Columns: len(t.Spectra), StepPerMin: 1, Bins: int(p.MaxPerMin) + 1,
		NewWorker: func() func(int, []float64) {
			return func(column int, density []float64) {
				for bin := range density {
					switch spectrum := t.Spectra[column]; {
					case spectrum == nil:
						density[bin] = math.NaN()
					case bin < t.FirstPerMin || bin-t.FirstPerMin >= len(spectrum):
						density[bin] = p.Floor / 10
					default:
						density[bin] = p.Floor/10 + spectrum[bin-t.FirstPerMin]
					}
				}
			}
		},
	}
}
