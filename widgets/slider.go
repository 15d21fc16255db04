package widgets

import (
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/internal/axis"
	"github.com/roscope/roscope/widgets/internal/paint"
	"github.com/roscope/roscope/widgets/internal/sheet"
)

// SliderRange is the values that a Slider runs over.
type SliderRange struct {
	// Min is below Max, and above 0 if Log is set.
	Min, Max float64
	// Default is marked on the track.
	Default      float64
	Log, Integer bool
}

func (r SliderRange) fraction(v float64) float64 {
	f := (v - r.Min) / (r.Max - r.Min)
	if r.Log {
		f = math.Log(v/r.Min) / math.Log(r.Max/r.Min)
	}
	if !(f > 0) {
		return 0
	}
	return min(f, 1)
}

// grain returns the distance between the round values near v: about a hundredth
// of the range, or two digits on a logarithmic scale.
func (r SliderRange) grain(v float64) float64 {
	grain := axis.RoundStep((r.Max - r.Min) / 200)
	if r.Log {
		grain = math.Pow(10, math.Floor(math.Log10(max(v, r.Min))+1e-9)-1)
	}
	if r.Integer {
		return max(1, math.Floor(grain))
	}
	return grain
}

// round returns the nearest round value in the range, free of binary dust.
func (r SliderRange) round(v float64) float64 {
	grain := r.grain(v)
	tens := math.Pow10(axis.Decimals(grain))
	return max(r.Min, min(math.Round(math.Round(v/grain)*grain*tens)/tens+0, r.Max))
}

func (r SliderRange) at(fraction float64) float64 {
	fraction = max(0, min(fraction, 1))
	if r.Log {
		return r.round(r.Min * math.Pow(r.Max/r.Min, fraction))
	}
	return r.round(r.Min + fraction*(r.Max-r.Min))
}

// step returns the round value a key's step up or down from v.
func (r SliderRange) step(v, direction float64) float64 {
	if r.Log {
		if next := r.round(v * math.Pow(1.1, direction)); next != v {
			return next
		}
	}
	return r.round(v + direction*r.grain(v))
}

// Slider sets a parameter to round values, on an even or a logarithmic scale.
// With the focus it takes the arrow keys and passes on all others.
type Slider struct {
	widget.BaseWidget
	// OnChanged follows the user's every move, and OnDone the end of a gesture.
	OnChanged func(value float64)
	OnDone    func()

	scale   SliderRange
	value   float64
	focused bool
	dimmed  bool
	sheet   sheet.Sheet
}

// NewSlider returns a slider at the range's default.
func NewSlider(scale SliderRange) *Slider {
	s := &Slider{scale: scale, value: scale.Default}
	s.ExtendBaseWidget(s)
	return s
}

// SetValue moves the knob, and calls nothing. A value beyond the range shows at its end.
func (s *Slider) SetValue(value float64) {
	if value != s.value {
		s.value = value
		s.Refresh()
	}
}

// SetDimmed draws the slider faint and without colour, as for a value that has no effect. It can still be moved.
func (s *Slider) SetDimmed(dimmed bool) {
	if dimmed != s.dimmed {
		s.dimmed = dimmed
		s.Refresh()
	}
}

func (s *Slider) change(value float64) {
	if value != s.value {
		if s.SetValue(value); s.OnChanged != nil {
			s.OnChanged(value)
		}
	}
}

func (s *Slider) inset() float32 { return 10 * currentLook().unit }

func (s *Slider) moveTo(x float32) {
	if c := s.canvas(); c != nil && !s.focused {
		c.Focus(s)
	}
	s.change(s.scale.at(float64((x - s.inset()) / max(1, s.Size().Width-2*s.inset()))))
}

func (s *Slider) canvas() fyne.Canvas { return fyne.CurrentApp().Driver().CanvasForObject(s) }

// Tapped implements fyne.Tappable.
func (s *Slider) Tapped(e *fyne.PointEvent) {
	s.moveTo(e.Position.X)
	s.DragEnd()
}

// Dragged implements fyne.Draggable.
func (s *Slider) Dragged(e *fyne.DragEvent) { s.moveTo(e.Position.X) }

// DragEnd implements fyne.Draggable.
func (s *Slider) DragEnd() {
	if s.OnDone != nil {
		s.OnDone()
	}
}

// FocusGained implements fyne.Focusable.
func (s *Slider) FocusGained() {
	s.focused = true
	s.Refresh()
}

// FocusLost implements fyne.Focusable.
func (s *Slider) FocusLost() {
	s.focused = false
	s.Refresh()
	s.DragEnd()
}

// TypedKey implements fyne.Focusable.
func (s *Slider) TypedKey(e *fyne.KeyEvent) {
	switch e.Name {
	case fyne.KeyLeft, fyne.KeyDown:
		s.change(s.scale.step(s.value, -1))
	case fyne.KeyRight, fyne.KeyUp:
		s.change(s.scale.step(s.value, 1))
	default:
		if c := s.canvas(); c != nil && c.OnTypedKey() != nil {
			c.OnTypedKey()(e)
		}
	}
}

// TypedRune implements fyne.Focusable.
func (s *Slider) TypedRune(r rune) {
	if c := s.canvas(); c != nil && c.OnTypedRune() != nil {
		c.OnTypedRune()(r)
	}
}

// CreateRenderer implements fyne.Widget.
func (s *Slider) CreateRenderer() fyne.WidgetRenderer { return sliderRenderer{s} }

type sliderRenderer struct{ *Slider }

func (r sliderRenderer) Destroy() {}

func (r sliderRenderer) Layout(fyne.Size) { r.Refresh() }

func (r sliderRenderer) MinSize() fyne.Size { return fyne.NewSize(8*r.inset(), 2*r.inset()) }

func (r sliderRenderer) Objects() []fyne.CanvasObject { return r.sheet.AppendTo(nil) }

func (r sliderRenderer) Refresh() {
	l, s := currentLook(), &r.sheet
	u, left, middle := l.unit, r.inset(), r.Size().Height/2
	xOf := func(v float64) float32 { return left + float32(r.scale.fraction(v))*(r.Size().Width-2*left) }
	knob := xOf(r.value)
	filled, knobColour, knobRadius := l.accent, l.ink, 7*u
	if r.dimmed {
		filled, knobColour, knobRadius = paint.Fade(l.muted, 0.2), paint.Fade(l.muted, 0.7), 5*u
	}
	s.Begin()
	defer s.End()
	s.Rounded(left-6*u, middle-2*u, r.Size().Width-2*left+12*u, 4*u, 2*u, paint.Fade(l.muted, 0.3))
	s.Rounded(left-6*u, middle-2*u, knob-left+6*u, 4*u, 2*u, filled)
	s.Rect(xOf(r.scale.Default)-0.5*u, middle-5*u, u, 10*u, l.muted)
	if r.focused {
		s.Rounded(knob-10*u, middle-10*u, 20*u, 20*u, 10*u, paint.Fade(l.accent, 0.45))
	}
	s.Rounded(knob-knobRadius, middle-knobRadius, 2*knobRadius, 2*knobRadius, knobRadius, knobColour)
}
