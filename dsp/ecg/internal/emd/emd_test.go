package emd

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/interp"
)

func tone(period float64) []float64 {
	x := make([]float64, 1000)
	for i := range x {
		x[i] = math.Sin(2 * math.Pi * float64(i) / period)
	}
	return x
}

func TestTonesComeApart(t *testing.T) {
	parts, x := [][]float64{tone(11.3), tone(47), tone(230)}, make([]float64, 1000)
	for _, part := range parts {
		floats.Add(x, part)
	}
	modes, residue := Decompose(x, 6, 60)
	if len(modes) != 2 {
		t.Fatalf("got %d modes, want 2 and the slow tone as residue", len(modes))
	}
	for i, got := range append(modes, residue) {
		if off := floats.Distance(got[150:850], parts[i][150:850], math.Inf(1)); off > 0.1 {
			t.Errorf("part %d is off by %.2f", i, off)
		}
		floats.Sub(x, got)
	}
	if left := floats.Norm(x, 2); left > 1e-9 {
		t.Errorf("the parts miss the signal by %g", left)
	}
}

func TestWhatDoesNotOscillateIsResidue(t *testing.T) {
	for _, x := range [][]float64{nil, {1}, make([]float64, 50), {0, 1, 1, 2, 3}, {0, 1, 0}} {
		if modes, residue := Decompose(x, 6, 100); modes != nil || !slices.Equal(residue, x) {
			t.Errorf("%v gave %v and %v", x, modes, residue)
		}
	}
}

func TestEnvelopeAgreesWithGonum(t *testing.T) {
	k := knots{at: []float64{-3, 3, 7.5, 9, 16, 22}, value: []float64{1, 1, -2, 0.5, 4, 4}}
	var spline interp.NaturalCubic
	if err := spline.Fit(k.at, k.value); err != nil {
		t.Fatal(err)
	}
	x := make([]float64, 20)
	new(sifter).subtractEnvelope(x, &k)
	for i, got := range x {
		if want := -spline.Predict(float64(i)) / 2; math.Abs(got-want) > 1e-12 {
			t.Errorf("sample %d: got %g, want %g", i, got, want)
		}
	}
}
