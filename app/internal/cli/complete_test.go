package cli

import (
	"strings"
	"testing"
)

func TestCompletion(t *testing.T) {
	for line, want := range map[string]string{
		"an":                                    "analyze\t",
		"analyze --method ":                     "ecg-quality\t",
		"analyze --set ":                        "ar_order=\t",
		"sweep --vary ":                         "mu=\t",
		"analyze --method ecg-quality --table ": "epochs\n",
		"plot --method ecg-artifact --set algorithm=": "algorithm=rls\n",
		"info --channel ":    "tti=\n",
		"simulate --preset ": "manual\t",
		"simulate --set ":    "pulse_rate_per_min=\t",
	} {
		if got := succeed(t, strings.Split("__complete "+line, " ")...).stdout; !strings.Contains(got, want) {
			t.Errorf("after %q, %q is not among\n%s", line, want, got)
		}
	}
}

func TestEveryCommandHasExamples(t *testing.T) {
	checked := 0
	for line := range strings.Lines(succeed(t, "__complete", "").stdout) {
		if name, _, isCommand := strings.Cut(line, "\t"); isCommand && name != "help" {
			checked++
			_, examples, _ := strings.Cut(succeed(t, name, "--help").stdout, "Examples:")
			if !strings.Contains(examples, "roscope "+name+" ") {
				t.Errorf("%s has no example", name)
			}
		}
	}
	if checked < 10 {
		t.Errorf("only %d commands were found", checked)
	}
}
