package regress

import (
	"slices"

	"gonum.org/v1/gonum/floats"
)

// prior, in samples of a unit sinusoid, holds a correction at 0 where its
// regressors have long been silent.
const prior = 0.5

// information is the state of a two-coefficient RLS filter in information form:
// the weighted sums of the products of a cosine c, a sine s and the signal y.
type information struct{ cc, cs, ss, cy, sy float64 }

func (a information) plus(weight float64, b information) information {
	return information{a.cc + weight*b.cc, a.cs + weight*b.cs, a.ss + weight*b.ss, a.cy + weight*b.cy, a.sy + weight*b.sy}
}

// Track lets the coefficients drift by recursive least squares. The regressors
// are pairs, the cosine and sine of a harmonic, and pair k has the forgetting
// factor λ = forgetting[k]. Each pair in turn corrects what the fit and the pairs
// before it left. Its recursion runs forwards and backwards, so that sample s has
// the weight λ^|s−t| in the estimate at t, which therefore has no delay. A
// pair whose factor is 0 is left out of the estimate.
func (f *Fit) Track(forgetting []float64) []float64 {
	estimate := slices.Clone(f.Fitted)
	past := make([]information, len(f.y))
	for k, lambda := range forgetting {
		if lambda == 0 {
			for t := range estimate {
				estimate[t] -= floats.Dot(f.regressors.RawRowView(t)[2*k:][:2], f.Coefficients[2*k:][:2])
			}
			continue
		}
		sample := func(t int) (c, s float64, products information) {
			pair, y := f.regressors.RawRowView(t)[2*k:], f.y[t]-estimate[t]
			c, s = pair[0], pair[1]
			return c, s, information{c * c, c * s, s * s, c * y, s * y}
		}
		var sum, future information
		for t := range past {
			_, _, products := sample(t)
			sum = products.plus(lambda, sum)
			past[t] = sum
		}
		for t := len(past) - 1; t >= 0; t-- {
			c, s, products := sample(t)
			all := past[t].plus(lambda, future)
			future = products.plus(lambda, future)
			cc, ss := all.cc+prior, all.ss+prior
			estimate[t] += (c*(ss*all.cy-all.cs*all.sy) + s*(cc*all.sy-all.cs*all.cy)) / (cc*ss - all.cs*all.cs)
		}
	}
	return estimate
}

// Uncertainty returns the sum of the variances of pair k's two coefficients. It
// takes the residuals of different blocks of that many samples as independent,
// but not those within one, and so holds for a residual of any colour.
func (f *Fit) Uncertainty(k, block int) float64 {
	var scatter, energy float64
	for from := 0; from < len(f.y); from += block {
		var cy, sy float64
		for t := from; t < min(from+block, len(f.y)); t++ {
			pair, residual := f.regressors.RawRowView(t)[2*k:], f.y[t]-f.Fitted[t]
			cy, sy, energy = cy+pair[0]*residual, sy+pair[1]*residual, energy+(pair[0]*pair[0]+pair[1]*pair[1])/2
		}
		scatter += cy*cy + sy*sy
	}
	return scatter / (energy * energy)
}
