package formula

import (
	"context"
	"math"
	"slices"

	"github.com/roscope/roscope/dsp/signal"
)

// hugeValue is the size from which a number counts as infinite. Its square is still finite.
const hugeValue = 1e100

func hasValue(v float64) bool { return math.Abs(v) < hugeValue }

// A grid is the times of a channel's samples.
type grid struct {
	rateHz, startSec float64
	length           int
}

// gridSlack, in samples, lets a time that is on a grid but for rounding count as on it.
const gridSlack = 1e-6

func (g grid) endSec() float64 { return g.startSec + float64(g.length)/g.rateHz }

// within returns the part of a grid that lies within the time of another. It may be empty.
func (g grid) within(other grid) grid {
	index := func(sec float64) float64 {
		return max(0, min(math.Ceil((sec-g.startSec)*g.rateHz-gridSlack), float64(g.length)))
	}
	from, to := index(other.startSec), index(other.endSec())
	return grid{rateHz: g.rateHz, startSec: g.startSec + from/g.rateHz, length: int(to - from)}
}

// A value is a part of a formula: a number, or a signal that is yet to be computed.
type value struct {
	number float64
	unit   unit
	grid
	// samples is nil for a number. Its result must not be changed, and is nil once the context is done.
	samples func(context.Context) []float64
	// work and peak are as Plan.Work and Plan.PeakSamples.
	work, peak float64
}

func (v value) isNumber() bool { return v.samples == nil }

func channelValue(c signal.Channel) value {
	v := value{unit: parseUnit(c.Unit), grid: grid{rateHz: c.RateHz, startSec: c.StartSec, length: len(c.Samples)}}
	v.samples = func(context.Context) []float64 {
		if slices.ContainsFunc(c.Samples, func(x float64) bool { return math.Abs(x) >= hugeValue }) {
			return markMissing(slices.Clone(c.Samples))
		}
		return c.Samples
	}
	v.work = float64(v.length)
	return v
}

// markMissing makes the samples that have no value missing, in place.
func markMissing(x []float64) []float64 {
	for i, v := range x {
		if !hasValue(v) {
			x[i] = math.NaN()
		}
	}
	return x
}

// A cost is what an operation needs for each sample.
type cost struct{ passes, copies float64 }

var (
	simpleCost = cost{passes: 1, copies: 1}
	slowCost   = cost{passes: 8, copies: 1} // of a power or a logarithm
	windowCost = cost{passes: 8, copies: 4}
	filterCost = cost{passes: 16, copies: 9} // padding can treble the length
)

// then returns the signal that an operation makes of v. The operation returns new samples, as
// many as it is given.
func (v value) then(c cost, operation func(x []float64) []float64) value {
	input := v.samples
	v.samples = func(ctx context.Context) []float64 {
		x := input(ctx)
		if ctx.Err() != nil {
			return nil
		}
		return markMissing(operation(x))
	}
	v.work += c.passes * float64(v.length)
	v.peak = max(v.peak, (1+c.copies)*float64(v.length))
	return v
}

// each applies a function to a number, or to each sample that is not missing.
func (v value) each(c cost, f func(float64) float64) value {
	if v.isNumber() {
		v.number = f(v.number)
		return v
	}
	return v.then(c, func(x []float64) []float64 {
		y := slices.Clone(x)
		for i, sample := range x {
			if !math.IsNaN(sample) {
				y[i] = f(sample)
			}
		}
		return y
	})
}

// combine applies a function to two values, and reports whether they have any time in common.
// The result has the times of the faster signal for as long as both last, and its unit is yet
// to be set. A sample is missing where either signal is.
func combine(a, b value, c cost, f func(a, b float64) float64) (result value, overlap bool) {
	switch {
	case b.isNumber():
		return a.each(c, func(x float64) float64 { return f(x, b.number) }), true
	case a.isNumber():
		return b.each(c, func(x float64) float64 { return f(a.number, x) }), true
	}
	const sameRate = 1.001 // a clock's drift does not decide which is faster
	common := a.within(b.grid)
	if b.rateHz > sameRate*a.rateHz {
		common = b.within(a.grid)
	}
	result = value{
		grid: common,
		work: a.work + b.work + (2+c.passes)*float64(common.length),
		peak: max(a.peak, float64(a.length)+b.peak, float64(a.length+b.length+common.length)),
	}
	result.samples = func(ctx context.Context) []float64 {
		left, right := readerOn(common, a.grid, a.samples(ctx)), readerOn(common, b.grid, b.samples(ctx))
		if ctx.Err() != nil {
			return nil
		}
		y := make([]float64, common.length)
		for i := range y {
			y[i] = math.NaN()
			if l, r := left.at(i), right.at(i); !math.IsNaN(l) && !math.IsNaN(r) {
				y[i] = f(l, r)
			}
		}
		return markMissing(y)
	}
	return result, common.length > 0
}

// A reader gives a signal's values at the times of another grid.
type reader struct {
	samples []float64
	// Sample i of the grid lies at first + i·step among the samples.
	first, step float64
}

func readerOn(target, own grid, samples []float64) reader {
	return reader{samples: samples, first: (target.startSec - own.startSec) * own.rateHz, step: own.rateHz / target.rateHz}
}

// at interpolates along a straight line, and so is missing if either neighbour is. The last
// sample holds for its own interval.
func (r reader) at(i int) float64 {
	const onSample = 1e-4 // nearer than this share of an interval, a sample is taken as it is
	position := max(0, r.first+float64(i)*r.step)
	before := int(position + onSample)
	if before >= len(r.samples)-1 {
		return r.samples[len(r.samples)-1]
	}
	fraction := position - float64(before)
	if fraction < onSample {
		return r.samples[before]
	}
	return r.samples[before] + fraction*(r.samples[before+1]-r.samples[before])
}
