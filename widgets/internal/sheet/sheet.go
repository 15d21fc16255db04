// Package sheet lets a renderer state its labels and rectangles afresh at each
// update, while the canvas objects behind them are reused. Only what has changed
// is refreshed, and never a parent, which would upload every raster under it again.
package sheet

import (
	"image/color"
	"math"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
)

// Sheet is a set of rectangles with labels on top. The zero value is ready.
type Sheet struct {
	rects          []*canvas.Rectangle
	texts          []*canvas.Text
	nRects, nTexts int
	taken          []box
}

type box struct {
	at   fyne.Position
	size fyne.Size
}

// Begin starts an update.
func (s *Sheet) Begin() { s.nRects, s.nTexts, s.taken = 0, 0, s.taken[:0] }

// End hides what the update did not state again.
func (s *Sheet) End() {
	for _, rect := range s.rects[s.nRects:] {
		hide(rect)
	}
	for _, text := range s.texts[s.nTexts:] {
		hide(text)
	}
}

func hide(o fyne.CanvasObject) {
	if o.Visible() {
		o.Hide()
	}
}

// AppendTo appends the sheet's objects in drawing order.
func (s *Sheet) AppendTo(objects []fyne.CanvasObject) []fyne.CanvasObject {
	for _, rect := range s.rects {
		objects = append(objects, rect)
	}
	for _, text := range s.texts {
		objects = append(objects, text)
	}
	return objects
}

// Rect states a rectangle.
func (s *Sheet) Rect(x, y, w, h float32, fill color.NRGBA) { s.Rounded(x, y, w, h, 0, fill) }

// Rounded states a rectangle with round corners.
func (s *Sheet) Rounded(x, y, w, h, radius float32, fill color.NRGBA) {
	if s.nRects == len(s.rects) {
		s.rects = append(s.rects, canvas.NewRectangle(color.Transparent))
	}
	rect := s.rects[s.nRects]
	s.nRects++
	Place(rect, fyne.NewPos(x, y), fyne.NewSize(w, h))
	if rect.FillColor != fill || rect.CornerRadius != radius || rect.Hidden {
		rect.FillColor, rect.CornerRadius, rect.Hidden = fill, radius, false
		rect.Refresh()
	}
}

// Place moves and sizes an object, unless it is there already.
func Place(o fyne.CanvasObject, at fyne.Position, size fyne.Size) {
	if o.Position() != at {
		o.Move(at)
	}
	if o.Size() != size {
		o.Resize(size)
	}
}

// Label is a line of text.
type Label struct {
	Text   string
	Size   float32
	Bold   bool
	Colour color.NRGBA
	// Y is the middle of the line. X is its left end with Anchor 0, its middle
	// with 0.5 and its right end with 1.
	X, Y, Anchor float32
	// MaxWidth, if set, shortens a longer text.
	MaxWidth float32
}

func (l *Label) measure() box {
	style := fyne.TextStyle{Bold: l.Bold}
	size := fyne.MeasureText(l.Text, l.Size, style)
	for letters := []rune(l.Text); l.MaxWidth > 0 && size.Width > l.MaxWidth && len(letters) > 0; {
		letters = letters[:min(len(letters)-1, int(float32(len(letters))*l.MaxWidth/size.Width))]
		l.Text = string(letters) + "…"
		size = fyne.MeasureText(l.Text, l.Size, style)
	}
	// Between two pixels, text is blurred.
	whole := func(v float32) float32 { return float32(math.Round(float64(v))) }
	return box{fyne.NewPos(whole(l.X-l.Anchor*size.Width), whole(l.Y-size.Height/2)), size}
}

// Width returns the width that the label will have.
func (l Label) Width() float32 { return l.measure().size.Width }

// Text states a label.
func (s *Sheet) Text(l Label) {
	place := l.measure()
	if s.nTexts == len(s.texts) {
		s.texts = append(s.texts, canvas.NewText("", l.Colour))
	}
	text := s.texts[s.nTexts]
	s.nTexts++
	s.taken = append(s.taken, place)
	changed := text.Text != l.Text || text.Color != l.Colour || text.TextSize != l.Size || text.TextStyle.Bold != l.Bold || text.Hidden
	text.Text, text.Color, text.TextSize, text.TextStyle.Bold, text.Hidden = l.Text, l.Colour, l.Size, l.Bold, false
	Place(text, place.at, place.size)
	if changed {
		text.Refresh()
	}
}

// Reserve keeps TextIfFree out of an area.
func (s *Sheet) Reserve(x, y, w, h float32) {
	s.taken = append(s.taken, box{fyne.NewPos(x, y), fyne.NewSize(w, h)})
}

// TextIfFree states a label unless it would touch an earlier one, and reports whether it did.
func (s *Sheet) TextIfFree(l Label) bool {
	a := l.measure()
	gap, leading := l.Size/3, l.Size/3
	if slices.ContainsFunc(s.taken, func(b box) bool {
		return a.at.X < b.at.X+b.size.Width+gap && b.at.X < a.at.X+a.size.Width+gap &&
			a.at.Y < b.at.Y+b.size.Height-leading && b.at.Y < a.at.Y+a.size.Height-leading
	}) {
		return false
	}
	s.Text(l)
	return true
}

// Chip states a label on a rounded patch.
func (s *Sheet) Chip(l Label, patch color.NRGBA) {
	place, pad := l.measure(), l.Size/2.5
	s.Rounded(place.at.X-pad, place.at.Y-1, place.size.Width+2*pad, place.size.Height+2, pad, patch)
	s.Text(l)
}
