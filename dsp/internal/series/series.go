// Package series has small operations on whole signals that may have gaps.
package series

import (
	"iter"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/roscope/roscope/dsp/filter"
	"github.com/roscope/roscope/dsp/internal/kernel"
	"github.com/roscope/roscope/dsp/internal/stage"
	"github.com/roscope/roscope/dsp/signal"
)

// Finite reports whether v is neither missing nor infinite.
func Finite(v float64) bool { return kernel.IsFinite(v) }

// Runs yields the bounds of each run of samples that pass a test.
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

// Like returns a channel with the sample times of grid.
func Like(grid signal.Channel, unit string, samples []float64) signal.Channel {
	grid.Unit, grid.Samples = unit, samples
	return grid
}

// Onto returns c at the sample times of grid, missing where c does not reach.
func Onto(c, grid signal.Channel) (signal.Channel, error) {
	c, err := filter.Resample(c, grid.RateHz)
	if err != nil {
		return c, err
	}
	y := Missing(len(grid.Samples))
	shift, last := (grid.StartSec-c.StartSec)*c.RateHz, float64(len(c.Samples)-1)
	for i := range y {
		if at := float64(i) + shift; at > -1 && at < last+1 && last >= 0 {
			whole, part := math.Modf(max(0, min(at, last)))
			if y[i] = c.Samples[int(whole)]; part > 1e-6 {
				y[i] += part * (c.Samples[int(whole)+1] - y[i])
			}
		}
	}
	c.StartSec, c.Samples = grid.StartSec, y
	return c, nil
}

// ZeroPhase filters x, which has no gap, forwards and backwards. To keep the
// slope at the ends, x is first continued by its point reflection for up to pad samples.
func ZeroPhase(f filter.Cascade, x []float64, pad int) []float64 {
	pad = max(0, min(pad, len(x)-1))
	y := kernel.Make[float64](len(x) + 2*pad)
	copy(y[pad:], x)
	for i, last := 1, len(x)-1; i <= pad; i++ {
		y[pad-i], y[pad+last+i] = 2*x[0]-x[i], 2*x[last]-x[last-i]
	}
	ZeroPhaseInPlace(f, y)
	return y[pad : pad+len(x)]
}

// ZeroPhaseInPlace is ZeroPhase without padding, and overwrites x.
func ZeroPhaseInPlace(f filter.Cascade, x []float64) {
	for range 2 {
		done := 0
		for block := range f.Stream(stage.Blocks(x), 1) {
			done += copy(x[done:], block)
		}
		slices.Reverse(x)
	}
}

// Median returns the median of the samples that are not missing, or NaN.
func Median(x []float64) float64 {
	sorted := slices.DeleteFunc(slices.Clone(x), math.IsNaN)
	if len(sorted) == 0 {
		return math.NaN()
	}
	slices.Sort(sorted)
	return stat.Mean(sorted[(len(sorted)-1)/2:len(sorted)/2+1], nil)
}

// Around returns the items within reach places of item i.
func Around[T any](x []T, i, reach int) []T { return x[max(0, i-reach):min(len(x), i+reach+1)] }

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
