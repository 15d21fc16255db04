package figure

import (
	"math"
	"slices"
)

// ReferenceQuantile of the columns' peaks is 0 dB, so that a few knocks do not darken all else.
const ReferenceQuantile = 0.98

// Contrast returns ends for the colour bar that suit the spectra up to a rate:
// wide for clean lines on a quiet ground, narrow for noise. They are in dB
// against the 98th percentile of the columns' peaks, in steps of 5 dB, and are
// judged from a sample of the cells.
func (s *Spectra) Contrast(topPerMin float64, normalised bool) (floorDB, ceilingDB float64) {
	const (
		columns, cellsPerColumn = 48, 32
		narrowestDB, widestDB   = 20, 50
	)
	var cells, peaks []float64
	fill, density := s.NewWorker(), make([]float64, max(1, min(s.Bins, int(min(topPerMin/s.StepPerMin, 1e6))+1)))
	for i := range min(columns, s.Columns) {
		fill(i*s.Columns/min(columns, s.Columns), density)
		peak, against := slices.Max(density), 1.0
		if !(peak > 0) || math.IsInf(peak, 0) {
			continue
		} else if normalised {
			against = peak
		}
		peaks = append(peaks, peak/against)
		for j := range cellsPerColumn {
			cells = append(cells, density[j*len(density)/cellsPerColumn]/against)
		}
	}
	if len(peaks) == 0 {
		return -widestDB, 0
	}
	slices.Sort(cells)
	slices.Sort(peaks)
	level := func(share float64) float64 {
		return 5 * math.Round(2*math.Log10(cells[int(share*float64(len(cells)-1))]/peaks[int(ReferenceQuantile*float64(len(peaks)-1))]))
	}
	ceilingDB = max(-10, min(0, level(0.999)+5))
	return max(ceilingDB-widestDB, min(level(0.05), ceilingDB-narrowestDB)), ceilingDB
}
