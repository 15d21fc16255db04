// Package robust finds the heart's own pulse in a photoplethysmogram (PPG) under
// uneven, manual chest compressions, where the published algorithm of package
// pulse often fails. It is for research and teaching, not for patient care.
//
// The reference gives the phase and strength of the compressions. In each window
// the harmonics of that phase are removed from the PPG by least squares. Each
// rate is scored by how far it and its harmonic stand above what surrounds them
// and what uneven compressions would leave, and a hidden Markov model weighs
// those scores over time against there being no pulse. A rate that the
// cancelling hides has no score either way, so the pauses decide it.
//
// With an ECG (NewAnalyzerFor) the question is another: whether the PPG follows the
// QRS complexes. A second such model weighs that over time, for every delay between
// the two. It needs no regular rhythm, and breaths and movement do not pass it.
package robust

import (
	"github.com/roscope/roscope/dsp/compression"
	"github.com/roscope/roscope/dsp/internal/track"
	"github.com/roscope/roscope/dsp/signal"
)

const (
	// RateHz is the rate at which the detector runs.
	RateHz = 25
	// WindowSec is the length of the window that ends at each row.
	WindowSec = 8
	// MinLookaheadSec is the least look-ahead: the phase of a compression is
	// known only when it is over, and a series only at its second compression.
	MinLookaheadSec = 2
	// StepPerMin is the spacing of the rates in a spectrum.
	StepPerMin = 60.0 * RateHz / paddedLen
	// Bins is their number.
	Bins = 180

	// A window reads less than this far past its end: the reach of the analytic
	// filter, the most negative delay, and one sample of the slowest input.
	windowLeadSec = 1

	windowLen = WindowSec * RateHz
	paddedLen = 512
)

// Result holds every signal and decision of one run. Results share memory with
// one another and must not be changed.
type Result struct {
	// Filtered and Clean are the band-passed PPG before and after cancelling.
	// Envelope, on the same grid, goes from 0 in a pause to 1 in a series.
	Filtered, Clean, Envelope signal.Channel
	Compressions              []compression.Compression
	// Reference is the channel that most compressions were taken from. It is
	// empty if they came from marks or there is no reference.
	Reference signal.Channel

	// These have a sample at the end of each window, and NaN where there is no
	// value. Confidence is the tracker's probability of a pulse, from 0 to 1; it is
	// not calibrated on patients. State holds a pulse.State: BaselineDrop is a pulse
	// that is believed only with the help of a falling baseline, and has no rate.
	State, RatePerMin, Confidence, BaselineChange signal.Channel
	// HeartRatePerMin is the rate of the QRS complexes, where the ECG shows an organised rhythm.
	// Amplitude is the median of the last 8 s of beats, and Irregularity the standard
	// deviation of their intervals over the mean. They have the same samples as State.
	HeartRatePerMin, Amplitude, Irregularity signal.Channel
	// Windows and Findings have an entry for each of those samples.
	Windows  []Window
	Findings []Finding

	// These are in order of time. A complex or a beat is final 4 s later than a row at its
	// time would be, and a pause 6 s later than a row at its end.
	ComplexesSec []float64
	Beats        []Beat
	Pauses       []Pause

	Warnings []string

	in        *input
	following []following
	beliefs   []track.Belief
	baseline  *baseline
	marginDB  float64
}

// Window is what the cancelling left of one window.
type Window struct {
	// Power is the spectrum of the compression-free PPG, as the squared amplitude
	// of a sinusoid at each multiple of StepPerMin. It is nil if samples are missing.
	Power []float64
	// Visible is, for the same rates, the share of a pulse that survives the cancelling.
	Visible []float64
	// CompressionPerMin is the mean compression rate, or 0 without compressions.
	CompressionPerMin float64
	// CompressedShare is the part of the window that has compressions.
	CompressedShare float64
	// Continuous says that they fill it and have lately not paused for breaths,
	// which must then be given during them.
	Continuous bool
	// BreathsPerMin is the rate of ventilation that the impedance shows, or 0.
	BreathsPerMin float64
	// JustBegun says that they began within about 25 s, which lowers the baseline too.
	JustBegun bool
	// DelaySec is how much later compressions show in the PPG than in the reference.
	DelaySec float64

	// artefact is the squared amplitude of each harmonic that was removed, tilted
	// as in the score, and total that of a sinusoid with the whole PPG's power.
	artefact [harmonics]float64
	total    float64
	// skew is the skewness of the slope of the compression-free PPG, and lastingSkew
	// the size of what it has in common with the windows before. Their spectra are in recent.
	skew, lastingSkew float64
	recent            *recent
	// riseSign is 1 if the PPG has lately risen faster than it has fallen, and else −1.
	riseSign float64
	// dead says that the PPG is mostly constant, and fromECG that compressions were taken from the ECG.
	dead, fromECG bool
	// lock is nil without QRS complexes.
	lock *lock
}
