package series

import (
	"slices"

	"gonum.org/v1/gonum/floats"
)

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
