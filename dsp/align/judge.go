package align

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"github.com/roscope/roscope/dsp/internal/series"
)

const (
	// A candidate with rivalShare of the best score has to be refuted, and one with
	// closeShare is as good as the best.
	rivalShare, closeShare = 0.5, 0.95
	// To refute it takes leadSec of compressions that fit better, and more than
	// leadDeviations times what chance gives.
	leadSec, leadDeviations = 2.0, 2.5
	// One compression off must cost slipSec of misfit, which two pauses' edges do.
	// Below goodCoherence it must cost more, in proportion.
	slipSec, goodCoherence = 0.4, 0.9
	// minCoherence is asked of the shared stretches, and minExplained of the
	// activity in the overlap.
	minCoherence, minExplained = 0.6, 0.4
)

// choose returns the one candidate that is convincing. In messages, a clock is
// called by offsetSec.
func (p pair) choose(candidates []*fit, params Params, offsetSec func(clock) float64) (*fit, error) {
	if len(candidates) == 0 {
		return nil, noMatch("the channels have no compressions in common")
	}
	slices.SortStableFunc(candidates, func(a, b *fit) int { return cmp.Compare(b.score(), a.score()) })
	best, least := candidates[0], rivalShare*candidates[0].score()
	rivals := slices.DeleteFunc(candidates, func(f *fit) bool { return f.score() < least })
	for _, rival := range rivals[1:] {
		if rival.refutes(best, atCommonPhase) || rival.score() > closeShare*best.score() && rival.refutes(best, atOwnPhase) {
			best = rival
		}
	}
	best = best.withBestCycleCount(params.MaxDriftPPM / 1e6)
	shared := best.slid(0, 0)
	switch {
	case shared.sharedSec() < params.MinSharedSec:
		return nil, noMatch("at best, the channels have %.0f s of compressions in common, and %g s are needed", shared.sharedSec(), params.MinSharedSec)
	case shared.coherence() < minCoherence || best.explained() < minExplained:
		return nil, noMatch("the compressions differ too much, even at the best offset of %.1f s", offsetSec(best.clock))
	}
	for _, rival := range rivals {
		isOther := math.Abs(rival.inverse().at(best.middleSec())-best.inverse().at(best.middleSec())) > peakDistanceSec
		if isOther && !best.refutes(rival, atCommonPhase) && !best.refutes(rival, atOwnPhase) {
			return nil, noMatch("offsets of %.1f s and %.1f s fit about equally well", offsetSec(best.clock), offsetSec(rival.clock))
		}
	}
	if best.slipCost() < slipSec*max(1, (1-shared.coherence())/(1-goodCoherence)) {
		return nil, noMatch("near an offset of %.1f s, the pauses and changes of rate do not tell one compression from the next", offsetSec(best.clock))
	}
	return best, nil
}

// withBestCycleCount settles how many compressions fit into long pauses. Drifts
// that differ by a whole one have the same phases, but not the same pattern.
func (f *fit) withBestCycleCount(maxDrift float64) *fit {
	const nearlyAsGood = 0.9
	step := cyclesPerDriftStep / 8 / (f.fixed.carrierHz * blockSec * float64(len(f.blocks)+1))
	drifts, agreement := f.scanDrift(-maxDrift, maxDrift, step)
	best, least := f, nearlyAsGood*slices.Max(agreement)
	for i, a := range agreement {
		if a > least && a == slices.Max(series.Around(agreement, i, 1)) {
			// The scan is coarse, so each is refined before it is compared.
			if other := f.refine(f.withDrift(drifts[i], f.middleSec()), step, maxDrift); other.total.misfit() < best.total.misfit() {
				best = other
			}
		}
	}
	return best
}

// explained is the share of the overlap's activity that both rhythms show. It
// goes by the less active one, because a pulse adds to only one.
func (f *fit) explained() float64 {
	return f.slid(0, 0).sharedSec() / min(f.total.fixedEnergy, f.total.movingEnergy)
}

// slipCost is the misfit that a shift by one compression adds, at least.
func (f *fit) slipCost() float64 {
	lag := int(math.Round(rateHz / max(f.compressionHz(f.blocks...), 0.5)))
	misfits := f.patternMisfits(lag)
	return min(misfits[0], misfits[2*lag]) - misfits[lag]
}

// refutes reports whether f fits clearly better than rival. Only what both
// cover counts, since a longer overlap is no evidence for a periodic pattern.
// That differs between the two rhythms, so the time of each is tried.
func (f *fit) refutes(rival *fit, misfit measure) bool {
	forward := f.lead(rival, misfit)
	backward := f.swapped().fit(f.inverse()).lead(f.swapped().fit(rival.inverse()), misfit)
	return max(forward, backward) > 1 && forward+backward > 0
}

// lead returns by how much f fits better than rival, in units of what is needed.
// The blocks in which it fits worse show what chance can do.
func (f *fit) lead(rival *fit, misfit measure) float64 {
	if len(f.blocks) == 0 || len(rival.blocks) == 0 {
		return 0
	}
	var leadSum, behind float64
	for _, b := range f.blocks {
		i := (b.from - rival.blocks[0].from) / blockLen
		if i < 0 || i >= len(rival.blocks) || min(b.knownSec, rival.blocks[i].knownSec) < 0.99*blockSec {
			continue
		}
		ahead := misfit(rival, rival.blocks[i]) - misfit(f, b)
		leadSum, behind = leadSum+ahead, behind+min(ahead, 0)*min(ahead, 0)
	}
	return leadSum / (leadSec + leadDeviations*math.Sqrt(2*behind))
}

// A measure is the misfit of one block of a fit.
type measure func(*fit, block) float64

func atCommonPhase(f *fit, b block) float64 {
	return b.fixedEnergy + b.movingEnergy - 2*real(b.product*cmplx.Rect(1, -cmplx.Phase(f.total.product)))
}

// atOwnPhase forgives a pulse that both channels show, at another phase than
// their compressions. It is too lenient to overturn a clearly better score.
func atOwnPhase(_ *fit, b block) float64 { return b.misfit() }
