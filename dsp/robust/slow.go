package robust

import (
	"math"
	"math/cmplx"
	"slices"
)

const (
	// Compressions with these periods, in samples, are slow: 83 down to 54 /min.
	shortestSlow, longestSlow = 18, 28
	// The period is judged anew each slowStep samples, over about slowMemorySec of compressions.
	slowStep, slowMemorySec = 5, 4
	// The rhythm must repeat this well after a period, and the fundamental must
	// hold a share of its power within these bounds. A period once found needs only keptRepeat.
	leastRepeat, keptRepeat           = 0.75, 0.5
	leastFundamental, mostFundamental = 0.08, 0.93
)

// dropSecondHarmonic takes out of an analytic signal the second harmonic of slow
// compressions, which passes the filter as well as their fundamental does. Half a
// period earlier the fundamental was the opposite, and that harmonic the same.
func dropSecondHarmonic(z []complex128) []complex128 {
	var (
		// likeness is the autocorrelation so far.
		likeness [longestSlow + 2]float64
		period   int
	)
	out := slices.Clone(z)
	for n := len(likeness); n < len(z); n++ {
		if n%slowStep == 0 {
			if last := z[n+1-len(likeness) : n+1]; !slices.ContainsFunc(last, unusable) {
				for lag := range likeness {
					likeness[lag] += (real(z[n]*cmplx.Conj(z[n-lag])) - likeness[lag]) * (slowStep / float64(slowMemorySec*RateHz))
				}
				period = slowPeriod(likeness[:], period)
			}
		}
		if before := z[n-period/2] + z[n-(period+1)/2]; period > 0 && !math.IsNaN(real(before)) {
			out[n] = scaled(z[n], 0.5) - scaled(before, 0.25)
		}
	}
	return out
}

// unusable reports whether a sample is missing, or too large to square.
func unusable(z complex128) bool { return !(squared(z) < math.MaxFloat64/4) }

// slowPeriod returns the period of slow compressions with a strong second harmonic,
// or 0. The last answer outlasts the edges of a pause.
func slowPeriod(likeness []float64, last int) int {
	best := shortestSlow/2 + slices.Index(likeness[shortestSlow/2:], slices.Max(likeness[shortestSlow/2:]))
	if !(likeness[best] > leastRepeat*likeness[0]) {
		if likeness[last] > keptRepeat*likeness[0] {
			return last
		}
		return 0
	}
	fundamental := 0.5 - (likeness[best/2]+likeness[(best+1)/2])/(4*likeness[best])
	if best < shortestSlow || best > longestSlow || fundamental < leastFundamental || fundamental > mostFundamental {
		return 0
	}
	return best
}
