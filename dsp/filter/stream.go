package filter

import (
	"math"

	"github.com/roscope/roscope/dsp/internal/kernel"
)

// A stream filters and decimates a signal that comes in blocks.
type stream struct {
	groups, saved []kernel.Sections
	dcGain        float64
	// level is the first sample after the last gap, or NaN in a gap. Filtering
	// the departure from it is the steady-state start, and gives exactly a
	// constant for a constant.
	level float64

	factor int
	skip   int  // samples to drop before the next is kept
	lost   bool // a dropped one was missing
}

func newStream(c Cascade, factor int) *stream {
	s := &stream{groups: []kernel.Sections{kernel.Identity()}, dcGain: 1, level: math.NaN(), factor: factor}
	for i, section := range c.sections {
		if i == kernel.Lanes*len(s.groups) {
			s.groups = append(s.groups, kernel.Identity())
		}
		g, lane := &s.groups[i/kernel.Lanes], i%kernel.Lanes
		g.B0[lane], g.B1[lane], g.B2[lane], g.A1[lane], g.A2[lane] = section.b0, section.b1, section.b2, section.a1, section.a2
		s.dcGain *= (section.b0 + section.b1 + section.b2) / (1 + section.a1 + section.a2)
	}
	return s
}

// push takes the next block and returns its output, which is at the start of
// dst. That must be as long as x, and must not be x.
func (s *stream) push(dst, x []float64) []float64 {
	if len(x) == 0 {
		return dst
	}
	// A missing sample spoils all output after it, which saves looking for one.
	if !math.IsNaN(s.level) && !s.lost {
		s.saved = append(s.saved[:0], s.groups...)
		if s.filter(dst, x); kernel.IsFinite(dst[len(dst)-1]) {
			return s.thin(dst)
		}
		copy(s.groups, s.saved)
	}
	done := 0
	for from, to := range kernel.Runs(x, kernel.IsFinite) {
		s.gap(dst[done:from])
		s.filter(dst[from:to], x[from:to])
		done = to
	}
	s.gap(dst[done:])
	for i, v := range dst {
		if s.lost = s.lost || math.IsNaN(v); s.lost && i%s.factor == s.skip {
			dst[i], s.lost = math.NaN(), false
		}
	}
	return s.thin(dst)
}

func (s *stream) gap(dst []float64) {
	if len(dst) > 0 {
		fillNaN(dst)
		s.level = math.NaN()
	}
}

func (s *stream) filter(dst, x []float64) {
	if math.IsNaN(s.level) {
		s.level = x[0]
		for i := range s.groups {
			s.groups[i].Rest()
		}
	}
	before, last := s.level, len(s.groups)-1
	for i := range last {
		s.groups[i].Filter(dst, x, before, 0)
		x, before = dst, 0
	}
	s.groups[last].Filter(dst, x, before, s.dcGain*s.level)
}

// thin moves the samples that are kept to the start of y.
func (s *stream) thin(y []float64) []float64 {
	if s.factor == 1 {
		return y
	}
	kept, i, factor := 0, s.skip, s.factor
	for ; i < len(y); i += factor {
		y[kept] = y[i]
		kept++
	}
	s.skip = i - len(y)
	return y[:kept]
}
