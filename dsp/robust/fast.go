package robust

import "math/cmplx"

const (
	// The fast filter takes over when it has had fastAdvantage times the power of the usual
	// one for about fastMemorySec, and keeps its place down to fastKept. The second harmonic of
	// slow compressions does not reach that, because their fundamental passes the usual filter.
	fastAdvantage, fastKept, fastMemorySec = 4, 3, 1.5
	// Above fastestPerMin lie harmonics, and no compressions.
	fastestPerMin = 180
)

// preferFast overwrites dst with the fast analytic signal wherever the compressions are too fast
// for the usual one. Neither filter shifts the phase, so it does not jump.
func preferFast(dst, usual, fast []complex128) {
	const gain = 1 / (fastMemorySec * RateHz)
	var (
		usualPower, fastPower float64
		advance               complex128
		taken                 bool
	)
	for n := 1; n < len(usual); n++ {
		if unusable(usual[n]) || unusable(fast[n]) || unusable(fast[n-1]) {
			continue
		}
		usualPower += gain * (squared(usual[n]) - usualPower)
		fastPower += gain * (squared(fast[n]) - fastPower)
		advance += scaled(fast[n]*cmplx.Conj(fast[n-1])-advance, gain)
		ahead := fastPower > fastAdvantage*usualPower || taken && fastPower > fastKept*usualPower
		if taken = ahead && turnsPerMin(advance) < fastestPerMin; taken {
			dst[n] = fast[n]
		}
	}
}
