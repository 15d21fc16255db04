package track

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// maxLogRatio bounds a step's evidence, which keeps every product above 0.
const maxLogRatio = 200

// A chain is a model on one grid. Its vectors hold the rates and then, at index
// bins, the state of no rhythm.
type chain struct {
	Model
	bins int
	// drift[d] is the chance of a move by d points one way. A move that would
	// leave the grid stays put, with the chance stay, so the moves are symmetric
	// and serve both directions of time.
	drift, stay    []float64
	later, scratch []float64
}

func newChain(m Model, bins int) *chain {
	c := &chain{Model: m, bins: bins, stay: make([]float64, bins), later: make([]float64, bins+1), scratch: make([]float64, bins+1)}
	c.drift = []float64{1}
	for d := 1.0; d <= min(math.Ceil(3*m.DriftBins), float64(bins-1)); d++ {
		c.drift = append(c.drift, math.Exp(-d*d/(2*m.DriftBins*m.DriftBins)))
	}
	floats.Scale(1/(2*floats.Sum(c.drift)-1), c.drift)
	for i := range c.stay {
		c.stay[i] = 1 - floats.Sum(c.drift[1:min(i+1, len(c.drift))]) - floats.Sum(c.drift[1:min(bins-i, len(c.drift))])
	}
	return c
}

// start returns the belief that the chain settles to without evidence.
func (c *chain) start() []float64 {
	belief := make([]float64, c.bins+1)
	if c.Loss > 0 {
		belief[c.bins] = c.Loss / (c.Onset + c.Loss)
	}
	floats.AddConst((1-belief[c.bins])/float64(c.bins), belief[:c.bins])
	return belief
}

// weigh turns logarithms into likelihoods. NaN counts as no evidence.
func (c *chain) weigh(dst, logs []float64) {
	for i := range dst {
		dst[i] = 1
	}
	var offset float64
	if c.Loss == 0 { // only differences between rates matter
		offset = -math.MaxFloat64
		for _, v := range logs {
			if v > offset {
				offset = min(v, math.MaxFloat64)
			}
		}
	}
	for i, v := range logs {
		if !math.IsNaN(v) {
			dst[i] = math.Exp(max(-maxLogRatio, min(v-offset, maxLogRatio)))
		}
	}
}

// spread applies one step's moves between the rates, adds inflow to each, and
// returns the sum over the rates of src.
func (c *chain) spread(dst, src []float64, inflow float64) float64 {
	dst, src = dst[:c.bins], src[:c.bins]
	total, kept := floats.Sum(src), (1-c.Loss)*(1-c.Jump)
	inflow += (1 - c.Loss) * c.Jump * total / float64(c.bins)
	for i, v := range src {
		dst[i] = inflow + kept*c.stay[i]*v
	}
	for d := 1; d < len(c.drift); d++ {
		floats.AddScaled(dst[d:], kept*c.drift[d], src[:c.bins-d])
		floats.AddScaled(dst[:c.bins-d], kept*c.drift[d], src[d:])
	}
	return total
}

// forward sets dst to the belief one step after before, given that step's likelihood.
func (c *chain) forward(dst, before, likelihood []float64) {
	none := before[c.bins]
	present := c.spread(dst, before, c.Onset*none/float64(c.bins))
	dst[c.bins] = (1-c.Onset)*none + c.Loss*present
	floats.Mul(dst, likelihood)
	normalise(dst)
}

// smooth corrects forward beliefs by what came later. The likelihoods start at
// the same step as the beliefs and reach at least as far.
func (c *chain) smooth(beliefs, likelihoods [][]float64) {
	c.weigh(c.later, nil)
	for step := len(likelihoods) - 1; step > 0; step-- {
		floats.MulTo(c.scratch, c.later, likelihoods[step])
		none := c.scratch[c.bins]
		present := c.spread(c.later, c.scratch, c.Loss*none)
		if c.later[c.bins] = 0; c.Loss > 0 {
			c.later[c.bins] = (1-c.Onset)*none + c.Onset*present/float64(c.bins)
		}
		normalise(c.later)
		if step <= len(beliefs) {
			floats.Mul(beliefs[step-1], c.later)
			normalise(beliefs[step-1])
		}
	}
}

func normalise(x []float64) { floats.Scale(1/floats.Sum(x), x) }
