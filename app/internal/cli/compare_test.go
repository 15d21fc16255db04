package cli

import (
	"encoding/json"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/roscope/roscope/app/internal/cases/casetest"
)

func TestCompareShowsWhatScoreGivesForEachSide(t *testing.T) {
	inFolderOfAnimals(t)
	putFile(t, "low.toml", "ar_order = 6\n")
	type pooled struct{ Pooled printedScore }
	this := decoded[pooled](t, succeed(t, "score", ".", "--json", "--method", "pulse-robust", "--set", "use_ecg=false")).Pooled
	other := decoded[pooled](t, succeed(t, "score", ".", "--json", "--params", "low.toml", "--set", "mu=0.004")).Pooled
	line := strings.Fields("compare . --json --method pulse-robust --set use_ecg=false " +
		"--against-params low.toml --against-set mu=0.004")
	first := succeed(t, line...)
	got := decoded[struct {
		Against string `json:"setting_against"`
		Pooled  struct {
			This, Against printedScore
			Differences   map[string]struct{ Difference, Low, High float64 }
		}
	}](t, first)
	d := got.Pooled.Differences["sensitivity"]
	if got.Pooled.This.Sensitivity != this.Sensitivity || got.Pooled.Against.Sensitivity != other.Sensitivity ||
		!casetest.Near(d.Difference, this.Sensitivity-other.Sensitivity, 1e-6) || !(d.Low < d.Difference && d.Difference < d.High) ||
		got.Against != "pulse with mu=0.004, ar_order=6" {
		t.Errorf("the sides score %+v and %+v, and are compared as %+v", this, other, got)
	}
	if succeed(t, line...).stdout != first.stdout || succeed(t, append(line, "--seed", "2")...).stdout == first.stdout {
		t.Error("the output does not follow the seed")
	}
}

func TestFailuresAreTheSecondsThatScoreCountsAsWrong(t *testing.T) {
	inFolderOfAnimals(t)
	type part struct {
		Kind     string
		Duration float64 `json:"duration_s"`
	}
	got := decoded[struct{ Stretches, Causes []part }](t, succeed(t, "failures", ".", "--json"))
	counts := decoded[struct{ Pooled map[string]json.RawMessage }](t, succeed(t, "score", ".", "--json")).Pooled
	count := func(key string) float64 { return casetest.Must(strconv.ParseFloat(string(counts[key]), 64)) }
	keys := map[string]string{"false pulse": "specificity", "missed pulse": "sensitivity", "wrong rate": "pulse_rate_agreement"}
	for kind, key := range keys {
		want := count(key+"_total") - count(key+"_correct")
		for _, parts := range [][]part{got.Stretches, got.Causes} {
			var sum float64
			for i, p := range parts {
				if p.Kind == kind {
					sum += p.Duration
				}
				if i > 0 && p.Duration > parts[i-1].Duration {
					t.Fatalf("the longest is not first: %v", parts)
				}
			}
			if sum != want || want == 0 {
				t.Errorf("%g s of %s, and the score has %g", sum, kind, want)
			}
		}
	}
}

func TestStudyCommandsTellWhatIsAmiss(t *testing.T) {
	inFolderOfAnimals(t)
	putFile(t, "unmarked.csv", "time,PPG\n0,1\n0.01,2\n0.02,1\n")
	putFile(t, "arrest.events.csv", "time_s,label\n20,cpr-start\n60,cpr-stop\n")
	casetest.Check(t, os.Mkdir("results", 0o700))
	succeed(t, "simulate", "--set", "baseline_s=5", "--set", "cpr_s=40", "--set", "post_rosc_s=5", "-o", "results/robust.roscope")
	saved := string(casetest.Must(os.ReadFile("results/robust.roscope")))
	putFile(t, "results/robust.roscope", strings.Replace(saved, `method = "pulse"`, `method = "pulse-robust"`, 1))
	succeed(t, "analyze", "pig1.edf", "-o", "results/pig1.csv")
	for _, test := range []struct {
		line           string
		status         int
		stderr, stdout string
	}{
		{"compare pig1.edf", 0, "same method and parameters", "\npooled,simulated,"},
		{"compare pig1.edf --set mu=0.004", 0, "One case gives no interval", "pulse with mu=0.004,pulse at its defaults"},
		{"compare . --set mu=0.004", 0, "left out: unmarked.csv", "left out: cannot be scored"},
		{"compare pig1.edf gone.edf", 1, "gone.edf", "\npig1.edf,simulated,"},
		{"compare pig1.edf --against-set mu=0.5", 1, "the other side has no score", ""},
		{"compare pig1.edf --against cpr-quality", 1, "detects no pulse", ""},
		{"compare pig1.edf --against nothing", 2, "the other side: there is no method", ""},
		{"compare pig1.edf --method pulse-robust --against-set margin_db=3", 2, "--against-set: there is no parameter", ""},
		{"compare . -o pig1.edf", 1, "is read from it", ""},
		{"compare results/robust.roscope", 0, "This: pulse-robust at its defaults. Against: pulse at", ""},
		{"compare pig1.edf --against results/pig1.csv", 0, "the same\n", ""},
		{"compare pig1.edf --against results/pig1.csv -o results/pig1.csv", 1, "is read from it", ""},
		{"failures .", 0, "Wrong (data: simulated): false pulse", "case,origin,kind,from_s,"},
		{"failures . --by-cause", 0, "left out: unmarked.csv", "kind,cause,duration_s,"},
		{"failures unmarked.csv", 1, "--events", ""},
		{"sweep pig1.edf --vary mu=0.002 --best-by speed", 2, "--best-by: there is no figure", ""},
		{"sweep pig1.edf --vary mu=0.002 --at-least specificity=0.9", 2, "percentage", ""},
		{"sweep pig1.edf --vary mu=0.002 --figure a.doc", 2, "--figure", ""},
		{"sweep pig1.edf --vary mu=0.002 --figure a.svg -o ./a.svg", 2, "both name", ""},
		{"sweep pig1.edf --vary mu=0.002 --events arrest.events.csv --figure a.svg", 1, "a.svg is not written", "\n0.002,"},
		{"sweep pig1.edf --vary mu=0.002 --events arrest.events.csv --best-by rates", 1, "needs the figure", ""},
		{"sweep pig1.edf --vary mu=0.003 --channel abp= --at-least rates=80", 1, "an arterial pressure", ""},
	} {
		out, remarks := expectExit(t, test.status, strings.Fields(test.line)...)
		if !strings.Contains(out, test.stdout) || !strings.Contains(remarks, test.stderr) {
			t.Errorf("%s prints\n%s%s", test.line, out, remarks)
		}
	}
}
