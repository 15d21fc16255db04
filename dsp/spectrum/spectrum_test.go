package spectrum

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

const rate = 31.25

func fit(t *testing.T, order int, x []float64) AR {
	t.Helper()
	fitter, err := NewARFitter(order, len(x))
	if err != nil {
		t.Fatal(err)
	}
	model, ok := fitter.Fit(x)
	if !ok {
		t.Fatal("no model")
	}
	return model
}

// resonance is the process x[n] = 1.2·x[n−1] − 0.8·x[n−2] + e[n], with e of variance 1.
func resonance(n int) []float64 {
	random := rand.New(rand.NewPCG(5, 6))
	x := make([]float64, n)
	for i := 2; i < n; i++ {
		x[i] = 1.2*x[i-1] - 0.8*x[i-2] + random.NormFloat64()
	}
	return x
}

func tone(hz float64, n int) []float64 {
	x := make([]float64, n)
	for i := range x {
		x[i] = 3 * math.Sin(2*math.Pi*hz*float64(i)/rate+0.7)
	}
	return x
}

func TestSinusoidGivesItsRecurrence(t *testing.T) {
	got, want := fit(t, 2, tone(2, 157)), []float64{1, -2 * math.Cos(2*math.Pi*2/rate), 1}
	if !floats.EqualApprox(got.Polynomial, want, 1e-9) || got.ErrorPower > 1e-18 {
		t.Errorf("model = %+v, want %v without error", got, want)
	}
	// With far too high an order the equations are singular; the line stays in place.
	grid, _ := NewARGrid(40, 1.0/60, rate)
	density := make([]float64, grid.Bins())
	grid.Density(density, fit(t, 40, tone(2, 157)))
	if at := floats.MaxIdx(density); at != 120 {
		t.Errorf("peak at %d /min, want 120", at)
	}
}

func TestRecoversAKnownProcess(t *testing.T) {
	model := fit(t, 2, resonance(200000))
	variance := (1 + 0.8) / ((1 - 0.8) * (1.8*1.8 - 1.2*1.2))
	if !floats.EqualApprox(model.Polynomial, []float64{1, -1.2, 0.8}, 0.005) ||
		math.Abs(model.ErrorPower-1) > 0.01 || math.Abs(model.SignalPower/variance-1) > 0.02 {
		t.Errorf("model = %+v, want variance %g", model, variance)
	}
}

func TestAgreesWithPlainLeastSquares(t *testing.T) {
	x := resonance(157)
	for _, order := range []int{1, 7, 18, 50, 78} {
		rows := len(x) - order
		design, target := mat.NewDense(2*rows, order, nil), mat.NewVecDense(2*rows, nil)
		for n := range rows {
			target.SetVec(n, -x[n+order])
			target.SetVec(rows+n, -x[n])
			for p := 1; p <= order; p++ {
				design.Set(n, p-1, x[n+order-p])
				design.Set(rows+n, p-1, x[n+p])
			}
		}
		var want mat.VecDense
		if err := want.SolveVec(design, target); err != nil {
			t.Fatal(err)
		}
		model := fit(t, order, x)
		if !floats.EqualApprox(model.Polynomial[1:], want.RawVector().Data, 1e-8) {
			t.Errorf("order %d: coefficients differ from the QR solution", order)
		}
		grid, _ := NewARGrid(order, 1.0/60, rate)
		density := make([]float64, grid.Bins())
		grid.Density(density, model)
		for perMin, got := range density {
			var sum complex128
			for p, alpha := range model.Polynomial {
				sum += cmplx.Rect(alpha, -2*math.Pi*float64(p*perMin)/60/rate)
			}
			if want := model.ErrorPower / rate / math.Pow(cmplx.Abs(sum), 2); !(math.Abs(got/want-1) < 1e-9) {
				t.Fatalf("order %d at %d /min: density %g, want %g", order, perMin, got, want)
			}
		}
	}
}

func TestNoModelOfNothing(t *testing.T) {
	fitter, _ := NewARFitter(18, 157)
	gap := resonance(157)
	gap[3] = math.NaN()
	for name, x := range map[string][]float64{"zeros": make([]float64, 157), "gap": gap, "short": resonance(30)} {
		if _, ok := fitter.Fit(x); ok {
			t.Errorf("%s was fitted", name)
		}
	}
}

func TestPeriodogramKeepsPlaceAndPower(t *testing.T) {
	p, err := NewPeriodogram(313, 1875, rate)
	if err != nil {
		t.Fatal(err)
	}
	x, density := tone(2, 313), make([]float64, 938)
	floats.AddConst(80, x)
	p.Density(density, x)
	if power := 2 * floats.Sum(density) / 60; floats.MaxIdx(density) != 120 || math.Abs(power-4.5) > 0.01 {
		t.Errorf("peak at %d /min with power %g, want 120 and 4.5", floats.MaxIdx(density), power)
	}
}
