package smi

import (
	"fmt"
	"math"

	"github.com/roscope/roscope/dsp/internal/series"
	"github.com/roscope/roscope/dsp/internal/units"
	"github.com/roscope/roscope/dsp/signal"
)

// maxLagSec covers a period of the slowest pulse, half of it either way.
const maxLagSec = 1

// Accuracy compares the displacement with another measurement of it (section 2.3.4).
type Accuracy struct {
	// Reference is that measurement in the displacement's band, and Error is
	// γ·ΔLsmi − ΔLref. Both are in µm.
	Reference, Error signal.Channel
	// Scale is γ, which makes the error least, and ErrorUM is the error's RMS.
	Scale, ErrorUM float64
	// ReferenceUM is the reference's RMS, which is the error of a displacement that has nothing to do with it.
	ReferenceUM float64
}

// Compare returns the accuracy against a reference in a unit of length. A flat one is an error.
func (r *Result) Compare(reference signal.Channel) (*Accuracy, error) {
	millimetres, known := units.Millimetres(reference.Unit)
	if !known {
		return nil, fmt.Errorf("%s is in %q, which is no unit of length", reference.Name, reference.Unit)
	}
	// With γ = 0, any displacement would match a flat line without error.
	during := reference.Slice(r.Displacement.StartSec, r.Displacement.EndSec()).Stats()
	if !(during.Max > during.Min) {
		return nil, fmt.Errorf("%s is flat or missing at the time of the displacement", reference.Name)
	}
	reference, err := r.inBand(reference)
	if err != nil {
		return nil, err
	}
	measured := r.Displacement.Samples
	var product, squares float64
	for n, v := range measured {
		if reference.Samples[n] *= 1000 * millimetres; series.Finite(v + reference.Samples[n]) {
			product, squares = product+v*reference.Samples[n], squares+v*v
		}
	}
	reference.Unit = r.Displacement.Unit
	a := &Accuracy{Reference: reference, Error: series.Like(reference, reference.Unit, make([]float64, len(measured))), Scale: product / squares}
	for n, v := range measured {
		a.Error.Samples[n] = a.Scale*v - reference.Samples[n]
	}
	a.ErrorUM = series.RMS(a.Error.Samples)
	a.ReferenceUM = series.RMS(reference.Samples)
	return a, nil
}

// ReductionDB returns Q of equation 2.39. Still is a PPG of the same pulse
// without motion, on the same time axis to within a second; it is shifted to where
// it fits best. The zero Channel stands for no pulse, as with a pure artefact.
func (r *Result) ReductionDB(still signal.Channel) (float64, error) {
	pulse, lag := make([]float64, len(r.Clean.Samples)), 0
	if still.RateHz != 0 {
		still, err := r.inBand(still)
		if err != nil {
			return 0, err
		}
		pulse, lag = still.Samples, bestLag(r.Clean.Samples, still.Samples)
	}
	var after, before float64
	overlap(r.Clean.Samples, pulse, lag, func(n int, clean, pulse float64) {
		after += (clean - pulse) * (clean - pulse)
		before += (r.Filtered.Samples[n] - pulse) * (r.Filtered.Samples[n] - pulse)
	})
	return 10 * math.Log10(after/before), nil
}

func (r *Result) inBand(c signal.Channel) (signal.Channel, error) {
	c, err := series.Onto(c, r.Displacement)
	if err != nil {
		return c, err
	}
	return bandLimit(c, r.band)
}

// bestLag returns the delay of y at which it correlates most with x.
func bestLag(x, y []float64) int {
	best, most := 0, 0.0
	for lag := -maxLagSec * RateHz; lag <= maxLagSec*RateHz; lag++ {
		var product float64
		overlap(x, y, lag, func(_ int, a, b float64) { product += a * b })
		if product > most {
			best, most = lag, product
		}
	}
	return best
}

// overlap visits x[n] and y[n−lag] wherever both are present.
func overlap(x, y []float64, lag int, visit func(n int, a, b float64)) {
	for n := max(0, lag); n < min(len(x), len(y)+lag); n++ {
		if series.Finite(x[n] + y[n-lag]) {
			visit(n, x[n], y[n-lag])
		}
	}
}
