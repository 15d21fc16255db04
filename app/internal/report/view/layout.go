package view

import (
	"context"
	"fmt"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/report/paint"
	"github.com/roscope/roscope/app/internal/report/scale"
	"github.com/roscope/roscope/app/internal/report/sheet"
	"github.com/roscope/roscope/app/internal/scene"
)

// The heights of a view's parts.
const (
	captionEm   = 1.7
	legendRowEm = 1.2 // each further row of a caption
	timeAxisEm  = 2.9
	traceEm     = 6  // a pane of weight 1, while there is room
	fewPanesEm  = 28 // what a few panes grow to fill, up to twice their height
	minPaneEm   = 1.4
)

// Layout is a view with the places of its parts, from its own top left corner.
type Layout struct {
	width, height float64
	gutters       gutters
	time          scale.Scale
	base          figure.Timebase
	events        eventStrip
	panes         []paneLayout
}

// paneLayout is a pane with its vertical axes. One of height 0 has only its caption.
type paneLayout struct {
	scene.Shown
	height  float64
	caption caption
	values  scale.Scale
	ticks   []scale.Tick
	// perShownUnit is how many of the pane's own unit make one of that which its ticks are in.
	perShownUnit float64
	// isBlank says that there is no value in view and no fixed range, and so nothing to number.
	isBlank bool
	// ownAxes are those of the layers with OwnScale, in their order.
	ownAxes []ownAxis
}

// LayOut fits a view, without its title, to a width. It is higher than maxHeight
// only if its panes would be too low to read. It fails if the view's times are no
// range. The painter needs no sheet.
func LayOut(p paint.Painter, v View, width, maxHeight float64) (Layout, error) {
	return layOut(p, v, space{width: width, height: maxHeight})
}

// gutters are the widths beside the panes, which hold their numbers.
type gutters struct{ left, right float64 }

// space is what a view is to fit into.
type space struct {
	width, height float64
	// fill has the panes grow until the view is that high.
	fill bool
	// least is what the gutters have even if the numbers need less.
	least gutters
}

func layOut(p paint.Painter, v View, r space) (Layout, error) {
	if !(v.FromSec < v.ToSec && v.ToSec-v.FromSec < 1e12) {
		return Layout{}, fmt.Errorf("there is nothing to draw from %g to %g s", v.FromSec, v.ToSec)
	}
	v = v.chosen()
	l := Layout{width: r.width, base: v.Timebase}
	for _, shown := range v.Panes {
		l.panes = append(l.panes, withRanges(shown, v.FromSec, v.ToSec))
	}
	// The gutters decide the rows of the captions, those the panes' heights, and those the numbers in
	// the gutters. So it is all laid out again for as long as the numbers need wider gutters.
	left, right := max(2*p.Em, r.least.left), r.least.right
	for {
		l.time = scale.Scale{Low: v.FromSec, High: v.ToSec, Start: min(left, r.width/4), End: r.width - min(right, r.width/3)}
		l.events = layOutEvents(p, v.Events, l.time)
		l.setHeights(p, r.height, r.fill)
		neededLeft, neededRight := l.setTicks(p)
		neededRight = max(neededRight, newTimeAxis(p, l.time, l.base).overhang(p, l.time))
		if neededLeft <= left && neededRight <= right {
			l.gutters = gutters{left: left, right: right}
			return l, nil
		}
		left, right = max(left, neededLeft), max(right, neededRight)
	}
}

// Height returns the height of all that Draw draws.
func (l Layout) Height() float64 { return l.height }

// setHeights lays out the captions, and shares the height that is left among the panes by their weights.
func (l *Layout) setHeights(p paint.Painter, maxHeight float64, fill bool) {
	l.height = l.events.height + timeAxisEm*p.Em
	weights := make([]float64, len(l.panes))
	var sum float64
	for i := range l.panes {
		pane := &l.panes[i]
		pane.caption = layOutCaption(p, *pane, l.time.Length())
		l.height += pane.caption.height(p)
		weights[i] = paneWeight(pane.Shown)
		sum += weights[i]
	}
	room := maxHeight - l.height
	if !fill {
		room = min(room, p.Em*max(traceEm*sum, min(2*traceEm*sum, fewPanesEm)))
	}
	for i, height := range shareOut(room, weights, minPaneEm*p.Em) {
		l.panes[i].height = height
		l.height += height
	}
}

// shareOut divides room in proportion to the weights, but gives at least least for each weight
// above 0. The shares add up to more than room only if that is too little for this.
func shareOut(room float64, weights []float64, least float64) []float64 {
	shares := make([]float64, len(weights))
	raised := make([]bool, len(weights))
	for again := true; again; {
		again = false
		var sum float64
		rest := room
		for i, weight := range weights {
			if raised[i] {
				rest -= least
			} else {
				sum += weight
			}
		}
		for i, weight := range weights {
			if weight == 0 || raised[i] {
				continue
			}
			if shares[i] = rest * weight / sum; shares[i] < least {
				shares[i] = least
				raised[i], again = true, true
			}
		}
	}
	return shares
}

// paneWeight returns a pane's share of the height, which is 0 if it has nothing to draw.
func paneWeight(pane scene.Shown) float64 {
	const maxWeight = 100
	switch {
	case IsEmpty(pane):
		return 0
	case pane.Setting.Weight > 0:
		return min(pane.Setting.Weight, maxWeight)
	}
	return 1
}

// setTicks numbers the panes' axes for their heights, and returns the room that the numbers need on either side.
func (l *Layout) setTicks(p paint.Painter) (left, right float64) {
	for i := range l.panes {
		pane := &l.panes[i]
		apart := max(1.4*p.Em, pane.height/6)
		pane.values.Start = pane.height
		pane.ticks = nil
		if !pane.isBlank {
			labelled := pane.values
			labelled.Low /= pane.perShownUnit
			labelled.High /= pane.perShownUnit
			for _, t := range labelled.Ticks(apart) {
				t.Value *= pane.perShownUnit
				pane.ticks = append(pane.ticks, t)
			}
		}
		left = max(left, p.WidestLabel(pane.ticks)+0.5*p.Em)
		var axesWidth float64
		for n := range pane.ownAxes {
			own := &pane.ownAxes[n]
			own.values.Start = pane.height
			if own.isDrawn {
				own.ticks = own.values.Ticks(apart)
				axesWidth += own.width(p)
			}
		}
		right = max(right, axesWidth)
	}
	return left, right
}

// Draw draws the view with its top left corner at a point. It fails only if ctx is cancelled.
func (l Layout) Draw(ctx context.Context, p paint.Painter, corner sheet.Point) error {
	time := l.time
	time.Start += corner.X
	time.End += corner.X
	axis := newTimeAxis(p, time, l.base)
	l.events.drawLabels(p, time, corner.Y)
	y := corner.Y + l.events.height
	for _, pane := range l.panes {
		f := paneFrame{Painter: p, paneLayout: pane, time: time}
		f.drawCaption(y + 0.95*p.Em)
		y += pane.caption.height(p)
		if pane.height == 0 {
			continue
		}
		f.area = sheet.Box{Left: time.Start, Top: y, Right: time.End, Bottom: y + pane.height}
		f.values.Start, f.values.End = f.area.Bottom, f.area.Top
		if err := f.draw(ctx, axis.ticks); err != nil {
			return err
		}
		l.events.drawLines(f)
		y = f.area.Bottom
	}
	axis.draw(p, time, y, corner.X, corner.X+l.width)
	return ctx.Err()
}
