package report

import (
	"math"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/report/sheet"
)

const markerRadiusEm = 0.25

func (f *frame) seriesPen(s figure.Series) sheet.Pen {
	width := 0.135
	if s.Hue == figure.Muted {
		width = 0.08
	}
	switch s.Style {
	case figure.Dashed:
		return f.pen(s.Hue, width, 0.45, 0.27)
	case figure.Levels, figure.Rules:
		return f.pen(s.Hue, 0.08, 0.27, 0.27)
	}
	return f.pen(s.Hue, width)
}

func (f *frame) drawSeries(s figure.Series, labels *labeller) {
	text := func(i int) string {
		if i < len(s.Labels) {
			return s.Labels[i]
		}
		return ""
	}
	switch s.Style {
	case figure.Spans:
		f.drawSpans(s)
	case figure.Levels:
		for i, v := range s.Y {
			if y := f.y.place(v); f.y.shows(v) {
				f.Across(f.seriesPen(s), y, f.area.Left, f.area.Right)
				labels.addLevel(y, text(i), s.Hue)
			}
		}
	case figure.Rules:
		for i, v := range s.X {
			if x := f.x.place(v); f.x.shows(v) {
				f.Down(f.seriesPen(s), x, f.area.Top, f.area.Bottom)
				labels.addRule(x, text(i), s.Hue)
			}
		}
	default:
		points := make([]sheet.Point, min(len(s.X), len(s.Y)))
		for i := range points {
			if points[i] = at(f.x.place(s.X[i]), f.y.place(s.Y[i])); f.shows(points[i]) {
				labels.addPoint(points[i], text(i), s.Hue)
			}
		}
		f.drawPoints(s, points, labels)
	}
}

func (f *frame) shows(p sheet.Point) bool { return f.area.Inset(-0.01).Holds(p) }

func (f *frame) drawPoints(s figure.Series, points []sheet.Point, labels *labeller) {
	if s.Style == figure.Solid || s.Style == figure.Dashed {
		lines := f.area.Inset(-0.01).Clip(points)
		for i := range lines {
			lines[i] = sheet.Thin(lines[i], f.Grain())
			labels.avoidLine(lines[i])
		}
		f.Lines(f.seriesPen(s), lines...)
		return
	}
	points = distinct(points, f.area, max(f.Grain(), 0.09*f.em))
	for _, p := range points {
		labels.avoidMarker(p)
	}
	f.drawMarkers(s, points)
}

// distinct returns the points in a box, less those that fall on the same spot as an earlier one.
func distinct(points []sheet.Point, box sheet.Box, spot float64) []sheet.Point {
	var kept []sheet.Point
	seen := map[sheet.Point]bool{}
	for _, p := range points {
		if key := at(math.Round(p.X/spot), math.Round(p.Y/spot)); box.Inset(-0.01).Holds(p) && !seen[key] {
			seen[key], kept = true, append(kept, p)
		}
	}
	return kept
}

// drawMarkers draws a crowd smaller and fainter, so that its density shows.
func (f *frame) drawMarkers(s figure.Series, points []sheet.Point) {
	const crowd = 60
	radius, pen := markerRadiusEm*f.em, f.pen(s.Hue, 0.11)
	if len(points) > crowd {
		radius, pen.Colour = 0.7*radius, sheet.Tint(f.colour(s.Hue), 0.55)
	}
	if f.Heat != nil {
		f.Discs(f.background, 1.8*radius, points...)
	}
	switch s.Style {
	case figure.Rings:
		f.Rings(pen, radius, points...)
	case figure.Crosses:
		for _, p := range points {
			b := sheet.Around(p, 2*radius, 2*radius)
			f.Lines(pen, []sheet.Point{at(b.Left, b.Top), at(b.Right, b.Bottom)}, []sheet.Point{at(b.Left, b.Bottom), at(b.Right, b.Top)})
		}
	default:
		f.Discs(pen.Colour, radius, points...)
	}
}

func (f *frame) drawSpans(s figure.Series) {
	for i := 0; i+1 < len(s.X); i += 2 {
		from, to := f.x.clamped(s.X[i]), f.x.clamped(s.X[i+1])
		if math.Abs(to-from) > 0 {
			f.Boxes(sheet.Tint(f.colour(s.Hue), shadeOpacity), sheet.Box{Left: min(from, to), Top: f.area.Top, Right: max(from, to), Bottom: f.area.Bottom})
		}
	}
}
