// Package scale maps values to places along an axis, and chooses an axis's range
// and ticks. It takes any float64: what cannot be shown has the place NaN.
package scale

import "math"

// Scale puts the value Low at the place Start and High at End, and those between
// them evenly or, with Log, by their logarithm. Either pair may descend.
type Scale struct {
	Low, High  float64
	Start, End float64
	Log        bool
}

// maxShare bounds a place, in lengths of the axis, so that a line to a wild value can still be clipped.
const maxShare = 1e6

// linearise returns a value on the measure in which the scale is even.
// Halving keeps the difference of any two values finite.
func (s Scale) linearise(v float64) float64 {
	if s.Log {
		return math.Log10(v)
	}
	return v / 2
}

func (s Scale) span() float64 { return s.linearise(s.High) - s.linearise(s.Low) }

// Share returns 0 for Low and 1 for High, or NaN if v has no place on the scale.
func (s Scale) Share(v float64) float64 {
	even := s.linearise(v)
	if math.IsInf(even, 0) {
		return math.NaN()
	}
	return max(-maxShare, min(maxShare, (even-s.linearise(s.Low))/s.span()))
}

// Place returns where v is drawn, which may be beyond Start or End.
func (s Scale) Place(v float64) float64 { return s.Start + s.Share(v)*(s.End-s.Start) }

// ClampedPlace is Place, held between Start and End.
func (s Scale) ClampedPlace(v float64) float64 {
	return s.Place(max(min(s.Low, s.High), min(max(s.Low, s.High), v)))
}

// Value is the inverse of Place.
func (s Scale) Value(place float64) float64 {
	share := (place - s.Start) / (s.End - s.Start)
	even := (1-share)*s.linearise(s.Low) + share*s.linearise(s.High)
	if s.Log {
		return math.Pow(10, even)
	}
	return 2 * even
}

// Shows reports whether v lies from Low to High, give or take rounding.
func (s Scale) Shows(v float64) bool { return math.Abs(s.Share(v)-0.5) <= 0.5+1e-9 }

// Length returns the distance from Start to End.
func (s Scale) Length() float64 { return math.Abs(s.End - s.Start) }

// Aspect returns the width over the height of an area in which a unit is as long on x as on y.
func Aspect(x, y Scale) float64 { return math.Abs(x.span() / y.span()) }

// usable reports whether Low and High differ and both have a place.
func (s Scale) usable() bool { return s.Share(s.High) == 1 }

// Extent gathers the least and the greatest of some values. The zero value is empty.
type Extent struct {
	Low, High float64
	// Log leaves out values that are not positive.
	Log bool
	// Found is false until a value has been taken.
	Found bool
}

// Add widens the extent to hold the values. It ignores NaN and ±Inf.
func (e *Extent) Add(values ...float64) {
	for _, v := range values {
		switch {
		case math.IsNaN(v) || math.IsInf(v, 0) || e.Log && v <= 0:
		case !e.Found:
			e.Low, e.High = v, v
			e.Found = true
		case v < e.Low:
			e.Low = v
		case v > e.High:
			e.High = v
		}
	}
}

// Scale returns a scale whose Start and End are still to be set. Its range is
// from low to high if those differ and can be shown. Else it is the extent, with
// the share margin of it added at each end; an empty or flat extent is widened first.
func (e Extent) Scale(low, high, margin float64) Scale {
	fixed := Scale{Low: low, High: high, Log: e.Log}
	if fixed.usable() {
		return fixed
	}
	if !e.Found {
		e.Add(0, 1)
	}
	size := max(math.Abs(e.Low), math.Abs(e.High))
	if size < 1e-300 {
		return Scale{Low: -1, High: 1}
	}
	tight := Scale{Low: e.Low, High: e.High, End: 1, Log: e.Log}
	if e.High-e.Low <= 1e-12*size {
		tight.Low = e.Low - size/10
		tight.High = min(e.High+size/10, math.MaxFloat64)
	}
	wider := Scale{Low: tight.Value(-margin), High: tight.Value(1 + margin), Log: e.Log}
	if wider.usable() {
		return wider
	}
	return Scale{Low: max(tight.Low, -math.MaxFloat64), High: tight.High, Log: e.Log}
}
