package widgets

import (
	"image/color"
	"math"
	"slices"

	"github.com/roscope/roscope/widgets/internal/paint"
)

func (p *plot) drawLayer(layer Layer) {
	s, colour := &p.surface, nrgba(layer.Colour)
	switch layer.Kind {
	case Line:
		width := 1.2 * p.px
		if layer.Behind {
			colour = paint.Fade(colour, 0.6)
		}
		spans := p.spansOf(layer, s.W*paint.SpansPerPixel)
		s.Stroke(spans, width, colour)
		if !layer.Behind && p.pane.Spectrogram == nil {
			p.markClipped(spans)
		}
	case Dots:
		p.drawDots(layer, colour)
	case States:
		p.drawStates(layer)
	case Marks:
		p.drawMarks(layer, colour)
	case Bars:
		p.drawBars(layer, colour)
	case Points:
		p.drawPoints(layer, colour)
	case Shades:
		p.drawShades(layer, colour)
	case Level:
		y := paint.Pixel(p.y.at(layer.Low))
		for x := 0; x < s.W; x += p.thick(5) {
			s.Rect(x, y, x+p.thick(2), y+p.thick(1.2), colour)
		}
	case Band:
		s.Rect(0, paint.Pixel(p.y.at(layer.High)), s.W, paint.Pixel(p.y.at(layer.Low))+1, paint.Fade(colour, 0.16))
	}
}

func (p *plot) spansOf(layer Layer, n int) []paint.Span {
	y := p.y
	if layer.OwnScale {
		y = newScale(layer.Trace.usualExtremes(p.frame.view).padded(0.04), float64(p.surface.H))
	}
	p.spans = slices.Grow(p.spans[:0], n)[:n]
	layer.Trace.spans(p.spans, p.frame.view, y)
	return p.spans
}

// markClipped puts a small arrowhead at the edge of the pane wherever a line goes beyond it.
func (p *plot) markClipped(spans []paint.Span) {
	s, size := &p.surface, p.thick(4)
	freeAbove, freeBelow := 0, 0
	for i, span := range spans {
		x := i / paint.SpansPerPixel
		if span.Above() && x >= freeAbove {
			s.Arrowhead(x, 0, size, 1, p.frame.look.ink)
			freeAbove = x + 2*size
		}
		if span.Below(s.H) && x >= freeBelow {
			s.Arrowhead(x, s.H-1, size, -1, p.frame.look.ink)
			freeBelow = x + 2*size
		}
	}
}

// drawDots draws discs while they have room, and else each column's extremes.
func (p *plot) drawDots(layer Layer, colour color.NRGBA) {
	s, t := &p.surface, layer.Trace
	from, to := t.within(p.frame.view)
	apart := float64(s.W) / (p.frame.view.Length() * t.rateHz)
	if apart < 2*p.px {
		size := p.thick(2)
		for x := range s.W {
			b := t.extremes(t.index(t.position(p.frame.view.at(float64(x)/float64(s.W)))), t.index(t.position(p.frame.view.at(float64(x+1)/float64(s.W)))))
			for _, v := range [...]float64{b.low, b.high} {
				y := paint.Pixel(p.y.at(v)) - size/2
				s.Rect(x, y, x+1, y+size, colour)
			}
		}
		return
	}
	radius, rim := min(2.7*p.px, max(1.6*p.px, 0.3*apart)), p.frame.background
	if p.pane.Spectrogram != nil {
		rim = color.NRGBA{A: 0xd0}
	}
	for i := from; i < to; i++ {
		x, y := p.x(t.time(i)), p.y.at(t.samples[i])
		switch {
		case math.IsNaN(y):
		case layer.Behind: // a ring, wide enough to show around a live dot
			s.Disc(x, y, 1.9*radius, colour)
			s.Disc(x, y, 1.9*radius-1.2*p.px, rim)
		default:
			s.Disc(x, y, radius*1.35, rim)
			s.Disc(x, y, radius, colour)
		}
	}
}

// drawStates gives each sample the time nearest to it. Where a column holds
// several states, its foot shows the lowest and the rest the highest.
func (p *plot) drawStates(layer Layer) {
	s, t := &p.surface, layer.Trace
	top, bottom := 0, s.H
	if slices.ContainsFunc(p.pane.Layers, func(l Layer) bool { return l.Kind == States && l.Behind }) {
		if top, bottom = s.H*2/5, s.H; layer.Behind {
			top, bottom = 0, s.H*2/5-p.thick(1)
		}
	}
	foot := bottom - max(2, (bottom-top)*2/7)
	style := func(v float64) StateStyle { return layer.Styles[max(0, min(int(v), len(layer.Styles)-1))] }
	nearest := func(x int) int {
		return t.index(math.Floor(t.position(p.frame.view.at(float64(x)/float64(s.W))) + 0.5))
	}
	column := func(x int) bounds {
		if from, to := nearest(x), nearest(x+1); from < to || t.position(p.frame.view.at(float64(x)/float64(s.W))) >= -0.5 {
			return t.extremes(from, min(max(to, from+1), len(t.samples)))
		}
		return noBounds
	}
	for x := 0; x < s.W && len(layer.Styles) > 0; {
		b, start := column(x), x
		for x++; x < s.W && column(x) == b; {
			x++
		}
		if !b.valid() {
			continue
		}
		high := style(b.high)
		colour := nrgba(high.Colour)
		if high.Low {
			s.Rect(start, top, x, foot, paint.Fade(colour, 0.2))
		} else {
			s.Rect(start, top, x, foot, colour)
			colour = paint.Fade(p.frame.background, 0.7)
		}
		if high.Hatched {
			s.Hatch(start, top, x, foot, p.thick(7), colour)
		}
		s.Rect(start, foot, x, bottom, nrgba(style(b.low).Colour))
	}
}

// eachColumn calls draw for each column of pixels that holds some of a layer's
// times, with their range. It costs the same however many there are.
func (p *plot) eachColumn(layer Layer, draw func(x, from, to int)) {
	from, end := layer.visible(p.frame.view)
	for from < end {
		x := paint.Pixel(p.x(layer.Times[from]))
		skip, _ := slices.BinarySearch(layer.Times[from+1:end], p.frame.view.at(float64(x+1)/float64(p.surface.W)))
		draw(x, from, from+1+skip)
		from += 1 + skip
	}
}

func (p *plot) drawMarks(layer Layer, colour color.NRGBA) {
	s := &p.surface
	p.eachColumn(layer, func(x, _, _ int) {
		s.Rect(x, s.H-p.thick(7), x+p.thick(1), s.H-p.thick(1), paint.Fade(colour, 0.85))
	})
}

func (p *plot) drawBars(layer Layer, colour color.NRGBA) {
	from, to := layer.visible(p.frame.view)
	width := max(1, min(p.thick(12), p.surface.W*2/5/max(to-from, 1)))
	if layer.Behind {
		width, colour = width+2, paint.Fade(colour, 0.6)
	}
	p.eachColumn(layer, func(x, from, to int) {
		b := bounds{}.withAll(layer.Values[from:to])
		p.surface.Rect(x-width/2, paint.Pixel(p.y.at(b.high)), x-width/2+width, paint.Pixel(p.y.at(b.low)), colour)
	})
}

// drawPoints draws discs while they have room, and else each column's extremes.
func (p *plot) drawPoints(layer Layer, colour color.NRGBA) {
	s := &p.surface
	from, to := layer.visible(p.frame.view)
	apart := float64(s.W) / float64(max(to-from, 1))
	if apart < 2*p.px {
		size := p.thick(2)
		p.eachColumn(layer, func(x, from, to int) {
			b := noBounds.withAll(layer.Values[from:to])
			for _, v := range [...]float64{b.low, b.high} {
				y := paint.Pixel(p.y.at(v)) - size/2
				s.Rect(x, y, x+1, y+size, colour)
			}
		})
		return
	}
	radius := min(2.7*p.px, max(1.3*p.px, 0.25*apart))
	for i := from; i < to; i++ {
		s.Disc(p.x(layer.Times[i]), p.y.at(layer.Values[i]), radius, colour)
	}
}

// drawShades gives each shade in view at least one column of pixels, and tints no column twice.
func (p *plot) drawShades(layer Layer, colour color.NRGBA) {
	s, view := &p.surface, p.frame.view
	from, _ := slices.BinarySearch(layer.Values, view.From)
	_, to := layer.visible(view)
	tinted := 0
	for i := from; i < to; i++ {
		left := paint.Pixel(p.x(max(layer.Times[i], view.From)))
		right := max(left+1, paint.Pixel(p.x(min(layer.Values[i], view.To))))
		s.Rect(max(left, tinted), 0, right, s.H, paint.Fade(colour, 0.16))
		tinted = right
	}
}
