package align

import (
	"math"
	"math/cmplx"
	"slices"

	"github.com/roscope/roscope/dsp/internal/series"
)

const (
	blockSec = 4
	blockLen = blockSec * rateHz
	// A block is shared if the phasors' correlation is sharedShare of its length.
	sharedShare = 0.5
	// The on/off pattern is matched within slideSec of a candidate.
	slideSec = 1.5
)

// sums compare two series over the samples that both have, in seconds.
type sums struct {
	product complex128
	// bothOn is the product of the lengths alone.
	fixedEnergy, movingEnergy, bothOn, knownSec float64
}

func compare(fixed, moving []complex128) (s sums) {
	for i, a := range fixed {
		if b := moving[i]; known(a) && known(b) {
			const sec = 1.0 / rateHz
			s.add(sums{a * cmplx.Conj(b) * sec, power(a) * sec, power(b) * sec, math.Sqrt(power(a)*power(b)) * sec, sec})
		}
	}
	return s
}

func (s *sums) add(t sums) {
	s.product += t.product
	s.fixedEnergy += t.fixedEnergy
	s.movingEnergy += t.movingEnergy
	s.bothOn += t.bothOn
	s.knownSec += t.knownSec
}

func (s sums) sharedSec() float64 { return cmplx.Abs(s.product) }

// misfit is the squared distance between the series, at the best phase.
func (s sums) misfit() float64 { return s.fixedEnergy + s.movingEnergy - 2*s.sharedSec() }

// phaseMisfit is the part of the misfit that the lengths alone do not explain.
func (s sums) phaseMisfit() float64 { return 2 * (s.bothOn - s.sharedSec()) }

// coherence is 1 for series that differ only in scale and by a constant phase.
func (s sums) coherence() float64 {
	return s.sharedSec() / math.Sqrt(s.fixedEnergy*s.movingEnergy+math.SmallestNonzeroFloat64)
}

// A block is blockSec of the fixed time.
type block struct {
	sums
	// from is the block's first sample, and at its place in the fit.
	from, at int
	// near is set for a shared block and for its neighbours.
	shared, near bool
}

func (b block) middleSec() float64 { return (float64(b.from) + blockLen/2) / rateHz }

// A fit is a pair under one clock.
type fit struct {
	pair
	clock
	// moved has the moving phasors for the blocks, which cover the overlap.
	moved  []complex128
	blocks []block
	total  sums
}

func (p pair) fit(c clock) *fit {
	endSec := c.at(float64(len(p.moving.phasors)) / rateHz)
	first := max(0, int(c.at(0)/blockSec))
	last := max(first, min(len(p.fixed.phasors)/blockLen, int(endSec/blockSec)+1))
	f := &fit{pair: p, clock: c, blocks: make([]block, last-first)}
	f.moved = p.moving.resampled(p.moving.phasors, c, first*blockLen, 1, len(f.blocks)*blockLen)
	for i := range f.blocks {
		b := &f.blocks[i]
		b.from, b.at = (first+i)*blockLen, i*blockLen
		b.sums = compare(p.fixed.phasors[b.from:][:blockLen], f.moved[b.at:])
		f.total.add(b.sums)
		if b.shared = b.sharedSec() > sharedShare*blockSec; b.shared {
			for j := max(0, i-1); j < min(len(f.blocks), i+2); j++ {
				f.blocks[j].near = true
			}
		}
	}
	return f
}

func (f *fit) score() float64 {
	return score(f.total.sharedSec(), f.total.fixedEnergy, f.total.movingEnergy)
}

// middleSec returns the fixed time about which the agreement is balanced.
func (f *fit) middleSec() float64 {
	var sum, weight float64
	for _, b := range f.blocks {
		sum, weight = sum+b.middleSec()*power(b.product), weight+power(b.product)
	}
	return sum / (weight + math.SmallestNonzeroFloat64)
}

// refine improves a clock whose drift is right to within driftStep.
func (p pair) refine(c clock, driftStep, maxDrift float64) *fit {
	f := p.fit(c)
	drifts, agreement := f.scanDrift(max(c.drift-driftStep, -maxDrift), min(c.drift+driftStep, maxDrift), driftStep/16)
	return f.redrifted(drifts[slices.Index(agreement, slices.Max(agreement))])
}

// scanDrift returns, for drifts from low to high, how well the phases of the
// blocks would agree.
func (f *fit) scanDrift(low, high, step float64) (drifts, agreement []float64) {
	steps, hz := max(1, math.Ceil((high-low)/step)), f.compressionHz(f.blocks...)
	for i := range int(steps) + 1 {
		drift := low + (high-low)*float64(i)/steps
		turn := cmplx.Rect(1, 2*math.Pi*hz*(drift-f.drift)*blockSec)
		var sum complex128
		for _, b := range slices.Backward(f.blocks) {
			sum = sum*turn + b.product
		}
		drifts, agreement = append(drifts, drift), append(agreement, cmplx.Abs(sum))
	}
	return drifts, agreement
}

// redrifted returns the fit with another drift, at the offset where the on/off
// patterns then agree best.
func (f *fit) redrifted(drift float64) *fit {
	const reach = int(slideSec * rateHz)
	f = f.fit(f.withDrift(drift, f.middleSec()))
	misfits := f.patternMisfits(reach)
	best := slices.Index(misfits, slices.Min(misfits))
	lag := float64(best - reach)
	if best > 0 && best < 2*reach {
		offset, _ := series.Vertex(misfits[best-1], misfits[best], misfits[best+1])
		lag += offset
	}
	return f.fit(f.shifted(lag / rateHz))
}

// patternMisfits returns the misfit at each lag from -reach to reach samples.
// Ventilation sways the phase in each sensor at another moment, which mimics a
// shift. So the phase counts only beyond twice the least misfit that it has, as
// it does where both rhythms show the same changes of rate.
func (f *fit) patternMisfits(reach int) []float64 {
	misfits, ofPhase := make([]float64, 2*reach+1), make([]float64, 2*reach+1)
	for i := range misfits {
		s := f.slid(i-reach, reach)
		misfits[i], ofPhase[i] = s.misfit(), s.phaseMisfit()
	}
	sway := 2 * slices.Min(ofPhase)
	for i := range misfits {
		misfits[i] -= min(ofPhase[i], sway)
	}
	return misfits
}

// slid compares the blocks near shared ones, with the moving rhythm lag samples
// later. It leaves out the blocks that lags up to reach would push off an end.
func (f *fit) slid(lag, reach int) (s sums) {
	for _, b := range f.blocks {
		if b.near && b.at >= reach && b.at+blockLen+reach <= len(f.moved) {
			s.add(compare(f.fixed.phasors[b.from:][:blockLen], f.moved[b.at-lag:]))
		}
	}
	return s
}

// compressionHz returns the rate of the fixed rhythm within blocks.
func (f *fit) compressionHz(blocks ...block) float64 {
	var turn complex128
	for _, b := range blocks {
		if z := f.fixed.phasors[b.from:][:blockLen]; b.shared {
			turn += compare(z[1:], z).product
		}
	}
	return f.fixed.carrierHz + cmplx.Phase(turn)*rateHz/(2*math.Pi)
}
