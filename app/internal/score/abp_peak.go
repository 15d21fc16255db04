package score

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/dsp/compression"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/dsp/spectrum"
)

const (
	abpPaddedSec = 60 // which puts bin i at i /min
	abpHarmonics = 6  // of the compressions, which are fitted

	slowestPerMin = 30
	fastestPerMin = 300
	// A pulse, with its second harmonic, has these shares of the power that remains and of all power.
	minShareOfRest = 0.5
	minShareOfAll  = 0.04
	// An irregular pulse spreads over this share of its rate to either side.
	irregularity = 0.15
	// A peak at a half or a third of the strongest, with this share of its power, is the fundamental.
	minFundamentalShare = 0.2
)

// pulseRate returns the rate of what is periodic in a window of ABP once the
// compressions are out: 0 if nothing is, and NaN if the window is flat or has a gap.
func pulseRate(abp, uncompressed []float64) float64 {
	periodogram, err := spectrum.NewPeriodogram(len(abp), abpPaddedSec*abpRateHz, abpRateHz)
	if err != nil || floats.HasNaN(abp) || !(floats.Max(abp)-floats.Min(abp) > 1e-9*math.Abs(abp[0])) {
		return math.NaN()
	}
	all := newABPSpectrum(periodogram, abp)
	rest := newABPSpectrum(periodogram, uncompressed)
	peak := slowestPerMin + floats.MaxIdx(rest.density[slowestPerMin:fastestPerMin+1])
	if peak == slowestPerMin || peak == fastestPerMin {
		return 0
	}
	peak = rest.fundamental(peak)
	pulse := rest.power(peak)
	if peak > 2*rest.lobe {
		pulse += rest.power(2 * peak)
	}
	restPower := floats.Sum(rest.density[slowestPerMin:])
	allPower := floats.Sum(all.density[slowestPerMin:])
	if !(pulse >= minShareOfRest*restPower && pulse >= minShareOfAll*allPower) {
		return 0
	}
	for range 3 { // the band moves with its centre
		peak = rest.centre(peak)
	}
	return float64(peak)
}

// abpSpectrum is a power density weighted by the rate: the arteries pass slow
// waves best, which would otherwise outweigh the pulse.
type abpSpectrum struct {
	density []float64 // bin i is at i /min
	// Nearly all of a steady rhythm's peak lies within lobe of its top.
	lobe int
}

func newABPSpectrum(periodogram *spectrum.Periodogram, x []float64) abpSpectrum {
	s := abpSpectrum{density: make([]float64, 2*fastestPerMin+1), lobe: 90 * abpRateHz / len(x)}
	periodogram.Density(s.density, x)
	for perMin := range s.density {
		s.density[perMin] *= float64(perMin)
	}
	return s
}

// band returns the bins over which a pulse of that rate spreads.
func (s abpSpectrum) band(perMin int) (from, to int) {
	reach := max(s.lobe, int(irregularity*float64(perMin)))
	return max(slowestPerMin/2, perMin-reach), min(len(s.density), perMin+reach+1)
}

// power returns the weighted power in the band of a rate.
func (s abpSpectrum) power(perMin int) float64 {
	from, to := s.band(perMin)
	return floats.Sum(s.density[from:to])
}

// centre returns the mean rate of a band, which for an irregular pulse is steadier than its peak.
func (s abpSpectrum) centre(perMin int) int {
	var unweighted float64
	from, to := s.band(perMin)
	for bin := from; bin < to; bin++ {
		unweighted += s.density[bin] / float64(bin)
	}
	if mean := s.power(perMin) / unweighted; mean >= slowestPerMin && mean <= fastestPerMin {
		return int(math.Round(mean))
	}
	return perMin
}

// fundamental returns the rate of which a peak is the second or third harmonic, or else its own.
func (s abpSpectrum) fundamental(peak int) int {
	for _, low := range []int{peak / 3, peak / 2} {
		standsOut := s.density[low] > 2*max(s.density[max(0, low-s.lobe)], s.density[low+s.lobe])
		if low >= slowestPerMin && standsOut && s.power(low) >= minFundamentalShare*s.power(peak) {
			return low
		}
	}
	return peak
}

// withoutCompressions returns a window less its least-squares fit by a line and
// the harmonics of the compressions. Missing samples take no part, and become 0.
func withoutCompressions(w signal.Channel, compressions []compression.Compression) []float64 {
	phase, envelope := compression.Phase(compressions, w, 0.25)
	rest := slices.Clone(w.Samples)
	for i, v := range rest {
		if math.IsNaN(v) {
			rest[i] = 0
		}
	}
	var basis [][]float64
	// takeOut makes a shape orthonormal to those before it (Gram–Schmidt), and subtracts its part from rest.
	takeOut := func(shape func(i int) float64) {
		v := make([]float64, len(rest))
		for i := range v {
			if !math.IsNaN(w.Samples[i]) {
				v[i] = shape(i)
			}
		}
		for _, b := range basis {
			floats.AddScaled(v, -floats.Dot(v, b), b)
		}
		if norm := floats.Norm(v, 2); norm > 1e-6 {
			floats.Scale(1/norm, v)
			floats.AddScaled(rest, -floats.Dot(rest, v), v)
			basis = append(basis, v)
		}
	}
	takeOut(func(int) float64 { return 1 })
	takeOut(func(i int) float64 { return float64(i) })
	for k := range abpHarmonics + 1 {
		takeOut(func(i int) float64 { return envelope[i] * math.Cos(float64(k)*phase[i]) })
		takeOut(func(i int) float64 { return envelope[i] * math.Sin(float64(k)*phase[i]) })
	}
	return rest
}
