// Package filter designs and runs causal Butterworth filters, and resamples.
// Missing samples (NaN) stay missing and never spread.
package filter

import (
	"fmt"
	"math"
	"math/cmplx"
)

const maxOrder = 16

// LowPass designs a Butterworth low-pass that is 3 dB down at cutoffHz.
func LowPass(order int, cutoffHz, rateHz float64) (Cascade, error) {
	return oneEdge(order, cutoffHz, rateHz, 1)
}

// HighPass designs a Butterworth high-pass that is 3 dB down at cutoffHz.
func HighPass(order int, cutoffHz, rateHz float64) (Cascade, error) {
	return oneEdge(order, cutoffHz, rateHz, -1)
}

// oneEdge designs a filter of gain 1 at z = pass with all its zeros at z = −pass.
// A Butterworth low-pass and high-pass of one cutoff have the same poles.
func oneEdge(order int, cutoffHz, rateHz, pass float64) (Cascade, error) {
	if err := check(order, cutoffHz, rateHz); err != nil {
		return Cascade{}, err
	}
	edge := complex(prewarp(cutoffHz, rateHz), 0)
	var sections []section
	for k := range order / 2 {
		pole := edge * prototypePole(k, order)
		sections = append(sections, withPoles(section{b0: 1, b1: 2 * pass, b2: 1}, pole, cmplx.Conj(pole)))
	}
	if order%2 == 1 {
		sections = append(sections, section{b0: 1, b1: pass, a1: -real(bilinear(-edge))})
	}
	return normalised(sections, complex(pass, 0), rateHz), nil
}

// BandPass designs a Butterworth band-pass that is 3 dB down at lowHz and
// highHz. The order is that of the low-pass prototype: there are twice as many poles.
func BandPass(order int, lowHz, highHz, rateHz float64) (Cascade, error) {
	for _, edge := range []float64{lowHz, highHz} {
		if err := check(order, edge, rateHz); err != nil {
			return Cascade{}, err
		}
	}
	if lowHz >= highHz {
		return Cascade{}, fmt.Errorf("the band's lower edge, %g Hz, must be below its upper edge, %g Hz", lowHz, highHz)
	}
	low, high := prewarp(lowHz, rateHz), prewarp(highHz, rateHz)
	// s → (s² + low·high) / (s·(high − low)) splits each pole in two.
	split := func(pole complex128) (complex128, complex128) {
		middle := pole * complex((high-low)/2, 0)
		spread := cmplx.Sqrt(middle*middle - complex(low*high, 0))
		return middle + spread, middle - spread
	}
	zeros := section{b0: 1, b2: -1}
	var sections []section
	for k := range order / 2 {
		p, q := split(prototypePole(k, order))
		sections = append(sections, withPoles(zeros, p, cmplx.Conj(p)), withPoles(zeros, q, cmplx.Conj(q)))
	}
	if order%2 == 1 {
		p, q := split(-1)
		sections = append(sections, withPoles(zeros, p, q))
	}
	return normalised(sections, bilinear(complex(0, math.Sqrt(low*high))), rateHz), nil
}

func check(order int, cutoffHz, rateHz float64) error {
	if order < 1 || order > maxOrder {
		return fmt.Errorf("the filter order is %d, and must be from 1 to %d", order, maxOrder)
	}
	if !(cutoffHz > 0 && cutoffHz < rateHz/2) {
		return fmt.Errorf("the cutoff is %g Hz, and must lie between 0 and %g Hz, half the sampling rate", cutoffHz, rateHz/2)
	}
	return nil
}

// prototypePole returns the k-th pole above the real axis of the analogue
// low-pass with cutoff 1.
func prototypePole(k, order int) complex128 {
	return cmplx.Rect(1, math.Pi/2+math.Pi*float64(2*k+1)/float64(2*order))
}

func prewarp(hz, rateHz float64) float64 { return math.Tan(math.Pi * hz / rateHz) }

func bilinear(s complex128) complex128 { return (1 + s) / (1 - s) }

// withPoles gives s the digital images of two analogue poles that are both
// real or each other's conjugate.
func withPoles(s section, p, q complex128) section {
	p, q = bilinear(p), bilinear(q)
	s.a1, s.a2 = -real(p+q), real(p*q)
	return s
}

// normalised scales each section to gain 1 at z.
func normalised(sections []section, z complex128, rateHz float64) Cascade {
	for i, s := range sections {
		gain := cmplx.Abs(s.at(z))
		sections[i].b0, sections[i].b1, sections[i].b2 = s.b0/gain, s.b1/gain, s.b2/gain
	}
	return Cascade{sections: sections, rateHz: rateHz}
}
