package ecg

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/dsp/ecg/internal/emd"
	"github.com/roscope/roscope/dsp/internal/series"
	"github.com/roscope/roscope/dsp/signal"
)

const (
	// EMD works on the 20 s of the paper's figure 1 at a time. The overlap hides
	// the ends, where the envelopes are guessed.
	emdLen, emdHop = 20 * QualityRateHz, 16 * QualityRateHz
	// The LMS first learns this much of a stretch backwards, to start it settled.
	warmUpLen = 5 * QualityRateHz
)

// withoutNoiseAndBaseline removes the first mode and the residue (section 3.1).
func withoutNoiseAndBaseline(ctx context.Context, x []float64, p EMDParams) ([]float64, error) {
	all := segments(unbroken(shortestSec*QualityRateHz, x), emdLen, emdHop)
	return blend(ctx, len(x), all, func(s span) []float64 {
		y := detrend(s.of(x))
		if p.Sifts == 0 {
			return y
		}
		modes, residue := emd.Decompose(y, p.Sifts, QualityRateHz/(2*p.BaselineHz))
		floats.Sub(y, residue)
		if len(modes) > 0 {
			subtractFast(y, modes[0], QualityRateHz/(2*p.NoiseHz))
		}
		return y
	})
}

// subtractFast takes from y those half-waves of the mode that last at most longest
// samples. Where a signal has no noise, its first mode is the compressions.
func subtractFast(y, mode []float64, longest float64) {
	from := 0
	for to := 1; to <= len(mode); to++ {
		if to < len(mode) && (mode[to] > 0) == (mode[from] > 0) {
			continue
		}
		if float64(to-from) <= longest {
			floats.Sub(y[from:to], mode[from:to])
		}
		from = to
	}
}

// estimateCPR returns the output of the LMS filter (section 3.2).
func estimateCPR(ctx context.Context, in pair, active *activity, p LMSParams) (*signal.Channel, error) {
	// The step is normalised by no less than the energy of a typical compression,
	// so that the filter keeps in a pause what it has learnt.
	var sizes []float64
	for i, size := range rootMeanSquare(in.reference).Samples {
		if active.strength.At(in.reference.Time(i)) > 0.5 {
			sizes = append(sizes, size)
		}
	}
	leastEnergy := math.Inf(1)
	if typical := series.Quantile(0.5, sizes); typical > 0 {
		leastEnergy = typical * typical * float64(p.Taps)
	}
	estimate := in.ecg
	var err error
	stretches := unbroken(shortestSec*QualityRateHz, in.ecg.Samples, in.reference.Samples)
	estimate.Samples, err = blend(ctx, len(estimate.Samples), stretches, func(s span) []float64 {
		return leastMeanSquares(s.of(in.ecg.Samples), s.of(in.reference.Samples), leastEnergy, p)
	})
	return &estimate, err
}

// leastMeanSquares predicts each sample of y from the reference around it.
func leastMeanSquares(y, reference []float64, leastEnergy float64, p LMSParams) []float64 {
	margin := make([]float64, p.Taps/2)
	padded := slices.Concat(margin, reference, margin)
	weights, predicted := make([]float64, p.Taps), make([]float64, len(y))
	step := func(t int) {
		taps := padded[t:][:p.Taps]
		predicted[t] = floats.Dot(weights, taps)
		floats.AddScaled(weights, p.Mu*(y[t]-predicted[t])/max(floats.Dot(taps, taps), leastEnergy), taps)
	}
	for t := min(warmUpLen, len(y)) - 1; t > 0; t-- {
		step(t)
	}
	for t := range y {
		step(t)
	}
	return predicted
}
