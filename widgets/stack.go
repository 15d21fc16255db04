package widgets

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"
)

// Stack shows panes one above the other on a Timeline, with markers along the
// top and the time axis below.
//
// With the mouse: a click places the cursor, a drag pans, a drag along the axis
// scrubs, Shift+drag selects and the wheel zooms. Over a pane's own axis the
// wheel scales it and a double click makes it automatic. A pane is moved by its
// title and resized by its lower edge, and a marker is moved by its label.
type Stack struct {
	widget.BaseWidget

	// These report what the user has done; panes and markers count from 0. The
	// owner makes the change last by calling SetPanes or SetMarkers.
	OnResized     func(weights []float64)
	OnMoved       func(pane, to int)
	OnRanged      func(pane int, low, high float64)
	OnShifted     func(pane int, bySec float64)
	OnMenu        func(pane int, at fyne.Position)
	OnMarkerTap   func(marker int, double bool)
	OnMarkerMoved func(marker int, to Interval)

	timeline *Timeline
	panes    []Pane
	markers  []Marker
	shade    Interval
	dimmed   bool
	renderer *stackRenderer
	pointer  pointer
}

// NewStack returns a stack without panes.
func NewStack(timeline *Timeline) *Stack {
	s := &Stack{timeline: timeline}
	s.renderer = &stackRenderer{stack: s, strip: newPlot()}
	s.ExtendBaseWidget(s)
	timeline.Listen(func(change Change) {
		if change&ViewChanged != 0 {
			s.renderer.Refresh()
		} else {
			s.renderer.updateOverlay()
		}
	})
	return s
}

// CreateRenderer implements fyne.Widget.
func (s *Stack) CreateRenderer() fyne.WidgetRenderer { return s.renderer }

// SetPanes replaces the panes. Those that look as before are not drawn again.
func (s *Stack) SetPanes(panes []Pane) {
	s.panes = slices.Clone(panes)
	s.renderer.Refresh()
}

// SetMarkers replaces the markers, which are in order of time.
func (s *Stack) SetMarkers(markers []Marker) {
	s.markers = slices.Clone(markers)
	s.renderer.Refresh()
}

// SetShade tints an interval in all panes; one without length tints nothing.
func (s *Stack) SetShade(shade Interval) {
	s.shade = shade
	s.renderer.updateOverlay()
}

// SetDimmed dims the panes, to show that they are out of date.
func (s *Stack) SetDimmed(dimmed bool) {
	if dimmed != s.dimmed {
		s.dimmed = dimmed
		s.renderer.Refresh()
	}
}

// Range returns the vertical range that a pane shows now.
func (s *Stack) Range(pane int) (low, high float64) {
	values := s.renderer.plots[pane].frame.values
	return values.low, values.high
}
