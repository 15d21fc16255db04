package sheet

import (
	"math"
	"slices"
)

// Point is a place on a sheet. Y grows downwards.
type Point struct{ X, Y float64 }

// At returns the point x, y.
func At(x, y float64) Point { return Point{x, y} }

// Box is an upright rectangle.
type Box struct{ Left, Top, Right, Bottom float64 }

// Width returns the distance from left to right.
func (b Box) Width() float64 { return b.Right - b.Left }

// Height returns the distance from top to bottom.
func (b Box) Height() float64 { return b.Bottom - b.Top }

// Centre returns the middle of the box.
func (b Box) Centre() Point { return Point{(b.Left + b.Right) / 2, (b.Top + b.Bottom) / 2} }

// Inset returns the box less a margin on each side.
func (b Box) Inset(margin float64) Box {
	return Box{b.Left + margin, b.Top + margin, b.Right - margin, b.Bottom - margin}
}

// Holds reports whether p is in the box or on its edge.
func (b Box) Holds(p Point) bool {
	return p.X >= b.Left && p.X <= b.Right && p.Y >= b.Top && p.Y <= b.Bottom
}

// Overlaps reports whether two boxes share some area.
func (b Box) Overlaps(other Box) bool {
	return b.Left < other.Right && other.Left < b.Right && b.Top < other.Bottom && other.Top < b.Bottom
}

// OverlapsAny reports whether the box shares some area with one of others.
func (b Box) OverlapsAny(others []Box) bool { return slices.ContainsFunc(others, b.Overlaps) }

// EdgeTolerance is how far outside a box rounding may leave a point that belongs on its edge.
const EdgeTolerance = 0.01

// Distinct returns the points that lie in the box, give or take EdgeTolerance.
// Of those in one square of a grid with that spacing, only the first stays.
func (b Box) Distinct(points []Point, spacing float64) []Point {
	var kept []Point
	visible := b.Inset(-EdgeTolerance)
	seen := map[Point]bool{}
	for _, p := range points {
		square := Point{math.Round(p.X / spacing), math.Round(p.Y / spacing)}
		if visible.Holds(p) && !seen[square] {
			seen[square] = true
			kept = append(kept, p)
		}
	}
	return kept
}

// Around returns the box of that size with p at its centre.
func Around(p Point, width, height float64) Box {
	return Box{p.X - width/2, p.Y - height/2, p.X + width/2, p.Y + height/2}
}

// Clip returns the parts of a line that lie in the box. A point with a NaN breaks the line.
func (b Box) Clip(line []Point) [][]Point {
	var parts [][]Point
	joined := false // whether the last part ends at the point before p
	for i, p := range line {
		if i > 0 {
			if from, to, visible := b.clipSegment(line[i-1], p); visible {
				if !joined {
					parts = append(parts, []Point{from})
				}
				parts[len(parts)-1] = append(parts[len(parts)-1], to)
				joined = to == p
				continue
			}
		}
		joined = b.Holds(p)
		if joined {
			parts = append(parts, []Point{p})
		}
	}
	return parts
}

// clipSegment returns the part in the box of the segment from p to q, by the algorithm of Liang and Barsky.
func (b Box) clipSegment(p, q Point) (from, to Point, visible bool) {
	dx, dy := q.X-p.X, q.Y-p.Y
	enter, leave := 0.0, 1.0
	for _, edge := range [...]struct{ approach, room float64 }{
		{-dx, p.X - b.Left}, {dx, b.Right - p.X}, {-dy, p.Y - b.Top}, {dy, b.Bottom - p.Y},
	} {
		switch {
		case edge.approach < 0:
			enter = max(enter, edge.room/edge.approach)
		case edge.approach > 0:
			leave = min(leave, edge.room/edge.approach)
		case math.IsNaN(edge.approach) || edge.room < 0:
			return p, q, false
		}
	}
	if leave < 1 {
		q = Point{p.X + leave*dx, p.Y + leave*dy}
	}
	return Point{p.X + enter*dx, p.Y + enter*dy}, q, enter <= leave
}

// Thin drops the points of a line that cannot be seen: of those that follow one
// another within a column of that width, only the first, the highest, the lowest
// and the last stay. It works in place.
func Thin(line []Point, width float64) []Point {
	kept := line[:0]
	for start := 0; start < len(line); {
		end, top, bottom := start+1, start, start
		for ; end < len(line) && math.Floor(line[end].X/width) == math.Floor(line[start].X/width); end++ {
			if line[end].Y < line[top].Y {
				top = end
			} else if line[end].Y > line[bottom].Y {
				bottom = end
			}
		}
		last := -1
		for _, i := range [...]int{start, min(top, bottom), max(top, bottom), end - 1} {
			if i > last {
				kept = append(kept, line[i])
				last = i
			}
		}
		start = end
	}
	return kept
}
