package view

import (
	"cmp"
	"slices"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/report/paint"
	"github.com/roscope/roscope/app/internal/report/scale"
	"github.com/roscope/roscope/app/internal/report/sheet"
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
	Event
	hue figure.Hue
	// text is the name as it is written, or "" if there is no room for it.
	text string
	// row counts from the pointer up. A stem leads down from the name to the pointer.
	row int
	// toLeft puts the name left of its stem.
	toLeft  bool
	hasLine bool
}

// layOutEvents places the events that are in view. Shocks and marks are placed together, since a shock's
// name that stood first would bar the stem of a mark just after it. Only if a shock then has no name do shocks go first.
func layOutEvents(p paint.Painter, events []Event, time scale.Scale) eventStrip {
	strip := placeByRank(p, events, time, cases.Marked)
	if slices.ContainsFunc(strip.events, func(e placedEvent) bool { return e.Rank == cases.Shock && e.text == "" }) {
		return placeByRank(p, events, time, cases.Shock)
	}
	return strip
}

// placeByRank gives room first to the events of a higher rank, of which those from top up count as one.
// A rank has lines if they are few enough together with those of the ranks above it.
func placeByRank(p paint.Painter, events []Event, time scale.Scale, top cases.Rank) eventStrip {
	var (
		strip eventStrip
		// atOrAbove counts, for each rank, the events of that rank or a higher one.
		atOrAbove [cases.Shock + 1]int
	)
	// From the right, so that each name can go over those after it.
	for _, e := range slices.Backward(events) {
		if e.TimeSec <= time.High && e.TimeSec+e.DurationSec >= time.Low {
			strip.events = append(strip.events, placedEvent{Event: e, hue: figure.EventHue(e.Label)})
			for rank := range e.Rank + 1 {
				atOrAbove[rank]++
			}
		}
	}
	slices.SortStableFunc(strip.events, func(a, b placedEvent) int { return cmp.Compare(min(b.Rank, top), min(a.Rank, top)) })
	maxLines := int(time.Length() / (2 * p.Em))
	var taken [eventRows][]sheet.Box
	for i := range strip.events {
		e := &strip.events[i]
		e.hasLine = atOrAbove[e.Rank] <= maxLines || e.Rank > cases.Chatter && atOrAbove[e.Rank] <= 2*maxLines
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
	face := p.Small(e.hue)
	text := face.Fit(figure.EventText(e.Event.Event), max(time.Length()/4, 10*p.Em))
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

// drawLabels draws the pointers and names from the height top down, the higher ranks over the lower.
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
