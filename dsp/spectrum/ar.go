// Package spectrum estimates power spectra of short windows, by an
// autoregressive model or by the Fourier transform.
package spectrum

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
)

// AR is the model x[n] = −Σ αp·x[n−p] + e[n] of one window.
type AR struct {
	// Polynomial is 1, α1, …, αP.
	Polynomial []float64
	// ErrorPower and SignalPower are the mean squares of e and x over the
	// samples that have a prediction, which are all but the first P.
	ErrorPower, SignalPower float64
}

// ARFitter fits models of one order by the forward–backward (modified
// covariance) method: least squares over both prediction errors. It owns
// scratch space, so each goroutine needs its own.
type ARFitter struct {
	order, windowLen int
	covariance       []float64 // (P+1)², upper triangle
	factor           []float64 // P², lower triangle
	residual         []float64
}

// NewARFitter returns a fitter for windows of windowLen samples. The order can
// be at most half of that.
func NewARFitter(order, windowLen int) (*ARFitter, error) {
	if order < 1 || 2*order > windowLen {
		return nil, fmt.Errorf("the AR order is %d, and a window of %d samples allows 1 to %d", order, windowLen, windowLen/2)
	}
	return &ARFitter{
		order: order, windowLen: windowLen,
		covariance: make([]float64, (order+1)*(order+1)),
		factor:     make([]float64, order*order),
		residual:   make([]float64, windowLen-order),
	}, nil
}

// Fit returns the model of x. It reports false if x is not of the fitter's
// window length, is all zeros or has a missing sample.
func (f *ARFitter) Fit(x []float64) (AR, bool) {
	if len(x) != f.windowLen {
		return AR{}, false
	}
	p, predicted := f.order, float64(f.windowLen-f.order)
	f.fillCovariance(x)
	energy := f.normal(0, 0)
	if !(energy > 1e-280 && energy < 1e280) {
		return AR{}, false
	}
	// Fewer than P/2 noise-free sinusoids make the equations singular. A ridge
	// just above the rounding errors picks the smallest solution.
	for ridge := 1e-13 * energy; !f.cholesky(ridge); ridge *= 100 {
		if ridge > energy {
			return AR{}, false
		}
	}
	polynomial := make([]float64, p+1)
	polynomial[0] = 1
	f.solve(polynomial[1:])
	copy(f.residual, x[p:])
	for k := 1; k <= p; k++ {
		floats.AddScaled(f.residual, polynomial[k], x[p-k:len(x)-k])
	}
	return AR{polynomial, floats.Dot(f.residual, f.residual) / predicted, f.covariance[0] / predicted}, true
}

// fillCovariance sets c(i,j) = Σ x[n−i]·x[n−j] over n = P…N−1. A step along a
// diagonal gains one product at the start and loses one at the end.
func (f *ARFitter) fillCovariance(x []float64) {
	p, n := f.order, len(x)
	for lag := 0; lag <= p; lag++ {
		sum := floats.Dot(x[p:], x[p-lag:n-lag])
		f.covariance[lag] = sum
		for i := 1; i+lag <= p; i++ {
			sum += x[p-i]*x[p-i-lag] - x[n-i]*x[n-i-lag]
			f.covariance[i*(p+1)+i+lag] = sum
		}
	}
}

// normal returns the forward plus the backward covariance, for i ≤ j.
func (f *ARFitter) normal(i, j int) float64 {
	p := f.order
	return f.covariance[i*(p+1)+j] + f.covariance[(p-j)*(p+1)+p-i]
}

// cholesky factors the normal equations, and keeps the diagonal inverted. At
// this size a general library spends longer on its checks than on the sums.
func (f *ARFitter) cholesky(ridge float64) bool {
	p := f.order
	for i := range p {
		row := f.factor[i*p : i*p+i+1]
		for j := range row {
			above := f.factor[j*p : j*p+j+1]
			sum := f.normal(j+1, i+1)
			for k, v := range row[:j] {
				sum -= v * above[k]
			}
			switch {
			case j < i:
				row[j] = sum * above[j]
			case sum+ridge > 0:
				row[j] = 1 / math.Sqrt(sum+ridge)
			default:
				return false
			}
		}
	}
	return true
}

func (f *ARFitter) solve(alpha []float64) {
	p := f.order
	for i := range p {
		sum := -f.normal(0, i+1)
		for k := range i {
			sum -= f.factor[i*p+k] * alpha[k]
		}
		alpha[i] = sum * f.factor[i*p+i]
	}
	for i := p - 1; i >= 0; i-- {
		for k := i + 1; k < p; k++ {
			alpha[i] -= f.factor[k*p+i] * alpha[k]
		}
		alpha[i] *= f.factor[i*p+i]
	}
}
