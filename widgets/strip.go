package widgets

import (
	"cmp"
	"math"
	"slices"

	"fyne.io/fyne/v2"

	"github.com/roscope/roscope/widgets/internal/sheet"
)

// A grip is where a marker's label lies in the strip, and so where it can be dragged.
type grip struct {
	marker      int
	left, right float32
}

// updateStrip draws the markers along the top and returns those in view. The
// selected one is labelled first, and then the others from the highest priority down.
func (r *stackRenderer) updateStrip() []Marker {
	s, l := r.stack, r.look
	var (
		inView []Marker
		places []int
		ticks  []float64
	)
	for i, m := range s.markers {
		if m.To >= s.timeline.view.From && m.From <= s.timeline.view.To {
			inView = append(inView, m)
			places = append(places, i)
			ticks = append(ticks, m.From)
		}
	}
	slices.SortStableFunc(places, func(a, b int) int { return cmp.Compare(s.markers[b].urgency(), s.markers[a].urgency()) })
	r.grips = r.grips[:0]
	for n, i := range places {
		limit := r.size.Width
		if n+1 < len(places) && s.markers[places[n+1]].urgency() == s.markers[i].urgency() {
			limit = r.xOf(s.markers[places[n+1]].From)
		}
		r.labelMarker(i, limit)
	}

	slices.Sort(ticks)
	sheet.Place(r.strip.raster, fyne.NewPos(l.gutter(), 0), fyne.NewSize(r.plotWidth(), r.top()))
	r.strip.set(Pane{Layers: []Layer{{Kind: Marks, Times: ticks, Colour: l.muted}}},
		frame{view: s.timeline.view, values: bounds{0, 1}, look: l, background: l.background, width: r.plotWidth()}, nil)
	return inView
}

func (m Marker) urgency() int {
	if m.Selected {
		return math.MaxInt
	}
	return m.Priority
}

// labelMarker writes a marker's label if there is room between the labels that
// stand already. One that would reach limit, where the next marker of its priority
// is, goes to the left of its own marker, or else is shortened.
func (r *stackRenderer) labelMarker(i int, limit float32) {
	l, m := r.look, r.stack.markers[i]
	x, left := max(r.xOf(m.From), l.gutter()), l.gutter()
	for _, g := range r.grips {
		switch {
		case g.right <= x:
			left = max(left, g.right)
		case g.left > x:
			limit = min(limit, g.left)
		default:
			return
		}
	}
	label := sheet.Label{
		Text: m.Label, Size: l.small(), Bold: m.Selected, Colour: nrgba(m.Colour),
		X: x + 5*l.unit, Y: r.top() / 2, MaxWidth: 220 * l.unit,
	}
	room, width := limit-label.X-6*l.unit, label.Width()
	if leftX := x - width - 4*l.unit; width > room && leftX > left+6*l.unit {
		label.X = leftX
	} else if width > room && room >= 32*l.unit && !m.Selected {
		label.MaxWidth = room
		width = label.Width()
	}
	if r.labels.TextIfFree(label) {
		r.labels.Rect(x, 5*l.unit, 1.5*l.unit, r.top()-5*l.unit, label.Colour)
		r.grips = append(r.grips, grip{marker: i, left: min(x, label.X), right: max(x, label.X+width)})
	}
}
