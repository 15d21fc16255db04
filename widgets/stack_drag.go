package widgets

import (
	"cmp"
	"slices"

	"fyne.io/fyne/v2"
)

// Dragged implements fyne.Draggable.
func (s *Stack) Dragged(e *fyne.DragEvent) {
	p, r, t := &s.pointer, s.renderer, s.timeline
	if p.heights == nil {
		s.beginDrag(e.Position.Subtract(e.Dragged))
	}
	if p.gesture >= shifting && p.gesture < movingMarker && p.target >= len(s.panes) || p.gesture >= movingMarker && p.target >= len(s.markers) {
		p.gesture = idle // what was held has gone
	}
	sec, step := r.timeAt(e.Position.X), e.Position.Subtract(p.last)
	p.last = e.Position
	switch p.gesture {
	case panning:
		t.Pan(p.startSec - sec)
	case scrubbing:
		// Past an end of the axis the view follows, gently.
		t.Pan((sec - t.view.clamp(sec)) / 4)
		t.SetCursor(t.view.clamp(sec))
	case selecting:
		t.Select(p.startSec, t.view.clamp(sec))
	case shifting:
		p.shiftSec = sec - p.startSec
		r.Refresh()
	case resizing:
		s.resize(float64(e.Position.Y - p.start.Y))
	case reordering:
		if p.dropEdge = s.paneAt(e.Position.Y); p.dropEdge > p.target {
			p.dropEdge++
		}
		r.updateOverlay()
	case scaling:
		b := r.plots[p.target].frame.values
		by := float64(step.Y/(r.edges[p.target+1]-r.edges[p.target])) * (b.high - b.low)
		s.setRange(p.target, bounds{b.low + by, b.high + by})
	case movingMarker, movingStart, movingEnd:
		s.markers[p.target].Interval = p.movedMarker(sec-p.startSec, t.span)
		r.Refresh()
	}
}

func (s *Stack) beginDrag(at fyne.Position) {
	p, r := &s.pointer, s.renderer
	p.gesture, p.target = s.gestureAt(at)
	if p.gesture >= movingMarker && at.Y >= r.top() && p.modifier != 0 {
		p.gesture, p.target = panning, s.paneAt(at.Y) // a held key means the pane, not the marker in it
	}
	p.start, p.last, p.startSec, p.shiftSec, p.dropEdge = at, at, r.timeAt(at.X), 0, p.target
	p.heights = make([]float64, len(s.panes))
	for i := range p.heights {
		p.heights[i] = float64(r.edges[i+1] - r.edges[i])
	}
	switch {
	case p.gesture >= movingMarker:
		p.marker = s.markers[p.target].Interval
	case p.gesture != panning:
	case p.modifier&fyne.KeyModifierShift != 0:
		p.gesture = selecting
	case p.modifier&fyne.KeyModifierShortcutDefault != 0 && s.panes[p.target].Shiftable:
		p.gesture = shifting
	default:
		s.timeline.Remember()
	}
}

func (p *pointer) movedMarker(bySec float64, span Interval) Interval {
	m := p.marker
	switch p.gesture {
	case movingStart:
		m.From = min(span.clamp(m.From+bySec), m.To)
	case movingEnd:
		m.To = max(span.clamp(m.To+bySec), m.From)
	default:
		from := span.clamp(m.From + bySec)
		m = Interval{from, from + m.Length()}
	}
	return m
}

// resize moves the edge under the target pane. The weights keep their sum.
func (s *Stack) resize(by float64) {
	p := &s.pointer
	if len(p.heights) != len(s.panes) {
		return
	}
	least := float64(s.renderer.look.line())
	heights := slices.Clone(p.heights)
	by = max(min(0, least-heights[p.target]), min(by, max(0, heights[p.target+1]-least)))
	heights[p.target] += by
	heights[p.target+1] -= by
	var weight, height float64
	for i, pane := range s.panes {
		weight, height = weight+cmp.Or(pane.Weight, 1), height+heights[i]
	}
	for i := range s.panes {
		s.panes[i].Weight = weight * heights[i] / height
	}
	s.renderer.Refresh()
}

// DragEnd implements fyne.Draggable.
func (s *Stack) DragEnd() {
	p := s.pointer
	s.pointer.gesture, s.pointer.heights, s.pointer.modifier = idle, nil, 0
	switch {
	case p.gesture == resizing && s.OnResized != nil:
		weights := make([]float64, len(s.panes))
		for i, pane := range s.panes {
			weights[i] = pane.Weight
		}
		s.OnResized(weights)
	case p.gesture == reordering && s.OnMoved != nil && s.paneAt(p.last.Y) != p.target:
		s.OnMoved(p.target, s.paneAt(p.last.Y))
	case p.gesture == shifting && s.OnShifted != nil:
		s.OnShifted(p.target, p.shiftSec)
	case p.gesture >= movingMarker && s.OnMarkerMoved != nil && p.target < len(s.markers):
		s.OnMarkerMoved(p.target, s.markers[p.target].Interval)
	}
	s.renderer.Refresh()
}
