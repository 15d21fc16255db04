package smi

import (
	"math"

	"github.com/roscope/roscope/dsp/filter"
	"github.com/roscope/roscope/dsp/internal/kernel"
	"github.com/roscope/roscope/dsp/internal/series"
)

// fadePeriods is the part of the cutoff's period over which a signal's ends fade.
const fadePeriods = 0.3

// A highPass subtracts a baseline: the output of a second-order zero-phase
// Butterworth low-pass (section 2.3.2).
type highPass struct {
	low       filter.Cascade
	periodLen float64
}

func newHighPass(cutoffHz, rateHz float64) (highPass, error) {
	low, err := filter.LowPass(2, cutoffHz, rateHz)
	return highPass{low, rateHz / cutoffHz}, err
}

// apply filters x, which has no gap. Any way of continuing x past its ends would
// put a swing of the signal's own size into the baseline there. So the baseline is
// a weighted mean in which the ends fade out; away from them that is the plain low-pass.
func (h highPass) apply(x []float64) []float64 {
	n := float64(len(x))
	fadeLen, tail := min(fadePeriods*h.periodLen, n/2), int(min(2*h.periodLen, 20*n))
	// One leading zero starts the filter at rest.
	weights, weighted := kernel.Make[float64](1+len(x)+tail), kernel.Make[float64](1+len(x)+tail)
	for i, v := range x {
		weight := 1.0
		if fromEnd := min(float64(i)+0.5, n-float64(i)-0.5); fromEnd < fadeLen {
			weight = (1 - math.Cos(math.Pi*fromEnd/fadeLen)) / 2
		}
		weights[1+i], weighted[1+i] = weight, weight*(v-x[0])
	}
	series.ZeroPhaseInPlace(h.low, weights)
	series.ZeroPhaseInPlace(h.low, weighted)
	y := weighted[1 : 1+len(x)]
	for i, v := range x {
		y[i] = v - x[0] - y[i]/weights[1+i]
	}
	return y
}
