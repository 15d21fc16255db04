package report

import (
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/report/sheet"
	"github.com/roscope/roscope/app/internal/scene"
	"github.com/roscope/roscope/dsp/signal"
)

// View is panes on one time axis, as the window shows them.
type View struct {
	Title          string
	Origin         signal.Origin
	Panes          []scene.Shown
	Events         []signal.Event
	FromSec, ToSec float64
}

// WholeView returns some panes of a case from its start to its end, with its events.
func WholeView(c *cases.Case, panes []scene.Shown) View {
	fromSec, toSec := c.Span()
	if toSec == fromSec {
		toSec++
	}
	return View{c.Title(), c.Origin(), panes, c.PlainEvents(), fromSec, toSec}
}

// The sizes of a view, in em.
const (
	titleEm     = 2
	captionEm   = 1.7
	timeAxisEm  = 2.9
	traceEm     = 6 // the height of a pane of weight 1, while there is room
	leastPaneEm = 1.4
)

// WriteView writes a view on white, 180 mm wide and, unless it has very many panes, at most 230 mm high.
func WriteView(ctx context.Context, w io.Writer, format Format, v View) error {
	const width, mostHeight, margin = 180 * pointsPerMM, 230 * pointsPerMM, printTextSize / 2
	top := margin + titleEm*printTextSize
	laid, err := layOutView(onPaper(nil), v, width-2*margin, mostHeight-top-margin)
	if err != nil {
		return err
	}
	return format.Write(w, v.Title, width, top+laid.height+margin, func(s *sheet.Sheet) error {
		p, y := onPaper(s), margin+0.7*printTextSize
		room := width - 2*margin - p.originMark(v.Origin, at(width-margin, y)) - p.em
		p.Text(p.strong(figure.Ink), at(margin, y), sheet.Left, p.strong(figure.Ink).Fit(v.Title, room))
		return laid.draw(ctx, p, at(margin, top))
	})
}

// viewLayout holds the places of a view's parts, from its own top left corner.
type viewLayout struct {
	View
	width, height float64
	time          scale
	events        eventStrip
	panes         []paneLayout
}

type paneLayout struct {
	scene.Shown
	height float64
	values scale
	ticks  []tick
}

func layOutView(p painter, v View, width, mostHeight float64) (viewLayout, error) {
	l := viewLayout{View: v, width: width, time: scale{low: v.FromSec, high: v.ToSec}}
	if !(v.FromSec < v.ToSec && v.ToSec-v.FromSec < 1e12) {
		return l, fmt.Errorf("there is nothing to draw from %g to %g s", v.FromSec, v.ToSec)
	}
	var weights float64
	for _, pane := range v.Panes {
		weights += paneWeight(pane)
	}
	const roomyEm = 28 // few panes are drawn higher
	room := mostHeight/p.em - timeAxisEm - captionEm*float64(len(v.Panes)) - eventRows*eventRowEm
	unit := p.em * min(max(traceEm, min(2*traceEm, roomyEm/weights)), room/weights)
	gutter := 2 * p.em
	for _, shown := range v.Panes {
		pane := layOutPane(p, shown, v, unit)
		l.panes, gutter = append(l.panes, pane), max(gutter, p.widest(pane.ticks)+0.5*p.em)
		l.height += captionEm*p.em + pane.height
	}
	l.time.start, l.time.end = min(gutter, width/4), width
	l.events = layOutEvents(p, v.Events, l.time)
	l.height += l.events.height + timeAxisEm*p.em
	return l, nil
}

func paneWeight(pane scene.Shown) float64 {
	if len(pane.Layers) == 0 && pane.Spectra == nil {
		return 0
	} else if !(pane.Setting.Weight > 0) {
		return 1
	}
	return min(pane.Setting.Weight, 100)
}

func layOutPane(p painter, shown scene.Shown, v View, unit float64) paneLayout {
	pane := paneLayout{Shown: shown}
	if weight := paneWeight(shown); weight > 0 {
		pane.height = max(leastPaneEm*p.em, weight*unit)
	}
	values := paneExtent(shown.Pane, v.FromSec, v.ToSec)
	pane.values = values.scale(shown.Low, shown.High, 0.05)
	if slices.ContainsFunc(shown.Layers, func(l figure.Layer) bool { return l.Kind == figure.Marks }) {
		pane.values = values.scale(shown.Low, shown.High, 0.1)
	}
	pane.values.start = pane.height
	if !values.some && shown.Low == shown.High {
		return pane
	}
	numbers, perUnit := pane.values, 1.0
	if shown.Spectra != nil && shown.Setting.Hz {
		pane.Unit, perUnit = "Hz", 60
	}
	numbers.low, numbers.high = numbers.low/perUnit, numbers.high/perUnit
	for _, t := range numbers.ticks(max(1.4*p.em, pane.height/6)) {
		pane.ticks = append(pane.ticks, tick{t.value * perUnit, t.text})
	}
	return pane
}

// paneExtent returns the range of all that a pane draws between two times.
func paneExtent(pane figure.Pane, fromSec, toSec float64) extent {
	var values extent
	for _, layer := range pane.Layers {
		switch layer.Kind {
		case figure.Line, figure.Dots:
			values.add(withNeighbours(layer.Signal, fromSec, toSec).Samples...)
		case figure.Bars:
			_, heights := timesWithin(layer, fromSec, toSec)
			values.add(0)
			values.add(heights...)
		case figure.Level:
			values.add(layer.Low)
		case figure.Band:
			values.add(layer.Low, layer.High)
		}
	}
	return values
}

func (l viewLayout) draw(ctx context.Context, p painter, corner sheet.Point) error {
	time, y := l.time, corner.Y+l.events.height
	time.start, time.end = time.start+corner.X, time.end+corner.X
	ticks, unit := timeTicks(p, time)
	l.events.drawLabels(p, time, corner.Y)
	for _, pane := range l.panes {
		f := paneFrame{painter: p, paneLayout: pane, time: time}
		f.drawCaption(y + 0.95*p.em)
		y += captionEm * p.em
		f.area = sheet.Box{Left: time.start, Top: y, Right: time.end, Bottom: y + pane.height}
		f.values.start, f.values.end = f.area.Bottom, f.area.Top
		if y += pane.height; pane.height > 0 {
			if err := f.draw(ctx, ticks); err != nil {
				return err
			}
			l.events.drawLines(f)
		}
	}
	numbers := numberRow{painter: p, y: y + p.em, left: corner.X, right: time.end}
	for _, t := range ticks {
		p.Down(p.hairline(1), time.place(t.value), y, y+0.3*p.em)
		numbers.write(time.place(t.value), t.text)
	}
	p.Text(p.plain(figure.Muted), at((time.start+time.end)/2, y+2.3*p.em), sheet.Centre, "time ("+unit+")")
	return ctx.Err()
}
