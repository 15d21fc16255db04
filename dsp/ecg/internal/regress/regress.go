// Package regress fits a signal with regressors whose coefficients are constant
// or drift: by least squares, by a Kalman smoother and by recursive least squares.
package regress

import (
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// ridge, as a share of the mean energy of a regressor, keeps copies of a nearly
// sinusoidal signal from making the normal equations singular.
const ridge = 1e-6

// Fit is an ordinary least-squares fit of y by R·β.
type Fit struct {
	// Coefficients is β and Fitted is R·β.
	Coefficients, Fitted []float64
	// Explained and Residual are the mean squares of R·β and of y − R·β.
	Explained, Residual float64

	regressors *mat.Dense
	y          []float64
	normal     mat.Cholesky
}

// OLS fits y, which has a sample for each row of the regressors. It reports
// false if they are all zero or not finite.
func OLS(regressors *mat.Dense, y []float64) (*Fit, bool) {
	rows, columns := regressors.Dims()
	fit := &Fit{Coefficients: make([]float64, columns), Fitted: make([]float64, rows), regressors: regressors, y: y}
	normal, projection := mat.NewSymDense(columns, nil), make([]float64, columns)
	normal.SymOuterK(1, regressors.T())
	for t, v := range y {
		floats.AddScaled(projection, v, regressors.RawRowView(t))
	}
	load := ridge * normal.Trace() / float64(columns)
	for i := range columns {
		normal.SetSym(i, i, normal.At(i, i)+load)
	}
	if !(load > 0) || !fit.normal.Factorize(normal) ||
		fit.normal.SolveVecTo(mat.NewVecDense(columns, fit.Coefficients), mat.NewVecDense(columns, projection)) != nil {
		return nil, false
	}
	for t, v := range y {
		fitted := floats.Dot(regressors.RawRowView(t), fit.Coefficients)
		fit.Fitted[t] = fitted
		fit.Explained += fitted * fitted / float64(rows)
		fit.Residual += (v - fitted) * (v - fitted) / float64(rows)
	}
	return fit, true
}
