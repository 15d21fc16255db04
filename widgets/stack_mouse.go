package widgets

import (
	"cmp"
	"math"
	"sort"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
)

const (
	// Fyne's own double tap would delay every single one, so it is timed here.
	doubleTapTime = 400 * time.Millisecond
	// Turns of the wheel this close together are one step for Timeline.Back.
	wheelPause = 600 * time.Millisecond
	// wheelNotch is what Fyne reports for one notch, and wheelFactor what it zooms by.
	wheelNotch  = 25
	wheelFactor = 1.25
	grabReach   = 4
)

// gesture is what a drag from some place does.
type gesture int

const (
	idle gesture = iota
	panning
	scrubbing
	selecting
	shifting
	resizing     // target is the pane above the edge
	reordering   // target is the pane
	scaling      // target is the pane
	movingMarker // target is the marker, as in the next two
	movingStart
	movingEnd
)

// pointer is the state of the mouse over a Stack.
type pointer struct {
	hover    gesture
	modifier fyne.KeyModifier
	// gesture is idle unless a drag is under way.
	gesture     gesture
	target      int
	start, last fyne.Position
	startSec    float64
	shiftSec    float64
	dropEdge    int
	marker      Interval
	heights     []float64

	lastTap, lastWheel time.Time
	lastTapAt          fyne.Position
}

// paneAt returns the pane at a height, or the nearest.
func (s *Stack) paneAt(y float32) int {
	return min(len(s.panes)-1, sort.Search(len(s.panes), func(i int) bool { return s.renderer.edges[i+1] > y }))
}

func (s *Stack) gestureAt(at fyne.Position) (gesture, int) {
	r := s.renderer
	pane := s.paneAt(at.Y)
	switch {
	case at.Y < r.top():
		return s.markerAt(at.X)
	case at.Y >= r.bottom() && at.X >= r.look.gutter():
		return scrubbing, 0
	case at.Y >= r.bottom() || pane < 0:
		return idle, 0
	case pane > 0 && at.Y-r.edges[pane] < grabReach-1:
		return resizing, pane - 1
	case pane < len(s.panes)-1 && r.edges[pane+1]-at.Y < grabReach:
		return resizing, pane
	case at.X >= r.look.gutter():
		if g, marker := s.edgeAt(at.X, true); g != idle {
			return g, marker
		}
		return panning, pane
	case at.X >= r.look.gutter()-48*r.look.unit && s.panes[pane].hasAxis():
		return scaling, pane
	}
	return reordering, pane
}

// edgeAt finds the marker that has an edge at x. Within the panes only a selected
// one can be taken hold of, so that panning never moves one by accident.
func (s *Stack) edgeAt(x float32, selectedOnly bool) (gesture, int) {
	r := s.renderer
	near := func(sec float64) bool {
		return x >= r.look.gutter()-grabReach && math.Abs(float64(r.xOf(sec)-x)) <= grabReach
	}
	for i, m := range s.markers {
		switch {
		case selectedOnly && !m.Selected:
		case m.Length() > 0 && near(m.To):
			return movingEnd, i
		case m.Length() > 0 && near(m.From):
			return movingStart, i
		case near(m.From):
			return movingMarker, i
		}
	}
	return idle, 0
}

func (s *Stack) markerAt(x float32) (gesture, int) {
	if g, marker := s.edgeAt(x, false); g != idle {
		return g, marker
	}
	for _, g := range s.renderer.grips {
		if x >= g.left && x <= g.right {
			return movingMarker, g.marker
		}
	}
	return idle, 0
}

// MouseIn implements desktop.Hoverable.
func (s *Stack) MouseIn(e *desktop.MouseEvent) { s.MouseMoved(e) }

// MouseMoved implements desktop.Hoverable.
func (s *Stack) MouseMoved(e *desktop.MouseEvent) { s.pointer.hover, _ = s.gestureAt(e.Position) }

// MouseOut implements desktop.Hoverable.
func (s *Stack) MouseOut() { s.pointer.hover = idle }

// Cursor implements desktop.Cursorable.
func (s *Stack) Cursor() desktop.Cursor {
	switch cmp.Or(s.pointer.gesture, s.pointer.hover) {
	case resizing:
		return desktop.VResizeCursor
	case scrubbing, shifting, movingStart, movingEnd:
		return desktop.HResizeCursor
	case reordering, movingMarker:
		return desktop.PointerCursor
	}
	return desktop.DefaultCursor
}

// MouseDown implements desktop.Mouseable. Only this event tells which keys are held.
func (s *Stack) MouseDown(e *desktop.MouseEvent) { s.pointer.modifier = e.Modifier }

// MouseUp implements desktop.Mouseable.
func (s *Stack) MouseUp(*desktop.MouseEvent) {}

// Tapped implements fyne.Tappable.
func (s *Stack) Tapped(e *fyne.PointEvent) {
	p := &s.pointer
	double := time.Since(p.lastTap) < doubleTapTime && math.Abs(float64(e.Position.X-p.lastTapAt.X)) <= grabReach
	p.lastTap, p.lastTapAt = time.Now(), e.Position
	switch g, target := s.gestureAt(e.Position); {
	case g == panning && p.modifier&fyne.KeyModifierShift != 0:
		s.timeline.Select(s.timeline.cursor, s.renderer.timeAt(e.Position.X))
	case g == panning || g == scrubbing || g == resizing && e.Position.X >= s.renderer.look.gutter():
		s.timeline.Select(0, 0)
		s.timeline.SetCursor(s.renderer.timeAt(e.Position.X))
	case g == scaling && double:
		s.setRange(target, bounds{})
	case g >= movingMarker && s.OnMarkerTap != nil:
		s.OnMarkerTap(target, double)
	}
}

// TappedSecondary implements fyne.SecondaryTappable.
func (s *Stack) TappedSecondary(e *fyne.PointEvent) {
	if s.OnMenu != nil && len(s.panes) > 0 {
		s.OnMenu(s.paneAt(e.Position.Y), e.AbsolutePosition)
	}
}

// Scrolled implements fyne.Scrollable.
func (s *Stack) Scrolled(e *fyne.ScrollEvent) {
	// A fast turn arrives multiplied, so the step is bounded.
	notches := func(v float32) float64 { return max(-2, min(2, float64(v)/wheelNotch)) }
	factor, view := math.Pow(wheelFactor, -notches(e.Scrolled.DY)), s.timeline.view
	g, pane := s.gestureAt(e.Position)
	if g == scaling {
		b := s.renderer.plots[pane].frame.values
		about := (b.low + b.high) / 2
		if s.panes[pane].Spectrogram != nil {
			about = b.low
		}
		s.setRange(pane, bounds{about + (b.low-about)*factor, about + (b.high-about)*factor})
		return
	}
	if time.Since(s.pointer.lastWheel) > wheelPause {
		s.timeline.Remember()
	}
	s.pointer.lastWheel = time.Now()
	if dx, dy := e.Scrolled.DX, e.Scrolled.DY; dx*dx > dy*dy {
		s.timeline.Pan(-notches(dx) * view.Length() / 10)
	} else {
		s.timeline.Zoom(factor, view.clamp(s.renderer.timeAt(e.Position.X)))
	}
}

func (s *Stack) setRange(pane int, b bounds) {
	if b != (bounds{}) && !(b.high-b.low > 1e-9*math.Abs(b.high) && b.high-b.low < 1e100) {
		return
	}
	if b != (bounds{}) || s.panes[pane].Spectrogram == nil { // only the owner knows a spectrogram's automatic range
		s.panes[pane].Low, s.panes[pane].High = b.low, b.high
		s.renderer.Refresh()
	}
	if s.OnRanged != nil {
		s.OnRanged(pane, b.low, b.high)
	}
}
