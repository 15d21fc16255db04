package regress

import (
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Smooth lets the coefficients drift. The model is Yt = Gt·Xt + Wt and
// Xt+1 = Xt + Vt, where Gt is row t of the regressors, W has the variance 1 and
// V the covariance drift·I. X starts at the fit's coefficients, with their
// covariance (RᵀR)⁻¹. Smooth returns Gt·X̂t, given the samples up to t + ahead.
//
// The fixed-point smoother of each t carries a matrix, the covariance of Xt with
// the present state. Only its product with Gt is ever needed, so a row is carried
// in its place, and a sample costs M·ahead operations in place of M²·ahead.
func (f *Fit) Smooth(drift float64, ahead int) []float64 {
	var initial mat.SymDense
	if f.normal.InverseTo(&initial) != nil {
		return f.Fitted
	}
	m := len(f.Coefficients)
	state, covariance := slices.Clone(f.Coefficients), mat.DenseCopyOf(&initial).RawMatrix().Data
	estimate, cross := make([]float64, len(f.y)), make([]float64, m*len(f.y))
	gain := make([]float64, m)
	for t, y := range f.y {
		g, own := f.regressors.RawRowView(t), cross[t*m:][:m]
		for i := range own {
			own[i] = floats.Dot(covariance[i*m:][:m], g)
		}
		estimate[t] = floats.Dot(g, state)
		precision, innovation := 1/(floats.Dot(g, own)+1), y-estimate[t]
		floats.ScaleTo(gain, precision, own)
		floats.AddScaled(state, innovation, gain)
		for i := range own {
			floats.AddScaled(covariance[i*m:][:m], -own[i], gain)
			covariance[i*m+i] += drift
		}
		for s := max(0, t-ahead); s <= t; s++ {
			row := cross[s*m:][:m]
			shared := floats.Dot(row, g)
			estimate[s] += shared * precision * innovation
			floats.AddScaled(row, -shared, gain)
		}
	}
	return estimate
}
