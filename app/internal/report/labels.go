package report

import (
	"math"
	"slices"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/report/sheet"
)

// labeller puts each label, in the order given, where it hides least. A label
// never touches another or leaves the area: one that has no place is left out.
type labeller struct {
	painter
	area   sheet.Box
	labels []label
	// ink holds, for each small square of the area, how much hiding it costs.
	ink           []uint8
	columns, rows int
}

type label struct {
	text string
	face sheet.Type
	// places are the boxes that it may take, the best first.
	places []sheet.Box
	// leader, if not nil, is the point to which a line leads from a place that is not next to it.
	leader *sheet.Point
}

const (
	squareEm   = 0.25
	lineCost   = 2
	markerCost = 12
	mostLabels = 200
)

func newLabeller(p painter, area sheet.Box) *labeller {
	l := &labeller{painter: p, area: area}
	l.columns, l.rows = int(area.Width()/(squareEm*p.em))+1, int(area.Height()/(squareEm*p.em))+1
	l.ink = make([]uint8, l.columns*l.rows)
	return l
}

func (l *labeller) square(x, y float64) (column, row int) {
	side := squareEm * l.em
	return max(0, min(l.columns-1, int((x-l.area.Left)/side))), max(0, min(l.rows-1, int((y-l.area.Top)/side)))
}

// under calls visit for the ink of each square under a box.
func (l *labeller) under(box sheet.Box, visit func(ink *uint8)) {
	left, top := l.square(box.Left, box.Top)
	right, bottom := l.square(box.Right, box.Bottom)
	for row := top; row <= bottom; row++ {
		for column := left; column <= right; column++ {
			visit(&l.ink[row*l.columns+column])
		}
	}
}

func (l *labeller) avoidMarker(p sheet.Point) {
	size := markerRadiusEm * l.em
	l.under(sheet.Around(p, size, size), func(ink *uint8) { *ink = markerCost })
}

func (l *labeller) avoidLine(line []sheet.Point) {
	for i := 1; i < len(line); i++ {
		from, dx, dy := line[i-1], line[i].X-line[i-1].X, line[i].Y-line[i-1].Y
		steps := math.Ceil(max(math.Abs(dx), math.Abs(dy))/(squareEm*l.em)) + 1
		for step := 0.0; step <= steps; step++ {
			column, row := l.square(from.X+dx*step/steps, from.Y+dy*step/steps)
			l.ink[row*l.columns+column] = max(l.ink[row*l.columns+column], lineCost)
		}
	}
}

// add takes a function that gives the centres of the places for a label of a size.
func (l *labeller) add(text string, hue figure.Hue, leader *sheet.Point, centres func(width, height float64) []sheet.Point) {
	if text == "" || len(l.labels) == mostLabels {
		return
	}
	face := l.small(hue)
	next := label{text: face.Fit(text, l.area.Width()-l.em), face: face, leader: leader}
	width, height := face.Width(next.text)+0.3*l.em, 1.05*l.em
	for _, c := range centres(width, height) {
		c.X = max(l.area.Left+width/2, min(l.area.Right-width/2, c.X))
		if box := sheet.Around(c, width, height); box.Top >= l.area.Top-0.5*l.em && box.Bottom <= l.area.Bottom {
			next.places = append(next.places, box)
		}
	}
	l.labels = append(l.labels, next)
}

func (l *labeller) addPoint(p sheet.Point, text string, hue figure.Hue) {
	l.add(text, hue, &p, func(width, height float64) []sheet.Point {
		var centres []sheet.Point
		for _, gapEm := range [...]float64{0.4, 1.1, 2.1} {
			dx, dy := width/2+gapEm*l.em, height/2+gapEm*l.em
			for _, side := range [...][2]float64{{0, -1}, {1, 0}, {-1, 0}, {0.85, -0.85}, {-0.85, -0.85}, {0, 1}, {0.85, 0.85}, {-0.85, 0.85}} {
				centres = append(centres, at(p.X+side[0]*dx, p.Y+side[1]*dy))
			}
		}
		return centres
	})
}

func (l *labeller) addLevel(y float64, text string, hue figure.Hue) {
	l.avoidLine([]sheet.Point{at(l.area.Left, y), at(l.area.Right, y)})
	l.add(text, hue, nil, func(_, height float64) []sheet.Point {
		var centres []sheet.Point
		for _, share := range [...]float64{1, 0, 0.75, 0.25, 0.5} {
			x, dy := l.area.Left+share*l.area.Width(), height/2+0.15*l.em
			centres = append(centres, at(x, y-dy), at(x, y+dy))
		}
		return centres
	})
}

func (l *labeller) addRule(x float64, text string, hue figure.Hue) {
	l.avoidLine([]sheet.Point{at(x, l.area.Top), at(x, l.area.Bottom)})
	l.add(text, hue, nil, func(width, height float64) []sheet.Point {
		var centres []sheet.Point
		for row := range 5 {
			y, dx := l.area.Top+(float64(row)+0.5)*1.1*height, width/2+0.3*l.em
			centres = append(centres, at(x+dx, y), at(x-dx, y))
		}
		return centres
	})
}

func overlapsAny(box sheet.Box, others []sheet.Box) bool {
	return slices.ContainsFunc(others, box.Overlaps)
}

// draw writes the labels, each on a patch of the background if it hides something or if backed is set.
func (l *labeller) draw(backed bool) {
	var taken []sheet.Box
	for _, next := range l.labels {
		box, hides, found := l.bestPlace(next, taken)
		if !found {
			continue
		}
		if taken = append(taken, box); hides || backed {
			l.Boxes(sheet.Tint(l.background, 0.8), box)
		}
		if p := next.leader; p != nil && !box.Inset(-0.8*l.em).Holds(*p) {
			edge := at(max(box.Left, min(box.Right, p.X)), max(box.Top, min(box.Bottom, p.Y)))
			l.Lines(l.hairline(1), []sheet.Point{edge, *p})
		}
		l.Text(next.face, box.Centre(), sheet.Centre, next.text)
	}
}

func (l *labeller) bestPlace(next label, taken []sheet.Box) (best sheet.Box, hides, found bool) {
	least := math.MaxInt
	for rank, box := range next.places {
		hidden := 0
		l.under(box.Inset(0.15*l.em), func(ink *uint8) { hidden += int(*ink) })
		if cost := hidden + rank; cost < least && !overlapsAny(box, taken) {
			least, best, hides, found = cost, box, hidden > 0, true
		}
	}
	return best, hides, found
}
