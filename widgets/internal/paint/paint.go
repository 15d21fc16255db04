// Package paint draws straight into an opaque image.RGBA, in device pixels.
// Everything is clipped to the image.
package paint

import (
	"encoding/binary"
	"image"
	"image/color"
	"math"
)

// Surface is an image that is drawn again and again without allocating.
type Surface struct {
	Image *image.RGBA
	W, H  int
}

// Resize makes the image w by h pixels. Its content is then undefined.
func (s *Surface) Resize(w, h int) {
	w, h = max(w, 1), max(h, 1)
	if s.W == w && s.H == h {
		return
	}
	// The upload to the graphics card ignores the stride, so it must be exact.
	s.Image, s.W, s.H = image.NewRGBA(image.Rect(0, 0, w, h)), w, h
}

// Pack returns an opaque colour as the four bytes of a pixel.
func Pack(c color.NRGBA) uint32 {
	return uint32(c.R) | uint32(c.G)<<8 | uint32(c.B)<<16 | 0xff<<24
}

// Fade returns c with its opacity scaled.
func Fade(c color.NRGBA, by float64) color.NRGBA {
	c.A = uint8(float64(c.A) * by)
	return c
}

// Row returns the bytes of one row of pixels.
func (s *Surface) Row(y int) []byte { return s.Image.Pix[4*s.W*y:][:4*s.W] }

// blend mixes a packed colour into the pixel at p; alpha runs from 0 to 256.
func blend(p []byte, colour, alpha uint32) {
	old := binary.LittleEndian.Uint32(p)
	redBlue := (colour&0xff00ff*alpha + old&0xff00ff*(256-alpha)) >> 8 & 0xff00ff
	green := (colour&0xff00*alpha + old&0xff00*(256-alpha)) >> 8 & 0xff00
	binary.LittleEndian.PutUint32(p, redBlue|green|0xff<<24)
}

func opacity(c color.NRGBA) uint32 { return (uint32(c.A)*256 + 127) / 255 }

// Clear fills the image with a colour.
func (s *Surface) Clear(c color.NRGBA) {
	first := s.Row(0)
	for x := range s.W {
		binary.LittleEndian.PutUint32(first[4*x:], Pack(c))
	}
	for y := 1; y < s.H; y++ {
		copy(s.Row(y), first)
	}
}

// Pixel returns the pixel that holds a coordinate, which may be far outside any image.
func Pixel(v float64) int {
	if !(v > -1e8) {
		return -1e8
	}
	return int(math.Floor(min(v, 1e8)))
}

// Rect fills from (x0, y0) up to but excluding (x1, y1).
func (s *Surface) Rect(x0, y0, x1, y1 int, c color.NRGBA) {
	x0, x1 = max(x0, 0), min(x1, s.W)
	colour, alpha := Pack(c), opacity(c)
	for y := max(y0, 0); y < min(y1, s.H) && x0 < x1; y++ {
		for row := s.Row(y)[4*x0 : 4*x1]; len(row) >= 4; row = row[4:] {
			blend(row, colour, alpha)
		}
	}
}

// Arrowhead draws a triangle with its tip at (x, y), that many rows high. It widens
// downwards for a direction of 1, and upwards for −1.
func (s *Surface) Arrowhead(x, y, rows, direction int, c color.NRGBA) {
	for row := range rows {
		s.Rect(x-row, y+direction*row, x+row+1, y+direction*row+1, c)
	}
}

// Hatch draws diagonal stripes, period pixels apart, in a rectangle.
func (s *Surface) Hatch(x0, y0, x1, y1, period int, c color.NRGBA) {
	colour, alpha := Pack(c), opacity(c)
	for y := max(y0, 0); y < min(y1, s.H); y++ {
		for x := max(x0, 0); x < min(x1, s.W); x++ {
			if 3*((x+y)%period) < period {
				blend(s.Row(y)[4*x:], colour, alpha)
			}
		}
	}
}

// Disc draws a smooth filled circle.
func (s *Surface) Disc(cx, cy, radius float64, c color.NRGBA) {
	colour, alpha := Pack(c), float64(opacity(c))
	for y := max(Pixel(cy-radius-1), 0); y <= min(Pixel(cy+radius+1), s.H-1); y++ {
		for x := max(Pixel(cx-radius-1), 0); x <= min(Pixel(cx+radius+1), s.W-1); x++ {
			dx, dy := float64(x)+0.5-cx, float64(y)+0.5-cy
			if cover := radius + 0.5 - math.Sqrt(dx*dx+dy*dy); cover > 0 {
				blend(s.Row(y)[4*x:], colour, uint32(alpha*min(cover, 1)))
			}
		}
	}
}
