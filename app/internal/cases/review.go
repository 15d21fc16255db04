package cases

import "slices"

// Review is what a user keeps with a case while reading it. None of it changes a result.
// Its slices are replaced, never changed in place.
type Review struct {
	Time TimeChoice
	// HiddenKinds are the kinds of event that are not drawn, in order of name. They still count in a score.
	HiddenKinds []string
	// Pin is the setting that is kept for comparison, which the user knows as A, or nil.
	Pin          *Setting
	Measurements []Measurement
}

// Measurement is what some signals did in a stretch of time. It holds the numbers
// as they were read, and does not follow later changes of the case.
type Measurement struct {
	Label          string
	FromSec, ToSec float64
	Readings       []Reading
}

// Reading is one signal's part of a Measurement. Its numbers are finite.
type Reading struct {
	Signal, Unit   string
	Min, Mean, Max float64
}

// Finite reports whether a reading can be kept, which one of only missing samples cannot.
func (r Reading) Finite() bool { return Finite(r.Min, r.Mean, r.Max) }

func (r Review) same(other Review) bool {
	return r.Time == other.Time && slices.Equal(r.HiddenKinds, other.HiddenKinds) && samePin(r.Pin, other.Pin) &&
		slices.EqualFunc(r.Measurements, other.Measurements, func(a, b Measurement) bool {
			return a.Label == b.Label && a.FromSec == b.FromSec && a.ToSec == b.ToSec && slices.Equal(a.Readings, b.Readings)
		})
}
