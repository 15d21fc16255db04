package filter

import (
	"iter"
	"math"
	"math/cmplx"
	"slices"
)

// A section is (b0 + b1/z + b2/z²) / (1 + a1/z + a2/z²).
type section struct{ b0, b1, b2, a1, a2 float64 }

func (s section) at(z complex128) complex128 {
	return (complex(s.b0, 0)*z*z + complex(s.b1, 0)*z + complex(s.b2, 0)) / (z*z + complex(s.a1, 0)*z + complex(s.a2, 0))
}

// Cascade is a causal filter in second-order sections. It holds no state, so
// goroutines may share it.
type Cascade struct {
	sections []section
	rateHz   float64
}

// Then returns the filter that applies c and then next, a filter of the same rate.
func (c Cascade) Then(next Cascade) Cascade {
	return Cascade{sections: slices.Concat(c.sections, next.sections), rateHz: c.rateHz}
}

// Response returns the gain and the phase shift in radians at hz. The phase is
// not wrapped: −phase/(2π·hz) is the time by which a sinusoid is delayed.
func (c Cascade) Response(hz float64) (gain, phase float64) {
	gain = 1
	for _, s := range c.sections {
		g, p := cmplx.Polar(s.at(cmplx.Rect(1, 2*math.Pi*hz/c.rateHz)))
		gain, phase = gain*g, phase+p
	}
	return gain, phase
}

// Apply returns x filtered. The filter starts in the steady state of the first
// sample, and again of the first sample after each gap.
func (c Cascade) Apply(x []float64) []float64 { return c.Decimate(x, 1) }

// blockLen samples go through all sections while they are in the first-level cache.
const blockLen = 1024

// Decimate filters x as Apply does and returns samples 0, factor, 2·factor and
// so on. A returned sample is missing if one that was dropped just before it
// is, so that no gap is lost. A factor below 1 counts as 1.
func (c Cascade) Decimate(x []float64, factor int) []float64 {
	factor = max(factor, 1)
	kept := func(n int) int { return (n + factor - 1) / factor } // how many of n samples are kept
	y := make([]float64, kept(len(x)))
	pairs := make([]pair, (len(c.sections)+1)/2)
	dcGain := c.reset(pairs)
	var buffer [blockLen]float64
	done := 0
	for from, to := range stretches(x) {
		// Filtering the departure from the first sample is the steady-state
		// start, and gives exactly a constant for a constant.
		level := x[from]
		c.reset(pairs)
		for start := from; start < to; start += blockLen {
			block := buffer[:min(blockLen, to-start)]
			for i, v := range x[start : start+len(block)] {
				block[i] = v - level
			}
			for i := range pairs {
				pairs[i].run(block)
			}
			for j := kept(start); j*factor < start+len(block); j++ {
				y[j] = block[j*factor-start] + dcGain*level
			}
		}
		if from > 0 {
			fillNaN(y[done:min(kept(from-1)+1, len(y))])
		}
		done = kept(to)
	}
	fillNaN(y[done:])
	return y
}

// reset loads the sections into pairs, at rest, and returns the gain at 0 Hz.
func (c Cascade) reset(pairs []pair) (dcGain float64) {
	dcGain = 1
	for i, s := range c.sections {
		if i%2 == 0 {
			pairs[i/2] = pair{first: s, second: section{b0: 1}}
		} else {
			pairs[i/2].second = s
		}
		dcGain *= (s.b0 + s.b1 + s.b2) / (1 + s.a1 + s.a2)
	}
	return dcGain
}

// A pair is two sections with their state. Run in one loop, the two feedback
// paths overlap in the processor and the second section is nearly free.
type pair struct {
	first, second          section
	x1, x2, y1, y2, z1, z2 float64
}

func (p *pair) run(block []float64) {
	f, s := &p.first, &p.second
	x1, x2, y1, y2, z1, z2 := p.x1, p.x2, p.y1, p.y2, p.z1, p.z2
	for i, x := range block {
		y := f.b0*x + f.b1*x1 + f.b2*x2 - f.a2*y2 - f.a1*y1
		z := s.b0*y + s.b1*y1 + s.b2*y2 - s.a2*z2 - s.a1*z1
		x1, x2, y1, y2, z1, z2 = x, x1, y, y1, z, z1
		block[i] = z
	}
	p.x1, p.x2, p.y1, p.y2, p.z1, p.z2 = x1, x2, flush(y1), flush(y2), flush(z1), flush(z2)
}

// flush ends a decay before it reaches the subnormal numbers, which are slow.
func flush(v float64) float64 {
	if math.Abs(v) < 1e-200 {
		return 0
	}
	return v
}

// stretches yields the bounds of each run of finite samples.
func stretches(x []float64) iter.Seq2[int, int] {
	return func(yield func(from, to int) bool) {
		for from := 0; from < len(x); from++ {
			to := from
			for to < len(x) && math.Abs(x[to]) <= math.MaxFloat64 {
				to++
			}
			if to > from && !yield(from, to) {
				return
			}
			from = to
		}
	}
}

func fillNaN(x []float64) {
	for i := range x {
		x[i] = math.NaN()
	}
}
