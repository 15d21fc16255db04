package breath

import (
	"math"

	"github.com/roscope/roscope/dsp/internal/series"
)

// Noise has swings too. It is told from breathing in that each swing is unlike the last, and that it
// is rough from sample to sample. The rougher a signal, the more alike its breaths must be.
const (
	// Roughness is the noise of single samples as a share of the swing. Up to smoothRoughness a signal
	// counts as smooth, and from fullRoughness as rough.
	smoothRoughness, fullRoughness = 0.01, 0.2
	// The most unlikeness of smooth and of rough breaths. That of noise is about 1.3.
	smoothUnlikeness, roughUnlikeness = 1.05, 0.5
	// Both are medians over this many candidates to each side.
	nearCandidates, farCandidates = 6, 20
	// noiseReach is how far the time beside a noisy candidate is not usable, unless a breath comes first.
	noiseReach = 60 * second
)

// withoutNoise returns the candidates that are not noise. It fills usable with 1, and with 0 around the others.
func (s *stretch) withoutNoise(all []candidate, kind Kind, usable []float64) []candidate {
	for i := range usable {
		usable[i] = 1
	}
	var kept []candidate
	for k, isNoise := range s.noisy(all, kind) {
		if !isNoise {
			kept = append(kept, all[k])
			continue
		}
		from, to := max(0, int(all[k].onset)-noiseReach), min(len(usable), int(all[k].onset)+noiseReach)
		if k > 0 {
			from = max(from, int(all[k-1].onset+all[k].onset)/2)
		}
		if k+1 < len(all) {
			to = min(to, int(all[k].onset+all[k+1].onset)/2)
		}
		clear(usable[from:to])
	}
	return kept
}

// noisy tells for each candidate whether it lies in noise.
func (s *stretch) noisy(all []candidate, kind Kind) []bool {
	roughness, unlikeness := make([]float64, len(all)), series.Missing(len(all))
	for k, c := range all {
		roughness[k] = s.sampleNoise(int(c.onset)) / c.size
		if k > 0 {
			unlikeness[k] = s.unlikeness(all[k-1], c, kind)
		}
	}
	isNoise := make([]bool, len(all))
	for k := range all {
		rough := series.Median(series.Around(roughness, k, nearCandidates))
		share := max(0, min(1, math.Log(rough/smoothRoughness)/math.Log(fullRoughness/smoothRoughness)))
		limit := smoothUnlikeness + share*(roughUnlikeness-smoothUnlikeness)
		near := series.Median(series.Around(unlikeness, k, nearCandidates))
		far := series.Median(series.Around(unlikeness, k, farCandidates))
		// In a long noise a few swings are somewhat alike by chance, and in long breathing a few are unlike.
		isNoise[k] = (near+far)/2 > limit && near > limit/2 || math.IsNaN(near) && share == 1
	}
	return isNoise
}

// sampleNoise returns the standard deviation of white noise in the raw signal around a sample. It is taken
// from the median of the sixth difference, which breaths and compressions hardly reach.
func (s *stretch) sampleNoise(at int) float64 {
	const gain = 30.4 * 0.6745 // √(Σ weight²), times the median size of a normal variable
	x := series.Around(s.raw, at, 2*second)
	sizes := make([]float64, len(x)-6)
	for i := range sizes {
		sizes[i] = math.Abs(x[i] + x[i+6] - 6*(x[i+1]+x[i+5]) + 15*(x[i+2]+x[i+4]) - 20*x[i+3])
	}
	return series.Middle(sizes) / gain
}

// unlikeness adds up how two successive candidates differ: in size and in baseline, as shares of the
// larger size, and in shape, from 0 for the same to 1 for no likeness.
func (s *stretch) unlikeness(a, b candidate, kind Kind) float64 {
	footA, footB := a.from, b.from
	if kind == CO2 {
		footA, footB = a.to, b.to
	}
	differences := math.Abs(a.size-b.size) + math.Abs(s.level[footA]-s.level[footB])
	return differences/max(a.size, b.size) + s.shapeDifference(a, b)
}

// shapeDifference compares the slopes around the middles of two candidates' swings: Σ(u − v)² / Σ(u² + v²).
func (s *stretch) shapeDifference(a, b candidate) float64 {
	const slopeReach = 5
	period := int(b.onset - a.onset)
	atA, atB := int(math.Round(a.middle)), int(math.Round(b.middle))
	slope := func(i int) float64 {
		return s.level[max(0, min(i+slopeReach, len(s.level)-1))] - s.level[max(0, min(i-slopeReach, len(s.level)-1))]
	}
	var different, all float64
	for i := -min(period/3, second); i < min(2*period/3, 4*second); i++ {
		u, v := slope(atA+i)/a.size, slope(atB+i)/b.size
		different += (u - v) * (u - v)
		all += u*u + v*v
	}
	return different / all
}
