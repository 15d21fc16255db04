// Package track follows a rate through time with a hidden Markov model. Its
// states are a grid of rates and, optionally, one state for no rhythm at all.
package track

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Model says how the rate moves from one step to the next.
type Model struct {
	// DriftBins is the standard deviation of the rate's change, in grid points.
	// On a logarithmic grid that is a relative change.
	DriftBins float64
	// Jump is the probability of a leap to any other rate. It must be above 0,
	// so that no evidence is ever impossible.
	Jump float64
	// Onset and Loss are the probabilities that a rhythm appears and vanishes.
	// If both are 0 there is always a rhythm.
	Onset, Loss float64
	// Lag is the most steps after its own that a step's belief may depend on.
	// Beliefs are settled in batches, so each uses at least three quarters of that.
	Lag int
}

// Belief is the probability of each rate at one step. What it lacks to 1 is
// the probability of no rhythm.
type Belief []float64

// Present returns the probability that there is a rhythm.
func (b Belief) Present() float64 { return min(floats.Sum(b), 1) }

// Peak returns the most probable rate as a fractional grid point: the mean of
// the belief within reach points of its maximum. It also returns the probability
// that lies there.
func (b Belief) Peak(reach int) (bin, probability float64) {
	top := floats.MaxIdx(b)
	var moment float64
	for i := max(top-reach, 0); i <= min(top+reach, len(b)-1); i++ {
		probability, moment = probability+b[i], moment+b[i]*float64(i)
	}
	if probability == 0 {
		return float64(top), 0
	}
	return moment / probability, probability
}

// Follow returns the belief at each step. The evidence of a step holds, for each
// rate, the natural logarithm of its likelihood over that of no rhythm. A nil
// step has no evidence; all others have the same length. Cutting the evidence
// off changes no belief that is at least Lag steps before the last step left.
func (m Model) Follow(ctx context.Context, evidence [][]float64, bins int) ([]Belief, error) {
	if err := m.check(evidence, bins); err != nil {
		return nil, err
	}
	c := newChain(m, bins)
	beliefs, likelihoods := rowsOf(len(evidence), bins+1), rowsOf(len(evidence), bins+1)
	before := c.start()
	for step, logs := range evidence {
		if step%1024 == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		c.weigh(likelihoods[step], logs)
		c.forward(beliefs[step], before, likelihoods[step])
		before = beliefs[step]
	}
	lag := min(m.Lag, math.MaxInt32)
	batch := lag/4 + 1
	for first := 0; first < len(evidence); first += batch {
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		c.smooth(beliefs[first:min(first+batch, len(evidence))], likelihoods[first:min(first+lag+1, len(evidence))])
	}
	all := make([]Belief, len(beliefs))
	for step, belief := range beliefs {
		all[step] = belief[:bins:bins]
	}
	return all, nil
}

func (m Model) check(evidence [][]float64, bins int) error {
	isChance := func(p float64) bool { return p > 0 && p < 1 }
	switch {
	case bins < 1 || slices.ContainsFunc(evidence, func(step []float64) bool { return step != nil && len(step) != bins }):
		return errors.New("each step's evidence needs a value for every rate of the grid")
	case !(m.DriftBins >= 0) || math.IsInf(m.DriftBins, 0) || m.Lag < 0:
		return errors.New("the tracker's drift and lag must be finite and not negative")
	case !isChance(m.Jump):
		return errors.New("the tracker's chance of a jump must lie between 0 and 1")
	case (m.Onset != 0 || m.Loss != 0) && (!isChance(m.Onset) || !isChance(m.Loss)):
		return errors.New("the tracker's chances of onset and loss must both be 0, or both lie between 0 and 1")
	}
	return nil
}

func rowsOf(rows, length int) [][]float64 {
	return slices.Collect(slices.Chunk(make([]float64, rows*length), length))
}
