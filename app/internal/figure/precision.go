package figure

import (
	"math"
	"slices"
)

// usefulDecimals has, for the units of quantities that people read off, the most decimals that mean anything.
var usefulDecimals = map[string]int{
	"/min": 0, "1/min": 0, "bpm": 0, "BPM": 0, "%": 1, "mmHg": 1, "cmH2O": 1, "mm": 1, "dB": 1, "ms": 1, "Hz": 2, "s": 2,
}

// Decimals returns how many decimals a reading of a signal deserves, given the distance from its least
// to its greatest sample: three digits of that, as more would be noise. A rate, a pressure and
// the like get no more than a monitor would show, however steady they are, unless the values are below 1.
func Decimals(least, greatest float64, unit string) int {
	span := greatest - least
	if math.IsNaN(span) {
		return 0
	}
	size := max(math.Abs(least), math.Abs(greatest))
	if span <= 1e-9*size { // constant, but for rounding
		span = 2 * size
	}
	if span == 0 || math.IsInf(span, 0) {
		return 0
	}
	decimals := max(0, 2-int(math.Floor(math.Log10(span/2))))
	if most, known := usefulDecimals[unit]; known && size >= 1 {
		return min(decimals, most)
	}
	return decimals
}

// Rounded writes a value with that many decimals, or with four digits and an exponent where that would be long.
func Rounded(value float64, decimals int) string {
	if decimals > 7 || math.Abs(value) >= 1e8 {
		return Number(value, 4)
	}
	return Fixed(value, max(decimals, 0))
}

// AllWhole reports whether every sample is a whole number or missing, as those of a count or a switch are.
func AllWhole(samples []float64) bool {
	return !slices.ContainsFunc(samples, func(v float64) bool { return v != math.Trunc(v) && !math.IsNaN(v) })
}
