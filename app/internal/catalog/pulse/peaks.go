package pulse

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/dsp/pulse"
)

// The parts that a peak plays if it is neither the pulse nor related to it.
const (
	excludedPeak  = "excluded"
	candidatePeak = "candidate"
	unusedPeak    = "not used"
)

// partOf returns, in a word or two, what the search made of a peak of the spectrum.
func (w window) partOf(peak pulse.Peak) string {
	i := slices.Index(w.Peaks, peak)
	switch {
	case w.Outcome <= pulse.SlowWaves:
		return unusedPeak
	case i < 0:
		return excludedPeak
	case peak.PerMin == w.TentativePerMin && w.Outcome == pulse.Identified:
		return "pulse"
	case peak.PerMin == w.TentativePerMin:
		return "tentative"
	}
	part := unusedPeak
	for _, f := range w.Families {
		holdsRate := w.Peaks[f.Candidate].PerMin == w.TentativePerMin
		if w.TookDifference {
			holdsRate = f.Difference >= 0 && w.Peaks[f.Difference].PerMin == w.TentativePerMin
		}
		inLastRound := f.Among == w.Families[len(w.Families)-1].Among
		won := holdsRate && inLastRound
		switch {
		case won && (i == f.Sum || w.TookDifference && i == f.Candidate):
			return "sum"
		case won && i == f.Harmonic:
			return "harmonic"
		case won && i == f.Difference:
			return "difference"
		case i == f.Candidate:
			part = candidatePeak
		}
	}
	return part
}

// decibels writes a density against that of the largest peak.
func (w window) decibels(density float64) string {
	return figure.Fixed(10*math.Log10(density/w.spectrum.Peaks[0].Density), 1) + " dB"
}

// peakLines lists the compressions, and each peak with its strength and part.
func (w window) peakLines() []string {
	var lines []string
	if len(w.CompressionsPerMin) > 0 {
		lines = append(lines, fmt.Sprintf("%d compressions at %.1f /min", len(w.CompressionsPerMin), w.CompressionPerMin))
	}
	for _, peak := range w.spectrum.Peaks {
		part := w.partOf(peak)
		switch {
		case part == excludedPeak && peak.PerMin < w.search.MinPeakPerMin:
			part += ", too slow"
		case part == excludedPeak:
			part += ", at a compression rate"
		}
		lines = append(lines, fmt.Sprintf("%.4g /min, %s: %s", peak.PerMin, w.decibels(peak.Density), part))
	}
	return lines
}

// searchLines lists each round of the search (figure 2), with each candidate's relatives and score.
func (w window) searchLines() []string {
	kinds := [...]string{"harmonic", "sum", "difference"}
	var lines []string
	for i, f := range w.Families {
		if i == 0 || f.Among != w.Families[i-1].Among {
			lines = append(lines, fmt.Sprintf("Among the %d largest peaks:", f.Among))
		}
		var relatives []string
		for kind, peak := range []int{f.Harmonic, f.Sum, f.Difference} {
			if peak >= 0 {
				relatives = append(relatives, fmt.Sprintf("%s %.4g", kinds[kind], w.Peaks[peak].PerMin))
			}
		}
		text := "no relative, no score"
		if len(relatives) > 0 {
			text = strings.Join(relatives, ", ") + "; score " + w.decibels(f.Score)
		}
		lines = append(lines, fmt.Sprintf("  %.4g /min: %s", w.Peaks[f.Candidate].PerMin, text))
	}
	return lines
}
