package depth

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/dsp/compression"
	"github.com/roscope/roscope/dsp/internal/series"
	"github.com/roscope/roscope/dsp/internal/units"
	"github.com/roscope/roscope/dsp/signal"
)

const (
	mmPerMetre = 1000
	// seriesPauseSec is the shortest hesitation that ends a series.
	seriesPauseSec = 0.2
	// A gap of up to bridgedSec is filled.
	bridgedSec = 0.05
)

// motion is the upward acceleration along the compressions, less its mean.
type motion struct {
	signal.Channel
	series []compression.Period
	// strokes has an entry for each series.
	strokes  []strokes
	scale    float64
	warnings []string
}

func (a *Analyzer) newMotion(ctx context.Context, p Params) (*motion, error) {
	axes, scale := inMetres(a.axes, p.Scale)
	counted, err := compression.Count(ctx, compression.Reference{Kind: compression.Acceleration, Channels: axes}, p.Count)
	if err != nil {
		return nil, err
	}
	for i := range axes {
		if axes[i], err = series.Onto(axes[i], counted.Stroke); err != nil {
			return nil, err
		}
		axes[i].Samples = series.Bridge(axes[i].Samples, int(bridgedSec*axes[i].RateHz))
	}
	m := &motion{series: compression.Periods(counted.Compressions, seriesPauseSec), scale: scale}
	m.project(axes, counted.Stroke)
	for _, s := range m.series {
		m.strokes = append(m.strokes, m.measureStrokes(s))
	}
	if math.IsNaN(scale) {
		err = m.guessScale(ctx, a.reference)
	} else {
		m.warnings = counted.Warnings
	}
	if m.Unit = "m/s²"; math.IsNaN(m.scale) {
		m.Unit = ""
	}
	return m, err
}

// inMetres returns the axes in m/s² and the scale of the first, or else as they are and NaN.
func inMetres(axes []signal.Channel, given float64) (scaled []signal.Channel, scale float64) {
	for _, axis := range slices.Backward(axes) {
		known := true
		if scale = given; given == 0 {
			scale, known = units.MetresPerSecondSquared(axis.Unit)
		}
		if !known {
			return slices.Clone(axes), math.NaN()
		}
		axis.Unit, axis.Samples = "m/s²", floats.ScaleTo(make([]float64, len(axis.Samples)), scale, axis.Samples)
		scaled = slices.Insert(scaled, 0, axis)
	}
	return scaled, scale
}

// project takes the direction in which the acceleration follows the stroke. A
// sensor with several axes may be put down anew, so each series has its own.
func (m *motion) project(axes []signal.Channel, stroke signal.Channel) {
	m.Channel = series.Like(stroke, "", make([]float64, len(stroke.Samples)))
	edges := []int{0}
	for i := 1; i < len(m.series) && len(axes) > 1; i++ {
		edges = append(edges, stroke.Index((m.series[i-1].EndSec+m.series[i].StartSec)/2))
	}
	for k, from := range edges {
		to, compressing := len(m.Samples), m.series
		if k+1 < len(edges) {
			to = edges[k+1]
		}
		if len(edges) > 1 {
			compressing = m.series[k : k+1]
		}
		means, direction := make([]float64, len(axes)), make([]float64, len(axes))
		for j, axis := range axes {
			means[j] = signal.Channel{Samples: axis.Samples[from:to]}.Stats().Mean
			direction[j] = along(axis, means[j], stroke, compressing)
		}
		if length := floats.Norm(direction, 2); length > 0 {
			floats.Scale(1/length, direction)
		} else {
			direction[0] = 1
		}
		for j, axis := range axes {
			for i := from; i < to && direction[j] != 0; i++ {
				m.Samples[i] += direction[j] * (axis.Samples[i] - means[j])
			}
		}
	}
}

// along returns the product of an axis and the stroke, summed over some series.
func along(axis signal.Channel, mean float64, stroke signal.Channel, during []compression.Period) (sum float64) {
	for _, s := range during {
		for i := stroke.Index(s.StartSec); i < stroke.Index(s.EndSec); i++ {
			if product := (axis.Samples[i] - mean) * stroke.Samples[i]; series.Finite(product) {
				sum += product
			}
		}
	}
	return sum
}

// guessScale fits the scale to a reference, or else takes the one of g and m/s²
// that gives a likely depth. They are ten times apart, so at most one does.
func (m *motion) guessScale(ctx context.Context, reference []Estimate) error {
	const leastMM, mostMM = 20, 100
	windows, _, err := m.spectral(ctx, DefaultParams())
	var depths []float64
	for _, w := range windows {
		depths = append(depths, w.DepthMM)
	}
	typical, finding := series.Median(depths), "Give its scale to have depths."
	switch fitted := m.fitScale(windows, reference); {
	case fitted > 0 && series.Finite(fitted):
		m.scale, finding = fitted, fmt.Sprintf("Its scale is fitted to the reference's depths, as %.3g m/s², so they cannot show a bias.", fitted)
	case typical >= leastMM && typical <= mostMM:
		m.scale, finding = 1, "It is taken to be in m/s², which gives likely depths."
	case typical*units.StandardGravity >= leastMM && typical*units.StandardGravity <= mostMM:
		m.scale, finding = units.StandardGravity, "It is taken to be in g, which gives likely depths."
	}
	if m.warnings = []string{fmt.Sprintf("%s is in no known unit. %s", m.Name, finding)}; m.scale > 0 {
		floats.Scale(m.scale, m.Samples)
		for i, s := range m.series {
			m.strokes[i] = m.measureStrokes(s)
		}
	}
	return err
}

// fitScale returns the median of the reference's depths over those of the windows, or NaN. It goes by
// the strokes of hands if there are any, as the windows and a device both misread those of a machine.
func (m *motion) fitScale(windows, reference []Estimate) float64 {
	checked := Result{Series: m.checkSeries(windows)}
	var all, byHand []float64
	for i, truth := range Match(windows, reference) {
		ratio := truth.DepthMM / windows[i].DepthMM
		all = append(all, ratio)
		if !checked.SeriesOf(windows[i]).ByMachine {
			byHand = append(byHand, ratio)
		}
	}
	if fitted := series.Median(byHand); !math.IsNaN(fitted) {
		return fitted
	}
	return series.Median(all)
}
