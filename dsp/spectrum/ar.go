// Package spectrum estimates power spectra of short windows, by an
// autoregressive model or by the Fourier transform.
package spectrum

import (
	"fmt"

	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/dsp/internal/kernel"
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
	// window is a copy of the samples, with room for whole vectors at its end.
	window, residual []float64
	// equations has P rows of width values: the upper triangle of the normal
	// equations, and in column P their right side.
	equations []float64
	width     int
	// pivots holds the inverse of the diagonal, after elimination.
	pivots, scratch, lagged []float64
}

// NewARFitter returns a fitter for windows of windowLen samples. The order can
// be at most half of that.
func NewARFitter(order, windowLen int) (*ARFitter, error) {
	if order < 1 || 2*order > windowLen {
		return nil, fmt.Errorf("the AR order is %d, and a window of %d samples allows 1 to %d", order, windowLen, windowLen/2)
	}
	width := kernel.Padded(order + 1)
	return &ARFitter{
		order: order, windowLen: windowLen, width: width,
		window: make([]float64, windowLen+kernel.Lanes), residual: make([]float64, kernel.Padded(windowLen-order)),
		equations: make([]float64, order*width),
		pivots:    make([]float64, order), scratch: make([]float64, order+1), lagged: make([]float64, width),
	}, nil
}

// Fit returns the model of x. It reports false if x is not of the fitter's
// window length, is all zeros or has a missing sample.
func (f *ARFitter) Fit(x []float64) (AR, bool) {
	if len(x) != f.windowLen {
		return AR{}, false
	}
	p, predicted := f.order, f.windowLen-f.order
	copy(f.window, x)
	clear(f.lagged)
	kernel.MulAdd(f.lagged, f.window, 1, x[p:]) // lagged[P−j] is c(0,j)
	energy := f.setEquations(x)
	if !(energy > 1e-280 && energy < 1e280) {
		return AR{}, false
	}
	// Fewer than P/2 noise-free sinusoids make the equations singular. A ridge
	// just above the rounding errors picks the smallest solution.
	for ridge := 1e-13 * energy; !f.eliminate(ridge); ridge *= 100 {
		if ridge > energy {
			return AR{}, false
		}
		f.setEquations(x)
	}
	polynomial := make([]float64, p+1)
	polynomial[0] = 1
	f.substitute(polynomial[1:])
	for k, alpha := range polynomial {
		f.scratch[p-k] = alpha
	}
	clear(f.residual)
	kernel.MulAdd(f.residual, f.window, 1, f.scratch)
	residual := f.residual[:predicted]
	return AR{
		Polynomial: polynomial, ErrorPower: floats.Dot(residual, residual) / float64(predicted), SignalPower: f.lagged[p] / float64(predicted),
	}, true
}

// setEquations sets up Σ αj·r(i,j) = −r(0,i) and returns r(0,0). Here r(i,j) is
// the forward covariance c(i,j) = Σ x[n−i]·x[n−j] over n = P…N−1, plus the
// backward one, c(P−j,P−i). A step along a diagonal of c gains one product at
// the start and loses one at the end.
func (f *ARFitter) setEquations(x []float64) (energy float64) {
	p, width, equations := f.order, f.width, f.equations
	clear(equations)
	start, end := x[:p], x[len(x)-p:]
	for lag := 0; lag <= p; lag++ {
		last := p - lag
		diagonal, sum := f.scratch[:last+1], f.lagged[last] // diagonal[i] is c(i,i+lag)
		diagonal[0] = sum
		for i := 1; i <= last; i++ {
			sum += start[p-i]*start[last-i] - end[p-i]*end[last-i]
			diagonal[i] = sum
		}
		for i, at := 1, lag; i <= last; i, at = i+1, at+width+1 {
			equations[at] = diagonal[i] + diagonal[last-i]
		}
		if lag == 0 {
			energy = diagonal[0] + sum
		} else {
			equations[(lag-1)*width+p] = -(diagonal[0] + sum)
		}
	}
	return energy
}

// eliminate makes the equations triangular, and reports whether they are positive
// definite. At this size a general library spends longer on its checks than on the sums.
func (f *ARFitter) eliminate(ridge float64) bool {
	width, equations := f.width, f.equations
	for i := range f.pivots {
		factors := f.scratch[:i]
		for k, pivot := range f.pivots[:i] {
			factors[k] = -equations[k*width+i] * pivot
		}
		row, from := equations[i*width:][:width], i/kernel.Lanes*kernel.Lanes // what lands left of the diagonal is not read
		kernel.MulAdd(row[from:], equations[from:], width, factors)
		if !(row[i]+ridge > 0) {
			return false
		}
		f.pivots[i] = 1 / (row[i] + ridge)
	}
	return true
}

func (f *ARFitter) substitute(alpha []float64) {
	p := len(alpha)
	for i := p - 1; i >= 0; i-- {
		row := f.equations[i*f.width:][:p+1]
		sum := row[p]
		for k := p - 1; k > i; k-- {
			sum -= row[k] * alpha[k]
		}
		alpha[i] = sum * f.pivots[i]
	}
}
