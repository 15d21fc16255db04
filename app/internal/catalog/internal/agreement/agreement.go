// Package agreement compares estimates with a reference, after Bland and Altman.
package agreement

import (
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/roscope/roscope/app/internal/catalog/internal/numbers"
	"github.com/roscope/roscope/app/internal/figure"
)

// Pairs holds one quantity as estimated and by a reference.
type Pairs struct {
	// Name is the quantity's name in keys and labels. Unit may be empty.
	Name, Unit string
	// Estimates and References have the same length.
	Estimates, References []float64
}

// Add adds one pair.
func (p *Pairs) Add(estimate, reference float64) {
	p.Estimates = append(p.Estimates, estimate)
	p.References = append(p.References, reference)
}

// Correlation returns Pearson's r.
func (p *Pairs) Correlation() float64 { return stat.Correlation(p.Estimates, p.References, nil) }

func (p *Pairs) differences() []float64 {
	return floats.SubTo(make([]float64, len(p.Estimates)), p.Estimates, p.References)
}

// Limits returns the bias, which is the mean of estimate less reference, and how
// far the 95 % limits of agreement lie from it: 1.96 standard deviations.
func (p *Pairs) Limits() (bias, halfWidth float64) {
	bias, sd := numbers.FiniteMeanSD(p.differences())
	return bias, 1.96 * sd
}

// Axis returns an axis with the label and the quantity's unit.
func (p *Pairs) Axis(label string) figure.Axis {
	if p.Unit != "" {
		label += " (" + p.Unit + ")"
	}
	return figure.Axis{Label: label}
}

// BlandAltman plots each pair's difference against its mean, with lines at the bias and the limits.
func (p *Pairs) BlandAltman(referenceName string) figure.Chart {
	means := floats.AddTo(make([]float64, len(p.Estimates)), p.Estimates, p.References)
	floats.Scale(0.5, means)
	bias, halfWidth := p.Limits()
	levels := figure.Series{Style: figure.Levels, Hue: figure.Muted, Y: []float64{bias - halfWidth, bias, bias + halfWidth}}
	for _, level := range levels.Y {
		levels.Labels = append(levels.Labels, figure.Fixed(level, 1))
	}
	return figure.Chart{
		X:      p.Axis("mean of both"),
		Y:      p.Axis("estimate − " + referenceName),
		Series: []figure.Series{levels, {Style: figure.Rings, Hue: figure.Violet, X: means, Y: p.differences()}},
	}
}
