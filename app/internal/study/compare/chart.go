package compare

import (
	"math"

	"github.com/roscope/roscope/app/internal/figure"
)

// Chart returns a figure's difference in each case, by its number from 1, beside the pooled one and its interval.
func (c *Comparison) Chart(pooled Difference) figure.Chart {
	f := pooled.Figure
	chart := figure.Chart{
		Title: "Difference in " + f.Label,
		X:     figure.Axis{Label: "Case", Low: 0.4, High: float64(len(c.Cases)) + 0.6},
		Y:     figure.Axis{Label: "This less the other (" + f.DifferenceUnit() + ")"},
	}
	if c.Pooled.This.Origin != "" {
		chart.Title += " (" + c.Pooled.This.Data() + ")"
	}
	points := figure.Series{Style: figure.Discs, Name: "case", Hue: figure.Blue}
	for i, d := range c.byCase(f) {
		if !math.IsNaN(d.Value()) {
			points.X = append(points.X, float64(i+1))
			points.Y = append(points.Y, d.Value())
			points.Labels = append(points.Labels, c.Cases[i].This.Name)
		}
	}
	across := func(style figure.Style, name string, hue figure.Hue, levels ...float64) figure.Series {
		lines := figure.Series{Style: style, Name: name, Hue: hue}
		for _, y := range levels {
			lines.X = append(lines.X, chart.X.Low, chart.X.High, math.NaN())
			lines.Y = append(lines.Y, y, y, math.NaN())
		}
		return lines
	}
	chart.Series = []figure.Series{across(figure.Solid, "", figure.Muted, 0), points}
	if !math.IsNaN(pooled.Value()) {
		chart.Series = append(chart.Series, across(figure.Solid, "pooled", figure.Orange, pooled.Value()))
	}
	if pooled.HasInterval() {
		chart.Series = append(chart.Series, across(figure.Dashed, "95 % interval", figure.Orange, pooled.Low, pooled.High))
	}
	return chart
}
