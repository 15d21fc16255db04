package study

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
	abpHarmonics = 6

	slowestPerMin, fastestPerMin = 30, 300
	// A pulse, with its second harmonic, has these shares of the power that remains and of all power.
	minShareOfRest, minShareOfAll = 0.5, 0.01
	// A peak at a half or a third of the strongest, with this share of its power, is the fundamental.
	minFundamentalShare = 0.2
)

// pulseRate returns the rate of what is periodic in a window of ABP and is no
// compression: 0 if there is none, and NaN if the window is flat or has a gap.
func pulseRate(w signal.Channel, compressions []compression.Compression) float64 {
	periodogram, err := spectrum.NewPeriodogram(len(w.Samples), abpPaddedSec*abpRateHz, abpRateHz)
	if err != nil || floats.HasNaN(w.Samples) || !(floats.Max(w.Samples)-floats.Min(w.Samples) > 1e-9*math.Abs(w.Samples[0])) {
		return math.NaN()
	}
	// The arteries pass slow waves best. Weighting by the rate keeps those from outweighing the pulse.
	weighted := func(x []float64) []float64 {
		density := make([]float64, 2*fastestPerMin+1)
		periodogram.Density(density, x)
		for perMin := range density {
			density[perMin] *= float64(perMin)
		}
		return density
	}
	all, rest := weighted(w.Samples), weighted(withoutCompressions(w, compressions))
	lobe := 90 * abpRateHz / len(w.Samples) // nearly all of a Hamming window's peak lies this close to its top
	power := func(perMin int) float64 {
		return floats.Sum(rest[max(slowestPerMin/2, perMin-lobe):min(len(rest), perMin+lobe+1)])
	}
	peak := slowestPerMin + floats.MaxIdx(rest[slowestPerMin:fastestPerMin+1])
	if peak == slowestPerMin || peak == fastestPerMin {
		return 0
	}
	for _, low := range []int{peak / 3, peak / 2} {
		if low >= slowestPerMin && power(low) >= minFundamentalShare*power(peak) && rest[low] > 2*max(rest[max(0, low-lobe)], rest[low+lobe]) {
			peak = low
			break
		}
	}
	pulse := power(peak)
	if peak > 2*lobe {
		pulse += power(2 * peak)
	}
	if !(pulse >= minShareOfRest*floats.Sum(rest[slowestPerMin:]) && pulse >= minShareOfAll*floats.Sum(all[slowestPerMin:])) {
		return 0
	}
	return float64(peak)
}

// withoutCompressions returns a window less its least-squares fit by a line and
// the harmonics of the compressions.
func withoutCompressions(w signal.Channel, compressions []compression.Compression) []float64 {
	phase, envelope := compression.Phase(compressions, w, 0.25)
	rest := slices.Clone(w.Samples)
	var basis [][]float64
	takeOut := func(shape func(i int) float64) {
		v := make([]float64, len(rest))
		for i := range v {
			v[i] = shape(i)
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
