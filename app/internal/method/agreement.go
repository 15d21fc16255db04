package method

import (
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/roscope/roscope/app/internal/figure"
)

// An agreement holds one quantity as estimated and by a reference, in pairs.
type agreement struct {
	name, unit     string
	own, reference []float64
}

func (a *agreement) add(own, reference float64) {
	a.own, a.reference = append(a.own, own), append(a.reference, reference)
}

func (a agreement) correlation() float64 { return stat.Correlation(a.own, a.reference, nil) }

func (a agreement) differences() []float64 {
	return floats.SubTo(make([]float64, len(a.own)), a.own, a.reference)
}

// limits returns the bias, and how far the 95 % limits of agreement lie from it.
func (a agreement) limits() (bias, reach float64) {
	bias, spread := finiteMeanSpread(a.differences())
	return bias, 1.96 * spread
}

func (a agreement) axis(label string) figure.Axis {
	if a.unit != "" {
		label += " (" + a.unit + ")"
	}
	return figure.Axis{Label: label}
}

func (a agreement) blandAltman(referenceName string) figure.Chart {
	means := floats.AddTo(make([]float64, len(a.own)), a.own, a.reference)
	floats.Scale(0.5, means)
	bias, reach := a.limits()
	levels := figure.Series{Style: figure.Levels, Hue: figure.Muted, Y: []float64{bias - reach, bias, bias + reach}}
	for _, level := range levels.Y {
		levels.Labels = append(levels.Labels, figure.Fixed(level, 1))
	}
	return figure.Chart{
		X: a.axis("mean of both"), Y: a.axis("estimate − " + referenceName),
		Series: []figure.Series{levels, {Style: figure.Rings, Hue: figure.Violet, X: means, Y: a.differences()}},
	}
}
