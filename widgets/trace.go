package widgets

import (
	"math"
	"sync"

	"github.com/roscope/roscope/internal/axis"
	"github.com/roscope/roscope/widgets/internal/paint"
)

// A node of the pyramid's lowest level covers leafLen samples, and each higher
// one fanOut nodes.
const (
	leafLen = 16
	fanOut  = 4
	sumLen  = 4096
)

// bounds is the least and greatest of some values. With none, low is above high.
type bounds struct{ low, high float64 }

var noBounds = bounds{math.Inf(1), math.Inf(-1)}

func (b bounds) valid() bool { return b.low <= b.high }

// with widens b by another. NaN compares false, and so is passed over.
func (b bounds) with(low, high float64) bounds {
	if low < b.low {
		b.low = low
	}
	if high > b.high {
		b.high = high
	}
	return b
}

func (b bounds) withAll(samples []float64) bounds {
	for _, v := range samples {
		b = b.with(v, v)
	}
	return b
}

// Trace is an evenly sampled signal made ready to draw at any zoom. A pyramid
// of minima and maxima gives the exact extremes of any stretch in a few steps,
// so that no peak is ever hidden. It never changes.
type Trace struct {
	samples          []float64
	startSec, rateHz float64
	levels           [][]bounds
	totals           func() []total // of the first 0, sumLen, 2·sumLen, … samples
	// spikes are the blocks of blockLen samples that an automatic range leaves out.
	spikes   []int
	blockLen int
}

type total struct{ sum, count float64 }

func (t total) withAll(samples []float64) total {
	for _, v := range samples {
		if !math.IsNaN(v) {
			t.sum, t.count = t.sum+v, t.count+1
		}
	}
	return t
}

// NewTrace prepares samples, of which NaN is missing. It keeps the slice, which
// must not change afterwards.
func NewTrace(samples []float64, startSec, rateHz float64) *Trace {
	t := &Trace{samples: samples, startSec: startSec, rateHz: rateHz}
	level := make([]bounds, len(samples)/leafLen)
	for i := range level {
		level[i] = noBounds.withAll(samples[i*leafLen:][:leafLen])
	}
	for len(level) > 0 {
		t.levels = append(t.levels, level)
		above := make([]bounds, len(level)/fanOut)
		for i := range above {
			b := noBounds
			for _, node := range level[i*fanOut:][:fanOut] {
				b = b.with(node.low, node.high)
			}
			above[i] = b
		}
		level = above
	}
	t.spikes, t.blockLen = axis.FindSpikes(len(t.samples), t.rateHz, t.extent)
	t.totals = sync.OnceValue(func() []total {
		totals := make([]total, len(samples)/sumLen+1)
		for i := 1; i < len(totals); i++ {
			totals[i] = totals[i-1].withAll(samples[(i-1)*sumLen:][:sumLen])
		}
		return totals
	})
	return t
}

// position returns a time counted in samples, and time is its inverse.
func (t *Trace) position(sec float64) float64 { return (sec - t.startSec) * t.rateHz }

func (t *Trace) time(i int) float64 { return t.startSec + float64(i)/t.rateHz }

// index returns the first sample at or after a position, from 0 to their number.
func (t *Trace) index(position float64) int {
	if !(position > 0) {
		return 0
	}
	if position >= float64(len(t.samples)) {
		return len(t.samples)
	}
	return int(math.Ceil(position))
}

// within returns the samples of an interval, as from and to.
func (t *Trace) within(i Interval) (from, to int) {
	return t.index(t.position(i.From)), t.index(t.position(i.To) + 1e-6)
}

// extremes returns the bounds of the samples from up to but excluding to.
func (t *Trace) extremes(from, to int) bounds {
	if to-from < 2*leafLen {
		return noBounds.withAll(t.samples[from:max(from, to)])
	}
	first, last := (from+leafLen-1)/leafLen, to/leafLen
	b := noBounds.withAll(t.samples[from : first*leafLen]).withAll(t.samples[last*leafLen : to])
	for depth := 0; first < last; depth++ {
		level := t.levels[depth]
		for ; first < last && first%fanOut != 0; first++ {
			b = b.with(level[first].low, level[first].high)
		}
		for ; first < last && last%fanOut != 0; last-- {
			b = b.with(level[last-1].low, level[last-1].high)
		}
		first, last = first/fanOut, last/fanOut
	}
	return b
}

// Range returns the least and greatest value of all, or NaN if there is none.
// Unlike the first Stats of a long interval, it makes no pass over the samples.
func (t *Trace) Range() (least, greatest float64) {
	if b := t.extremes(0, len(t.samples)); b.valid() {
		return b.low, b.high
	}
	return math.NaN(), math.NaN()
}

// Stats returns the least, mean and greatest value in an interval, or NaN if it has none.
func (t *Trace) Stats(i Interval) (least, mean, greatest float64) {
	from, to := t.within(i)
	b := t.extremes(from, to)
	if !b.valid() {
		return math.NaN(), math.NaN(), math.NaN()
	}
	upTo := func(n int) total { return t.totals()[n/sumLen].withAll(t.samples[n/sumLen*sumLen : n]) }
	before, through := total{}, total{}
	if to-from < 2*sumLen {
		through = through.withAll(t.samples[from:to])
	} else {
		before, through = upTo(from), upTo(to)
	}
	return b.low, (through.sum - before.sum) / (through.count - before.count), b.high
}

// between returns the value on the straight line between two samples, or NaN.
func (t *Trace) between(position float64) float64 {
	if !(position >= 0 && position < float64(len(t.samples)-1)) {
		return math.NaN()
	}
	i := int(position)
	return t.samples[i] + (position-float64(i))*(t.samples[i+1]-t.samples[i])
}

// spans fills dst with what the line through the samples covers in each of
// len(dst) equal parts of the view. Every sample is in exactly one part.
func (t *Trace) spans(dst []paint.Span, view Interval, y scale) {
	origin, step := t.position(view.From), view.Length()*t.rateHz/float64(len(dst))
	if step >= leafLen && len(t.levels) > 0 {
		t.coarseSpans(dst, origin, step, y)
		return
	}
	from, left := t.index(origin), t.between(origin)
	for i := range dst {
		edge := origin + float64(i+1)*step
		to, right := t.index(edge), t.between(edge)
		dst[i] = y.span(noBounds.withAll(t.samples[from:to]).with(left, left).with(right, right))
		from, left = to, right
	}
}

// coarseSpans moves the parts' edges, by less than half a part, onto the nodes of
// one level. It then reads that level straight through and no sample, which on
// a long trace saves a miss of the cache for each part.
func (t *Trace) coarseSpans(dst []paint.Span, origin, step float64, y scale) {
	depth, nodeLen := 0, leafLen
	for depth+1 < len(t.levels) && float64(nodeLen*fanOut) <= step {
		depth, nodeLen = depth+1, nodeLen*fanOut
	}
	level := t.levels[depth]
	// One node past the level stands for the samples left over at the end.
	node := func(position float64) int { return max(0, min(paint.Pixel(position/float64(nodeLen)), len(level)+1)) }
	from := node(origin)
	for i := range dst {
		edge := origin + float64(i+1)*step + float64(nodeLen)/2
		if i == len(dst)-1 {
			edge += float64(nodeLen) / 2
		}
		to, b := node(edge), noBounds
		for _, n := range level[min(from, len(level)):min(to, len(level))] {
			b = b.with(n.low, n.high)
		}
		if to > len(level) && from <= len(level) {
			rest := t.extremes(len(level)*nodeLen, len(t.samples))
			b = b.with(rest.low, rest.high)
		}
		dst[i], from = y.span(b), to
	}
}

// scale maps values to pixels, the highest at the top.
type scale struct{ high, perUnit float64 }

func newScale(b bounds, height float64) scale { return scale{b.high, height / (b.high - b.low)} }

func (s scale) at(v float64) float64 { return (s.high - v) * s.perUnit }

func (s scale) span(b bounds) paint.Span {
	if !b.valid() {
		return paint.NoSpan
	}
	return paint.SpanOf(s.at(b.high), s.at(b.low))
}
