package view

import (
	"context"
	"fmt"
	"slices"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/report/paint"
	"github.com/roscope/roscope/app/internal/report/scale"
	"github.com/roscope/roscope/app/internal/report/sheet"
	"github.com/roscope/roscope/app/internal/scene"
	"github.com/roscope/roscope/internal/axis"
)

// The heights of a view's parts.
const (
	captionEm  = 1.7
	timeAxisEm = 2.9
	traceEm    = 6  // a pane of weight 1, while there is room
	fewPanesEm = 28 // what a few panes grow to fill, up to twice their height
	minPaneEm  = 1.4
)

// Layout is a view with the places of its parts, from its own top left corner.
type Layout struct {
	height float64
	time   scale.Scale
	events eventStrip
	panes  []paneLayout
}

// paneLayout is a pane with its vertical axis. One of height 0 has only its caption.
type paneLayout struct {
	scene.Shown
	height float64
	values scale.Scale
	ticks  []scale.Tick
}

// LayOut fits a view, without its title, to a width. It is higher than maxHeight
// only if its panes would be too low to read. It fails if the view's times are no
// range. The painter needs no sheet.
func LayOut(p paint.Painter, v View, width, maxHeight float64) (Layout, error) {
	if !(v.FromSec < v.ToSec && v.ToSec-v.FromSec < 1e12) {
		return Layout{}, fmt.Errorf("there is nothing to draw from %g to %g s", v.FromSec, v.ToSec)
	}
	var weights float64
	for _, pane := range v.Panes {
		weights += paneWeight(pane)
	}
	roomEm := maxHeight/p.Em - timeAxisEm - captionEm*float64(len(v.Panes)) - eventRows*eventRowEm
	wantedEm := max(traceEm, min(2*traceEm, fewPanesEm/weights))
	heightPerWeight := p.Em * min(wantedEm, roomEm/weights)

	var l Layout
	gutter := 2 * p.Em
	for _, shown := range v.Panes {
		pane := layOutPane(p, shown, v, heightPerWeight)
		l.panes = append(l.panes, pane)
		l.height += captionEm*p.Em + pane.height
		gutter = max(gutter, p.WidestLabel(pane.ticks)+0.5*p.Em)
	}
	l.time = scale.Scale{Low: v.FromSec, High: v.ToSec, Start: min(gutter, width/4), End: width}
	l.events = layOutEvents(p, v.Events, l.time)
	l.height += l.events.height + timeAxisEm*p.Em
	return l, nil
}

// Height returns the height of all that Draw draws.
func (l Layout) Height() float64 { return l.height }

// paneWeight returns a pane's share of the height, which is 0 if it has nothing to draw.
func paneWeight(pane scene.Shown) float64 {
	const maxWeight = 100
	switch {
	case len(pane.Layers) == 0 && pane.Spectra == nil:
		return 0
	case pane.Setting.Weight > 0:
		return min(pane.Setting.Weight, maxWeight)
	}
	return 1
}

func layOutPane(p paint.Painter, shown scene.Shown, v View, heightPerWeight float64) paneLayout {
	pane := paneLayout{Shown: shown}
	if weight := paneWeight(shown); weight > 0 {
		pane.height = max(minPaneEm*p.Em, weight*heightPerWeight)
	}
	margin := 0.05
	if slices.ContainsFunc(shown.Layers, func(l figure.Layer) bool { return l.Kind == figure.Marks }) {
		margin = 0.1 // the marks stand at the foot
	}
	values := paneExtent(shown.Pane, v.FromSec, v.ToSec)
	pane.values = values.Scale(shown.Low, shown.High, margin)
	pane.values.Start = pane.height
	if !values.Found && shown.Low == shown.High {
		return pane
	}
	// The ticks are round in the unit that is shown, which for spectra may be Hz in place of /min.
	perShownUnit := 1.0
	if shown.Spectra != nil && shown.Setting.Hz {
		pane.Unit = "Hz"
		perShownUnit = 60
	}
	labelled := pane.values
	labelled.Low /= perShownUnit
	labelled.High /= perShownUnit
	for _, t := range labelled.Ticks(max(1.4*p.Em, pane.height/6)) {
		t.Value *= perShownUnit
		pane.ticks = append(pane.ticks, t)
	}
	return pane
}

// paneExtent returns the range of all that a pane draws between two times.
func paneExtent(pane figure.Pane, fromSec, toSec float64) scale.Extent {
	var values scale.Extent
	for _, layer := range pane.Layers {
		switch layer.Kind {
		case figure.Line, figure.Dots:
			values.Add(withNeighbours(layer.Signal, fromSec, toSec).Samples...)
		case figure.Bars:
			_, heights := timesWithin(layer, fromSec, toSec)
			values.Add(0)
			values.Add(heights...)
		case figure.Level:
			values.Add(layer.Low)
		case figure.Band:
			values.Add(layer.Low, layer.High)
		}
	}
	return values
}

// Draw draws the view with its top left corner at a point. It fails only if ctx is cancelled.
func (l Layout) Draw(ctx context.Context, p paint.Painter, corner sheet.Point) error {
	time := l.time
	time.Start += corner.X
	time.End += corner.X
	ticks := timeTicks(p, time)
	l.events.drawLabels(p, time, corner.Y)
	y := corner.Y + l.events.height
	for _, pane := range l.panes {
		f := paneFrame{Painter: p, paneLayout: pane, time: time}
		f.drawCaption(y + 0.95*p.Em)
		y += captionEm * p.Em
		if pane.height == 0 {
			continue
		}
		f.area = sheet.Box{Left: time.Start, Top: y, Right: time.End, Bottom: y + pane.height}
		f.values.Start, f.values.End = f.area.Bottom, f.area.Top
		if err := f.draw(ctx, ticks); err != nil {
			return err
		}
		l.events.drawLines(f)
		y = f.area.Bottom
	}
	drawTimeAxis(p, time, ticks, sheet.At(corner.X, y))
	return ctx.Err()
}

// timeTicks returns round times, far enough apart for their labels.
func timeTicks(p paint.Painter, time scale.Scale) []scale.Tick {
	lengthSec := time.High - time.Low
	labelWidth := func(sec float64) float64 { return p.Small(figure.Muted).Width(scale.ClockText(sec, lengthSec/20)) }
	apart := max(labelWidth(time.Low), labelWidth(time.High)) + 1.6*p.Em
	return time.ClockTicks(lengthSec * apart / time.Length())
}

// drawTimeAxis draws the ticks and the axis's name below and to the right of corner.
func drawTimeAxis(p paint.Painter, time scale.Scale, ticks []scale.Tick, corner sheet.Point) {
	y := corner.Y
	numbers := p.NewLabelRow(y+p.Em, corner.X, time.End)
	for _, t := range ticks {
		x := time.Place(t.Value)
		p.Down(p.Hairline(1), x, y, y+0.3*p.Em)
		numbers.Write(x, t.Text)
	}
	name := "time (m:ss)"
	if max(-time.Low, time.High) >= axis.HourSec {
		name = "time (h:mm:ss)"
	}
	p.Text(p.Plain(figure.Muted), sheet.At((time.Start+time.End)/2, y+2.3*p.Em), sheet.Centre, name)
}
