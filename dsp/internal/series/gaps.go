package series

import (
	"iter"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/dsp/internal/kernel"
)

// Finite reports whether v is neither missing nor infinite.
func Finite(v float64) bool { return kernel.IsFinite(v) }

// Runs yields the bounds of each run of samples that pass a test.
func Runs(x []float64, passes func(float64) bool) iter.Seq2[int, int] { return kernel.Runs(x, passes) }

// Stretches yields the bounds of each run of samples between gaps.
func Stretches(x []float64) iter.Seq2[int, int] { return Runs(x, Finite) }

// Missing returns n missing samples.
func Missing(n int) []float64 {
	x := kernel.Make[float64](n)
	for i := range x {
		x[i] = math.NaN()
	}
	return x
}

// PerStretch returns x with each stretch replaced by what f makes of it, which
// has the same length.
func PerStretch(x []float64, f func(stretch []float64) []float64) []float64 {
	y := Missing(len(x))
	for from, to := range Stretches(x) {
		copy(y[from:to], f(x[from:to]))
	}
	return y
}

// Bridge returns x with its gaps of up to longest samples filled by straight lines.
func Bridge(x []float64, longest int) []float64 {
	y := slices.Clone(x)
	for from, to := range Runs(x, func(v float64) bool { return !Finite(v) }) {
		if from > 0 && to < len(x) && to-from <= longest {
			floats.Span(y[from-1:to+1], x[from-1], x[to])
		}
	}
	return y
}
