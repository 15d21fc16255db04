// Package adaptive has filters that learn an interference from a reference
// and subtract it.
package adaptive

import (
	"errors"
	"fmt"
	"math"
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

// Cancel returns x less the estimate of the series. The phase of the
// fundamental is in radians, and the envelope, from 0 to 1, says when the
// series is present; all three have one length. The amplitudes are held where
// the envelope is 0 or x is missing.
//
// One update scales the error of that sample by 1 − 2μK, so from μK = 1 errors
// grow without bound. That gives ErrDiverges.
func (f HarmonicLMS) Cancel(x, phase, envelope []float64) ([]float64, error) {
	switch product := f.Mu * float64(f.Harmonics); {
	case len(phase) != len(x) || len(envelope) != len(x):
		return nil, errors.New("the signal, the phase and the envelope differ in length")
	case !(f.Mu > 0) || f.Harmonics < 1:
		return nil, fmt.Errorf("μ = %g and K = %d must both be positive", f.Mu, f.Harmonics)
	case product >= 1:
		return nil, fmt.Errorf("%w: μ·K = %g × %d = %.3g, and must stay below 1", ErrDiverges, f.Mu, f.Harmonics, product)
	}
	terms := make([]term, f.Harmonics)
	clean := make([]float64, len(x))
	var (
		fundamental oscillator
		update      float64 // 2μ·A·error of the sample before, not yet applied
	)
	for n, v := range x {
		if envelope[n] == 0 || math.IsNaN(v) {
			clean[n] = v
			continue
		}
		cos, sin := fundamental.at(phase[n])
		// cos kφ and sin kφ both follow u[k+1] = 2·cos φ·u[k] − u[k−1].
		twice, cosBefore, sinBefore := 2*cos, 1.0, 0.0
		var estimate float64
		for k := range terms {
			t := &terms[k]
			a, b := t.a+update*t.cos, t.b+update*t.sin // equations 13 and 14
			*t = term{a, b, cos, sin}
			estimate += a*cos + b*sin // equation 12
			cos, cosBefore = twice*cos-cosBefore, cos
			sin, sinBefore = twice*sin-sinBefore, sin
		}
		clean[n] = v - envelope[n]*estimate // equation 11
		update = 2 * f.Mu * envelope[n] * clean[n]
	}
	return clean, nil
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
