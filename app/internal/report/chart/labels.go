package chart

import (
	"math"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/report/paint"
	"github.com/roscope/roscope/app/internal/report/sheet"
)

// labeller puts each label, in the order given, where it hides least. A label
// never touches another or leaves the area: one that has no place is left out.
type labeller struct {
	paint.Painter
	area   sheet.Box
	labels []label
	// costs holds, row by row, what it costs to hide each small square of the area.
	costs         []uint8
	columns, rows int
}

type label struct {
	text string
	face sheet.Type
	// places are the boxes that it may take, the best first.
	places []sheet.Box
	// target, if not nil, is the labelled point. A line leads to it from a place that is not next to it.
	target *sheet.Point
}

const (
	squareEm   = 0.25
	lineCost   = 2
	markerCost = 12
	maxLabels  = 200
)

func newLabeller(p paint.Painter, area sheet.Box) *labeller {
	side := squareEm * p.Em
	columns, rows := int(area.Width()/side)+1, int(area.Height()/side)+1
	return &labeller{Painter: p, area: area, costs: make([]uint8, columns*rows), columns: columns, rows: rows}
}

// square returns the square that holds a point, or the nearest one.
func (l *labeller) square(x, y float64) (column, row int) {
	side := squareEm * l.Em
	column = max(0, min(l.columns-1, int((x-l.area.Left)/side)))
	row = max(0, min(l.rows-1, int((y-l.area.Top)/side)))
	return column, row
}

// visitCosts calls visit for each square under a box.
func (l *labeller) visitCosts(box sheet.Box, visit func(cost *uint8)) {
	left, top := l.square(box.Left, box.Top)
	right, bottom := l.square(box.Right, box.Bottom)
	for row := top; row <= bottom; row++ {
		for column := left; column <= right; column++ {
			visit(&l.costs[row*l.columns+column])
		}
	}
}

func (l *labeller) avoidMarker(p sheet.Point) {
	size := markerRadiusEm * l.Em
	l.visitCosts(sheet.Around(p, size, size), func(cost *uint8) { *cost = markerCost })
}

func (l *labeller) avoidLine(line []sheet.Point) {
	for i := 1; i < len(line); i++ {
		from := line[i-1]
		dx, dy := line[i].X-from.X, line[i].Y-from.Y
		steps := math.Ceil(max(math.Abs(dx), math.Abs(dy))/(squareEm*l.Em)) + 1
		for step := 0.0; step <= steps; step++ {
			column, row := l.square(from.X+dx*step/steps, from.Y+dy*step/steps)
			cost := &l.costs[row*l.columns+column]
			*cost = max(*cost, lineCost)
		}
	}
}

// add queues a label, unless its text is empty. The function centres returns
// where a label of a size may go, the best place first.
func (l *labeller) add(text string, hue figure.Hue, target *sheet.Point, centres func(width, height float64) []sheet.Point) {
	if text == "" || len(l.labels) == maxLabels {
		return
	}
	face := l.Small(hue)
	next := label{text: face.Fit(text, l.area.Width()-l.Em), face: face, target: target}
	width, height := face.Width(next.text)+0.3*l.Em, 1.05*l.Em
	for _, centre := range centres(width, height) {
		centre.X = max(l.area.Left+width/2, min(l.area.Right-width/2, centre.X))
		box := sheet.Around(centre, width, height)
		if box.Top >= l.area.Top-0.5*l.Em && box.Bottom <= l.area.Bottom {
			next.places = append(next.places, box)
		}
	}
	l.labels = append(l.labels, next)
}

// directions are those in which a point's label is tried: above, beside, and last below.
var directions = [...]sheet.Point{
	{Y: -1}, {X: 1}, {X: -1}, {X: 0.85, Y: -0.85}, {X: -0.85, Y: -0.85},
	{Y: 1}, {X: 0.85, Y: 0.85}, {X: -0.85, Y: 0.85},
}

// addPoint queues a label that goes around a point, as near as it can.
func (l *labeller) addPoint(p sheet.Point, text string, hue figure.Hue) {
	l.add(text, hue, &p, func(width, height float64) []sheet.Point {
		var centres []sheet.Point
		for _, gapEm := range [...]float64{0.4, 1.1, 2.1} {
			dx, dy := width/2+gapEm*l.Em, height/2+gapEm*l.Em
			for _, direction := range directions {
				centres = append(centres, sheet.At(p.X+direction.X*dx, p.Y+direction.Y*dy))
			}
		}
		return centres
	})
}

// addLevel queues a label that goes over or under a horizontal line, best at its right end.
func (l *labeller) addLevel(y float64, text string, hue figure.Hue) {
	l.avoidLine([]sheet.Point{sheet.At(l.area.Left, y), sheet.At(l.area.Right, y)})
	l.add(text, hue, nil, func(_, height float64) []sheet.Point {
		dy := height/2 + 0.15*l.Em
		var centres []sheet.Point
		for _, share := range [...]float64{1, 0, 0.75, 0.25, 0.5} {
			x := l.area.Left + share*l.area.Width()
			centres = append(centres, sheet.At(x, y-dy), sheet.At(x, y+dy))
		}
		return centres
	})
}

// addRule queues a label that goes beside a vertical line, best at its top.
func (l *labeller) addRule(x float64, text string, hue figure.Hue) {
	l.avoidLine([]sheet.Point{sheet.At(x, l.area.Top), sheet.At(x, l.area.Bottom)})
	l.add(text, hue, nil, func(width, height float64) []sheet.Point {
		dx := width/2 + 0.3*l.Em
		var centres []sheet.Point
		for row := range 5 {
			y := l.area.Top + (float64(row)+0.5)*1.1*height
			centres = append(centres, sheet.At(x+dx, y), sheet.At(x-dx, y))
		}
		return centres
	})
}

// draw writes the labels. One that hides something lies on a patch of the background, and with patchAll each does.
func (l *labeller) draw(patchAll bool) {
	var taken []sheet.Box
	for _, next := range l.labels {
		box, hides, found := l.bestPlace(next, taken)
		if !found {
			continue
		}
		taken = append(taken, box)
		if hides || patchAll {
			l.Boxes(sheet.Tint(l.Background, 0.8), box)
		}
		if p := next.target; p != nil && !box.Inset(-0.8*l.Em).Holds(*p) {
			edge := sheet.At(max(box.Left, min(box.Right, p.X)), max(box.Top, min(box.Bottom, p.Y)))
			l.Lines(l.Hairline(1), []sheet.Point{edge, *p})
		}
		l.Text(next.face, box.Centre(), sheet.Centre, next.text)
	}
}

// bestPlace returns the free place with the least sum of its rank and the cost of what it hides.
func (l *labeller) bestPlace(next label, taken []sheet.Box) (best sheet.Box, hides, found bool) {
	least := math.MaxInt
	for rank, box := range next.places {
		hidden := 0
		l.visitCosts(box.Inset(0.15*l.Em), func(cost *uint8) { hidden += int(*cost) })
		if hidden+rank < least && !box.OverlapsAny(taken) {
			least = hidden + rank
			best = box
			hides = hidden > 0
		}
	}
	return best, hides, least < math.MaxInt
}
