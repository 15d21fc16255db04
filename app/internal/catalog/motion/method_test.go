package motion

import (
	"math"
	"strings"
	"testing"

	"github.com/roscope/roscope/app/internal/catalog/internal/methodtest"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/simulate"
)

func TestTheDemoFillsEveryPaneAndTable(t *testing.T) {
	result := methodtest.Run(t, Method, methodtest.Input(methodtest.Simulate(t, Method, nil)), nil, nil)
	m := methodtest.Measures(result)
	holds := math.Abs(m["spo2_percent"]-97) < 1 && m["ibi_error_range_after_ms"] < m["ibi_error_range_before_ms"]/2
	if !holds || len(result.Warnings) > 0 {
		t.Errorf("%v, with warnings %q", m, result.Warnings)
	}
	methodtest.CheckOwnPanes(t, Method, result)
	methodtest.CheckHeaders(t, Method, result,
		"time_s,pulse_rate_per_min,step_rate_per_min", "time_s,ibi_s,spo2", "time_s,filtered,artifact,clean")
}

func TestItTakesItsReferenceFromAMonitorDiode(t *testing.T) {
	p := simulate.DefaultLaserParams()
	p.DurationSec = 14
	p.StepRatePerMin = 105
	made, err := simulate.Laser(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	in := methodtest.Input(made.Recording)
	m := methodtest.Measures(methodtest.Run(t, Method, in, nil, nil))
	if !(math.Abs(m["step_rate_per_min"]-105) < 2 && math.Abs(m["pulse_rate_per_min"]-60) < 2) {
		t.Errorf("got %v", m)
	}
	in.Channels[method.Monitor] = in.Channels[method.PPG]
	warnings := methodtest.Run(t, Method, in, nil, nil).Warnings
	if len(warnings) == 0 || !strings.Contains(warnings[0], "monitor diode is not used") {
		t.Errorf("a slow monitor diode gave the warnings %q", warnings)
	}
}

func TestItSurvivesAnySignalAndValue(t *testing.T) {
	recording := methodtest.Simulate(t, Method, param.Values{"rest_s": 2, "walk_s": 14})
	methodtest.CheckRandomDamage(t, Method, methodtest.Input(recording))
}
