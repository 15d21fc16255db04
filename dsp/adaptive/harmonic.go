// Package adaptive has filters that learn an interference from a reference
// and subtract it.
package adaptive

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"

	"github.com/roscope/roscope/dsp/internal/kernel"
)

// ErrDiverges is wrapped by the error for a step size that is unstable.
var ErrDiverges = errors.New("the LMS diverges")

// HarmonicLMS removes a Fourier series of known phase and unknown amplitudes
// (Wijshoff et al. 2015, equations 11 to 14).
type HarmonicLMS struct {
	// Mu is the step size μ, per sample.
	Mu float64
	// Harmonics is the number of harmonics K, the fundamental included.
	Harmonics int
}

// NotchWidthHz returns the 3 dB width of the notch at each harmonic (equation 16).
func (f HarmonicLMS) NotchWidthHz(rateHz float64) float64 { return f.Mu * rateHz / math.Pi }

// SettlingSec returns the time in which the amplitudes reach a fraction of
// their final values (equation 17).
func (f HarmonicLMS) SettlingSec(fraction, rateHz float64) float64 {
	return math.Log(1-fraction) / math.Log(1-f.Mu) / rateHz
}

// Gain returns the gain at hz while the fundamental is steady at fundamentalHz,
// by the approximation for a small μ of equation 15.
func (f HarmonicLMS) Gain(hz, fundamentalHz, rateHz float64) float64 {
	z, mu, gain := cmplx.Rect(1, 2*math.Pi*hz/rateHz), complex(f.Mu, 0), 1.0
	for k := 1; k <= f.Harmonics; k++ {
		cos := complex(math.Cos(2*math.Pi*float64(k)*fundamentalHz/rateHz), 0)
		gain *= cmplx.Abs((z*z - 2*z*cos + 1) / (z*z - 2*(1-mu)*z*cos + 1 - 2*mu))
	}
	return gain
}

// Cancel returns x less the estimate of the series. The phase of the
// fundamental is in radians, and the envelope, from 0 to 1, says when the
// series is present; all three have one length. The amplitudes are held where
// the envelope is 0 or x is missing.
//
// One update scales the error of that sample by 1 − 2μK, so from μK = 1 errors
// grow without bound. That gives ErrDiverges.
func (f HarmonicLMS) Cancel(x, phase, envelope []float64) ([]float64, error) {
	c, err := f.start(x, phase, envelope)
	if err != nil {
		return nil, err
	}
	clean := kernel.Make[float64](len(x))
	c.run(clean, x, phase, envelope)
	return clean, nil
}

// Weights runs as Cancel does, and returns for each harmonic the weights of its cosine (a) and
// its sine (b) after every so many samples. So a[k-1][i] and b[k-1][i] are those of harmonic k
// in the estimate of sample (i+1)·every (equation 12).
func (f HarmonicLMS) Weights(x, phase, envelope []float64, every int) (a, b [][]float64, err error) {
	c, err := f.start(x, phase, envelope)
	if err != nil {
		return nil, nil, err
	}
	every = max(every, 1)
	a, b = make([][]float64, f.Harmonics), make([][]float64, f.Harmonics)
	clean := make([]float64, min(every, len(x)))
	for n := 0; every <= len(x)-n; n += every {
		c.run(clean, x[n:n+every], phase[n:], envelope[n:])
		for k, t := range c.terms {
			a[k] = append(a[k], t.a+c.update*t.cos)
			b[k] = append(b[k], t.b+c.update*t.sin)
		}
	}
	return a, b, nil
}

// Amplitudes returns for each harmonic the amplitude √(a² + b²) of its Weights.
func (f HarmonicLMS) Amplitudes(x, phase, envelope []float64, every int) ([][]float64, error) {
	amplitudes, b, err := f.Weights(x, phase, envelope, every)
	for k, row := range amplitudes {
		for i, a := range row {
			row[i] = math.Hypot(a, b[k][i])
		}
	}
	return amplitudes, err
}

func (f HarmonicLMS) start(x, phase, envelope []float64) (*canceller, error) {
	switch product := f.Mu * float64(f.Harmonics); {
	case len(phase) != len(x) || len(envelope) != len(x):
		return nil, errors.New("the signal, the phase and the envelope differ in length")
	case !(f.Mu > 0) || f.Harmonics < 1:
		return nil, fmt.Errorf("μ = %g and K = %d must both be positive", f.Mu, f.Harmonics)
	case product >= 1:
		return nil, fmt.Errorf("%w: μ·K = %g × %d = %.3g, and must stay below 1", ErrDiverges, f.Mu, f.Harmonics, product)
	}
	return &canceller{mu: f.Mu, terms: make([]term, f.Harmonics)}, nil
}

type canceller struct {
	mu          float64
	terms       []term
	fundamental oscillator
	// update is 2μ·A·error of the last sample. It is applied in the pass over
	// the terms that makes the next estimate.
	update float64
}

func (c *canceller) run(clean, x, phase, envelope []float64) {
	terms, update := c.terms, c.update
	for n, v := range x {
		if envelope[n] == 0 || !kernel.IsFinite(v) {
			clean[n] = v
			continue
		}
		cos, sin := c.fundamental.at(phase[n])
		// cos kφ and sin kφ both follow u[k+1] = 2·cos φ·u[k] − u[k−1].
		twice, cosBefore, sinBefore := 2*cos, 1.0, 0.0
		var estimate float64
		for k := range terms {
			t := &terms[k]
			a, b := t.a+update*t.cos, t.b+update*t.sin // equations 13 and 14
			t.a, t.b, t.cos, t.sin = a, b, cos, sin
			estimate += a*cos + b*sin // equation 12
			cos, cosBefore = twice*cos-cosBefore, cos
			sin, sinBefore = twice*sin-sinBefore, sin
		}
		clean[n] = v - envelope[n]*estimate // equation 11
		update = 2 * c.mu * envelope[n] * clean[n]
	}
	c.update = update
}

// A term is one harmonic: its amplitudes, and its cosine and sine at the last sample.
type term struct{ a, b, cos, sin float64 }

// An oscillator gives the cosine and sine of a phase. While the phase advances
// evenly it rotates the last answer, which is several times faster than math.Sincos.
type oscillator struct {
	phase, step      float64
	cos, sin         float64
	stepCos, stepSin float64
	turnsLeft        int // until rounding errors are cleared
}

func (o *oscillator) at(phase float64) (cos, sin float64) {
	if o.turnsLeft > 0 && math.Abs(o.phase+o.step-phase) < 1e-9 {
		o.cos, o.sin = o.cos*o.stepCos-o.sin*o.stepSin, o.sin*o.stepCos+o.cos*o.stepSin
		o.phase += o.step
		o.turnsLeft--
		return o.cos, o.sin
	}
	o.step, o.phase, o.turnsLeft = phase-o.phase, phase, 4096
	o.sin, o.cos = math.Sincos(phase)
	o.stepSin, o.stepCos = math.Sincos(o.step)
	return o.cos, o.sin
}
