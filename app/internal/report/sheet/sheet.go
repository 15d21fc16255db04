// Package sheet draws lines, shapes and text on the canvases of gonum/plot, and
// writes them as PDF, SVG or PNG. Lengths are points, or logical pixels on a
// screen, from the top left corner.
package sheet

import (
	"image"
	"image/color"
	"math"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// canvas is the part of vg.Canvas that a sheet uses.
type canvas interface {
	SetLineWidth(vg.Length)
	SetLineDash(pattern []vg.Length, offset vg.Length)
	SetColor(color.Color)
	Push()
	Pop()
	Translate(vg.Point)
	Rotate(rad float64)
	Stroke(vg.Path)
	Fill(vg.Path)
	FillString(font.Face, vg.Point, string)
	DrawImage(vg.Rectangle, image.Image)
}

// Sheet is one page or image. It is not for concurrent use.
type Sheet struct {
	Box
	canvas canvas
	// pxPerUnit is the number of pixels in a unit of length, or 0 on a vector canvas.
	pxPerUnit float64
	// hasFallbackFonts says that whoever shows the sheet has fonts of their own to fall back on.
	hasFallbackFonts bool
}

// Pen is how a line is drawn. Dashes are the lengths drawn and left out in turn.
type Pen struct {
	Colour color.Color
	Width  float64
	Dashes []float64
}

// Tint returns a colour that lets what is under it show.
func Tint(c color.NRGBA, opacity float64) color.NRGBA {
	c.A = uint8(math.Round(255 * opacity))
	return c
}

// Grain returns the size of the finest detail that is worth drawing: a pixel, or on a vector canvas a dot at 300 dpi.
func (s *Sheet) Grain() float64 {
	if s.pxPerUnit > 0 {
		return 1 / s.pxPerUnit
	}
	return 1 / printPxPerPoint
}

func (s *Sheet) length(v float64) vg.Length {
	if s.pxPerUnit > 0 {
		v *= s.pxPerUnit
	}
	return vg.Length(v)
}

func (s *Sheet) point(p Point) vg.Point {
	return vg.Point{X: s.length(p.X), Y: s.length(s.Bottom - p.Y)}
}

// snap moves a coordinate to the nearest edge of a pixel.
func (s *Sheet) snap(v float64) float64 {
	if s.pxPerUnit > 0 {
		return math.Round(v*s.pxPerUnit) / s.pxPerUnit
	}
	return v
}

func (s *Sheet) snapBox(b Box) Box {
	return Box{s.snap(b.Left), s.snap(b.Top), s.snap(b.Right), s.snap(b.Bottom)}
}

func (s *Sheet) path(lines [][]Point, closed bool) vg.Path {
	var path vg.Path
	for _, line := range lines {
		if len(line) < 2 {
			continue
		}
		path.Move(s.point(line[0]))
		for _, p := range line[1:] {
			path.Line(s.point(p))
		}
		if closed {
			path.Close()
		}
	}
	return path
}

func (s *Sheet) stroke(pen Pen, path vg.Path) {
	if len(path) == 0 {
		return
	}
	var dashes []vg.Length
	for _, dash := range pen.Dashes {
		dashes = append(dashes, s.length(dash))
	}
	s.canvas.SetColor(pen.Colour)
	s.canvas.SetLineWidth(s.length(pen.Width))
	s.canvas.SetLineDash(dashes, 0)
	s.canvas.Stroke(path)
}

func (s *Sheet) fill(colour color.Color, path vg.Path) {
	if len(path) > 0 {
		s.canvas.SetColor(colour)
		s.canvas.Fill(path)
	}
}

// Lines joins the points of each line. A line of one point is a dot.
func (s *Sheet) Lines(pen Pen, lines ...[]Point) {
	var dots []Point
	for _, line := range lines {
		if len(line) == 1 {
			dots = append(dots, line[0])
		}
	}
	s.stroke(pen, s.path(lines, false))
	s.Discs(pen.Colour, 0.7*pen.Width, dots...)
}

// Polygons fills shapes that do not overlap.
func (s *Sheet) Polygons(colour color.Color, corners ...[]Point) {
	s.fill(colour, s.path(corners, true))
}

// Boxes fills boxes that do not overlap. On an image each has sharp edges and at least one pixel.
func (s *Sheet) Boxes(colour color.Color, boxes ...Box) {
	corners := make([][]Point, len(boxes))
	for i, b := range boxes {
		b = s.snapBox(b)
		if s.pxPerUnit > 0 {
			b.Right = max(b.Right, b.Left+s.Grain())
			b.Bottom = max(b.Bottom, b.Top+s.Grain())
		}
		corners[i] = []Point{{b.Left, b.Top}, {b.Right, b.Top}, {b.Right, b.Bottom}, {b.Left, b.Bottom}}
	}
	s.Polygons(colour, corners...)
}

// sharpen fits a pen, and the coordinate across which it draws, to whole pixels.
func (s *Sheet) sharpen(pen Pen, at float64) (Pen, float64) {
	if s.pxPerUnit > 0 {
		pen.Width = max(s.snap(pen.Width), s.Grain())
	}
	return pen, s.snap(at-pen.Width/2) + pen.Width/2
}

// Across draws a sharp horizontal line.
func (s *Sheet) Across(pen Pen, y, left, right float64) {
	pen, y = s.sharpen(pen, y)
	s.Lines(pen, []Point{{s.snap(left), y}, {s.snap(right), y}})
}

// Down draws a sharp vertical line.
func (s *Sheet) Down(pen Pen, x, top, bottom float64) {
	pen, x = s.sharpen(pen, x)
	s.Lines(pen, []Point{{x, s.snap(top)}, {x, s.snap(bottom)}})
}

// Discs fills a circle around each centre.
func (s *Sheet) Discs(colour color.Color, radius float64, centres ...Point) {
	for _, centre := range centres {
		s.fill(colour, s.circle(centre, radius))
	}
}

// Rings draws a circle around each centre.
func (s *Sheet) Rings(pen Pen, radius float64, centres ...Point) {
	for _, centre := range centres {
		s.stroke(pen, s.circle(centre, radius))
	}
}

func (s *Sheet) circle(centre Point, radius float64) vg.Path {
	const handle = 0.5523 // of the cubic that is nearest to a quarter circle
	var path vg.Path
	c := s.point(centre)
	from := vg.Point{X: s.length(radius)}
	path.Move(c.Add(from))
	for range 4 {
		to := vg.Point{X: -from.Y, Y: from.X}
		path.CubeTo(c.Add(from).Add(to.Scale(handle)), c.Add(to).Add(from.Scale(handle)), c.Add(to))
		from = to
	}
	path.Close()
	return path
}

// Image stretches an opaque picture over a box.
func (s *Sheet) Image(b Box, picture image.Image) {
	b = s.snapBox(b)
	if b.Width() > 0 && b.Height() > 0 {
		s.canvas.DrawImage(vg.Rectangle{Min: s.point(Point{b.Left, b.Bottom}), Max: s.point(Point{b.Right, b.Top})}, picture)
	}
}
