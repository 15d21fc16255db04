package pulse

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/roscope/roscope/app/internal/catalog/internal/methodtest"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/testdata/control"
)

func TestTheDemoFillsEveryPaneAndFindsItsPulse(t *testing.T) {
	// CPR runs from 10 s, the shock comes at about 55 s, and the pulse returns after it.
	values := param.Values{"baseline_s": 0, "hands_off_s": 10, "cpr_s": 40, "post_rosc_s": 20}
	recording := methodtest.Simulate(t, Method, values)
	result := methodtest.Run(t, Method, methodtest.Input(recording), nil, recording.Events)
	const arrestSec, pulseSec = 35, 185
	methodtest.CheckWhole(t, Method, result, arrestSec, pulseSec)
	methodtest.CheckOwnPanes(t, Method, result)
	methodtest.CheckHeaders(t, Method, result,
		"time_s,state,pulse_rate_per_min,baseline_change,prediction_error,low_frequency_share",
		"time_s,rate_per_min",
		"time_s,filtered,artifact,clean",
		"time_s,a1,b1,a2,b2,a3,b3,a4,b4,a5,b5,a6,b6,a7,b7,a8,b8,a9,b9")
	for sec, want := range map[float64]string{arrestSec: "No pulse", pulseSec: "Pulse at", 1e9: "No state"} {
		if got := result.Explain(sec).Sentence; !strings.HasPrefix(got, want) {
			t.Errorf("at %g s the explanation is %q, want %q", sec, got, want)
		}
	}
}

func TestADivergingCancellerKeepsThePanesBeforeIt(t *testing.T) {
	recording := methodtest.Simulate(t, Method, param.Values{"baseline_s": 0, "hands_off_s": 10, "cpr_s": 40})
	result, err := new(method.Session).Run(t.Context(), Method, methodtest.Input(recording), param.Values{"mu": 0.9}, nil)
	if err == nil || result == nil {
		t.Fatalf("got the result %v and the error %v, want both", result, err)
	}
	methodtest.CheckPanes(t, Method, result)
	if result.Panes["filtered"] == nil || result.Panes["clean"] != nil {
		t.Errorf("the panes are %q", slices.Sorted(maps.Keys(result.Panes)))
	}
}

// The published rules pass the slow waves of brown noise in part. The docs state that, and the bound holds them to it.
func TestControlsInPlaceOfThePPG(t *testing.T) {
	mostPercent := map[string]float64{"white noise": 1, "pink noise": 2, "brown noise": 20, "a flat line": 0}
	for name, in := range map[string]method.Input{
		"at the bedside": methodtest.InputOfRoles(methodtest.Recorded(t, "icu/v648s/580.hea", 0), method.PPG),
		"under CPR":      methodtest.InputOfRoles(methodtest.Recorded(t, "human-manual-cpr/excerpt.csv", 0), method.PPG, method.TTI),
	} {
		ratePercent := func(in method.Input) float64 {
			return methodtest.Measures(methodtest.Run(t, Method, in, nil, nil))["pulse_rate_percent"]
		}
		if percent := ratePercent(in); name == "at the bedside" && !(percent > 95) {
			t.Errorf("the real pulse has a rate in %.0f %% of the seconds", percent)
		}
		for _, c := range control.All(in.Channels[method.PPG][0], 1) {
			percent := ratePercent(methodtest.With(in, method.PPG, c.Channel))
			if t.Logf("%s, %s: a rate in %.1f %% of the seconds", name, c.Name, percent); !(percent <= mostPercent[c.Name]) {
				t.Errorf("want at most %g %%", mostPercent[c.Name])
			}
		}
	}
}
