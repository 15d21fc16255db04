package cli

import (
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/roscope/roscope/app/internal/cases/casetest"
)

func TestPlotVersusDrawsTwoCasesLockedAtAnEvent(t *testing.T) {
	inFolderWith(t, map[string]string{"bare.csv": "time_s,ABP\n0,1\n0.01,2\n0.02,1\n"})
	succeed(t, slices.Concat(simulateBriefly, strings.Fields("--group control -o a.roscope"))...)
	succeed(t, slices.Concat(simulateBriefly, strings.Fields("--group drug --set shocks=2 -o b.csv"))...)
	plot := func(line string) []string { return strings.Fields("plot a.roscope -o out.svg " + line) }

	succeed(t, plot("--versus b.csv --zero shock --versus-zero shock#2 --from -20 --to 70 --pane abp --set mu=0.004")...)
	svg := string(casetest.Must(os.ReadFile("out.svg")))
	for text, want := range map[string]int{
		">a · control<": 1, ">b · drug<": 1, ">time from shock (s)<": 1, ">time from shock 2 (s)<": 1,
		">Simulated data<": 2, ">ABP<": 2, ">−20<": 2, ">rosc<": 2, ">Indicator<": 0,
	} {
		if got := strings.Count(svg, text); got != want {
			t.Errorf("the figure has %s %d times, want %d", text, got, want)
		}
	}
	if c := succeed(t, plot("--versus bare.csv")...); !strings.Contains(c.stderr, "no event in common") {
		t.Errorf("without a common event it says %q", c.stderr)
	}
	for line, want := range map[string]string{
		"--versus b.csv --zero shock#2":        `a.roscope: there is no event "shock" number 2`,
		"--versus bare.csv --zero shock":       `bare.csv: there is no event "shock"`,
		"--versus b.csv --from 1870 --to 1900": "counted from their zeros",
		"--versus b.csv --clock":               "cannot be combined",
		"--versus-zero shock":                  "--versus must name",
		"--versus missing.edf":                 "missing.edf",
	} {
		if c := invoke(t, plot(line)...); c.status == 0 || !strings.Contains(c.stderr, want) {
			t.Errorf("%s gives status %d and says %q", line, c.status, c.stderr)
		}
	}
}

func TestPlotVersusDrawsOneCasesResultsOnNoOther(t *testing.T) {
	inFolderWith(t, map[string]string{
		"a.roscope": "format = 'roscope case'\nversion = 2\nmethod = 'mine.csv'\n[[source]]\npath = 'a.edf'\n",
		"mine.csv":  "time_s,state\n1,0\n2,2\n3,2\n",
	})
	succeed(t, slices.Concat(simulateBriefly, strings.Fields("-o a.edf"))...)
	succeed(t, slices.Concat(simulateBriefly, strings.Fields("--seed 2 -o b.edf"))...)
	c := succeed(t, strings.Fields("plot a.roscope --versus b.edf -o out.svg")...)
	svg := string(casetest.Must(os.ReadFile("out.svg")))
	if !strings.Contains(c.stderr, "its own method, pulse") || strings.Count(svg, ">Baseline change<") != 1 {
		t.Errorf("the lower case is not drawn with pulse, or that is not said: %s", c.stderr)
	}
	if _, stderr := expectExit(t, 1, strings.Fields("plot a.edf --versus b.edf --method mine.csv -o out.svg")...); !strings.Contains(stderr, "one case") {
		t.Errorf("results that are named for both give %q", stderr)
	}
}
