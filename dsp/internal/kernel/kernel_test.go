package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func noise(random *rand.Rand, n int) []float64 {
	x := make([]float64, n)
	for i := range x {
		x[i] = random.NormFloat64()
	}
	return x
}

// holdEqual runs a kernel on many random cases, in Go and in assembly.
func holdEqual(t *testing.T, tolerance float64, run func(random *rand.Rand) []float64) {
	t.Helper()
	if !vectorised {
		t.Skip("this processor runs no assembly")
	}
	defer func() { vectorised = true }()
	for seed := range uint64(1000) {
		vectorised = false
		want := run(rand.New(rand.NewPCG(seed, 1)))
		vectorised = true
		if got := run(rand.New(rand.NewPCG(seed, 1))); !floats.EqualApprox(got, want, tolerance) {
			t.Fatalf("seed %d: the assembly gives\n%v, and Go\n%v", seed, got, want)
		}
	}
}

func TestMulAddTwins(t *testing.T) {
	holdEqual(t, 1e-13, func(random *rand.Rand) []float64 {
		rows, columns, stride := Lanes*random.IntN(12), random.IntN(20), 1+random.IntN(50)
		dst := noise(random, rows+Lanes) // the end must stay as it is
		MulAdd(dst[:rows], noise(random, rows+columns*stride), stride, noise(random, columns))
		return dst
	})
}

func TestMulAddCorrelatesAtAnyLength(t *testing.T) {
	dst := []float64{100, 100, 100, 100, 100}
	MulAdd(dst, []float64{1, 2, 3, 4, 5, 6}, 1, []float64{10, 1})
	if want := []float64{112, 123, 134, 145, 156}; !slices.Equal(dst, want) {
		t.Errorf("got %v, want %v", dst, want)
	}
}

func TestInversePowerTwins(t *testing.T) {
	holdEqual(t, 1e-11, func(random *rand.Rand) []float64 {
		tiles, terms := random.IntN(4), make([]Term, 1+random.IntN(12))
		for k := range terms {
			terms[k] = Term{random.NormFloat64(), random.NormFloat64()}
		}
		table, dst := make([]Tile, tiles*len(terms)), make([]float64, tiles*TileLen+1)
		for i := range table {
			table[i] = Tile{[TileLen]float64(noise(random, TileLen)), [TileLen]float64(noise(random, TileLen))}
		}
		InversePower(dst, 3, table, terms)
		return dst
	})
}

func TestSectionsTwins(t *testing.T) {
	holdEqual(t, 1e-9, func(random *rand.Rand) []float64 {
		s := Identity()
		for i := range 1 + random.IntN(Lanes) {
			radius := 0.9 * random.Float64()
			s.B0[i], s.B1[i], s.B2[i] = random.NormFloat64(), random.NormFloat64(), random.NormFloat64()
			s.A1[i], s.A2[i] = -2*radius*math.Cos(math.Pi*random.Float64()), radius*radius
		}
		x := noise(random, 200)
		for rest := x; len(rest) > 0; {
			n := min(random.IntN(3*lag), len(rest))
			s.Filter(rest, rest[:n], 2, 5)
			rest = rest[n:]
		}
		return x
	})
}

func TestScanTwins(t *testing.T) {
	holdEqual(t, 0, func(random *rand.Rand) []float64 {
		x, hz := make([]float64, 1+random.IntN(90)), 0.2*random.Float64()
		for i := range x {
			if x[i] = min(0.9, math.Sin(hz*float64(i)+1e3*hz)); random.IntN(40) == 0 {
				x[i] = math.NaN()
			}
		}
		var found []float64
		for n := range x {
			low, high := Extremes(x[n:])
			found = append(found, float64(Climb(x, n)), float64(Descend(x, n)), low, high)
		}
		return found
	})
}
