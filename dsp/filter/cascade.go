package filter

import (
	"iter"
	"math"
	"math/cmplx"
	"slices"

	"github.com/roscope/roscope/dsp/internal/stage"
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

// Decimate filters x as Apply does and returns samples 0, factor, 2·factor and
// so on. A returned sample is missing if one that was dropped just before it
// is, so that no gap is lost. A factor below 1 counts as 1.
func (c Cascade) Decimate(x []float64, factor int) []float64 {
	factor = max(factor, 1)
	return stage.Collect(c.Stream(stage.Blocks(x), factor), (len(x)+factor-1)/factor)
}

// Stream is Decimate for a signal that comes in blocks, of any lengths, so that a
// chain of filters stores nothing in between. A block that it yields is
// overwritten by the next, and may be changed by the receiver.
func (c Cascade) Stream(blocks iter.Seq[[]float64], factor int) iter.Seq[[]float64] {
	return func(yield func([]float64) bool) {
		s := newStream(c, max(factor, 1))
		var buffer []float64
		for x := range blocks {
			if buffer = slices.Grow(buffer, len(x)); !yield(s.push(buffer[:len(x)], x)) {
				return
			}
		}
	}
}

func fillNaN(x []float64) {
	for i := range x {
		x[i] = math.NaN()
	}
}
