package kernel

import (
	"iter"
	"math"

	"gonum.org/v1/gonum/floats"
)

// Climb returns where a strict rise from x[n] ends: the first i from n on at
// which x[i+1] > x[i] does not hold, or the last index.
func Climb(x []float64, n int) int {
	if vectorised {
		n += climbAVX(x[n:])
	}
	for n+1 < len(x) && x[n+1] > x[n] {
		n++
	}
	return n
}

// Descend is Climb for x[i+1] ≤ x[i]. A missing sample stops both.
func Descend(x []float64, n int) int {
	if vectorised {
		n += descendAVX(x[n:])
	}
	for n+1 < len(x) && x[n+1] <= x[n] {
		n++
	}
	return n
}

// Extremes returns the least and the greatest sample that is not missing, or
// +Inf and −Inf if there is none.
func Extremes(x []float64) (low, high float64) {
	low, high = math.Inf(1), math.Inf(-1)
	if whole := len(x) &^ (2*Lanes - 1); vectorised && whole > 0 {
		low, high = extremesAVX(x[:whole], low, high)
		x = x[whole:]
	}
	for _, v := range x {
		if v < low {
			low = v
		}
		if v > high {
			high = v
		}
	}
	return low, high
}

// AllFinite reports that no sample is missing or infinite. Samples so large
// that their sum overflows count as infinite.
func AllFinite(x []float64) bool { return IsFinite(floats.Sum(x)) }

// IsFinite reports that v is neither missing nor infinite.
func IsFinite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }

// Runs yields, in order, the bounds of each longest x[from:to] whose samples all pass a test.
func Runs(x []float64, passes func(float64) bool) iter.Seq2[int, int] {
	return func(yield func(from, to int) bool) {
		for from := 0; from < len(x); from++ {
			to := from
			for to < len(x) && passes(x[to]) {
				to++
			}
			if to > from && !yield(from, to) {
				return
			}
			from = to
		}
	}
}
