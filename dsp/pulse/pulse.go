// Package pulse finds the heart's own pulse in a photoplethysmogram (PPG) while
// chest compressions go on. It is the algorithm of Wijshoff et al.,
// "Photoplethysmography-Based Algorithm for Detection of Cardiogenic Output During
// Cardiopulmonary Resuscitation", IEEE TBME 62(3), 2015, whose sections and
// equations the comments name. It is for research and teaching, not for patient care.
package pulse

import (
	"github.com/roscope/roscope/dsp/compression"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/dsp/spectrum"
)

// The rates at which the algorithm runs, before and after decimation.
const (
	RateHz          = 250
	DecimatedRateHz = RateHz / 8.0
)

// State is the indicator of cardiogenic output (section II-H).
type State int

// The states.
const (
	NoDetection State = iota
	BaselineDrop
	PulseFound
	PulseAndDrop
)

// Result holds every signal and decision of one run. Results share memory
// with one another and must not be changed.
type Result struct {
	// Filtered is ppg_ac and Clean is ppg_cf, the compression-free PPG. Their
	// difference is the estimate of the compression artefact.
	// Phase and Envelope drive the canceller. A run passes these four on in blocks,
	// and each is stored only when it is first asked for.
	Filtered, Clean, Phase, Envelope func() signal.Channel
	// Decimated is ppg_cf_d and Baseline is ppg_bl_d.
	Decimated, Baseline signal.Channel
	Compressions        *compression.Result
	// Kind is Raw or Monitor: what the PPG was taken for.
	Kind PPGKind

	// State, RatePerMin and BaselineChange have a sample at the end of each
	// window, and NaN where there is no value.
	State, RatePerMin, BaselineChange signal.Channel
	// Spectra and Decisions have an entry for each of those samples.
	Spectra   []Spectrum
	Decisions []Decision

	Warnings []string

	search *search
}

// Spectrum is the AR spectrum of one window.
type Spectrum struct {
	// Model has no polynomial if the window is flat or has missing samples.
	Model spectrum.AR
	// ErrorShare and SlowShare are the left sides of equations 20 and 21.
	ErrorShare, SlowShare float64
	// Peaks holds all local maxima, the largest first.
	Peaks []Peak

	missing bool
}

// Peak is a local maximum of a spectrum.
type Peak struct{ PerMin, Density float64 }

// Outcome is where the search for the pulse rate ended.
type Outcome int

// The outcomes.
const (
	// Missing: the window has missing samples.
	Missing Outcome = iota
	// Flat: the PPG is constant.
	Flat
	// NotPeriodic: equation 20 failed.
	NotPeriodic
	// SlowWaves: equation 21 failed.
	SlowWaves
	// Unrelated: no candidate has a harmonic, sum or difference.
	Unrelated
	// Tied: candidates tie and the window before does not settle it.
	Tied
	// Unconfirmed: the window before had no tentative rate within Δf.
	Unconfirmed
	// Identified: a pulse rate was found.
	Identified
)

// Decision is the outcome of the search in one window. Result.Explain tells
// how it came about.
type Decision struct {
	Outcome Outcome
	// TentativePerMin is PRt, or NaN.
	TentativePerMin float64
	// CompressionPerMin is fcca, the mean compression rate in the window, or NaN.
	CompressionPerMin float64
}
