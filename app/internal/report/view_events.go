package report

import (
	"slices"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/report/sheet"
	"github.com/roscope/roscope/dsp/signal"
)

const (
	eventRows  = 4
	eventRowEm = 1.15
)

// eventStrip is the events of a view. Each has a pointer above the panes, and
// its name and a line through the panes as far as there is room.
type eventStrip struct {
	events []placedEvent
	height float64
}

type placedEvent struct {
	signal.Event
	hue figure.Hue
	// text is empty if there is no room for it.
	text          string
	row           int
	toLeft, lined bool
}

func layOutEvents(p painter, events []signal.Event, time scale) eventStrip {
	var known, others []placedEvent
	// From the right, so that each name can go over those after it.
	for _, e := range slices.Backward(events) {
		if !(e.TimeSec <= time.high && e.TimeSec+e.DurationSec >= time.low) {
			continue
		}
		// Those that have a meaning are given room before any other.
		if placed := (placedEvent{Event: e, hue: figure.EventHue(e.Label)}); figure.HasMeaning(e.Label) {
			known = append(known, placed)
		} else {
			others = append(others, placed)
		}
	}
	strip, mostLines := eventStrip{events: slices.Concat(known, others)}, int(time.length()/(2*p.em))
	var taken [eventRows][]sheet.Box
	for i := range strip.events {
		e := &strip.events[i]
		e.lined = len(strip.events) <= mostLines || i < len(known) && len(known) <= 2*mostLines
		if e.lined {
			e.place(p, time, taken[:])
		} else {
			e.place(p, time, taken[:1])
		}
		strip.height = max(strip.height, (float64(e.row)+1.4)*eventRowEm*p.em)
	}
	return strip
}

// place finds a row for the name. Its stem, which goes down to the pointer, crosses no other name.
func (e *placedEvent) place(p painter, time scale, taken [][]sheet.Box) {
	face, text := p.small(e.hue), e.Label
	if e.Rater != "" {
		text += " · " + e.Rater
	}
	text = face.Fit(text, time.length()/4)
	x, width := time.clamped(e.TimeSec), face.Width(text)+0.7*p.em
	stem := sheet.Around(at(x, 0), 0.15*p.em, 1)
	// A stem may run along another, but not through a name.
	crossed := func(b sheet.Box) bool { return b.Width() > 2*stem.Width() && b.Overlaps(stem) }
	for _, side := range [...]float64{1, -1} {
		box := sheet.Around(at(x+side*(width/2+0.1*p.em), 0), width, 1)
		for row := 0; row < len(taken) && box.Left >= time.start && box.Right <= time.end && !slices.ContainsFunc(taken[row], crossed); row++ {
			if overlapsAny(box, taken[row]) {
				continue
			}
			e.text, e.row, e.toLeft, taken[row] = text, row, side < 0, append(taken[row], box)
			for below := range row + 1 {
				taken[below] = append(taken[below], stem)
			}
			return
		}
	}
}

func (s eventStrip) drawLabels(p painter, time scale, top float64) {
	foot, size := top+s.height, 0.25*p.em
	drawn := map[int]bool{}
	for _, e := range slices.Backward(s.events) {
		x := time.clamped(e.TimeSec)
		if spot := int(x / p.Grain()); (e.lined || !drawn[spot]) && e.TimeSec >= time.low {
			drawn[spot] = true
			p.Polygons(p.colour(e.hue), []sheet.Point{at(x-size, foot-1.6*size), at(x+size, foot-1.6*size), at(x, foot)})
		}
		if e.text == "" {
			continue
		}
		y := foot - (float64(e.row)+0.85)*eventRowEm*p.em
		p.Down(p.pen(e.hue, 0.05), x, y-0.35*p.em, foot-size)
		if e.toLeft {
			p.Text(p.small(e.hue), at(x-size, y), sheet.Right, e.text)
		} else {
			p.Text(p.small(e.hue), at(x+size, y), sheet.Left, e.text)
		}
	}
}

// drawLines shades the intervals in a pane and draws a dashed line at each edge.
func (s eventStrip) drawLines(f paneFrame) {
	for _, e := range s.events {
		if !e.lined {
			continue
		}
		pen, edges := f.pen(e.hue, 0.065, 0.35, 0.25), []float64{e.TimeSec}
		if pen.Colour = e.hue.On(f.Spectra != nil); e.DurationSec > 0 {
			edges = append(edges, e.TimeSec+e.DurationSec)
			shade := sheet.Box{Left: f.time.clamped(edges[0]), Top: f.area.Top, Right: f.time.clamped(edges[1]), Bottom: f.area.Bottom}
			f.Boxes(sheet.Tint(f.colour(e.hue), 0.1), shade)
		}
		for _, sec := range edges {
			if f.time.shows(sec) {
				f.Down(pen, f.time.place(sec), f.area.Top, f.area.Bottom)
			}
		}
	}
}
