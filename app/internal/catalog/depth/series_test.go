package depth

import (
	"math"
	"strings"
	"testing"

	"github.com/roscope/roscope/app/internal/catalog/internal/methodtest"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/depth"
)

func TestAMisreadPistonIsWarnedOfAndHandsAreNot(t *testing.T) {
	for _, c := range []struct {
		name    string
		piston  float64
		values  param.Values
		warning string
	}{
		{"lf, piston", 1, param.Values{"algorithm": float64(depth.LinearFilter)}, "without a filter gives 43 mm"},
		{"zcv, piston", 1, param.Values{"algorithm": float64(depth.ZeroCrossing)}, "flat-topped"},
		{"sa, piston", 1, nil, "more harmonics"},
		{"sa with 9 harmonics, piston", 1, param.Values{"harmonics": 9}, ""},
		{"lf, hands", 0, param.Values{"algorithm": float64(depth.LinearFilter)}, ""},
		{"zcv, hands", 0, param.Values{"algorithm": float64(depth.ZeroCrossing)}, ""},
		{"sa, hands", 0, nil, ""},
		{"lf with too high a cutoff, hands", 0, param.Values{"algorithm": float64(depth.LinearFilter), "highpass_hz": 1.5}, "by hand"},
	} {
		recording := methodtest.Simulate(t, Method, param.Values{
			"piston": c.piston, "depth_mm": 43, "depth_variation": 0, "compression_rate_per_min": 80, "length_s": 60,
		})
		// The warning needs no reference.
		result := methodtest.RunWhole(t, Method, methodtest.InputOfRoles(recording, method.Accel), c.values, nil)
		t.Logf("%s: %.1f mm", c.name, methodtest.Measures(result)["depth_mm"])
		misread := c.warning != ""
		status := result.Status(12)
		if methodtest.Warns(result, c.warning) != misread || strings.Contains(status.Text, "doubtful") != misread {
			t.Errorf("%s: the status is %q, and the warnings are %q", c.name, status.Text, result.Warnings)
		}
		methodtest.CheckMeasures(t, result, methodtest.Near("machine_percent", 100*c.piston, 0))
	}
}

func TestAShallowPistonIsNotGreenForBeingMisread(t *testing.T) {
	recording := methodtest.Simulate(t, Method, param.Values{"piston": 1, "depth_mm": 43, "depth_variation": 0, "length_s": 30})
	result := methodtest.Run(t, Method, methodtest.InputOfRoles(recording, method.Accel), param.Values{"algorithm": 1}, nil)
	if mm, status := methodtest.Measures(result)["depth_mm"], result.Status(12); mm < 50 || status.Hue == figure.Good {
		t.Errorf("at %.0f mm the status is %+v", mm, status)
	}
}

func TestTheZOLLCaseIsScoredByRescuer(t *testing.T) {
	if testing.Short() {
		t.Skip("the recording is long")
	}
	in := methodtest.Input(methodtest.Recorded(t, "human-manual-cpr/ZOLL_test_case.json.bz2", 0))
	result := methodtest.RunWhole(t, Method, in, param.Values{"scale": 0.0376}, nil)
	m := methodtest.Measures(result)
	methodtest.CheckMeasures(t, result, methodtest.Near("machine_percent", 28, 3), methodtest.Near("machine_depth_bias_mm", -8, 2))
	if errorMM := m["manual_depth_error_median_mm"]; !(errorMM > 0 && errorMM <= 2 && math.Abs(m["manual_depth_bias_mm"]) < 1) {
		t.Error("by hand, sa is not within 2 mm of the device")
	}
	if !methodtest.Warns(result, "the device states") {
		t.Error("there is no warning of the device's depths by machine")
	}
}
