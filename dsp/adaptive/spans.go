package adaptive

import (
	"fmt"
	"iter"
	"slices"

	"github.com/roscope/roscope/dsp/internal/kernel"
)

// Span is a run of samples over which the phase of the fundamental advances evenly.
type Span struct {
	// From is its first sample, and To the one after its last.
	From, To int
	// Phase is that of the first sample and Step its advance per sample, in radians.
	Phase, Step float64
	// Envelope has a value for each of its samples, or is nil for 1 throughout.
	Envelope []float64
}

// Fill writes the span's phase and envelope to the start of two slices.
func (s Span) Fill(phase, envelope []float64) {
	for i := range s.To - s.From {
		phase[i], envelope[i] = s.Phase+s.Step*float64(i), 1
	}
	copy(envelope, s.Envelope)
}

// part returns what lies between two samples.
func (s Span) part(from, to int) Span {
	from, to = max(from, s.From), min(to, s.To)
	if s.Envelope != nil {
		s.Envelope = s.Envelope[from-s.From : to-s.From]
	}
	s.From, s.To, s.Phase = from, to, s.Phase+s.Step*float64(from-s.From)
	return s
}

// Stream is Cancel for a signal that comes in blocks, with its phase and envelope
// given as spans, in order and without overlap. Between them the envelope is 0. It
// is several times faster if few different steps occur. A block that it yields is
// overwritten by the next.
func (f HarmonicLMS) Stream(blocks iter.Seq[[]float64], spans []Span) (iter.Seq[[]float64], error) {
	if _, err := f.start(nil, nil, nil); err != nil {
		return nil, err
	}
	end := 0
	for _, s := range spans {
		if s.From < end || s.To < s.From || s.Envelope != nil && len(s.Envelope) != s.To-s.From {
			return nil, fmt.Errorf("the span of samples %d to %d does not fit its envelope or the span before", s.From, s.To)
		}
		end = s.To
	}
	return func(yield func([]float64) bool) {
		c, ahead, from := newSpanCanceller(f), spans, 0
		var clean []float64
		for x := range blocks {
			clean = append(clean[:0], x...)
			to := from + len(x)
			for ; len(ahead) > 0 && ahead[0].From < to; ahead = ahead[1:] {
				s := ahead[0].part(from, to)
				if c.cancel(clean[s.From-from:s.To-from], s); ahead[0].To > to {
					break
				}
			}
			if from = to; !yield(clean) {
				return
			}
		}
	}, nil
}

// cancel works in place on the samples of a span.
func (c *spanCanceller) cancel(x []float64, s Span) {
	if s.Envelope == nil && kernel.AllFinite(x) {
		c.runSteady(x, s)
		return
	}
	c.phase, c.envelope = slices.Grow(c.phase[:0], len(x))[:len(x)], slices.Grow(c.envelope[:0], len(x))[:len(x)]
	s.Fill(c.phase, c.envelope)
	c.run(x, x, c.phase, c.envelope)
}
