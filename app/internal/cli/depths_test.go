package cli

import (
	"math"
	"strings"
	"testing"

	"github.com/roscope/roscope/testdata/shared"
)

func TestTwoMeanDepthsOfOneCaseAreExplained(t *testing.T) {
	signals := shared.Path(t, "data/human-manual-cpr/excerpt.csv")
	marks := shared.Path(t, "data/human-manual-cpr/excerpt-compressions.csv")
	run := func(method, scale string) (map[string]float64, string) {
		c := succeed(t, "analyze", signals, marks, "--method", method, "--set", "scale="+scale, "--json")
		return decoded[struct{ Measures map[string]float64 }](t, c).Measures, c.stderr
	}
	const explained, fittedScale, lowScale = "where cpr-quality takes its depths from", "0", "0.035"
	estimated, ofDepth := run("depth", lowScale)
	stated, ofQuality := run("cpr-quality", lowScale)
	if math.Abs(estimated["reference_depth_mm"]-stated["depth_mm"]) > 1 || stated["depth_mm"]-estimated["depth_mm"] < 3 {
		t.Errorf("depth gives %v, and cpr-quality %g mm", estimated, stated["depth_mm"])
	}
	if !strings.Contains(ofDepth, explained) || !strings.Contains(ofQuality, "that the device states") {
		t.Errorf("the warnings are\n%s%s", ofDepth, ofQuality)
	}
	if _, warnings := run("depth", fittedScale); strings.Contains(warnings, explained) {
		t.Errorf("means that agree are explained: %s", warnings)
	}
}
