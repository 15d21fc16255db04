package ecg

import (
	"context"
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/roscope/roscope/dsp/filter"
	"github.com/roscope/roscope/dsp/internal/stage"
	"github.com/roscope/roscope/dsp/signal"
)

// shortestSec is the least signal between two gaps that is worked on.
const shortestSec = 2

// A span is the samples from one index up to but excluding another.
type span struct{ from, to int }

func (s span) of(x []float64) []float64 { return x[s.from:s.to] }

// unbroken returns the spans of at least least samples in which all the signals,
// which have one length, are finite.
func unbroken(least int, signals ...[]float64) []span {
	var spans []span
	from := 0
	for i := 0; i <= len(signals[0]); i++ {
		whole := i < len(signals[0])
		for _, x := range signals {
			whole = whole && math.Abs(x[i]) <= math.MaxFloat64
		}
		if !whole {
			if i-from >= max(least, 1) {
				spans = append(spans, span{from, i})
			}
			from = i + 1
		}
	}
	return spans
}

// segments covers each stretch with evenly spread segments of that length, at
// most hop apart. A shorter stretch is one segment.
func segments(stretches []span, length, hop int) []span {
	var all []span
	for _, s := range stretches {
		spare := max(0, s.to-s.from-length)
		steps := (spare + hop - 1) / hop
		for i := range steps + 1 {
			from := s.from + i*spare/max(steps, 1)
			all = append(all, span{from, min(from+length, s.to)})
		}
	}
	return all
}

// blend works on every segment and cross-fades the results into n samples, which
// are NaN where there is no segment. The work may return nil for zeros.
func blend(ctx context.Context, n int, all []span, work func(span) []float64) ([]float64, error) {
	parts := make([][]float64, len(all))
	err := stage.Each(ctx, len(all), func() (func(int), error) {
		return func(i int) { parts[i] = work(all[i]) }, nil
	})
	if err != nil {
		return nil, err
	}
	sum, weights := make([]float64, n), make([]float64, n)
	for i, s := range all {
		for t := s.from; t < s.to; t++ {
			inside := float64(min(t-s.from+1, s.to-t))
			weights[t] += inside * inside
			if parts[i] != nil {
				sum[t] += inside * inside * parts[i][t-s.from]
			}
		}
	}
	floats.Div(sum, weights)
	return sum, nil
}

// zeroPhase filters c forwards and backwards. Beyond an end or a gap, the mean of
// the nearest second stands in for the signal.
func zeroPhase(c signal.Channel, f filter.Cascade) signal.Channel {
	x, second := c.Samples, int(c.RateHz)
	c.Samples = slices.Repeat([]float64{math.NaN()}, len(x))
	for _, s := range unbroken(1, x) {
		part, edge := s.of(x), min(second, s.to-s.from)
		pad := func(near []float64) []float64 { return slices.Repeat([]float64{stat.Mean(near, nil)}, 2*edge) }
		y := slices.Concat(pad(part[:edge]), part, pad(part[len(part)-edge:]))
		for range 2 {
			y = f.Apply(y)
			slices.Reverse(y)
		}
		copy(s.of(c.Samples), y[2*edge:])
	}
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
	y := slices.Repeat([]float64{math.NaN()}, len(x))
	for _, s := range unbroken(1, x) {
		for i := s.from; i < s.to; i++ {
			near := x[max(s.from, i-reach):min(s.to, i+reach+1)]
			y[i] = floats.Sum(near) / float64(len(near))
		}
	}
	return y
}

// quantile returns that quantile of the values that are present, or NaN.
func quantile(share float64, x []float64) float64 {
	x = slices.DeleteFunc(slices.Clone(x), math.IsNaN)
	if len(x) == 0 {
		return math.NaN()
	}
	slices.Sort(x)
	return stat.Quantile(share, stat.Empirical, x, nil)
}

// powerOfTwo returns the least that is at least n, which must be positive.
func powerOfTwo(n int) int { return 1 << bits.Len(uint(n-1)) }
