// Package ecg works on the artefact that chest compressions leave in the ECG.
// A Remover takes it out, by adaptive regression on lagged copies of a reference
// signal. An Assessor reads the quality of the CPR from it.
//
// Both take signals of any rate, unit and length, and both look ahead: they are
// for recordings, not for live signals.
package ecg

import (
	"fmt"

	"github.com/roscope/roscope/dsp/compression"
	"github.com/roscope/roscope/dsp/signal"
)

// Input is an ECG and what else was recorded with it, on one time axis.
type Input struct {
	ECG signal.Channel
	// Reference moves with the compressions. Its kind is compression.None for
	// arterial pressure, or whatever else that package does not know.
	Reference Reference
	// Witness, if it has samples, tells when there are compressions in place of
	// the reference. Arterial pressure needs one, as it also moves with a pulse.
	Witness Reference
}

// Reference is one signal that moves with the compressions.
type Reference struct {
	signal.Channel
	Kind compression.Kind
}

func (in Input) witness() Reference {
	if len(in.Witness.Samples) > 0 {
		return in.Witness
	}
	return in.Reference
}

// A bound is the allowed range of a parameter.
type bound struct {
	name             string
	value, low, high float64
}

func checkBounds(all ...bound) error {
	for _, b := range all {
		if !(b.value >= b.low && b.value <= b.high) {
			return fmt.Errorf("%s is %g, and must be from %g to %g", b.name, b.value, b.low, b.high)
		}
	}
	return nil
}

func (in Input) noCompressions() string {
	return fmt.Sprintf("No compressions were found in %s.", in.witness().Name)
}

// uncovered warns if a result lacks more than 1 % of what the ECG has.
func (in Input) uncovered(result signal.Channel) []string {
	presentSec := func(c signal.Channel) float64 { return float64(len(c.Samples)-c.Stats().Missing) / c.RateHz }
	had := presentSec(in.ECG)
	if lost := had - presentSec(result); lost > had/100 {
		return []string{fmt.Sprintf("%.3g %% of %s has no result: there it does not run together with %s for %d s.",
			100*lost/had, in.ECG.Name, in.Reference.Name, shortestSec)}
	}
	return nil
}
