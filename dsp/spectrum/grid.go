package spectrum

import (
	"fmt"
	"math"

	"github.com/roscope/roscope/dsp/internal/kernel"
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
	table       []kernel.Tile // order/2 + 1 for each kernel.TileLen bins
}

const maxBins = 1 << 20

// NewARGrid returns the grid for models of signals sampled at rateHz.
func NewARGrid(order int, stepHz, rateHz float64) (*ARGrid, error) {
	steps := rateHz / 2 / stepHz
	if order < 1 || !(stepHz > 0 && steps >= 1 && steps < maxBins) {
		return nil, fmt.Errorf("no spectrum of order %d can be had in steps of %g Hz at a rate of %g Hz", order, stepHz, rateHz)
	}
	g := &ARGrid{order: order, bins: int(steps+1e-9) + 1, rateHz: rateHz}
	terms := order/2 + 1
	g.table = make([]kernel.Tile, (g.bins+kernel.TileLen-1)/kernel.TileLen*terms)
	for t := range g.table {
		tile, bin, k := &g.table[t], t/terms*kernel.TileLen, t%terms
		for i := range tile.Cos {
			tile.Sin[i], tile.Cos[i] = math.Sincos(2 * math.Pi * float64(bin+i) * stepHz / rateHz * (float64(order)/2 - float64(k)))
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
	terms := make([]kernel.Term, 0, 40)
	for k := range g.order/2 + 1 {
		terms = append(terms, kernel.Term{Cos: a[k] + a[g.order-k], Sin: a[k] - a[g.order-k]})
	}
	if g.order%2 == 0 {
		terms[g.order/2].Cos /= 2 // the middle coefficient is its own mirror
	}
	scale, tiles := model.ErrorPower/g.rateHz, len(dst)/kernel.TileLen
	kernel.InversePower(dst, scale, g.table, terms)
	if rest := dst[tiles*kernel.TileLen:]; len(rest) > 0 {
		var last [kernel.TileLen]float64
		kernel.InversePower(last[:], scale, g.table[tiles*len(terms):], terms)
		copy(rest, last[:])
	}
}
