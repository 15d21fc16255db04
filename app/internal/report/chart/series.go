package chart

import (
	"math"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/report/paint"
	"github.com/roscope/roscope/app/internal/report/sheet"
)

const markerRadiusEm = 0.25

func (f *frame) seriesPen(s figure.Series) sheet.Pen {
	widthEm := 0.135
	if s.Hue == figure.Muted {
		widthEm = 0.08
	}
	switch s.Style {
	case figure.Dashed:
		return f.Pen(s.Hue, widthEm, 0.45, 0.27)
	case figure.Levels, figure.Rules:
		return f.Pen(s.Hue, 0.08, 0.27, 0.27)
	}
	return f.Pen(s.Hue, widthEm)
}

// labelOf returns the text for point i of a series, or "".
func labelOf(s figure.Series, i int) string {
	if i < len(s.Labels) {
		return s.Labels[i]
	}
	return ""
}

// drawSeries draws a series of any style but Spans. It hands labels the series' texts, and what they should not hide.
func (f *frame) drawSeries(s figure.Series, labels *labeller) {
	switch s.Style {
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
	if s.Style == figure.Solid || s.Style == figure.Dashed {
		lines := visible.Clip(points)
		for i := range lines {
			lines[i] = sheet.Thin(lines[i], f.Grain())
			labels.avoidLine(lines[i])
		}
		f.Lines(f.seriesPen(s), lines...)
		return
	}
	points = f.area.Distinct(points, max(f.Grain(), 0.09*f.Em))
	for _, p := range points {
		labels.avoidMarker(p)
	}
	f.drawMarkers(s, points)
}

// drawMarkers draws a marker at each point. A crowd of them is smaller and fainter, so that its density shows.
func (f *frame) drawMarkers(s figure.Series, points []sheet.Point) {
	const crowd = 60
	radius := markerRadiusEm * f.Em
	pen := f.Pen(s.Hue, 0.11)
	if len(points) > crowd {
		radius *= 0.7
		pen.Colour = sheet.Tint(f.Colour(s.Hue), 0.55)
	}
	if f.Heat != nil {
		f.Discs(f.Background, 1.8*radius, points...)
	}
	switch s.Style {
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
