package figure

import (
	"math"
	"slices"
)

// StrongDensity returns the ReferenceQuantile of the columns' peaks up to a rate, as a value for
// Reference. It is 0 if there is no spectrum. Of a long recording it looks at a part of the columns.
func (s *Spectra) StrongDensity(maxPerMin float64) float64 {
	const mostColumns = 2000
	fill, density := s.NewWorker(), make([]float64, max(1, min(s.Bins, int(maxPerMin/s.StepPerMin)+1)))
	var peaks []float64
	for column := 0; column < s.Columns; column += 1 + s.Columns/mostColumns {
		fill(column, density)
		if peak := slices.Max(density); !math.IsNaN(peak) && !math.IsInf(peak, 0) {
			peaks = append(peaks, peak)
		}
	}
	if len(peaks) == 0 {
		return 0
	}
	slices.Sort(peaks)
	return peaks[int(ReferenceQuantile*float64(len(peaks)-1))]
}
