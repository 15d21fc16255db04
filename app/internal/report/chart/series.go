package chart

import (
	"math"
	"slices"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/report/paint"
	"github.com/roscope/roscope/app/internal/report/sheet"
)

const markerRadiusEm = 0.25

// dashesEm has the lengths that a style draws and leaves out in turn.
var dashesEm = map[figure.Style][]float64{
	figure.Dashed:     {0.45, 0.27},
	figure.Dotted:     {0.15, 0.2},
	figure.DashDotted: {0.6, 0.2, 0.15, 0.2},
	figure.Levels:     {0.27, 0.27},
	figure.Rules:      {0.27, 0.27},
}

func (f *frame) seriesPen(s figure.Series) sheet.Pen {
	widthEm := 0.135
	if s.Hue == figure.Muted {
		widthEm = 0.08
	}
	if isMarker(s.Marker) {
		widthEm = 0.18
	}
	pen := f.Pen(s.Hue, widthEm, dashesEm[s.Style]...)
	switch {
	case s.Style == figure.Levels, s.Style == figure.Rules:
		pen.Width = 0.08 * f.Em
	case s.Thin:
		pen.Width, pen.Colour = 0.06*f.Em, sheet.Tint(f.Colour(s.Hue), 0.55)
	}
	return pen
}

// isMarker reports whether a style marks points.
func isMarker(style figure.Style) bool {
	return slices.Contains([]figure.Style{figure.Discs, figure.Rings, figure.Crosses, figure.Squares, figure.Triangles}, style)
}

// labelOf returns the text for point i of a series, or "".
func labelOf(s figure.Series, i int) string {
	if i < len(s.Labels) {
		return s.Labels[i]
	}
	return ""
}

// drawSeries draws a series, unless it is a shade or a row of counts.
// It hands labels the series' texts, and what they should not hide.
func (f *frame) drawSeries(s figure.Series, labels *labeller) {
	switch s.Style {
	case figure.Spans, figure.Spread, figure.Counts:
	case figure.Levels:
		for i, v := range s.Y {
			if f.y.Shows(v) {
				y := f.y.Place(v)
				f.Across(f.seriesPen(s), y, f.area.Left, f.area.Right)
				labels.addLevel(y, labelOf(s, i), s.Hue)
			}
		}
	case figure.Rules:
		for i, v := range s.X {
			if f.x.Shows(v) {
				x := f.x.Place(v)
				f.Down(f.seriesPen(s), x, f.area.Top, f.area.Bottom)
				labels.addRule(x, labelOf(s, i), s.Hue)
			}
		}
	default:
		f.drawPoints(s, labels)
	}
}

// drawPoints joins or marks the points of a series, as far as they lie in the area.
func (f *frame) drawPoints(s figure.Series, labels *labeller) {
	visible := f.area.Inset(-sheet.EdgeTolerance)
	points := make([]sheet.Point, min(len(s.X), len(s.Y)))
	for i := range points {
		points[i] = sheet.At(f.x.Place(s.X[i]), f.y.Place(s.Y[i]))
		if visible.Holds(points[i]) {
			labels.addPoint(points[i], labelOf(s, i), s.Hue)
		}
	}
	marker := s.Style
	if s.Style.IsLine() {
		lines := visible.Clip(points)
		for i := range lines {
			lines[i] = sheet.Thin(lines[i], f.Grain())
			labels.avoidLine(lines[i])
		}
		f.Lines(f.seriesPen(s), lines...)
		marker = s.Marker
		switch {
		case s.Thin: // a point without a neighbour would be too fine to see
			f.Discs(f.seriesPen(s).Colour, 0.12*f.Em, lonePoints(lines)...)
			return
		case !isMarker(marker):
			return
		}
		points = f.spacedOut(points)
	}
	points = f.area.Distinct(points, max(f.Grain(), 0.09*f.Em))
	for _, p := range points {
		labels.avoidMarker(p)
	}
	f.drawMarkers(marker, s.Hue, points)
}

// lonePoints returns the lines that consist of one point.
func lonePoints(lines [][]sheet.Point) (points []sheet.Point) {
	for _, line := range lines {
		if len(line) == 1 {
			points = append(points, line[0])
		}
	}
	return points
}

// spacedOut returns those points of a line whose markers leave room for its dashes between them.
func (f *frame) spacedOut(points []sheet.Point) (kept []sheet.Point) {
	const apartEm = 1.4
	for _, p := range points {
		if f.area.Inset(-sheet.EdgeTolerance).Holds(p) && (len(kept) == 0 || math.Abs(p.X-kept[len(kept)-1].X) >= apartEm*f.Em) {
			kept = append(kept, p)
		}
	}
	return kept
}

// drawMarkers draws a marker at each point, if the style is one. A crowd of them is smaller and
// fainter, so that its density shows.
func (f *frame) drawMarkers(style figure.Style, hue figure.Hue, points []sheet.Point) {
	if !isMarker(style) {
		return
	}
	const crowd = 60
	radius := markerRadiusEm * f.Em
	pen := f.Pen(hue, 0.11)
	if len(points) > crowd {
		radius *= 0.7
		pen.Colour = sheet.Tint(f.Colour(hue), 0.55)
	}
	if f.Heat != nil {
		f.Discs(f.Background, 1.8*radius, points...)
	}
	switch style {
	case figure.Squares:
		for _, p := range points {
			f.Boxes(pen.Colour, sheet.Around(p, 2*radius, 2*radius))
		}
	case figure.Triangles:
		for _, p := range points {
			b := sheet.Around(sheet.At(p.X, p.Y-0.3*radius), 2.7*radius, 2.4*radius)
			f.Polygons(pen.Colour, []sheet.Point{sheet.At(b.Left, b.Bottom), sheet.At(p.X, b.Top), sheet.At(b.Right, b.Bottom)})
		}
	case figure.Rings:
		f.Rings(pen, radius, points...)
	case figure.Crosses:
		for _, p := range points {
			b := sheet.Around(p, 2*radius, 2*radius)
			falling := []sheet.Point{sheet.At(b.Left, b.Top), sheet.At(b.Right, b.Bottom)}
			rising := []sheet.Point{sheet.At(b.Left, b.Bottom), sheet.At(b.Right, b.Top)}
			f.Lines(pen, falling, rising)
		}
	default:
		f.Discs(pen.Colour, radius, points...)
	}
}

func (f *frame) drawSpans(s figure.Series) {
	for i := 0; i+1 < len(s.X); i += 2 {
		from, to := f.x.ClampedPlace(s.X[i]), f.x.ClampedPlace(s.X[i+1])
		if math.Abs(to-from) > 0 { // false for NaN too
			span := f.area
			span.Left, span.Right = min(from, to), max(from, to)
			f.Boxes(sheet.Tint(f.Colour(s.Hue), paint.ShadeOpacity), span)
		}
	}
}
