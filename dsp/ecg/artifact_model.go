package ecg

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/roscope/roscope/dsp/ecg/internal/regress"
)

// maxPowerRatio bounds the artefact's power over that of the rest, which in a
// simulated asystole can be anything.
const maxPowerRatio = 1e4

// A model estimates the artefact in one segment at a time.
type model struct {
	*prepared
	gate []float64
	p    ArtifactParams
}

// estimate returns the artefact in the segment, or nil if there is none.
func (m model) estimate(s span) []float64 {
	if m.p.Algorithm == RLS {
		return m.followHarmonics(s)
	}
	fit, ok := m.fit(s, m.laggedCopies)
	switch {
	case !ok:
		return nil
	case m.p.Algorithm == ALR:
		// With σw = 1 as the unit of y, R²·‖y‖² per sample is this ratio.
		return fit.Smooth(m.p.Alpha*powerRatio(fit.Explained, fit), m.p.samples(m.p.AheadSec))
	}
	return fit.Fitted
}

// fit is the OLS regression of the segment. The gate silences the regressors in the pauses.
func (m model) fit(s span, regressors func(span) *mat.Dense) (*regress.Fit, bool) {
	gate := s.of(m.gate)
	if floats.Max(gate) == 0 {
		return nil, false
	}
	r := regressors(s)
	for t, open := range gate {
		floats.Scale(open, r.RawRowView(t))
	}
	fit, ok := regress.OLS(r, detrend(s.of(m.ecg.Samples)))
	return fit, ok && fit.Explained > 0
}

func powerRatio(power float64, fit *regress.Fit) float64 {
	return min(power/fit.Residual, maxPowerRatio)
}

// laggedCopies returns the matrix R of section 2.3.1. The reference is detrended
// and has the standard deviation 1. The copies reach out of the segment, and are
// 0 beyond an end or a gap.
func (m model) laggedCopies(s span) *mat.Dense {
	lags, all := m.p.lags(), m.reference.Samples
	wide := s
	for wide.from > max(0, s.from-lags[len(lags)-1]) && !math.IsNaN(all[wide.from-1]) {
		wide.from--
	}
	for wide.to < min(len(all), s.to-lags[0]) && !math.IsNaN(all[wide.to]) {
		wide.to++
	}
	reference := detrend(wide.of(all))
	floats.Scale(math.Sqrt(float64(len(reference)))/floats.Norm(reference, 2), reference)
	copies := mat.NewDense(s.to-s.from, len(lags), nil)
	for t := s.from; t < s.to; t++ {
		row := copies.RawRowView(t - s.from)
		for k, lag := range lags {
			if i := t - lag; i >= wide.from && i < wide.to {
				row[k] = reference[i-wide.from]
			}
		}
	}
	return copies
}
