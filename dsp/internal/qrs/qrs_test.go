package qrs

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

const testLen, testWindowLen = 40 * RateHz, 1050

func made(t *testing.T, at func(n int) float64) *Lead {
	t.Helper()
	x := make([]float64, testLen)
	for n := range x {
		x[n] = at(n)
	}
	l, err := NewLead(x)
	if err != nil {
		t.Fatal(err)
	}
	return l
}

// irregular returns positions 0.4 to 1.2 s apart, and an ECG with complexes of a width and tall T waves.
func irregular(width float64) ([]int, func(int) float64) {
	random := rand.New(rand.NewPCG(1, 1))
	var positions []int
	for at := 50; at < testLen; at += 40 + random.IntN(80) {
		positions = append(positions, at)
	}
	bell := func(n int, width float64) float64 { return math.Exp(-float64(n*n) / (2 * width * width)) }
	return positions, func(n int) (v float64) {
		for _, at := range positions {
			v += bell(n-at, width) + 0.5*bell(n-at-25, 6)
		}
		return v + 0.005*random.NormFloat64()
	}
}

// matches reports whether a rhythm has just the true complexes, away from the edges of its window.
func matches(r Rhythm, truth []int, from, to int) bool {
	covers := func(these, those []int) bool {
		return !slices.ContainsFunc(those, func(at int) bool {
			near := func(other int) bool { return max(other-at, at-other) <= 8 }
			return at > from+20 && at < to-20 && !slices.ContainsFunc(these, near)
		})
	}
	return covers(r.At, truth) && covers(truth, r.At)
}

func TestIrregularComplexesAreFoundAndAreClear(t *testing.T) {
	for _, width := range []float64{1.2, 2.5} {
		truth, ecg := irregular(width)
		l := made(t, ecg)
		for to := testWindowLen; to < testLen-50; to += 300 {
			if r := new(Searcher).Search(l, to-testWindowLen, to); !matches(r, truth, to-testWindowLen, to) || !r.Clear() {
				t.Errorf("width %g, up to %d: %+v", width, to, r)
			}
		}
	}
}

func TestNoiseFibrillationAndSmoothWavesAreNotClear(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for name, at := range map[string]func(float64) float64{
		"noise":   func(float64) float64 { return random.NormFloat64() },
		"flat":    func(float64) float64 { return 3 },
		"missing": func(float64) float64 { return math.NaN() },
		"fibrillation": func(sec float64) float64 {
			return math.Sin(38*sec+2*math.Sin(3*sec))*(1+0.4*math.Sin(1.3*sec)) + 0.02*random.NormFloat64()
		},
		"compressions": func(sec float64) float64 { return math.Pow(math.Sin(5.5*sec), 8) + 0.005*random.NormFloat64() },
	} {
		l := made(t, func(n int) float64 { return at(float64(n) / RateHz) })
		for to := testWindowLen; to < testLen; to += 100 {
			if r := new(Searcher).Search(l, to-testWindowLen, to); r.Clear() {
				t.Errorf("%s, up to %d: %+v", name, to, r)
			}
		}
	}
}

func TestCancellingUncoversComplexesUnderASpikyArtefact(t *testing.T) {
	const period = 57.3
	part := func(n int) float64 { return math.Mod(float64(n)/period, 1) }
	truth, ecg := irregular(1.5)
	l := made(t, func(n int) float64 { return ecg(n) + 3*math.Pow(math.Sin(math.Pi*part(n)), 60) })
	cancelled, err := l.Cancelled(func(n int) (float64, float64) { return part(n), 1 })
	if err != nil {
		t.Fatal(err)
	}
	var learner Learner
	const to = testLen - 50
	if matches(learner.Search(l, to-testWindowLen, to), truth, to-testWindowLen, to) {
		t.Error("the artefact hides nothing")
	}
	seed := learner.Search(cancelled, to-testWindowLen, to)
	if r := learner.Refine(cancelled, to-testWindowLen, to, seed); !matches(r, truth, to-testWindowLen, to) {
		t.Errorf("found %v among %v", r.At, truth)
	}
}

func TestSolveToeplitzAgreesWithAGeneralSolver(t *testing.T) {
	var column, y [shapeLen]float64
	for i := range column {
		column[i], y[i] = math.Pow(0.8, float64(i))*math.Cos(float64(i)), math.Sin(float64(i*i))
	}
	matrix := mat.NewDense(shapeLen, shapeLen, nil)
	matrix.Apply(func(i, j int, _ float64) float64 { return column[max(i-j, j-i)] }, matrix)
	var want mat.VecDense
	if err := want.SolveVec(matrix, mat.NewVecDense(shapeLen, y[:])); err != nil {
		t.Fatal(err)
	}
	if got := solveToeplitz(&column, &y); !floats.EqualApprox(got[:], want.RawVector().Data, 1e-10) {
		t.Errorf("got %v, want %v", got, want.RawVector().Data)
	}
}
