package figure

import (
	"math"
	"slices"
)

// ReferenceQuantile is the quantile of a spectrogram's column peaks that is drawn
// as 0 dB. It is below the maximum so that a few artefacts do not darken all else.
const ReferenceQuantile = 0.98

// Contrast returns ends for the colour bar that suit the spectra up to a rate:
// wide for clean lines on a quiet ground, narrow for noise. They are in dB
// against the ReferenceQuantile of the columns' peaks, in steps of 5 dB, and are
// judged from a sample of the cells. With normalised, each column counts against its own peak.
func (s *Spectra) Contrast(topPerMin float64, normalised bool) (floorDB, ceilingDB float64) {
	const stepDB, narrowestDB, widestDB = 5, 20, 50
	cells, peaks := s.sample(topPerMin, normalised)
	if len(peaks) == 0 {
		return -widestDB, 0
	}
	quantile := func(sorted []float64, share float64) float64 { return sorted[int(share*float64(len(sorted)-1))] }
	levelDB := func(share float64) float64 {
		ratio := quantile(cells, share) / quantile(peaks, ReferenceQuantile)
		return stepDB * math.Round(10/stepDB*math.Log10(ratio))
	}
	ceilingDB = max(-10, min(0, levelDB(0.999)+stepDB))
	floorDB = max(ceilingDB-widestDB, min(levelDB(0.05), ceilingDB-narrowestDB))
	return floorDB, ceilingDB
}

// sample returns, each sorted, some evenly spread cells up to a rate and the peaks
// of their columns. It leaves out the columns that have no finite, positive peak.
func (s *Spectra) sample(topPerMin float64, normalised bool) (cells, peaks []float64) {
	const maxColumns, cellsPerColumn = 48, 32
	columns := min(maxColumns, s.Columns)
	bins := max(1, min(s.Bins, int(min(topPerMin/s.StepPerMin, 1e6))+1))
	density := make([]float64, bins)
	fill := s.NewWorker()
	for i := range columns {
		fill(i*s.Columns/columns, density)
		peak := slices.Max(density)
		if !(peak > 0) || math.IsInf(peak, 0) {
			continue
		}
		divisor := 1.0
		if normalised {
			divisor = peak
		}
		peaks = append(peaks, peak/divisor)
		for j := range cellsPerColumn {
			cells = append(cells, density[j*bins/cellsPerColumn]/divisor)
		}
	}
	slices.Sort(cells)
	slices.Sort(peaks)
	return cells, peaks
}
