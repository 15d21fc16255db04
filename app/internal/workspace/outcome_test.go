package workspace

import (
	"strings"
	"testing"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/app/internal/method"
)

func TestSeparateCasesAreTheFirstNote(t *testing.T) {
	source := casetest.MadeSource("cpr-start 1", casetest.Sine("PPG", "V", 60, 2), casetest.Sine("TTI", "Ohm", 100, 2))
	c := cases.New(source)
	c.Add(source)
	for _, result := range []*method.Result{nil, {Warnings: []string{"Of the result."}}} {
		notes := (&Outcome{Case: c, Result: result}).Warnings()
		if !strings.Contains(notes[0], "separate cases") || strings.Count(strings.Join(notes, " "), "separate cases") != 1 {
			t.Errorf("the notes are %q", notes)
		}
	}
}
