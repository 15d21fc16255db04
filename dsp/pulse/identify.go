package pulse

import (
	"math"
	"slices"
)

const noPeak = -1

// identify is the iterative search of the paper's figure 2. It returns the
// tentative pulse rate, or NaN, and writes its steps into e.
func identify(peaks []Peak, compressionPerMin float64, p SearchParams, e *Explanation) (float64, Outcome) {
	for _, peak := range peaks {
		if peak.PerMin >= p.MinPeakPerMin && !isGuarded(peak.PerMin, e.CompressionsPerMin, p) {
			e.Peaks = append(e.Peaks, peak)
		}
	}
	var best []Family
	for among := min(max(p.FirstPeaks, 1), len(e.Peaks)); among <= len(e.Peaks); among++ {
		best = best[:0]
		for i, peak := range e.Peaks[:among] {
			if !p.isCandidate(peak) {
				continue
			}
			family := relate(e.Peaks[:among], i, compressionPerMin, p.TolerancePerMin)
			e.Families = append(e.Families, family)
			switch {
			case family.Score == 0:
			case len(best) == 0 || family.Score > best[0].Score:
				best = append(best[:0], family)
			case family.Score == best[0].Score:
				best = append(best, family)
			}
		}
		if len(best) == 1 {
			perMin := e.Peaks[best[0].Candidate].PerMin
			if e.TookDifference = differenceIsPulse(best[0], e.Peaks, p); e.TookDifference {
				perMin = e.Peaks[best[0].Difference].PerMin
			}
			if math.Abs(perMin-e.PreviousPerMin) <= p.TolerancePerMin {
				return perMin, Identified
			}
			return perMin, Unconfirmed
		}
	}
	if len(best) == 0 {
		return math.NaN(), Unrelated
	}
	return breakTie(best, e, p.TolerancePerMin)
}

func (p SearchParams) isCandidate(peak Peak) bool {
	return peak.PerMin >= p.MinRatePerMin && peak.PerMin <= p.MaxRatePerMin
}

// isGuarded reports whether a peak could be what the canceller left of a compression.
func isGuarded(perMin float64, compressionsPerMin []float64, p SearchParams) bool {
	for _, rate := range compressionsPerMin {
		for k := 1; k <= p.GuardedHarmonics; k++ {
			if math.Abs(perMin-float64(k)*rate) <= p.GuardPerMin {
				return true
			}
		}
	}
	return false
}

// relate finds and scores the family of peaks[candidate]. Without compressions
// their rate is NaN, which no peak is near.
func relate(peaks []Peak, candidate int, compressionPerMin, tolerancePerMin float64) Family {
	nearest := func(wantPerMin float64) int {
		found, least := noPeak, math.Inf(1)
		for i, peak := range peaks {
			if off := math.Abs(peak.PerMin - wantPerMin); i != candidate && off <= tolerancePerMin && off < least {
				found, least = i, off
			}
		}
		return found
	}
	perMin := peaks[candidate].PerMin
	f := Family{
		Among: len(peaks), Candidate: candidate, Harmonic: nearest(2 * perMin),
		Sum: nearest(perMin + compressionPerMin), Difference: nearest(math.Abs(perMin - compressionPerMin)),
	}
	if max(f.Harmonic, f.Sum, f.Difference) == noPeak {
		return f
	}
	// Adding in the order of the peaks makes equal families tie exactly.
	members := [...]int{f.Candidate, f.Harmonic, f.Sum, f.Difference}
	for i, peak := range peaks {
		if slices.Contains(members[:], i) {
			f.Score += peak.Density
		}
	}
	return f
}

// differenceIsPulse reports whether the winner and its sum are better read as
// two sum frequencies of a slower, stronger pulse.
func differenceIsPulse(f Family, peaks []Peak, p SearchParams) bool {
	if f.Harmonic != noPeak || f.Sum == noPeak || f.Difference == noPeak {
		return false
	}
	difference := peaks[f.Difference]
	return p.isCandidate(difference) &&
		difference.Density > p.DifferenceOverWinner*peaks[f.Candidate].Density &&
		difference.Density > p.DifferenceOverSum*peaks[f.Sum].Density
}

// breakTie takes the one candidate that is nearest to the rate of the window before.
func breakTie(tied []Family, e *Explanation, tolerancePerMin float64) (float64, Outcome) {
	perMin, least, unique := math.NaN(), math.Inf(1), false
	for _, f := range tied {
		candidate := e.Peaks[f.Candidate].PerMin
		if off := math.Abs(candidate - e.PreviousPerMin); off < least {
			perMin, least, unique = candidate, off, true
		} else if off == least {
			unique = false
		}
	}
	if !unique || least > tolerancePerMin {
		return math.NaN(), Tied
	}
	return perMin, Identified
}
