package cli

import (
	"fmt"
	"os"
	"strings"
	"testing"
)

// On these six simulated animals the highest mean is at the grid's edge, and is no better on a new animal.
func TestASweepWarnsOfABestThatMisleads(t *testing.T) {
	t.Chdir(t.TempDir())
	for seed := 1; seed <= 6; seed++ {
		succeed(t, "simulate", "--preset", "manual", "--seed", fmt.Sprint(seed), "-o", fmt.Sprint(seed, ".edf"))
	}
	got := succeed(t, "sweep", ".", "--vary", "mu=0.0002:0.02:5", "--figure", "curve.svg")
	for _, want := range []string{
		"(data: simulated): mu=0.02\n", "Present setting (mu=0.002): specificity",
		"warning: mu=0.02 is at the edge", "warning: No real gain is shown: with one case left out", "correct pulse rates from",
	} {
		if !strings.Contains(got.stderr, want) {
			t.Errorf("%q is not in\n%s", want, got.stderr)
		}
	}
	figure, err := os.ReadFile("curve.svg")
	if err != nil || !strings.Contains(string(figure), "best: 0.02") || strings.Count(got.stdout, "\n") != 6 {
		t.Errorf("the figure lacks its label (%v), or the table has other rows:\n%s", err, got.stdout)
	}
}
