package series_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/dsp/filter"
	"github.com/roscope/roscope/dsp/internal/series"
	"github.com/roscope/roscope/dsp/signal"
)

func TestOntoInterpolatesAndKeepsGaps(t *testing.T) {
	nan := math.NaN()
	c := signal.Channel{RateHz: 1, StartSec: 1.25, Samples: []float64{0, 4, 8, nan, 16}}
	got, err := series.Onto(c, signal.Channel{RateHz: 1, Samples: make([]float64, 8)})
	if want := []float64{nan, 0, 3, 7, nan, nan, 16, nan}; err != nil || !floats.Same(got.Samples, want) {
		t.Errorf("got %v, %v; want %v", got.Samples, err, want)
	}
}

func TestZeroPhaseLeavesARampInPlace(t *testing.T) {
	low, err := filter.LowPass(4, 10, 100)
	if err != nil {
		t.Fatal(err)
	}
	ramp := floats.Span(make([]float64, 200), 5, 7)
	if off := floats.Distance(series.ZeroPhase(low, ramp, 100), ramp, math.Inf(1)); off > 1e-9 {
		t.Errorf("off by %g", off)
	}
}

func TestVertexOfAParabola(t *testing.T) {
	f := func(x float64) float64 { return 2 - 3*(x-0.25)*(x-0.25) }
	if offset, value := series.Vertex(f(-1), f(0), f(1)); offset != 0.25 || value != 2 {
		t.Errorf("got %g at %g", value, offset)
	}
}

func TestMedianLeavesOutWhatIsMissing(t *testing.T) {
	if got := series.Median([]float64{9, math.NaN(), 1, 2, 4}); got != 3 || !math.IsNaN(series.Median(nil)) {
		t.Errorf("got %g", got)
	}
}
