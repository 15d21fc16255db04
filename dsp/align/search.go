package align

import (
	"cmp"
	"context"
	"math"
	"math/bits"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/dsp/fourier"

	"github.com/roscope/roscope/dsp/internal/series"
)

const (
	// The search takes every coarseStep-th sample.
	coarseStep = 4
	// Between two drifts that are tried, the ends move by this many cycles.
	cyclesPerDriftStep = 0.5
	// So many peaks of each kind, at least peakDistanceSec apart, become candidates.
	mostCandidates, peakDistanceSec = 10, 2.5
)

// A pair is two rhythms, of which the second is moved along the first.
type pair struct{ fixed, moving *rhythm }

func (p pair) swapped() pair { return pair{p.moving, p.fixed} }

// score ranks a match by the seconds of compressions that agree, discounted by
// those in either rhythm that do not.
func score(shared, fixedEnergy, movingEnergy float64) float64 {
	return shared * shared / (math.Sqrt(fixedEnergy*movingEnergy) + 1)
}

// search returns the offsets and drifts with the highest scores, each refined.
func (p pair) search(ctx context.Context, maxDrift float64) ([]*fit, error) {
	movingSec := float64(len(p.moving.phasors)) / rateHz
	margin := int(movingSec*maxDrift*rateHz/coarseStep) + 1
	// All drifts keep the middle of the moving rhythm in its place.
	stretched := func(drift float64) clock { return clock{}.withDrift(drift, movingSec/2) }
	coarse := func(r *rhythm, c clock) []complex128 {
		return r.resampled(r.phasors, c, -margin*coarseStep, coarseStep, len(r.phasors)/coarseStep+2*margin)
	}
	fixed, moving := coarse(p.fixed, clock{}), coarse(p.moving, clock{})
	c := newCorrelator(len(fixed), len(moving))
	fixedEnergy := c.correlate(c.spectrum(fixed, energy), c.spectrum(moving, presence))
	movingEnergy := c.correlate(c.spectrum(fixed, presence), c.spectrum(moving, energy))
	fixedSpectrum := c.spectrum(fixed, itself)

	driftStep := cyclesPerDriftStep / (p.moving.carrierHz * movingSec)
	steps := int(math.Round(maxDrift / driftStep))
	scores, drifts := make([]float64, len(fixedEnergy)), make([]float64, len(fixedEnergy))
	for step := -steps; step <= steps; step++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		drift := float64(step) * driftStep
		for i, shared := range c.correlate(fixedSpectrum, c.spectrum(coarse(p.moving, stretched(drift)), itself)) {
			if s := score(shared, fixedEnergy[i], movingEnergy[i]); s > scores[i] {
				scores[i], drifts[i] = s, drift
			}
		}
	}
	var fits []*fit
	for _, i := range candidateLags(scores, fixedEnergy, movingEnergy) {
		lagSec := float64((i-c.zeroLag)*coarseStep) / rateHz
		fits = append(fits, p.refine(stretched(drifts[i]).shifted(lagSec), driftStep, maxDrift))
	}
	return fits, ctx.Err()
}

// candidateLags returns the lags with the best scores, and those that are most
// coherent among their rivals, which a shorter overlap may keep from the top.
func candidateLags(scores, fixedEnergy, movingEnergy []float64) []int {
	least, coherences := max(1, rivalShare*slices.Max(scores)), make([]float64, len(scores))
	for i, s := range scores {
		if s > least {
			coherences[i] = s / math.Sqrt(fixedEnergy[i]*movingEnergy[i]+1)
		}
	}
	lags := slices.Concat(peaks(scores, least), peaks(coherences, 0))
	slices.Sort(lags)
	return slices.CompactFunc(lags, func(a, b int) bool { return max(a-b, b-a) <= 1 })
}

// peaks returns the places of the highest local maxima above least.
func peaks(scores []float64, least float64) (found []int) {
	const reach = int(peakDistanceSec*rateHz) / coarseStep
	for i, s := range scores {
		if s > least && s == slices.Max(series.Around(scores, i, reach)) {
			found = append(found, i)
		}
	}
	slices.SortStableFunc(found, func(a, b int) int { return cmp.Compare(scores[b], scores[a]) })
	return found[:min(len(found), mostCandidates)]
}

func itself(z complex128) complex128 { return z }
func energy(z complex128) complex128 { return complex(power(z), 0) }
func presence(complex128) complex128 { return 1 }

// A correlator computes cross-correlations at all lags by the FFT.
type correlator struct {
	size, lags, zeroLag int
}

func newCorrelator(fixedLength, movingLength int) correlator {
	lags := fixedLength + movingLength - 1
	return correlator{1 << bits.Len(uint(lags)), lags, movingLength - 1}
}

// spectrum transforms f of each known value of z.
func (c correlator) spectrum(z []complex128, f func(complex128) complex128) []complex128 {
	padded := make([]complex128, c.size)
	for i, v := range z {
		if known(v) {
			padded[i] = f(v)
		}
	}
	return fourier.CoefficientsRadix2(padded)
}

// correlate returns the size of the correlation at each lag. It overwrites moving.
func (c correlator) correlate(fixed, moving []complex128) []float64 {
	for i, v := range moving {
		moving[i] = fixed[i] * cmplx.Conj(v)
	}
	circular, sizes := fourier.SequenceRadix2(moving), make([]float64, c.lags)
	for i := range sizes {
		sizes[i] = math.Sqrt(power(circular[(i-c.zeroLag+c.size)%c.size])) / float64(c.size)
	}
	return sizes
}
