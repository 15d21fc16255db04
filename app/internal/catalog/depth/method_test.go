package depth

import (
	"strings"
	"testing"

	"github.com/roscope/roscope/app/internal/catalog/internal/methodtest"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
)

func TestEachAlgorithmMeetsThePapersErrorOnTheDemo(t *testing.T) {
	in := methodtest.InputOfRoles(methodtest.Simulate(t, Method, nil), method.Accel, method.Depth)
	for algorithm, paperMM := range []float64{1.3, 3.1, 3.4} {
		result := methodtest.RunWhole(t, Method, in, param.Values{"algorithm": float64(algorithm)}, nil)
		methodtest.CheckMeasures(t, result,
			methodtest.Near("depth_error_median_mm", 0, paperMM),
			methodtest.Near("rate_error_median_per_min", 0, 1.7),
			methodtest.Near("depth_mm", 53, 3))
		inSeries, inPause := result.Status(9).Text, result.Status(22).Text
		if len(result.Charts) != 4 || !strings.Contains(inSeries, "mm") || strings.Contains(inPause, "mm") {
			t.Errorf("%d charts; the status is %q in a series and %q in a pause", len(result.Charts), inSeries, inPause)
		}
	}
}

func TestAFlatLineHasNoCompressions(t *testing.T) { methodtest.CheckFlatAcceleration(t, Method) }
