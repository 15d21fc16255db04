package view

import (
	"slices"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/report/paint"
	"github.com/roscope/roscope/app/internal/report/scale"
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
	// text is the name as it is written, or "" if there is no room for it.
	text string
	// row counts from the pointer up. A stem leads down from the name to the pointer.
	row int
	// toLeft puts the name left of its stem.
	toLeft  bool
	hasLine bool
}

// layOutEvents places the events that are in view. Those with a known label, such as shock, are given room first.
func layOutEvents(p paint.Painter, events []signal.Event, time scale.Scale) eventStrip {
	var known, others []placedEvent
	// From the right, so that each name can go over those after it.
	for _, e := range slices.Backward(events) {
		if !(e.TimeSec <= time.High && e.TimeSec+e.DurationSec >= time.Low) {
			continue
		}
		placed := placedEvent{Event: e, hue: figure.EventHue(e.Label)}
		if figure.HasMeaning(e.Label) {
			known = append(known, placed)
		} else {
			others = append(others, placed)
		}
	}
	strip := eventStrip{events: slices.Concat(known, others)}
	maxLines := int(time.Length() / (2 * p.Em))
	var taken [eventRows][]sheet.Box
	for i := range strip.events {
		e := &strip.events[i]
		e.hasLine = len(strip.events) <= maxLines || i < len(known) && len(known) <= 2*maxLines
		if e.hasLine {
			e.placeName(p, time, taken[:])
		} else {
			e.placeName(p, time, taken[:1])
		}
		strip.height = max(strip.height, (float64(e.row)+1.4)*eventRowEm*p.Em)
	}
	return strip
}

// placeName gives the name the lowest row in which it is free and its stem crosses
// no other name, trying the right side first. It adds both to taken, which has the boxes of each row.
func (e *placedEvent) placeName(p paint.Painter, time scale.Scale, taken [][]sheet.Box) {
	text := figure.EventLabel(e.Event)
	if e.Rater != "" {
		text += " · " + e.Rater
	}
	face := p.Small(e.hue)
	text = face.Fit(text, time.Length()/4)
	width := face.Width(text) + 0.7*p.Em
	x := time.ClampedPlace(e.TimeSec)
	stem := sheet.Around(sheet.At(x, 0), 0.15*p.Em, 1)
	// A stem may run along another, but not through a name.
	blocksStem := func(b sheet.Box) bool { return b.Width() > 2*stem.Width() && b.Overlaps(stem) }
	for _, side := range [...]float64{1, -1} {
		box := sheet.Around(sheet.At(x+side*(width/2+0.1*p.Em), 0), width, 1)
		if !(box.Left >= time.Start && box.Right <= time.End) {
			continue
		}
		for row := 0; row < len(taken) && !slices.ContainsFunc(taken[row], blocksStem); row++ {
			if box.OverlapsAny(taken[row]) {
				continue
			}
			e.text = text
			e.row = row
			e.toLeft = side < 0
			taken[row] = append(taken[row], box)
			for below := range row + 1 {
				taken[below] = append(taken[below], stem)
			}
			return
		}
	}
}

// drawLabels draws the pointers and names from the height top down, the known labels over the others.
func (s eventStrip) drawLabels(p paint.Painter, time scale.Scale, top float64) {
	foot := top + s.height
	size := 0.25 * p.Em
	hasPointer := map[int]bool{} // by grain
	for _, e := range slices.Backward(s.events) {
		x := time.ClampedPlace(e.TimeSec)
		grain := int(x / p.Grain())
		if (e.hasLine || !hasPointer[grain]) && e.TimeSec >= time.Low {
			hasPointer[grain] = true
			pointer := []sheet.Point{sheet.At(x-size, foot-1.6*size), sheet.At(x+size, foot-1.6*size), sheet.At(x, foot)}
			p.Polygons(p.Colour(e.hue), pointer)
		}
		if e.text == "" {
			continue
		}
		y := foot - (float64(e.row)+0.85)*eventRowEm*p.Em
		p.Down(p.Pen(e.hue, 0.05), x, y-0.35*p.Em, foot-size)
		if e.toLeft {
			p.Text(p.Small(e.hue), sheet.At(x-size, y), sheet.Right, e.text)
		} else {
			p.Text(p.Small(e.hue), sheet.At(x+size, y), sheet.Left, e.text)
		}
	}
}

// drawLines shades the intervals in a pane and draws a dashed line at each edge.
func (s eventStrip) drawLines(f paneFrame) {
	for _, e := range s.events {
		if !e.hasLine {
			continue
		}
		edgesSec := []float64{e.TimeSec}
		if e.DurationSec > 0 {
			edgesSec = append(edgesSec, e.TimeSec+e.DurationSec)
			shade := f.area
			shade.Left, shade.Right = f.time.ClampedPlace(edgesSec[0]), f.time.ClampedPlace(edgesSec[1])
			f.Boxes(sheet.Tint(f.Colour(e.hue), 0.1), shade)
		}
		pen := f.Pen(e.hue, 0.065, 0.35, 0.25)
		pen.Colour = e.hue.On(f.Spectra != nil)
		for _, sec := range edgesSec {
			if f.time.Shows(sec) {
				f.Down(pen, f.time.Place(sec), f.area.Top, f.area.Bottom)
			}
		}
	}
}
