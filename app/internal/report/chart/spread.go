package chart

import (
	"math"
	"slices"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/report/sheet"
)

// This file draws what stands around a group's mean: its spread, and its number of cases.

const (
	spreadOpacity = 0.15
	// A row of counts is countRowEm high, and its head takes countHeadEm left of the data. That
	// also holds an axis of three digits, so that charts which stand above each other line up.
	countRowEm, countHeadEm = 1.15, 3.7
)

// drawSpread shades each run of points that have both edges. A run of one point is a narrow bar.
func (f *frame) drawSpread(s figure.Series) {
	var lower, upper []sheet.Point
	shade := func() {
		colour := sheet.Tint(f.Colour(s.Hue), spreadOpacity)
		if len(lower) == 1 {
			bar := sheet.Around(lower[0], 0.7*f.Em, 0)
			bar.Top, bar.Bottom = min(lower[0].Y, upper[0].Y), max(lower[0].Y, upper[0].Y)
			f.Boxes(colour, bar)
		} else {
			slices.Reverse(upper)
			f.Polygons(colour, append(lower, upper...))
		}
		lower, upper = nil, nil
	}
	for i := range min(len(s.X), len(s.Y), len(s.YHigh)) {
		x, low, high := f.x.Place(s.X[i]), f.y.ClampedPlace(s.Y[i]), f.y.ClampedPlace(s.YHigh[i])
		if !f.x.Shows(s.X[i]) || math.IsNaN(low+high) {
			shade()
			continue
		}
		lower, upper = append(lower, sheet.At(x, low)), append(upper, sheet.At(x, high))
	}
	shade()
}

// countsThatFit returns a chart's rows of counts, or none if they would take more than a height.
func countsThatFit(chart figure.Chart, height, rowHeight float64) []figure.Series {
	rows := slices.DeleteFunc(slices.Clone(chart.Series), func(s figure.Series) bool { return s.Style != figure.Counts })
	if float64(len(rows))*rowHeight > height {
		return nil
	}
	return rows
}

// drawCounts writes the rows of counts at the foot of the box, each after its marker and an n.
// In a crowded row a count is written only where it differs from the last one written.
func (f *frame) drawCounts() {
	const apartEm = 1.5
	top := f.area.Bottom + 1.5*f.Em
	if f.X.Label != "" && !f.inlineLabel {
		top += 1.3 * f.Em
	}
	for k, s := range f.counts {
		y := top + (float64(k)+0.55)*countRowEm*f.Em
		face := f.Small(s.Hue)
		f.drawMarkers(s.Marker, s.Hue, []sheet.Point{sheet.At(f.area.Left-1.6*f.Em, y)})
		f.Text(face, sheet.At(f.area.Left-0.5*f.Em, y), sheet.Right, "n")
		row := f.NewLabelRow(y, f.area.Left, f.box.Right)
		n := min(len(s.X), len(s.Labels))
		isRoomy := float64(n)*apartEm*f.Em <= f.area.Width()
		written := ""
		for i, count := range s.Labels[:n] {
			if (count != written || isRoomy) && f.x.Shows(s.X[i]) && row.WriteIn(face, f.x.Place(s.X[i]), count) {
				written = count
			}
		}
	}
}
