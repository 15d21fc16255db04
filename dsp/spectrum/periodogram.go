package spectrum

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/dsp/window"
	"gonum.org/v1/gonum/floats"
)

// Periodogram gives the spectrum of a Hamming-weighted, zero-padded window: one
// column of a short-time Fourier transform. It owns scratch space, so each
// goroutine needs its own.
type Periodogram struct {
	taper, padded []float64
	coefficients  []complex128
	fft           *fourier.FFT
	scale         float64
}

// NewPeriodogram returns a periodogram of windowLen samples at rateHz, padded
// to paddedLen. Its frequencies are rateHz/paddedLen apart.
func NewPeriodogram(windowLen, paddedLen int, rateHz float64) (*Periodogram, error) {
	if windowLen < 2 || paddedLen < windowLen || !(rateHz > 0) {
		return nil, fmt.Errorf("no periodogram can be had of %d samples at %g Hz padded to %d", windowLen, rateHz, paddedLen)
	}
	taper := window.Hamming(slices.Repeat([]float64{1}, windowLen))
	return &Periodogram{
		taper: taper, padded: make([]float64, paddedLen), coefficients: make([]complex128, paddedLen/2+1),
		fft: fourier.NewFFT(paddedLen), scale: 1 / (floats.Dot(taper, taper) * rateHz),
	}, nil
}

// Density fills dst with the first len(dst) values, at most paddedLen/2 + 1, of
// the two-sided power spectral density of x less its mean. A window of another
// length or with a missing sample gives NaN.
func (p *Periodogram) Density(dst, x []float64) {
	dst = dst[:min(len(dst), len(p.coefficients))]
	if len(x) != len(p.taper) {
		for i := range dst {
			dst[i] = math.NaN()
		}
		return
	}
	mean := floats.Sum(x) / float64(len(x))
	for i, v := range x {
		p.padded[i] = (v - mean) * p.taper[i]
	}
	for i, c := range p.fft.Coefficients(p.coefficients, p.padded)[:len(dst)] {
		dst[i] = (real(c)*real(c) + imag(c)*imag(c)) * p.scale
	}
}
