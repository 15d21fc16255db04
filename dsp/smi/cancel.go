package smi

import (
	"fmt"
	"math"

	"github.com/roscope/roscope/dsp/internal/series"
)

// cancel is the single-coefficient LMS of figure 2.5. The coefficient is held over a gap.
func (r *Result) cancel(mu float64) error {
	if !(mu > 0 && mu < 1) {
		return fmt.Errorf("μ is %g, and must lie between 0 and 1", mu)
	}
	clean, coefficients := series.Missing(len(r.Filtered.Samples)), series.Missing(len(r.Filtered.Samples))
	rms := max(series.RMS(r.Displacement.Samples), math.SmallestNonzeroFloat64)
	var h float64
	for n, ppg := range r.Filtered.Samples {
		l := r.Displacement.Samples[n] / rms // equation 2.35
		if !series.Finite(ppg + l) {
			continue
		}
		clean[n], coefficients[n] = ppg-h*l, h // equation 2.36
		// A jolt in a quiet recording is many times the RMS. The step is then cut to
		// the one that just removes this sample's error, as a larger one can diverge.
		h += min(2*mu, 1/(l*l)) * clean[n] * l // equation 2.38
	}
	r.Clean, r.Coefficient = series.Like(r.Filtered, r.Filtered.Unit, clean), series.Like(r.Filtered, r.Filtered.Unit, coefficients)
	if len(clean) == r.Clean.Stats().Missing {
		r.Warnings = append(r.Warnings, fmt.Sprintf("%s has no samples at the time of %s. Are the files on one clock?", r.Filtered.Name, r.Displacement.Name))
	}
	return nil
}
