package ecg

import (
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/roscope/roscope/dsp/filter"
	"github.com/roscope/roscope/dsp/internal/series"
	"github.com/roscope/roscope/dsp/signal"
)

// zeroPhase filters c forwards and backwards. Beyond an end or a gap, the mean of
// the nearest second stands in for the signal.
func zeroPhase(c signal.Channel, f filter.Cascade) signal.Channel {
	c.Samples = series.PerStretch(c.Samples, func(x []float64) []float64 {
		edge := min(int(c.RateHz), len(x))
		pad := func(near []float64) []float64 { return slices.Repeat([]float64{stat.Mean(near, nil)}, 2*edge) }
		y := slices.Concat(pad(x[:edge]), x, pad(x[len(x)-edge:]))
		series.ZeroPhaseInPlace(f, y)
		return y[2*edge:][:len(x)]
	})
	return c
}

// onGrid returns the samples of c nearest to the sample times of grid.
func onGrid(c, grid signal.Channel) signal.Channel {
	samples := make([]float64, len(grid.Samples))
	for i := range samples {
		samples[i] = c.At(grid.Time(i))
	}
	c.RateHz, c.StartSec, c.Samples = grid.RateHz, grid.StartSec, samples
	return c
}

// resampleOnto returns c at the rate and times of grid, to within half a sample.
func resampleOnto(c, grid signal.Channel) (signal.Channel, error) {
	c, err := filter.Resample(c, grid.RateHz)
	return onGrid(c, grid), err
}

// detrend returns x less its regression line.
func detrend(x []float64) []float64 {
	middle, mean := float64(len(x)-1)/2, stat.Mean(x, nil)
	var moment, spread float64
	for i, v := range x {
		d := float64(i) - middle
		moment, spread = moment+d*(v-mean), spread+d*d
	}
	y := make([]float64, len(x))
	for i, v := range x {
		y[i] = v - mean - moment/spread*(float64(i)-middle)
	}
	return y
}

// movingMean returns the mean of the samples of x that are present within reach
// of each, and NaN where x is missing.
func movingMean(x []float64, reach int) []float64 {
	return series.PerStretch(x, func(x []float64) []float64 {
		y := make([]float64, len(x))
		for i := range y {
			near := series.Around(x, i, reach)
			y[i] = floats.Sum(near) / float64(len(near))
		}
		return y
	})
}

// powerOfTwo returns the least that is at least n, which must be positive.
func powerOfTwo(n int) int { return 1 << bits.Len(uint(n-1)) }
