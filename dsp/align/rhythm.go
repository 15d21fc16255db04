package align

import (
	"errors"
	"math"
	"math/cmplx"
	"slices"

	"github.com/roscope/roscope/dsp/filter"
	"github.com/roscope/roscope/dsp/internal/series"
	"github.com/roscope/roscope/dsp/signal"
)

const (
	rateHz = 10
	// Gaps up to bridgedSec are closed by a straight line.
	bridgedSec = 0.25

	// A steady window of steadySec keeps minSteadiness of its power when
	// correlated with itself steadyLagSec later. Noise keeps about a quarter.
	steadySec, steadyLagSec, minSteadiness = 8, 1.2, 0.7

	// The level of compressions is the largest amplitude that is held for heldSec
	// within nearSec, and at least levelFloor of that of the whole channel.
	heldSec, nearSec, levelFloor = 3, 12, 0.2
	// From gateOff to gateOn of the level, the phasor grows from 0 to 1.
	gateOff, gateOn = 0.15, 0.7
)

// A rhythm is the compression component of a channel at rateHz. It is complex,
// and turned back by carrierHz so that it changes slowly.
type rhythm struct {
	carrierHz float64
	// component has the amplitude of the channel, and phasors a length from 0 in
	// a pause to 1. Both are NaN in a gap.
	component, phasors []complex128
}

func newRhythm(c signal.Channel, p Params) (*rhythm, error) {
	if !(c.RateHz >= 2*p.MaxRatePerMin/60) {
		return nil, noMatch("%q has too low a sampling rate, %g Hz, to show compressions", c.Name, c.RateHz)
	}
	c.Samples = series.Bridge(c.Samples, int(bridgedSec*c.RateHz))
	c, err := filter.Resample(c, rateHz)
	if err != nil {
		return nil, err
	}
	r := &rhythm{carrierHz: (p.MinRatePerMin + p.MaxRatePerMin) / 120}
	if r.component, err = demodulate(c.Samples, r.carrierHz, (p.MaxRatePerMin-p.MinRatePerMin)/120); err != nil {
		return nil, err
	}
	const rounding = 1e-9
	level, stats := steadyLevel(r.component), c.Stats()
	if !(level > rounding*max(stats.Max, -stats.Min)) {
		return nil, noMatch("%q shows no compressions, that is no steady rhythm of %g to %g /min", c.Name, p.MinRatePerMin, p.MaxRatePerMin)
	}
	r.phasors = gate(r.component, levelFloor*level)
	return r, nil
}

// demodulate returns the band of x within halfWidthHz of carrierHz, undelayed.
func demodulate(x []float64, carrierHz, halfWidthHz float64) ([]complex128, error) {
	// Ventilation and the baseline are far larger than the low-pass alone removes.
	highPass, highErr := filter.HighPass(3, 0.8*(carrierHz-halfWidthHz), rateHz)
	lowPass, lowErr := filter.LowPass(3, halfWidthHz, rateHz)
	if err := errors.Join(highErr, lowErr); err != nil {
		return nil, err
	}
	re := series.ZeroPhase(highPass, x, 0)
	im := make([]float64, len(re))
	for i, v := range re {
		sin, cos := math.Sincos(-2 * math.Pi * carrierHz * float64(i) / rateHz)
		re[i], im[i] = v*cos, v*sin
	}
	re, im = series.ZeroPhase(lowPass, re, 0), series.ZeroPhase(lowPass, im, 0)
	z := make([]complex128, len(re))
	for i := range z {
		z[i] = complex(re[i], im[i])
	}
	return z, nil
}

// steadyLevel returns the amplitude of the third strongest steady window, so
// that one artefact does not set it, or 0 if there are fewer.
func steadyLevel(z []complex128) float64 {
	const window, lag, rank = steadySec * rateHz, int(steadyLagSec * rateHz), 3
	var amplitudes []float64
	for from := 0; from+window <= len(z); from += window / 2 {
		var lagged complex128
		var total, sum float64
		for i := from; i < from+window-lag; i++ {
			lagged += z[i+lag] * cmplx.Conj(z[i])
			total += (power(z[i]) + power(z[i+lag])) / 2
			sum += math.Sqrt(power(z[i]))
		}
		if cmplx.Abs(lagged) > minSteadiness*total {
			amplitudes = append(amplitudes, sum/float64(window-lag))
		}
	}
	if len(amplitudes) < rank {
		return 0
	}
	slices.Sort(amplitudes)
	return amplitudes[len(amplitudes)-rank]
}

// gate keeps the phase of z and turns its amplitude into on or off.
func gate(z []complex128, lowestLevel float64) []complex128 {
	amplitudes := make([]float64, len(z))
	for i, v := range z {
		if known(v) {
			amplitudes[i] = math.Sqrt(power(v))
		}
	}
	levels := running(running(amplitudes, heldSec*rateHz/2, slices.Min), nearSec*rateHz, slices.Max)
	phasors := slices.Clone(z)
	for i, a := range amplitudes {
		if a > 0 {
			on := min(max((a/max(levels[i], lowestLevel)-gateOff)/(gateOn-gateOff), 0), 1)
			phasors[i] *= complex(on*on*(3-2*on)/a, 0)
		}
	}
	return phasors
}

// running applies pick to the samples within reach of each. It does so twice a
// second, which is enough for a level.
func running(x []float64, reach int, pick func([]float64) float64) []float64 {
	const hop = rateHz / 2
	y := make([]float64, len(x))
	for i := range y {
		if i%hop == 0 {
			y[i] = pick(series.Around(x, i+hop/2, reach))
		} else {
			y[i] = y[i-1]
		}
	}
	return y
}

func power(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }

func known(z complex128) bool { return !math.IsNaN(real(z)) }

// resampled returns count values of z, a series of r, at the samples from,
// from+step and so on of the fixed time. It is NaN where z is unknown.
func (r *rhythm) resampled(z []complex128, c clock, from, step, count int) []complex128 {
	toOwn, out := c.inverse(), make([]complex128, count)
	// The carrier was taken off in r's time, and must be off in the fixed time.
	fromSec, omega := float64(from)/rateHz, 2*math.Pi*r.carrierHz
	carrier := cmplx.Rect(1, omega*(toOwn.at(fromSec)-fromSec))
	turn := cmplx.Rect(1, omega*toOwn.drift*float64(step)/rateHz)
	for i := range out {
		position := toOwn.at(float64(from+i*step)/rateHz) * rateHz
		if j := int(position); position >= 0 && j+1 < len(z) {
			out[i] = (z[j] + (z[j+1]-z[j])*complex(position-float64(j), 0)) * carrier
		} else {
			out[i] = cmplx.NaN()
		}
		carrier *= turn
	}
	return out
}
