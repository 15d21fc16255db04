package cases_test

import (
	"strings"
	"testing"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/dsp/signal"
)

// joined returns a case with a source for each list of channel names.
func joined(lists ...string) *cases.Case {
	var c *cases.Case
	for _, list := range lists {
		var channels []signal.Channel
		for name := range strings.FieldsSeq(list) {
			channels = append(channels, casetest.Sine(name, "", 60, 2))
		}
		if source := casetest.MadeSource("cpr-start 1", channels...); c == nil {
			c = cases.New(source)
		} else {
			c.Add(source)
		}
	}
	return c
}

func TestFilesWithTheSameRolesAreProbablySeparateCases(t *testing.T) {
	for files, want := range map[string]string{
		"PPG TTI, PPG TTI":             "(ppg, tti)",
		"PPG TTI, Pleth Impedance":     "(ppg, tti)",
		"PPG TTI ABP, PPG TTI":         "(ppg, tti)",
		"ECG, ECG":                     "(ecg)",
		"ABP, PPG TTI, PPG TTI":        "(ppg, tti)",
		"ECG, ECG, ECG, ECG, ECG, ECG": "and 2 more",
		"ECG TTI, ECG PPG ABP":         "",
		"ECG TTI, ECG":                 "",
		"ECG Flow, ECG CO2":            "",
		"ECG PPG TTI, ECG PPG ABP":     "",
		"ECG PPG TTI, ECG Pleth":       "",
		"ECG TTI, PPG ABP, Aux, Aux":   "",
	} {
		warnings := joined(strings.Split(files, ", ")...).Warnings()
		if want == "" && len(warnings) > 0 || want != "" && (len(warnings) != 1 || !strings.Contains(warnings[0], want)) {
			t.Errorf("%s: the warnings are %q, want %q", files, warnings, want)
		}
	}

	unnamed := joined("A B", "A B")
	unnamed.Assign(method.PPG, 1)
	if len(unnamed.Warnings()) != 1 {
		t.Errorf("with a role given by hand the warnings are %q", unnamed.Warnings())
	}
	aligned, used := joined("PPG TTI", "PPG TTI"), joined("PPG TTI", "PPG TTI")
	aligned.Sources[1].OffsetSec = 3
	used.Assign(method.PPG, 2)
	if len(aligned.Warnings())+len(used.Warnings()) > 0 {
		t.Errorf("files that were joined on purpose warn: %q, %q", aligned.Warnings(), used.Warnings())
	}
}
