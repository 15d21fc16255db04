package widgets

import (
	"cmp"
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"

	"github.com/roscope/roscope/widgets/internal/sheet"
)

// stackRenderer has three sheets. The one under the plots and the labels change
// with the view; the overlay follows the cursor and the selection alone.
type stackRenderer struct {
	stack *Stack
	look  look
	size  fyne.Size
	// edges holds the top of each pane and the bottom of the last.
	edges []float32

	under, labels, overlay sheet.Sheet
	strip                  *plot
	plots                  []*plot
	colourBars             []*canvas.Raster
	// grips are the markers' labels, by which they are dragged.
	grips []grip
	// legendValues are where the overlay writes the layers' values at the cursor.
	legendValues []legendValue
}

func (r *stackRenderer) Destroy() {}

func (r *stackRenderer) MinSize() fyne.Size { return fyne.NewSize(2*currentLook().gutter(), 160) }

func (r *stackRenderer) Layout(size fyne.Size) {
	r.size = size
	r.Refresh()
}

func (r *stackRenderer) Objects() []fyne.CanvasObject {
	objects := append(r.under.AppendTo(make([]fyne.CanvasObject, 0, 256)), r.strip.raster)
	for _, p := range r.plots {
		objects = append(objects, p.raster)
	}
	for _, bar := range r.colourBars {
		objects = append(objects, bar)
	}
	return r.overlay.AppendTo(r.labels.AppendTo(objects))
}

func (r *stackRenderer) plotWidth() float32 {
	return max(1, r.size.Width-r.look.gutter()-r.look.margin())
}

func (r *stackRenderer) xOf(sec float64) float32 {
	return r.look.gutter() + r.plotWidth()*float32(max(-1, min(2, r.stack.timeline.view.fraction(sec))))
}

func (r *stackRenderer) timeAt(x float32) float64 {
	return r.stack.timeline.view.at(float64((x - r.look.gutter()) / r.plotWidth()))
}

func (r *stackRenderer) top() float32    { return float32(math.Round(float64(22 * r.look.unit))) }
func (r *stackRenderer) bottom() float32 { return r.size.Height - r.top() }

// layEdges shares out the height by weight, with at least a line of text for each pane.
func (r *stackRenderer) layEdges() {
	panes, room := r.stack.panes, float64(r.bottom()-r.top())
	least := min(float64(r.look.line()+6), room/float64(max(len(panes), 1)))
	heights := make([]float64, len(panes))
	for range panes {
		var weight float64
		free := room
		for i, pane := range panes {
			if heights[i] == least {
				free -= least
			} else {
				weight += cmp.Or(pane.Weight, 1)
			}
		}
		for i, pane := range panes {
			if heights[i] != least {
				heights[i] = max(least, free*cmp.Or(pane.Weight, 1)/weight)
			}
		}
	}
	y := float64(r.top())
	r.edges = append(r.edges[:0], r.top())
	for _, height := range heights {
		y += height
		r.edges = append(r.edges, float32(math.Round(y)))
	}
}

func (r *stackRenderer) Refresh() {
	s := r.stack
	r.look = currentLook()
	r.layEdges()
	for len(r.plots) < len(s.panes) {
		p := newPlot()
		p.siblings, r.plots = &r.plots, append(r.plots, p)
	}
	r.plots = r.plots[:len(s.panes)]
	r.under.Begin()
	r.labels.Begin()
	r.under.Rect(0, 0, r.size.Width, r.size.Height, r.look.background)
	times := timeTicks(s.timeline.view, s.timeline.labels, float64(r.plotWidth()/(84*r.look.unit)))
	markers := r.updateStrip()
	bars := 0
	r.legendValues = r.legendValues[:0]
	for i := range s.panes {
		r.updatePane(i, times, markers, &bars)
	}
	r.colourBars = r.colourBars[:bars]
	r.labels.Text(sheet.Label{
		Text: s.timeline.labels.Caption, Size: r.look.small(), Colour: r.look.muted,
		X: r.look.margin(), Y: r.bottom() + r.top()/2, MaxWidth: r.look.gutter() - 3*r.look.margin(),
	})
	timeLabels(&r.labels, r.look, times, r.xOf, r.bottom()+r.top()/2, r.size.Width)
	r.under.End()
	r.labels.End()
	r.updateOverlay()
}

func timeLabels(labels *sheet.Sheet, l look, times []tick, xOf func(float64) float32, y, right float32) {
	for _, t := range times {
		label := sheet.Label{Text: t.label, Size: l.small(), Colour: l.muted, X: xOf(t.value), Y: y, Anchor: 0.5}
		label.X = min(label.X, right-label.Width()/2-2)
		labels.TextIfFree(label)
	}
}

func (r *stackRenderer) updatePane(i int, times []tick, markers []Marker, bars *int) {
	s, l, p := r.stack, r.look, r.plots[i]
	pane, top, height := s.panes[i], r.edges[i]+2, max(1, r.edges[i+1]-r.edges[i]-4)
	f := frame{view: s.timeline.view, values: bounds{pane.Low, pane.High}, look: l, background: l.background, width: r.plotWidth(), dimmed: s.dimmed}
	if s.pointer.gesture == shifting && s.pointer.target == i {
		f.view = Interval{f.view.From - s.pointer.shiftSec, f.view.To - s.pointer.shiftSec}
		times, markers = nil, nil
	}
	if !(pane.Low < pane.High) {
		f.values = pane.autoRange(f.view)
	}
	p.gridTimes, p.gridValues = nil, nil
	if pane.hasAxis() && pane.beyond(f.view) == "" {
		p.gridTimes, p.gridValues = times, valueTicks(f.values, cmp.Or(pane.AxisFactor, 1), float64(height/(22*l.unit)))
	}
	sheet.Place(p.raster, fyne.NewPos(l.gutter(), top), fyne.NewSize(r.plotWidth(), height))
	p.set(pane, f, markers)
	r.under.Rect(0, r.edges[i+1]-1, r.size.Width, 1, l.grid)
	r.labelGutter(i, bars)
	axisLabel := func(text string, y float32) {
		r.labels.TextIfFree(sheet.Label{Text: text, Size: 10 * l.unit, Colour: l.muted, X: l.gutter() - 5*l.unit, Y: y, Anchor: 1})
	}
	if pane.AxisUnit != "" {
		axisLabel(pane.AxisUnit, top+7*l.unit)
	}
	y := newScale(f.values, float64(height))
	for _, t := range p.gridValues {
		axisLabel(t.label, max(top+3*l.unit, min(top+float32(y.at(t.value)), top+height-3*l.unit)))
	}
	for _, layer := range pane.Layers {
		if at := top + float32(y.at(layer.Low)); layer.Kind == Level && at > top && at < top+height {
			side := -7 * l.unit
			if at < top+14*l.unit {
				side = -side
			}
			r.labels.TextIfFree(sheet.Label{Text: layer.Name, Size: 10 * l.unit, Colour: nrgba(layer.Colour), X: r.size.Width - l.margin() - 3, Y: at + side, Anchor: 1})
		}
	}
}
