package widgets

import (
	"math"

	"github.com/roscope/roscope/internal/axis"
)

// autoRange returns a vertical range that holds all that is in view, but for a
// shock's spike and the layers that have a scale of their own.
func (p Pane) autoRange(view Interval) bounds {
	b, foot := p.extent(view)
	return b.padded(foot)
}

// AutoRange returns the vertical range that the pane has in a view unless it is fixed, and
// reports whether it has any value there.
func (p Pane) AutoRange(view Interval) (low, high float64, found bool) {
	b, foot := p.extent(view)
	padded := b.padded(foot)
	return padded.low, padded.high, b.valid()
}

// extent returns the range of what the pane has in view, and the share of it to leave free below.
func (p Pane) extent(view Interval) (b bounds, foot float64) {
	b, foot = noBounds, 0.04
	for _, layer := range p.Layers {
		switch layer.Kind {
		case Line, Dots:
			if !layer.OwnScale {
				inView := layer.Trace.usualExtremes(view)
				b = b.with(inView.low, inView.high)
			}
		case Bars:
			from, to := layer.visible(view)
			b = b.with(0, 0).withAll(layer.Values[from:to])
		case Points:
			from, to := layer.visible(view)
			b = b.withAll(layer.Values[from:to])
		case Level:
			b = b.with(layer.Low, layer.Low)
		case Band:
			b = b.with(layer.Low, layer.High)
		case Marks:
			foot = 0.16
		}
	}
	return b, foot
}

// padded returns a range with a margin above, and one of that share below. Its ends
// are rounded, so that it does not tremble while the view moves.
func (b bounds) padded(foot float64) bounds {
	size := b.high - b.low
	switch {
	case !(size >= 0 && size < 1e300):
		return bounds{-1, 1}
	case size <= 1e-12*math.Abs(b.high) || size < 1e-200:
		margin := max(0.1*math.Abs(b.high), 1)
		return bounds{b.low - margin, b.high + margin}
	}
	grain := axis.RoundStep(size / 16)
	return bounds{grain * math.Floor((b.low-foot*size)/grain), grain * math.Ceil((b.high+0.04*size)/grain)}
}

func (t *Trace) extent(from, to int) axis.Extent {
	b := t.extremes(from, to)
	return axis.Extent{Low: b.low, High: b.high}
}

// usualExtremes returns the bounds of what is drawn in a view, without its spikes.
func (t *Trace) usualExtremes(view Interval) bounds {
	from, to := t.within(view)
	e := axis.WithoutSpikes(max(from-1, 0), min(to+1, len(t.samples)), t.spikes, t.blockLen, t.extent)
	return bounds{e.Low, e.High}
}
