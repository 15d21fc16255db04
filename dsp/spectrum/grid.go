package spectrum

import (
	"fmt"
	"math"
)

// ARGrid evaluates the spectra of models of one order at the frequencies 0,
// step, 2·step, … up to half the sampling rate. Goroutines may share it.
//
// Seen from its middle coefficient, a polynomial on the unit circle is a cosine
// series of the sums of mirrored coefficients plus j times a sine series of
// their differences. That halves the work and loses no precision.
type ARGrid struct {
	order, bins int
	rateHz      float64
	table       []quad // order/2 + 1 for each four bins
}

type quad struct{ cos, sin [4]float64 }

const maxBins = 1 << 20

// NewARGrid returns the grid for models of signals sampled at rateHz.
func NewARGrid(order int, stepHz, rateHz float64) (*ARGrid, error) {
	steps := rateHz / 2 / stepHz
	if order < 1 || !(stepHz > 0 && steps >= 1 && steps < maxBins) {
		return nil, fmt.Errorf("no spectrum of order %d can be had in steps of %g Hz at a rate of %g Hz", order, stepHz, rateHz)
	}
	g := &ARGrid{order: order, bins: int(steps+1e-9) + 1, rateHz: rateHz}
	for bin := 0; bin < g.bins; bin += 4 {
		for k := range order/2 + 1 {
			var q quad
			for i := range q.cos {
				q.sin[i], q.cos[i] = math.Sincos(2 * math.Pi * float64(bin+i) * stepHz / rateHz * (float64(order)/2 - float64(k)))
			}
			g.table = append(g.table, q)
		}
	}
	return g, nil
}

// Bins returns the number of frequencies.
func (g *ARGrid) Bins() int { return g.bins }

// Density fills dst with the first len(dst) values, at most Bins, of the
// two-sided power spectral density σ²/fs / |1 + Σ αp·exp(−j2πpf/fs)|². A model
// of another order gives NaN.
func (g *ARGrid) Density(dst []float64, model AR) {
	dst = dst[:min(len(dst), g.bins)]
	a := model.Polynomial
	if len(a) != g.order+1 {
		for i := range dst {
			dst[i] = math.NaN()
		}
		return
	}
	type mirrored struct{ sum, difference float64 }
	terms := make([]mirrored, 0, 32)
	for k := range g.order/2 + 1 {
		terms = append(terms, mirrored{a[k] + a[g.order-k], a[k] - a[g.order-k]})
	}
	if g.order%2 == 0 {
		terms[g.order/2].sum /= 2 // the middle coefficient is its own mirror
	}
	scale := model.ErrorPower / g.rateHz
	for bin := 0; bin < len(dst); bin += 4 {
		var re0, re1, re2, re3, im0, im1, im2, im3 float64
		quads := g.table[bin/4*len(terms):][:len(terms)]
		for k, t := range terms {
			q := &quads[k]
			re0, im0 = re0+t.sum*q.cos[0], im0+t.difference*q.sin[0]
			re1, im1 = re1+t.sum*q.cos[1], im1+t.difference*q.sin[1]
			re2, im2 = re2+t.sum*q.cos[2], im2+t.difference*q.sin[2]
			re3, im3 = re3+t.sum*q.cos[3], im3+t.difference*q.sin[3]
		}
		four := [4]float64{scale / (re0*re0 + im0*im0), scale / (re1*re1 + im1*im1), scale / (re2*re2 + im2*im2), scale / (re3*re3 + im3*im3)}
		if bin+4 <= len(dst) {
			*(*[4]float64)(dst[bin:]) = four
		} else {
			copy(dst[bin:], four[:])
		}
	}
}
