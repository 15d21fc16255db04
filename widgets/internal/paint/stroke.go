package paint

import (
	"encoding/binary"
	"image/color"
	"math"
)

// Heights along a stroke are counted in these parts of a pixel.
const (
	subpixelBits = 7
	subpixels    = 1 << subpixelBits
)

// Span is the stretch of y that a curve covers within one narrow column.
type Span struct{ top, bottom int32 }

// NoSpan is a column that the curve does not cross.
var NoSpan = Span{math.MaxInt32 / 2, math.MinInt32 / 2}

// SpanOf returns the span between two heights in pixels, which may be far outside any image.
func SpanOf(top, bottom float64) Span { return Span{toSubpixels(top), toSubpixels(bottom)} }

// Above reports whether the span reaches more than a pixel above an image.
func (s Span) Above() bool { return s.top < -subpixels }

// Below reports whether it reaches more than a pixel below an image of that height.
func (s Span) Below(height int) bool { return int(s.bottom) > (height+1)*subpixels }

func toSubpixels(y float64) int32 {
	const far = 1 << 20
	if !(y > -far) {
		y = -far
	} else if y > far {
		y = far
	}
	return int32(y * subpixels)
}

// SpansPerPixel is how many spans Stroke takes for each column of pixels.
const SpansPerPixel = 2

// Stroke draws a curve, given as spans from left to right, with a square pen of
// that width. The pen widens each span by its neighbours, and a pixel is covered
// by the mean of its two spans, which smooths the edges.
func (s *Surface) Stroke(spans []Span, width float64, c color.NRGBA) {
	pen, half := max(SpansPerPixel, int(width*SpansPerPixel+0.5)), int32(width/2*subpixels)
	widened := func(i int) Span {
		wide := NoSpan
		for _, span := range spans[max(i-(pen-1)/2, 0):min(i+pen/2+1, len(spans))] {
			wide = Span{min(wide.top, span.top), max(wide.bottom, span.bottom)}
		}
		return Span{max(wide.top-half, 0), min(wide.bottom+half, int32(s.H*subpixels))}
	}
	ink := column{stride: 4 * s.W, colour: Pack(c), opacity: opacity(c)}
	for x := range min(s.W, len(spans)/SpansPerPixel) {
		a, b := widened(2*x), widened(2*x+1)
		ink.pix = s.Image.Pix[4*x:]
		if both := (Span{max(a.top, b.top), min(a.bottom, b.bottom)}); both.top < both.bottom {
			ink.fill(Span{min(a.top, b.top), both.top}, ink.opacity/2)
			ink.fill(both, ink.opacity)
			ink.fill(Span{both.bottom, max(a.bottom, b.bottom)}, ink.opacity/2)
		} else {
			ink.fill(a, ink.opacity/2)
			ink.fill(b, ink.opacity/2)
		}
	}
}

// A column is one column of pixels, and the ink for it.
type column struct {
	pix             []byte
	stride          int
	colour, opacity uint32
}

// fill inks a span that lies within the image. Its end pixels get their share.
func (c *column) fill(span Span, alpha uint32) {
	if span.top >= span.bottom {
		return
	}
	pix, stride, colour := c.pix, c.stride, c.colour
	first, last := int(span.top>>subpixelBits)*stride, int((span.bottom-1)>>subpixelBits)*stride
	if first == last {
		blend(pix[first:], colour, alpha*uint32(span.bottom-span.top)>>subpixelBits)
		return
	}
	blend(pix[first:], colour, alpha*uint32(subpixels-span.top%subpixels)>>subpixelBits)
	blend(pix[last:], colour, alpha*uint32((span.bottom-1)%subpixels+1)>>subpixelBits)
	if alpha == 256 {
		for at := first + stride; at < last; at += stride {
			binary.LittleEndian.PutUint32(pix[at:at+4], colour)
		}
		return
	}
	for at := first + stride; at < last; at += stride {
		blend(pix[at:at+4], colour, alpha)
	}
}
