package pulse

import (
	"slices"
	"strings"
	"testing"

	"github.com/roscope/roscope/app/internal/catalog/internal/methodtest"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
)

func TestACauseIsWhatTheExplanationSays(t *testing.T) {
	// For each cause, words of the sentence, and the first test that fails.
	wants := map[string][2]string{
		"missing samples":                       {"missing samples", ""},
		"the PPG is constant":                   {"is constant", "Baseline"},
		"not periodic":                          {"not periodic", "Periodic"},
		"slow waves":                            {"of the power is below", "Slow waves"},
		"no harmonic, sum or difference":        {"no candidate peak", "A peak has"},
		"candidates tie":                        {"candidates tie", "Within"},
		"not confirmed by the window before":    {"does not confirm", "Within"},
		"a family of peaks":                     {"Pulse at", "Baseline"},
		"baseline drop":                         {"baseline is dropping", ""},
		"a family of peaks and a baseline drop": {"baseline is dropping", ""},
	}
	recording := methodtest.Simulate(t, Method, param.Values{"baseline_s": 0, "hands_off_s": 10, "cpr_s": 60})
	seen := map[string]bool{}
	for _, values := range []param.Values{nil, {"hop_s": 0.5, "ar_order": 6}} {
		result := methodtest.Run(t, Method, methodtest.Input(recording), values, nil)
		state := result.Detection.State
		for row := range state.Samples {
			cause, e := result.Detection.Cause(state.Time(row)), result.Explain(state.Time(row))
			failed := ""
			if i := slices.IndexFunc(e.Tests, func(test method.Test) bool { return test.Verdict == method.Failed }); i >= 0 {
				failed = e.Tests[i].Text
			}
			want, known := wants[cause]
			hasRate := strings.HasPrefix(e.Sentence, "Pulse at")
			if !known || !strings.Contains(e.Sentence, want[0]) || !strings.HasPrefix(failed, want[1]) ||
				hasRate != strings.HasPrefix(cause, "a family") {
				t.Fatalf("the cause is %q of:\n%s", cause, e)
			}
			seen[cause] = true
		}
		if cause := result.Detection.Cause(1e9); cause != "" {
			t.Errorf("beyond the end the cause is %q", cause)
		}
	}
	if len(seen) < 7 {
		t.Errorf("only these causes were tested: %v", seen)
	}
}
