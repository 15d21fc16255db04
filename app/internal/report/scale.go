package report

import "math"

// scale puts the values from low to high at the places from start to end.
type scale struct {
	low, high  float64
	start, end float64
	log        bool
}

// farOff bounds a place, in lengths of the axis, so that a wild value can still be clipped.
const farOff = 1e6

// warp returns a value on the scale's even measure. Halving keeps differences finite.
func (s scale) warp(v float64) float64 {
	if s.log {
		return math.Log10(v)
	}
	return v / 2
}

// share returns how far v is from low to high, or NaN if it has no place on the scale.
func (s scale) share(v float64) float64 {
	if v = s.warp(v); math.IsInf(v, 0) {
		return math.NaN()
	}
	return max(-farOff, min(farOff, (v-s.warp(s.low))/(s.warp(s.high)-s.warp(s.low))))
}

func (s scale) place(v float64) float64 { return s.start + s.share(v)*(s.end-s.start) }

// clamped is place, held within the axis.
func (s scale) clamped(v float64) float64 {
	return s.place(max(min(s.low, s.high), min(max(s.low, s.high), v)))
}

func (s scale) value(place float64) float64 {
	share := (place - s.start) / (s.end - s.start)
	warped := (1-share)*s.warp(s.low) + share*s.warp(s.high)
	if s.log {
		return math.Pow(10, warped)
	}
	return 2 * warped
}

func (s scale) shows(v float64) bool { return math.Abs(s.share(v)-0.5) <= 0.5+1e-9 }

func (s scale) length() float64 { return math.Abs(s.end - s.start) }

// extent gathers the range of the values that a scale can show.
type extent struct {
	low, high float64
	log, some bool
}

func (e *extent) add(values ...float64) {
	for _, v := range values {
		switch {
		case math.IsNaN(v) || math.IsInf(v, 0) || e.log && v <= 0:
		case !e.some:
			e.low, e.high, e.some = v, v, true
		case v < e.low:
			e.low = v
		case v > e.high:
			e.high = v
		}
	}
}

// scale returns the range from low to high if that is one, and else the extent
// with a share of it added at each end.
func (e extent) scale(low, high, margin float64) scale {
	if s := (scale{low: low, high: high, log: e.log}); s.share(high) == 1 {
		return s
	}
	if !e.some {
		e.add(0, 1)
	}
	s := scale{low: e.low, high: e.high, end: 1, log: e.log}
	if size := max(math.Abs(e.low), math.Abs(e.high)); size < 1e-300 {
		return scale{low: -1, high: 1}
	} else if e.high-e.low <= 1e-12*size {
		s.low, s.high = e.low-size/10, min(e.high+size/10, math.MaxFloat64)
	}
	if wider := (scale{low: s.value(-margin), high: s.value(1 + margin), log: e.log}); wider.share(wider.high) == 1 {
		return wider
	}
	return scale{low: max(s.low, -math.MaxFloat64), high: s.high, log: e.log}
}
