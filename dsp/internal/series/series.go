// Package series has small operations on whole signals that may have gaps.
package series

import (
	"math"
	"slices"

	"github.com/roscope/roscope/dsp/filter"
	"github.com/roscope/roscope/dsp/internal/kernel"
	"github.com/roscope/roscope/dsp/internal/stage"
	"github.com/roscope/roscope/dsp/signal"
)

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

// Around returns the items within reach places of item i.
func Around[T any](x []T, i, reach int) []T { return x[max(0, i-reach):min(len(x), i+reach+1)] }
