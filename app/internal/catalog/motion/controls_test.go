package motion

import (
	"math"
	"strings"
	"testing"

	"github.com/roscope/roscope/app/internal/catalog/internal/methodtest"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/testdata/control"
)

// checkNoPulse wants a warning, no mean rate or SpO2, and a green status in at most that share of the time.
func checkNoPulse(t *testing.T, name string, in method.Input, warning string, mostGreenPercent float64) *method.Result {
	t.Helper()
	result := methodtest.Run(t, Method, in, nil, nil)
	m, green := methodtest.Measures(result), methodtest.GreenPercent(result, in.Channels[method.PPG][0])
	t.Logf("%s: %.1f %% green", name, green)
	if green > mostGreenPercent || !math.IsNaN(m["pulse_rate_per_min"]) || m["spo2_percent"] > 0 || !methodtest.Warns(result, warning) {
		t.Errorf("%s passes for a pulse: %v, %q", name, m, result.Warnings)
	}
	return result
}

func TestPulselessCPRHasNoGreenPulse(t *testing.T) {
	manual := methodtest.Recorded(t, "human-manual-cpr/excerpt.csv", 0)
	result := checkNoPulse(t, "manual CPR", methodtest.Input(manual), "chest compressions", 0)
	methodtest.CheckWhole(t, Method, result, 100)
	rate := result.Tables["rates"]()[1].Numbers[50]
	if !math.IsNaN(rate) || !strings.Contains(result.Explain(108).Sentence, "compressions") {
		t.Errorf("under compressions the rate is %g, and the explanation %q", rate, result.Explain(108).Sentence)
	}
	checkNoPulse(t, "with acceleration alone", methodtest.InputOfRoles(manual, method.PPG, method.Accel), "may be no pulse", 5)
	checkNoPulse(t, "mechanical CPR", methodtest.Input(methodtest.Recorded(t, "animal-vf/excerpt.csv", 0)), "chest compressions", 0)

	// Without any reference compressions look like a pulse, so nothing is green.
	for _, name := range []string{"b832s/121.hea", "f189l/128.hea"} {
		in := methodtest.InputOfRoles(methodtest.Recorded(t, "icu-cpr/"+name, 0), method.PPG)
		result := methodtest.Run(t, Method, in, nil, nil)
		green := methodtest.GreenPercent(result, in.Channels[method.PPG][0])
		if green > 0 || !methodtest.Warns(result, "no motion reference") {
			t.Errorf("%s is green for %.0f %%, with the warnings %q", name, green, result.Warnings)
		}
	}
}

func TestSimulatedCPRWithAccelerationAloneHasNoGreenPulse(t *testing.T) {
	for _, simulator := range []string{"manual", "automated"} {
		values := param.Values{"baseline_s": 0, "hands_off_s": 10, "cpr_s": 300, "rosc": 0}
		recording := methodtest.Simulate(t, &method.Method{Simulator: simulator}, values).Slice(10, 310)
		checkNoPulse(t, simulator, methodtest.InputOfRoles(recording, method.PPG, method.Accel), "may be no pulse", 5)
	}
}

func TestAWalkWithoutAPulseHasNone(t *testing.T) {
	in := methodtest.Input(methodtest.Simulate(t, Method, param.Values{"rest_s": 20}))
	ppg := in.Channels[method.PPG][0]
	if green := methodtest.GreenPercent(methodtest.Run(t, Method, in, nil, nil), ppg); green < 85 {
		t.Errorf("with its pulse, the walk is green for only %.0f %%", green)
	}
	for _, c := range control.Noises(ppg, 1) {
		checkNoPulse(t, c.Name, methodtest.With(in, method.PPG, c.Channel), "may be no pulse", 5)
	}
	checkNoPulse(t, "a flat line", methodtest.With(in, method.PPG, control.Flat(ppg)), "flat", 0)
	stepsAlone := methodtest.Simulate(t, Method, param.Values{"rest_s": 20, "ppg_pulse": 0, "step_rate_variation": 3})
	checkNoPulse(t, "the steps alone", methodtest.Input(stepsAlone), "may be no pulse", 5)

	deadSensor := methodtest.Run(t, Method, methodtest.With(in, method.Accel, control.Flat(in.Channels[method.Accel][0])), nil, nil)
	if green := methodtest.GreenPercent(deadSensor, ppg); green > 0 || !methodtest.Warns(deadSensor, "reference is flat") {
		t.Errorf("with a flat reference it is green for %.0f %%, with the warnings %q", green, deadSensor.Warnings)
	}
}

func TestAWideningIsWarnedOf(t *testing.T) {
	for _, c := range []struct {
		variationPercent, fllHz float64
		widens                  bool
	}{{5, 0.1, true}, {2, 0.1, true}, {2, 0.3, false}} {
		in := methodtest.Input(methodtest.Simulate(t, Method, param.Values{"step_rate_variation": c.variationPercent}))
		result := methodtest.Run(t, Method, in, param.Values{"fll_hz": c.fllHz}, nil)
		m := methodtest.Measures(result)
		widens := m["spo2_range_after_percent"] > m["spo2_range_before_percent"]
		if widens != c.widens || methodtest.Warns(result, "widens the range of SpO2") != c.widens {
			t.Errorf("%+v: %v, %q", c, m, result.Warnings)
		}
	}
}
