// Package charts builds the curves of a method's charts.
package charts

import "github.com/roscope/roscope/app/internal/figure"

// AddPoint adds a point to the end of a series.
func AddPoint(s *figure.Series, x, y float64) {
	s.X = append(s.X, x)
	s.Y = append(s.Y, y)
}

// AddLabelledPoint is AddPoint for a series in which every point has a label, which may be empty.
func AddLabelledPoint(s *figure.Series, x, y float64, label string) {
	AddPoint(s, x, y)
	s.Labels = append(s.Labels, label)
}

// SpectrumAxes says how a power density is drawn.
type SpectrumAxes struct {
	// Step is the frequency from one bin to the next, and Top the highest that is
	// drawn, both in the unit of the chart's x axis. Bin 0 is at frequency 0.
	Step, Top float64
	// Height gives the y of a density, as by turning it into decibels.
	Height func(density float64) float64
}

// Curve returns a line through the bins of a density.
func (a SpectrumAxes) Curve(name string, hue figure.Hue, density []float64) figure.Series {
	curve := figure.Series{Name: name, Hue: hue}
	for i := 0; i < len(density) && float64(i)*a.Step <= a.Top; i++ {
		AddPoint(&curve, float64(i)*a.Step, a.Height(density[i]))
	}
	return curve
}
