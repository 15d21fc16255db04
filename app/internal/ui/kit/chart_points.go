package kit

import (
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/app/internal/figure"
)

// These lengths are in Fyne's units.
const (
	// The mouse picks the nearest point or line within pointReach.
	pointReach = 18
	ringRadius = 5
	// tipGap lies between a point and its text.
	tipGap = 12
)

// maxTracedPoints is the length of the longest line that is brought out. Each piece is an object of Fyne's.
const maxTracedPoints = 300

// ChartPoint is a point of a chart that the mouse can pick.
type ChartPoint struct {
	X, Y float64
	// Line tells which points belong together. Joined says that the line comes to it from the
	// point before it in the list, if that has the same Line and neither Y is NaN.
	Line   int
	Joined bool
	Hue    figure.Hue
}

// PointChart is a chart some of whose points can be picked. The one under the mouse is named, and its line is brought out.
type PointChart struct {
	widget.BaseWidget
	// Describe returns the text for a point, which may have several lines. OnTap, if not nil, takes a click on one.
	Describe func(point int) string
	OnTap    func(point int)

	view   *ChartView
	points []ChartPoint
	// picked is the point under the mouse, or -1.
	picked  int
	overlay *fyne.Container
}

// NewPointChart returns an empty chart with text of that size.
func (w *Window) NewPointChart(textSize float32) *PointChart {
	c := &PointChart{view: w.NewChartView(textSize), picked: -1, overlay: container.NewWithoutLayout()}
	c.ExtendBaseWidget(c)
	return c
}

// CreateRenderer implements fyne.Widget. It leaves out the view's widget, which would take the clicks.
func (c *PointChart) CreateRenderer() fyne.WidgetRenderer {
	return widget.NewSimpleRenderer(container.NewStack(c.view.raster, c.overlay))
}

// Resize implements fyne.CanvasObject.
func (c *PointChart) Resize(size fyne.Size) {
	if size != c.Size() {
		c.pick(-1)
	}
	c.view.Resize(size)
	c.BaseWidget.Resize(size)
}

// SetChart shows a chart, or with nil nothing, in which those points can be picked.
func (c *PointChart) SetChart(chart *figure.Chart, points []ChartPoint) {
	c.pick(-1)
	c.points = points
	c.view.SetChart(chart)
}

// Points returns the points that can be picked.
func (c *PointChart) Points() []ChartPoint { return c.points }

// PositionOf returns where a point is drawn, and whether it is.
func (c *PointChart) PositionOf(point int) (fyne.Position, bool) {
	if c.view.picture == nil {
		return fyne.Position{}, false
	}
	xPx, yPx := c.view.locator.Pixel(c.points[point].X, c.points[point].Y)
	unitsPerPx := float64(c.Size().Width) / float64(c.view.picture.Rect.Dx())
	return fyne.NewPos(float32(xPx*unitsPerPx), float32(yPx*unitsPerPx)), !math.IsNaN(xPx + yPx)
}

// nearest returns the point that a position picks, or -1. A piece of line stands for its nearer end.
func (c *PointChart) nearest(to fyne.Position) int {
	best, least := -1, float64(pointReach*scale())
	for i := range c.points {
		from, at, drawn := c.pieceTo(i)
		if !drawn {
			continue
		}
		along, distance := project(to, from, at)
		if distance < least {
			best, least = i, distance
			if along < 0.5 {
				best = i - 1
			}
		}
	}
	return best
}

// pieceTo returns the ends of the piece of line that leads to a point, and whether the point is
// drawn. Both ends are the point itself if no line leads there.
func (c *PointChart) pieceTo(point int) (from, to fyne.Position, drawn bool) {
	to, drawn = c.PositionOf(point)
	if p := c.points[point]; point > 0 && p.Joined && p.Line == c.points[point-1].Line {
		if from, joined := c.PositionOf(point - 1); joined {
			return from, to, drawn
		}
	}
	return to, to, drawn
}

// project returns where the straight piece from a to b comes nearest to p, from 0 at a to 1 at b, and how near.
func project(p, a, b fyne.Position) (along, distance float64) {
	dx, dy := float64(b.X-a.X), float64(b.Y-a.Y)
	x, y := float64(p.X-a.X), float64(p.Y-a.Y)
	along = 1
	if a != b {
		along = max(0, min(1, (x*dx+y*dy)/(dx*dx+dy*dy)))
	}
	return along, math.Hypot(x-along*dx, y-along*dy)
}

// MouseIn implements desktop.Hoverable.
func (c *PointChart) MouseIn(e *desktop.MouseEvent) { c.MouseMoved(e) }

// MouseMoved implements desktop.Hoverable.
func (c *PointChart) MouseMoved(e *desktop.MouseEvent) { c.pick(c.nearest(e.Position)) }

// MouseOut implements desktop.Hoverable.
func (c *PointChart) MouseOut() { c.pick(-1) }

// Cursor implements desktop.Cursorable.
func (c *PointChart) Cursor() desktop.Cursor {
	if c.picked >= 0 {
		return desktop.PointerCursor
	}
	return desktop.DefaultCursor
}

// Tapped implements fyne.Tappable.
func (c *PointChart) Tapped(e *fyne.PointEvent) {
	if point := c.nearest(e.Position); point >= 0 && c.OnTap != nil {
		c.OnTap(point)
	}
}

func (c *PointChart) pick(point int) {
	if point == c.picked {
		return
	}
	c.picked = point
	if point < 0 {
		Fill(c.overlay)
		return
	}
	at, _ := c.PositionOf(point)
	radius := ringRadius * scale()
	ring := &canvas.Circle{StrokeColor: Colour(figure.Ink), FillColor: Colour(c.points[point].Hue), StrokeWidth: 1.5}
	ring.Position1 = at.SubtractXY(radius, radius)
	ring.Position2 = at.AddXY(radius, radius)
	Fill(c.overlay, append(c.trace(c.points[point]), ring, c.tip(c.Describe(point), at))...)
}

// trace returns the pieces of the line that a point lies on.
func (c *PointChart) trace(of ChartPoint) (pieces []fyne.CanvasObject) {
	for i, p := range c.points {
		if p.Line != of.Line {
			continue
		}
		if from, to, drawn := c.pieceTo(i); drawn && from != to {
			pieces = append(pieces, &canvas.Line{Position1: from, Position2: to, StrokeColor: Colour(figure.Ink), StrokeWidth: 1.5})
		}
	}
	if len(pieces) >= maxTracedPoints {
		return nil
	}
	return pieces
}

// tip returns a text beside a position, on whichever side it has room.
func (c *PointChart) tip(text string, at fyne.Position) fyne.CanvasObject {
	patch := Patch()
	patch.FillColor = Colour(figure.Background)
	patch.StrokeColor = Colour(figure.Muted)
	patch.StrokeWidth = 1
	tip := container.NewStack(patch, widget.NewLabel(text))
	size := tip.MinSize()
	corner := at.AddXY(tipGap, -tipGap-size.Height)
	if corner.X+size.Width > c.Size().Width {
		corner.X = max(0, at.X-tipGap-size.Width)
	}
	if corner.Y < 0 {
		corner.Y = at.Y + tipGap
	}
	tip.Resize(size)
	tip.Move(corner)
	return tip
}
