package regress

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
)

const tolerance = 1e-4 // the ridge is felt at 1e-6

func noise(random *rand.Rand, n int) []float64 {
	x := make([]float64, n)
	for i := range x {
		x[i] = random.NormFloat64()
	}
	return x
}

func randomFit(t *testing.T, rows, columns int) *Fit {
	t.Helper()
	random := rand.New(rand.NewPCG(1, 2))
	fit, ok := OLS(mat.NewDense(rows, columns, noise(random, rows*columns)), noise(random, rows))
	if !ok {
		t.Fatal("no fit")
	}
	return fit
}

func TestOLSAgreesWithQR(t *testing.T) {
	fit := randomFit(t, 60, 5)
	var want mat.VecDense
	if err := want.SolveVec(fit.regressors, mat.NewVecDense(60, fit.y)); err != nil {
		t.Fatal(err)
	}
	if !floats.EqualApprox(fit.Coefficients, want.RawVector().Data, tolerance) {
		t.Errorf("got %v, want %v", fit.Coefficients, want.RawVector().Data)
	}
	if power := floats.Dot(fit.y, fit.y) / 60; math.Abs(fit.Explained+fit.Residual-power) > tolerance {
		t.Errorf("%g + %g is not the power %g", fit.Explained, fit.Residual, power)
	}
	if _, ok := OLS(mat.NewDense(60, 5, nil), fit.y); ok {
		t.Error("silent regressors gave a fit")
	}
}

// The smoothed value is a conditional mean of jointly normal variables, which
// can be written down without any recursion.
func TestSmoothIsTheConditionalMean(t *testing.T) {
	const rows, columns, drift = 30, 3, 0.05
	fit := randomFit(t, rows, columns)
	var initial mat.Dense
	initial.Mul(fit.regressors.T(), fit.regressors)
	if err := initial.Inverse(&initial); err != nil {
		t.Fatal(err)
	}
	covariance := func(s, u int) float64 { // of Gs·Xs and Gu·Xu
		a, b := fit.regressors.RowView(s), fit.regressors.RowView(u)
		return mat.Inner(a, &initial, b) + drift*float64(min(s, u))*mat.Dot(a, b)
	}
	for _, ahead := range []int{0, 4, 100} {
		for at, got := range fit.Smooth(drift, ahead) {
			n := min(rows, at+ahead+1)
			observed, with, surprise := mat.NewDense(n, n, nil), mat.NewVecDense(n, nil), mat.NewVecDense(n, nil)
			for s := range n {
				for u := range n {
					observed.Set(s, u, covariance(s, u))
				}
				observed.Set(s, s, covariance(s, s)+1)
				with.SetVec(s, covariance(at, s))
				surprise.SetVec(s, fit.y[s]-fit.Fitted[s])
			}
			if err := surprise.SolveVec(observed, surprise); err != nil {
				t.Fatal(err)
			}
			if want := fit.Fitted[at] + mat.Dot(with, surprise); math.Abs(got-want) > tolerance {
				t.Errorf("%d ahead of sample %d: got %g, want %g", ahead, at, got, want)
			}
		}
	}
}

func TestTrackIsWeightedLeastSquares(t *testing.T) {
	const rows, lambda = 40, 0.8
	fit := randomFit(t, rows, 2)
	for at, got := range fit.Track([]float64{lambda}) {
		a, b := mat.NewDense(rows+2, 2, nil), mat.NewVecDense(rows+2, nil)
		for s := range rows {
			weight := math.Pow(lambda, math.Abs(float64(s-at))/2)
			floats.ScaleTo(a.RawRowView(s), weight, fit.regressors.RawRowView(s))
			b.SetVec(s, weight*(fit.y[s]-fit.Fitted[s]))
		}
		a.Set(rows, 0, math.Sqrt(prior))
		a.Set(rows+1, 1, math.Sqrt(prior))
		var correction mat.VecDense
		if err := correction.SolveVec(a, b); err != nil {
			t.Fatal(err)
		}
		if want := fit.Fitted[at] + mat.Dot(&correction, fit.regressors.RowView(at)); math.Abs(got-want) > tolerance {
			t.Errorf("sample %d: got %g, want %g", at, got, want)
		}
	}
	if left := fit.Track([]float64{0}); floats.Norm(left, 2) > tolerance {
		t.Errorf("a pair that is left out leaves %v", left)
	}
}

func TestUncertaintyIsTheScatterOfChanceCoefficients(t *testing.T) {
	const rows, trials = 400, 300
	random, waves := rand.New(rand.NewPCG(3, 4)), mat.NewDense(rows, 2, nil)
	for i := range rows {
		waves.SetRow(i, []float64{math.Cos(0.3 * float64(i)), math.Sin(0.3 * float64(i))})
	}
	var seen, foretold []float64
	for range trials {
		y := noise(random, rows)
		for i := 1; i < rows; i++ {
			y[i] += 0.7 * y[i-1]
		}
		fit, _ := OLS(waves, y)
		seen, foretold = append(seen, floats.Dot(fit.Coefficients, fit.Coefficients)), append(foretold, fit.Uncertainty(0, 40))
	}
	if ratio := stat.Mean(foretold, nil) / stat.Mean(seen, nil); ratio < 0.7 || ratio > 1.3 {
		t.Errorf("the uncertainty is %.2f of the scatter", ratio)
	}
}
