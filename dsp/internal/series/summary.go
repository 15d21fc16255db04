package series

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// Median returns the median of the samples that are not missing, or NaN.
func Median(x []float64) float64 {
	sorted := ascending(x)
	if len(sorted) == 0 {
		return math.NaN()
	}
	return stat.Mean(sorted[(len(sorted)-1)/2:len(sorted)/2+1], nil)
}

// Quantile returns the least sample that has that share of the samples at or
// below it. Missing ones do not count, and without others it is NaN.
func Quantile(share float64, x []float64) float64 {
	sorted := ascending(x)
	if len(sorted) == 0 {
		return math.NaN()
	}
	return stat.Quantile(share, stat.Empirical, sorted, nil)
}

// ascending returns a sorted copy of the samples that are not missing.
func ascending(x []float64) []float64 {
	x = slices.DeleteFunc(slices.Clone(x), math.IsNaN)
	slices.Sort(x)
	return x
}

// Middle sorts x, which has no gap and is not empty, and returns its middle
// sample: of two, the greater.
func Middle(x []float64) float64 {
	slices.Sort(x)
	return x[len(x)/2]
}

// RMS returns the root mean square of the samples that are not missing, or NaN.
func RMS(x []float64) float64 {
	var squares, count float64
	for _, v := range x {
		if Finite(v) {
			squares, count = squares+v*v, count+1
		}
	}
	return math.Sqrt(squares / count)
}

// Vertex returns the extreme of the parabola through three successive samples:
// its place, from −1 to 1 about the middle one, and its value.
func Vertex(before, middle, after float64) (offset, value float64) {
	offset = (before - after) / (2 * (before - 2*middle + after))
	if !(math.Abs(offset) <= 1) {
		return 0, middle
	}
	return offset, middle - (before-after)*offset/4
}
