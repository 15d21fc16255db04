package robust

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/dsp/compression"
)

const (
	// These rates of ventilation are tried, a step of 1 /min apart.
	slowestBreathPerMin, breathRates = 5, 26
	// They are sought in the means of blocks of breathBlock samples, over about breathMemorySec.
	breathBlock, breathMemorySec = 5, 12
	// A rate counts if a sinusoid of it holds this share of the slow band's power.
	leastBreathShare = 0.35
)

// findBreaths returns, for each row, the rate of the ventilations that the
// impedance has shown so far, or 0.
func findBreaths(g grid, r *rhythm) []float64 {
	const blockSec = float64(breathBlock) / RateHz
	const gain, smoothing, drift = blockSec / breathMemorySec, 0.35, 0.06
	var turns, sums [breathRates]complex128
	for i := range turns {
		turns[i] = cmplx.Rect(1-gain, 2*math.Pi*float64(slowestBreathPerMin+i)/60*blockSec)
	}
	var (
		last                     *follower
		once, twice, mean, power float64
	)
	perMin, n := make([]float64, g.rows), 0
	for row := range perMin {
		for _, to := g.window(row); n+breathBlock <= to; n += breathBlock {
			f, v := r.from[n], math.NaN()
			if f != nil && f.kind == compression.Impedance {
				v = floats.Sum(f.raw[n : n+breathBlock])
			}
			if f != last || !(power+v*v < math.MaxFloat64) {
				last, once, twice, mean, power, sums = f, v, v, v, 0, [breathRates]complex128{}
			}
			once += smoothing * (v - once)
			twice += smoothing * (once - twice)
			mean += drift * (twice - mean)
			power += gain * ((twice-mean)*(twice-mean) - power)
			for i := range sums {
				sums[i] = sums[i]*turns[i] + complex(gain*(twice-mean), 0)
			}
		}
		most := leastBreathShare * power / 2
		for i, sum := range sums {
			if squared(sum) > most {
				most, perMin[row] = squared(sum), float64(slowestBreathPerMin+i)
			}
		}
	}
	return perMin
}
