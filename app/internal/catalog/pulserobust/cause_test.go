package pulserobust

import (
	"strings"
	"testing"

	"github.com/roscope/roscope/app/internal/catalog/internal/methodtest"
	"github.com/roscope/roscope/app/internal/method"
)

func TestACauseIsWhatTheExplanationSays(t *testing.T) {
	sentences := map[string]string{
		"missing samples":                         "No state",
		"the PPG is constant":                     "the PPG is constant",
		"no QRS complexes to confirm a rhythm":    "no QRS complexes to confirm it",
		"out of step with the QRS complexes":      "has not kept time",
		"no QRS complexes":                        "no organised rhythm is seen",
		"does not follow the QRS complexes":       "the PPG does not follow it",
		"baseline drop":                           "a falling baseline tips",
		"follows the QRS complexes":               "the PPG follows the QRS",
		"carried on while the ECG is unreadable":  "is carried on",
		"faint QRS complexes agree":               "faint QRS complexes",
		"not borne out by the windows around":     "do not bear that out",
		"no rate stands out":                      "no rate stands far enough",
		"a rate stands out":                       "it stands out in this window",
		"carried over while compressions hide it": "the compressions hide this rate",
		"carried by the windows around":           "the windows around it outweigh",
	}
	c, in := manualCase(t)
	clear(in.Channels[method.PPG][0].Slice(170, 185).Samples)
	seen := map[string]bool{}
	for _, in := range []method.Input{in, methodtest.With(in, method.ECG, c.Recording.Channels[3])} {
		result := methodtest.Run(t, Method, in, nil, nil)
		state := result.Detection.State
		for row := range state.Samples {
			cause, sentence := result.Detection.Cause(state.Time(row)), result.Explain(state.Time(row)).Sentence
			if want, known := sentences[cause]; !known || !strings.Contains(sentence, want) {
				t.Fatalf("at %g s the cause is %q, and the explanation %q", state.Time(row), cause, sentence)
			}
			seen[cause] = true
		}
	}
	if len(seen) < 7 {
		t.Errorf("only these causes were tested: %v", seen)
	}
}
