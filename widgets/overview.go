package widgets

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/widgets/internal/paint"
	"github.com/roscope/roscope/widgets/internal/sheet"
)

// Overview shows the whole span of a Timeline with the part in view framed. A
// click or a drag moves the view and the cursor.
type Overview struct {
	widget.BaseWidget
	renderer *overviewRenderer
	dragging bool
	// grabSec is how far from the middle of the view it was taken hold of.
	grabSec float64
}

// NewOverview returns an empty overview with a title.
func NewOverview(timeline *Timeline, title string) *Overview {
	o := &Overview{renderer: &overviewRenderer{timeline: timeline, title: title, signal: newPlot(), states: newPlot()}}
	o.ExtendBaseWidget(o)
	timeline.Listen(func(Change) { o.renderer.Refresh() })
	return o
}

// CreateRenderer implements fyne.Widget.
func (o *Overview) CreateRenderer() fyne.WidgetRenderer { return o.renderer }

// Set gives the overview a pane to show, whose title is written under its own,
// a thin pane to go below that, and markers. Either pane may be empty.
func (o *Overview) Set(signal, states Pane, markers []Marker) {
	o.renderer.signalPane, o.renderer.statesPane, o.renderer.markers = signal, states, markers
	o.renderer.Refresh()
}

// Tapped implements fyne.Tappable.
func (o *Overview) Tapped(e *fyne.PointEvent) {
	if t := o.renderer.timeline; e.Position.X >= o.renderer.look.gutter() {
		t.Remember()
		t.SetCursor(o.renderer.timeAt(e.Position.X))
		t.Pan(t.cursor - t.view.at(0.5))
	}
}

// Dragged implements fyne.Draggable.
func (o *Overview) Dragged(e *fyne.DragEvent) {
	t := o.renderer.timeline
	if !o.dragging {
		o.dragging, o.grabSec = true, 0
		t.Remember()
		if start := o.renderer.timeAt(e.Position.X - e.Dragged.DX); t.view.clamp(start) == start {
			o.grabSec = start - t.view.at(0.5)
		}
	}
	sec := o.renderer.timeAt(e.Position.X)
	t.Pan(sec - o.grabSec - t.view.at(0.5))
	t.SetCursor(sec)
}

// DragEnd implements fyne.Draggable.
func (o *Overview) DragEnd() { o.dragging = false }

type overviewRenderer struct {
	timeline               *Timeline
	title                  string
	signalPane, statesPane Pane
	markers                []Marker

	look           look
	size           fyne.Size
	under, over    sheet.Sheet
	signal, states *plot
}

func (r *overviewRenderer) Destroy() {}

func (r *overviewRenderer) MinSize() fyne.Size {
	l := currentLook()
	return fyne.NewSize(2*l.gutter(), 66*l.unit)
}

func (r *overviewRenderer) Layout(size fyne.Size) {
	r.size = size
	r.Refresh()
}

func (r *overviewRenderer) Objects() []fyne.CanvasObject {
	return r.over.AppendTo(append(r.under.AppendTo(nil), r.signal.raster, r.states.raster))
}

func (r *overviewRenderer) plotWidth() float32 {
	return max(1, r.size.Width-r.look.gutter()-r.look.margin())
}

func (r *overviewRenderer) xOf(sec float64) float32 {
	return r.look.gutter() + r.plotWidth()*float32(r.timeline.span.fraction(sec))
}

func (r *overviewRenderer) timeAt(x float32) float64 {
	return r.timeline.span.at(float64((x - r.look.gutter()) / r.plotWidth()))
}

func (r *overviewRenderer) Refresh() {
	r.look = currentLook()
	l, t := r.look, r.timeline
	r.under.Begin()
	r.under.Rect(0, 0, r.size.Width, r.size.Height, l.background)
	r.under.End()

	top, band, bottom := float32(2), float32(int(8*l.unit)), r.size.Height-float32(int(19*l.unit))
	f := frame{view: t.span, values: r.signalPane.autoRange(t.span), look: l, background: l.panel, width: r.plotWidth()}
	sheet.Place(r.signal.raster, fyne.NewPos(l.gutter(), top), fyne.NewSize(f.width, max(1, bottom-band-top)))
	r.signal.set(r.signalPane, f, r.markers)
	sheet.Place(r.states.raster, fyne.NewPos(l.gutter(), bottom-band), fyne.NewSize(f.width, band))
	r.states.set(r.statesPane, f, nil)

	o := &r.over
	o.Begin()
	defer o.End()
	from := r.xOf(t.view.From)
	width := max(r.xOf(t.view.To)-from, 3)
	o.Rect(from, top, width, bottom-top, paint.Fade(l.accent, 0.22))
	o.Rect(from, top, 1, bottom-top, l.accent)
	o.Rect(from+width-1, top, 1, bottom-top, l.accent)
	o.Rect(from, top, width, 1, l.accent)
	o.Rect(from, bottom-1, width, 1, l.accent)
	o.Rect(r.xOf(t.cursor)-0.5, top, 1, bottom-top, l.ink)
	label := sheet.Label{Text: r.title, Size: 12 * l.unit, Colour: l.muted, Bold: true, X: l.margin(), Y: top + 12*l.unit, MaxWidth: l.gutter() - 2*l.margin()}
	o.Text(label)
	label.Text, label.Size, label.Bold, label.Y = r.signalPane.Title, l.small(), false, label.Y+l.line()
	o.Text(label)
	timeLabels(o, l, timeTicks(t.span, t.labels, float64(f.width/(84*l.unit))), r.xOf, bottom+10*l.unit, r.size.Width)
}
