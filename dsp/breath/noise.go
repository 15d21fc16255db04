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
	// The most unlikeness of smooth and of rough breaths. That of noise is 0.8 to 1.2. A capnogram gets more
	// leeway, as a capnometer's faults do not make smooth waves, whereas movement does in the other signals.
	smoothUnlikeness, smoothCO2Unlikeness, roughUnlikeness = 0.78, 0.9, 0.38
	// Both are medians over this many candidates to each side.
	nearCandidates, farCandidates = 6, 20
	// noiseReach is how far the time beside a noisy candidate is not usable, unless a breath comes first.
	noiseReach = 60 * second
)

// markUsable fills usable with 1, and with 0 around the candidates that are noise.
func markUsable(usable []float64, all []candidate, isNoise []bool) {
	for i := range usable {
		usable[i] = 1
	}
	for k := range all {
		if !isNoise[k] {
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
}

// noisy tells for each candidate whether it lies in noise.
func (s *stretch) noisy(all []candidate, kind Kind) []bool {
	roughness, unlikeness := make([]float64, len(all)), series.Missing(len(all))
	for k, c := range all {
		roughness[k] = s.sampleNoise(int(c.onset)) / c.size
		unlikeness[k] = s.leastUnlikeness(all, k, kind)
	}
	smoothLimit := smoothUnlikeness
	if kind == CO2 {
		smoothLimit = smoothCO2Unlikeness
	}
	excess := make([]float64, len(all)) // above 0 in noise
	for k := range all {
		rough := series.Median(series.Around(roughness, k, nearCandidates))
		share := max(0, min(1, math.Log(rough/smoothRoughness)/math.Log(fullRoughness/smoothRoughness)))
		limit := smoothLimit + share*(roughUnlikeness-smoothLimit)
		near := series.Median(series.Around(unlikeness, k, nearCandidates))
		far := series.Median(series.Around(unlikeness, k, farCandidates))
		// In a long noise a few swings are somewhat alike by chance, and in long breathing a few are unlike.
		excess[k] = min((near+far)/2-limit, near-limit/2)
		if len(all) == 1 { // there is nothing to compare it with
			excess[k] = rough - fullRoughness
		}
	}
	isNoise := make([]bool, len(all))
	for k := range isNoise {
		isNoise[k] = series.Median(series.Around(excess, k, nearCandidates)) > 0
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

// leastUnlikeness returns how a candidate differs from the most alike of the few before it, since small
// breaths may lie between large ones. It is NaN for the first.
func (s *stretch) leastUnlikeness(all []candidate, k int, kind Kind) float64 {
	if k == 0 {
		return math.NaN()
	}
	period := int(all[k].onset - all[k-1].onset)
	least := math.Inf(1)
	for _, earlier := range all[max(0, k-3):k] {
		least = min(least, s.unlikeness(earlier, all[k], kind, period))
	}
	return least
}

// unlikeness adds up how two candidates differ: in size and in baseline, as shares of the
// larger size, and in shape, from 0 for the same to 1 for no likeness.
func (s *stretch) unlikeness(a, b candidate, kind Kind, period int) float64 {
	footA, footB := a.from, b.from
	shape := s.shapeDifference(a, b, a.middle, b.middle, period)
	if kind == CO2 {
		footA, footB = a.to, b.to
		// Any two falls are somewhat alike, as they were picked for falling. In breathing the rises after them are too.
		if !math.IsNaN(b.back) {
			shape = (shape + s.shapeDifference(a, b, a.back, b.back, period)) / 2
		}
	}
	differences := math.Abs(a.size-b.size) + math.Abs(s.level[footA]-s.level[footB])
	return differences/max(a.size, b.size) + shape
}

// shapeDifference compares the slopes around a place in each of two candidates: Σ(u − v)² / Σ(u² + v²).
func (s *stretch) shapeDifference(a, b candidate, placeA, placeB float64, period int) float64 {
	const slopeReach = 5
	atA, atB := int(math.Round(placeA)), int(math.Round(placeB))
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
