package score

import (
	"iter"
	"math"
	"slices"

	"github.com/roscope/roscope/dsp/signal"
)

// Span is the time from FromSec up to but excluding ToSec.
type Span struct{ FromSec, ToSec float64 }

// spans are in order of time and do not overlap.
type spans []Span

// within returns the parts that lie from fromSec to toSec.
func (all spans) within(fromSec, toSec float64) spans {
	var parts spans
	for _, s := range all {
		if part := (Span{FromSec: max(s.FromSec, fromSec), ToSec: min(s.ToSec, toSec)}); part.FromSec < part.ToSec {
			parts = append(parts, part)
		}
	}
	return parts
}

// without returns the parts that lie in none of the holes, which may overlap.
func (all spans) without(holes []Span) spans {
	for _, hole := range holes {
		all = slices.Concat(all.within(math.Inf(-1), hole.FromSec), all.within(hole.ToSec, math.Inf(1)))
	}
	return all
}

// bounded returns the spans of which both ends are known.
func (all spans) bounded() spans {
	return slices.DeleteFunc(slices.Clone(all), func(s Span) bool { return math.IsInf(s.ToSec-s.FromSec, 0) })
}

// contain reports whether sec lies in any of the spans.
func (all spans) contain(sec float64) bool {
	return slices.ContainsFunc(all, func(s Span) bool { return sec >= s.FromSec && sec < s.ToSec })
}

// sampleIndices yields the indices of the samples of c that lie in the spans, in rising order.
func (all spans) sampleIndices(c signal.Channel) iter.Seq[int] {
	return func(yield func(int) bool) {
		for _, s := range all {
			for row, end := c.Index(s.FromSec), c.Index(s.ToSec); row < end; row++ {
				if !yield(row) {
					return
				}
			}
		}
	}
}

// sampleCount counts the sample times of c in the spans, as if c had no beginning or end.
func (all spans) sampleCount(c signal.Channel) (n float64) {
	const slack = 1e-6 // as in Channel.Index
	for _, s := range all {
		n += math.Ceil((s.ToSec-c.StartSec)*c.RateHz-slack) - math.Ceil((s.FromSec-c.StartSec)*c.RateHz-slack)
	}
	return n
}
