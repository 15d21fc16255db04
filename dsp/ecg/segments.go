package ecg

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/dsp/internal/series"
	"github.com/roscope/roscope/dsp/internal/stage"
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
			whole = whole && series.Finite(x[i])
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
