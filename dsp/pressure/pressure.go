// Package pressure measures arterial and venous blood pressure for each chest
// compression and each heartbeat, and finds the stretches in which a line does
// not show the blood's pressure: flushes, blood draws, zeroing and a closed tap.
//
// The stages are, each in a file of its own:
//
//	line       a signal at 100 Hz, smoothed, in which times are found
//	waves      the pulse waves of the arterial line, without their dicrotic waves
//	judge      which of these are pulses, and which noise
//	reference  the waves that a compression reference, or the venous line, accounts for
//	timing     where each cycle begins, relaxes and ends
//	faults     what is wrong with a line
//	leftout    the faults and the user's marks as stretches
//	kind       compression or beat, where no reference says so; marks and ecg have their parts in that
//	measure    the pressures, read from the signals at their own rates
//
// Nothing here is clinically validated.
package pressure

import "github.com/roscope/roscope/dsp/signal"

// Params are the constants of an analysis. Start from DefaultParams.
type Params struct {
	// Diastole is where in a compression's decompression the diastolic pressure is read.
	Diastole Diastole
	// Kind, unless Unknown, is given to every cycle that the reference does not show to be a compression.
	Kind Kind
	// MinPulseMMHg is the least height of a wave that is a cycle.
	MinPulseMMHg float64
	// LowPassHz smooths both lines, without delay, before they are read. With 0 they are read as they are.
	LowPassHz float64
	// FindFaults leaves out flushes and the like. Gaps and exclude events are always left out.
	FindFaults bool
	// MaxStillMMHg is the highest pressure that a line can hold without a pulse and be believed.
	MaxStillMMHg float64
	// MarginSec is left out on each side of a fault, and half of it beside noise.
	// So is a time of up to JoinSec between two margins.
	MarginSec, JoinSec float64
}

// DefaultParams returns values that suit people and large animals.
func DefaultParams() Params {
	return Params{MinPulseMMHg: 5, FindFaults: true, MaxStillMMHg: 50, MarginSec: 2, JoinSec: 6}
}

// Diastole is a definition of the diastolic pressure under compressions. The decompression runs from
// the end of a wave's downstroke to the next upstroke. A beat is always read at End.
type Diastole int

// The definitions.
const (
	End    Diastole = iota // just before the next upstroke
	Middle                 // halfway through the decompression
	Mean                   // the mean over the decompression
)

// Kind is what caused a cycle.
type Kind int

// The kinds. No cycle of a result is Unknown.
const (
	Unknown Kind = iota
	Compression
	Beat
)

// Evidence is what speaks for a cycle's kind. Each number is above 0 for a compression and below 0 for
// a beat, and is 0 where its source says nothing. They are weights, and no probabilities.
type Evidence struct {
	// Reference is from the compression reference, and Venous from the venous pulse's size.
	Reference, Venous float64
	// ECG is from whether the waves follow QRS complexes. It is 0 where the others leave no doubt.
	ECG float64
	// Marks is from a person's marks of arrest, CPR and ROSC, and Shape from the arterial wave alone.
	Marks, Shape float64
}

// Sum returns the weight of all the evidence.
func (e Evidence) Sum() float64 { return e.Reference + e.Venous + e.ECG + e.Marks + e.Shape }

// Reading holds one line's pressures in a cycle, in mmHg. All are NaN if the line is absent or left out.
type Reading struct {
	// Systolic is the highest pressure, less the noise and hum that ride on it. It is reached at SystolicSec.
	Systolic, SystolicSec float64
	// Diastolic is the mean over the cycle's DiastoleFromSec to DiastoleToSec, and Mean that over the whole cycle.
	Diastolic, Mean float64
}

// Cycle is one compression or beat, from its upstroke to the next. The last of a series is as long as those before it.
type Cycle struct {
	StartSec, EndSec               float64
	DiastoleFromSec, DiastoleToSec float64
	Kind                           Kind
	Evidence                       Evidence
	Arterial, Venous               Reading
}

// Pause is up to a second in which the arterial line is sound and has no cycle.
type Pause struct {
	StartSec, EndSec float64
	// ArterialMMHg and VenousMMHg are means. The latter is NaN if that line is absent or left out.
	ArterialMMHg, VenousMMHg float64
}

// LeftOut is a stretch of a line that is not measured.
type LeftOut struct {
	StartSec, EndSec float64
	// Reason is "flush", "blood draw", "zeroing", "closed line", "damped line" or "noise" for a fault,
	// and else "excluded" or "no signal".
	Reason string
	// IsFault says that a keep event, or Params.FindFaults, can bring the stretch back.
	IsFault bool
}

// Line is a pressure line as it was measured.
type Line struct {
	// Signal is what the pressures were read from: the input, or its low-passed form.
	Signal signal.Channel
	// LeftOut is in order of time, without overlap.
	LeftOut []LeftOut
}

// Result is what an analysis found. Cycles and Pauses are in order of time, and do not overlap.
type Result struct {
	Cycles           []Cycle
	Pauses           []Pause
	Arterial, Venous Line
	// DelaySec is the time from the reference's compressions to the arterial peaks. It is NaN
	// if the reference has none, or if the pressure does not follow them.
	DelaySec float64
	Warnings []string
}
