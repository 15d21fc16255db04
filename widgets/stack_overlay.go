package widgets

import (
	"fmt"

	"github.com/roscope/roscope/widgets/internal/paint"
	"github.com/roscope/roscope/widgets/internal/sheet"
)

// updateOverlay places the shade, the selection and the cursor, and writes the
// values. It touches no plot.
func (r *stackRenderer) updateOverlay() {
	s, l, o := r.stack, r.look, &r.overlay
	if len(r.edges) != len(s.panes)+1 {
		return // not yet laid out
	}
	o.Begin()
	defer o.End()
	view, height := s.timeline.view, r.bottom()-r.top()
	tint := func(i Interval, strength float64, accented bool) bool {
		from, to := r.xOf(view.clamp(i.From)), r.xOf(view.clamp(i.To))
		colour := l.ink
		if accented {
			colour = l.accent
		}
		if to > from {
			o.Rect(from, r.top(), to-from, height, paint.Fade(colour, strength))
		}
		return to > from
	}
	tint(s.shade, 0.06, false)
	selected := tint(s.timeline.selection, 0.2, true)
	if cursor := s.timeline.cursor; view.clamp(cursor) == cursor {
		x := float32(int(r.xOf(cursor)))
		o.Rect(x-1, r.top(), 2+l.unit, height, paint.Fade(l.background, 0.7)) // so that it shows on any colour
		o.Rect(x, r.top(), l.unit, height, l.ink)
	}
	for i := range s.panes {
		r.writeValue(i)
	}
	for _, v := range r.legendValues {
		x := l.margin() + 14*l.unit
		o.Text(sheet.Label{Text: v.read(s.timeline.cursor), Size: l.small(), Colour: l.muted, X: x, Y: v.y, MaxWidth: l.gutter() - x - 30*l.unit})
	}
	if selected {
		r.writeMeasurements()
	}
	switch p := s.pointer; p.gesture {
	case reordering:
		o.Rect(0, r.edges[p.dropEdge]-1, r.size.Width, 2, l.accent)
	case shifting:
		o.Chip(sheet.Label{Text: "shift by " + signed(p.shiftSec) + " s", Size: l.small(), Colour: l.ink, X: p.last.X, Y: r.edges[p.target] + l.line(), Anchor: 0.5}, l.panel)
	}
}

// A legendValue is the line under a layer's name in the legend.
type legendValue struct {
	read func(sec float64) string
	y    float32
}

// writeValue writes a pane's value under its title or, in a low pane, beside it.
func (r *stackRenderer) writeValue(i int) {
	l, pane := r.look, r.stack.panes[i]
	if pane.Read == nil {
		return
	}
	label := sheet.Label{Text: pane.Read(r.stack.timeline.cursor), Size: l.small(), Colour: l.muted, X: l.margin(), MaxWidth: l.gutter() - l.margin() - 36*l.unit}
	var fits bool
	if label.Y, fits = r.textRow(i, len(r.titleLines(i))); !fits {
		title := sheet.Label{Text: pane.Title, Size: 12 * l.unit, Bold: true}.Width()
		label.Y, _ = r.textRow(i, 0)
		label.X, label.Anchor, label.MaxWidth = l.gutter()-5*l.unit, 1, l.gutter()-l.margin()-title-11*l.unit
		if pane.hasAxis() || label.MaxWidth < 30*l.unit {
			return
		}
	}
	r.overlay.Text(label)
}

func (r *stackRenderer) writeMeasurements() {
	l, selection, view := r.look, r.stack.timeline.selection, r.stack.timeline.view
	middle := (r.xOf(view.clamp(selection.From)) + r.xOf(view.clamp(selection.To))) / 2
	chip := func(text string, y float32, bold bool) {
		label := sheet.Label{Text: text, Size: l.small(), Bold: bold, Colour: l.ink, Y: y, Anchor: 0.5}
		half := label.Width()/2 + 6*l.unit
		label.X = max(l.gutter()+half, min(middle, r.size.Width-half))
		r.overlay.Chip(label, l.panel)
	}
	for i, pane := range r.stack.panes {
		if y, _ := r.textRow(i, 0); pane.Measure != nil {
			chip(pane.Measure(selection), y, false)
		}
	}
	chip(fmt.Sprintf("Δt %s s · %s /min", signed(selection.Length()), signed(60/selection.Length())), r.bottom()+r.top()/2, true)
}
