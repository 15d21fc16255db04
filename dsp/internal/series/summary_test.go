package series

import (
	"math"
	"slices"
	"testing"
)

func TestSummariesOfAnEvenCountWithAGap(t *testing.T) {
	x := []float64{8, math.NaN(), 1, 4, 2}
	got := []float64{Median(x), Quantile(0.5, x), Quantile(0.9, x), Middle([]float64{8, 1, 4, 2}), x[0]}
	if want := []float64{3, 2, 8, 4, 8}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if got := Quantile(0.5, x[1:2]); !math.IsNaN(got) {
		t.Errorf("the quantile of a gap is %g", got)
	}
}
