// Package motion takes the artefacts of walking and running out of a
// photoplethysmogram (PPG), and measures its beats and the oxygen saturation. It
// is chapter 3 of Wijshoff's thesis, whose sections and equations the comments
// name, with a pulse-rate track of our own. It is for research and teaching, not
// for patient care.
package motion

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/dsp/internal/series"
	"github.com/roscope/roscope/dsp/signal"
)

// RateHz is the rate at which the algorithm runs.
const RateHz = 250

// Motion is steady if the gate stays open for steadySec. It opens up to lockSec late.
const steadySec, lockSec = 8, 5

// Input is one recording. Its channels may have any rate and unit, and share a time axis.
type Input struct {
	// PPGs holds at least one PPG; for SpO2 the first is infrared. Further ones
	// serve only the pulse-rate track.
	PPGs []signal.Channel
	// References measure the motion, in one unit. Without any, nothing is cancelled.
	References []signal.Channel
	// Red and ECG may be the zero Channel.
	Red, ECG signal.Channel
	// CompressionsSec are the times of chest compressions, in order, if any are known. No pulse rate is given there.
	CompressionsSec []float64
}

// Result holds every signal of one run, at RateHz and the times of the first
// PPG. Results share memory with one another and must not be changed.
type Result struct {
	// PPG is the first PPG. Red is empty if there is none.
	PPG, Red Waveforms
	// Reference is the band-passed reference that Loop follows. Without a reference
	// it is empty and Loop is nil.
	Reference signal.Channel
	Loop      *Loop
	// Track is the pulse rate. StepRatePerMin has the same windows, and is the
	// loop's mean rate in those that are mostly steady motion, else NaN.
	Track          *Track
	StepRatePerMin signal.Channel
	RPeaksSec      []float64
	// Before and After are the beats in the filtered and in the clean PPGs.
	Before, After *Beats
	Warnings      []string

	steady signal.Channel
}

// Waveforms are the forms of one PPG: ppg_bpf, ppg_bl and ppg_ar. Filtered less
// Clean is the estimate of the artefact.
type Waveforms struct{ Filtered, Baseline, Clean signal.Channel }

// steadyMotion returns 1 where the gate stays open for steadySec or more, and 0
// elsewhere. The noise of a reference at rest opens it too, but only for moments.
func steadyMotion(loop *Loop, grid signal.Channel) signal.Channel {
	steady := series.Like(grid, "", make([]float64, len(grid.Samples)))
	if loop != nil {
		for from, to := range series.Runs(loop.Gate.Samples, func(g float64) bool { return g > 0.5 }) {
			if to-from >= steadySec*RateHz {
				floats.AddConst(1, steady.Samples[from:to])
			}
		}
	}
	return steady
}

// stepRates sums up the loop over the windows of the track.
func (r *Result) stepRates(windowSec float64) signal.Channel {
	rates := series.Like(r.Track.RatePerMin, "/min", series.Missing(len(r.Track.Spectra)))
	for row := range rates.Samples {
		from, to := r.steady.Index(rates.Time(row)-windowSec), r.steady.Index(rates.Time(row))
		if moving := floats.Sum(r.steady.Samples[from:to]); moving > float64(to-from)/2 {
			rates.Samples[row] = floats.Dot(r.steady.Samples[from:to], r.Loop.RatePerMin.Samples[from:to]) / moving
		}
	}
	return rates
}

// onsetSec returns when the first steady motion began, or NaN.
func (r *Result) onsetSec() float64 {
	if n := slices.Index(r.steady.Samples, 1); n >= 0 {
		return r.steady.Time(n) - lockSec
	}
	return math.NaN()
}
