package robust

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"
)

const (
	// harmonics of the compression phase are removed, each under several envelopes.
	harmonics             = 5
	envelopes             = 3
	harmonicsRemovedTwice = 3
	// Ripple in the phase is taken out until it is below leastRipple radians.
	leastRipple, rippleRounds = 0.06, 3
	// An envelope is halved if it adds this share of the first one's energy.
	ridgeShare = 0.01
	// A PPG that varies by no more than this share of its level is constant, and
	// what the filters leave of it is rounding.
	flatShare = 1e-9
	// A PPG that is constant in more than this share of a window is dead.
	deadShare = 0.75
)

type samples = [windowLen]float64

// A canceller removes the compressions from one window after another. It owns
// scratch space, so each goroutine needs its own.
type canceller struct {
	weight, residual samples
	// envelope is orthogonal under weight, and weighted is its product with weight.
	envelope, weighted [envelopes]samples
	cos, sin           [harmonics]samples
	a, b               samples
	turn               [windowLen]complex128

	fft             *fourier.FFT
	padded, matched [paddedLen]float64
	spectrum        [paddedLen/2 + 1]complex128
}

func newCanceller() *canceller {
	c := &canceller{fft: fourier.NewFFT(paddedLen)}
	for i := range c.weight {
		c.weight[i] = math.Sin(math.Pi * (float64(i) + 0.5) / windowLen)
	}
	floats.Scale(1/floats.Sum(c.weight[:]), c.weight[:])
	return c
}

// cancel analyses the window that starts at sample from, which has no missing
// samples, and leaves the compression-free PPG in c.residual.
func (c *canceller) cancel(in *input, from, delay int) Window {
	spectra := make([]float64, 2*Bins)
	w := Window{Power: spectra[:Bins:Bins], Visible: spectra[Bins:], DelaySec: float64(delay) / RateHz}
	floats.AddConst(1, w.Visible)
	copy(c.residual[:], in.filtered[from:])
	w.dead = isDead(in.raw[from : from+windowLen])
	if raw := in.raw[from : from+windowLen]; floats.Max(raw)-floats.Min(raw) <= flatShare*math.Abs(raw[0]) {
		return w
	}
	w.total = 2 * floats.Dot(floats.MulTo(c.a[:], c.residual[:], c.residual[:]), c.weight[:])
	if c.load(&w, in.rhythm, from-delay) {
		c.shapeEnvelopes()
		for k := range harmonics {
			w.artefact[k] = c.remove(k, envelopes) * tilt(float64(k+1)*w.CompressionPerMin)
			c.shade(w.Visible, k, w.CompressionPerMin)
		}
		// The harmonics are not quite orthogonal: removing one puts back a little of the one below.
		for k := range harmonicsRemovedTwice {
			c.remove(k, 1)
		}
	}
	w.skew = c.skew()
	floats.MulTo(c.padded[:windowLen], c.residual[:], c.weight[:])
	c.fft.Coefficients(c.spectrum[:], c.padded[:])
	for i := range w.Power {
		w.Power[i] = 4 * squared(c.spectrum[i])
	}
	return w
}

// isDead reports whether a window of the PPG is constant for more than deadShare of its length.
func isDead(raw []float64) bool {
	// The anti-alias filter settles on a constant within a second, so the window's own swing sets the scale.
	tolerance := flatShare * (math.Abs(raw[0]) + floats.Max(raw) - floats.Min(raw))
	var constant int
	for i := 1; i < len(raw); i++ {
		if math.Abs(raw[i]-raw[i-1]) <= tolerance {
			constant++
		}
	}
	return float64(constant) > deadShare*windowLen
}

// skew returns the skewness of the residual's slope. Each slope is limited, so
// that one knock does not decide.
func (c *canceller) skew() float64 {
	const span, limitRMS = 2, 2.5
	slope := floats.SubTo(c.a[span:], c.residual[span:], c.residual[:windowLen-span])
	weight := c.weight[span/2:][:len(slope)]
	scale := 1 / (limitRMS * math.Sqrt(floats.Dot(floats.MulTo(c.b[span:], slope, slope), weight)))
	var squares, cubes float64
	for i, v := range slope {
		if v *= scale; math.Abs(v) > 1 {
			v = math.Copysign(1, v)
		}
		squares, cubes = squares+weight[i]*v*v, cubes+weight[i]*v*v*v
	}
	if !(squares > 0) {
		return 0
	}
	return cubes / (squares * math.Sqrt(squares))
}

// load takes the strength and the harmonics of the phase from the rhythm, and
// reports whether the window has compressions.
func (c *canceller) load(w *Window, r *rhythm, from int) bool {
	strength, gated := &c.envelope[0], &c.a
	for i := range windowLen {
		c.turn[i], strength[i], gated[i] = 0, 0, 0
		if n := max(from+i, 0); n < len(r.turn) && r.strength[n] > 0 {
			c.turn[i], strength[i], gated[i] = r.turn[n], r.strength[n], r.gate[n]*c.weight[i]
		}
	}
	if w.CompressedShare = floats.Sum(gated[:]); w.CompressedShare > 0.5 {
		c.smoothRipple(strength, gated)
	}
	var advance, last complex128
	for i, turn := range &c.turn {
		advance, last = advance+scaled(turn*cmplx.Conj(last), c.weight[i]*strength[i]), turn
		for k, power := 0, turn; k < harmonics; k, power = k+1, power*turn {
			c.cos[k][i], c.sin[k][i] = real(power), imag(power)
		}
	}
	w.CompressionPerMin = max(0, turnsPerMin(advance))
	return w.CompressionPerMin > 0
}

// smoothRipple takes out the reference's second harmonic, which the analytic
// filter lets through at slow rates. A share s of it makes the signal
// exp(jφ)·(1 + s·exp(jφ)), whose turn has the mean −conj(s)/2.
func (c *canceller) smoothRipple(strength, weight *samples) {
	for range rippleRounds {
		var sum complex128
		for i, turn := range &c.turn {
			sum += scaled(turn, weight[i])
		}
		share := scaled(cmplx.Conj(sum), -2/floats.Sum(weight[:]))
		if size := cmplx.Abs(share); size < leastRipple || size > 0.9 {
			return
		}
		for i, turn := range &c.turn {
			factor := 1 - share*turn
			size := math.Sqrt(squared(factor))
			c.turn[i], strength[i] = scaled(turn*factor, 1/size), strength[i]*size
		}
	}
}

// shapeEnvelopes lets the artefact follow the strength and its square, and
// drift. An envelope that adds little to those before it is shrunk: it would
// otherwise magnify the trace of the heartbeat in the reference, and cancel the pulse.
func (c *canceller) shapeEnvelopes() {
	peak := floats.Max(c.envelope[0][:])
	for i, strength := range c.envelope[0] {
		strength /= peak
		u := 2*float64(i)/windowLen - 1
		c.envelope[0][i], c.envelope[1][i], c.envelope[2][i] = strength, strength*strength, strength*u
	}
	var ridge float64
	for j := range c.envelope {
		e := c.envelope[j][:]
		for earlier := range j {
			floats.AddScaled(e, -floats.Dot(e, c.weighted[earlier][:]), c.envelope[earlier][:])
		}
		floats.MulTo(c.weighted[j][:], e, c.weight[:])
		energy := floats.Dot(e, c.weighted[j][:])
		floats.Scale(1/math.Sqrt(energy+ridge), e)
		floats.Scale(1/math.Sqrt(energy+ridge), c.weighted[j][:])
		if j == 0 {
			ridge = ridgeShare * energy
		}
	}
}

// remove takes one harmonic out of the residual, under the first envelopes, and
// returns its squared amplitude.
func (c *canceller) remove(k, envelopesUsed int) (power float64) {
	cos, sin := &c.cos[k], &c.sin[k]
	floats.MulTo(c.a[:], c.residual[:], cos[:])
	floats.MulTo(c.b[:], c.residual[:], sin[:])
	var a, b [envelopes]float64
	for j := range envelopesUsed {
		a[j], b[j] = 2*floats.Dot(c.a[:], c.weighted[j][:]), 2*floats.Dot(c.b[:], c.weighted[j][:])
		power += a[j]*a[j] + b[j]*b[j]
	}
	for i := range c.residual {
		e0, e1, e2 := c.envelope[0][i], c.envelope[1][i], c.envelope[2][i]
		c.residual[i] -= (a[0]*e0+a[1]*e1+a[2]*e2)*cos[i] + (b[0]*e0+b[1]*e1+b[2]*e2)*sin[i]
	}
	return power
}
