package score

import (
	"fmt"
	"strings"
	"testing"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/cases/casetest"
)

func TestTruthOfMarks(t *testing.T) {
	for _, test := range []struct{ name, marks, arrest, pulse, note string }{
		{
			name:   "the paper's protocol",
			marks:  "arrest 5, cpr-start 10, shock 50, shock 100, rosc 130, shock 150, cpr-stop 200",
			arrest: "[{10 100}]", pulse: "[{130 200}]",
		},
		{
			name:   "no ROSC",
			marks:  "cpr-start 10, shock 50, cpr-stop 200",
			arrest: "[{10 200}]", pulse: "[]",
		},
		{
			name:   "an odd number of raters",
			marks:  "cpr-start 10, shock 50, rosc 60 A, rosc 70 B, rosc 190 C, cpr-stop 200",
			arrest: "[{10 50}]", pulse: "[{70 200}]",
		},
		{
			name:   "an even number, unnamed",
			marks:  "cpr-start 10, shock 50, rosc 60, rosc 70, cpr-stop 200",
			arrest: "[{10 50}]", pulse: "[{65 200}]",
		},
		{
			name:   "a rater marks twice",
			marks:  "cpr-start 10, shock 50, rosc 60 A, rosc 70 a, rosc 80 B, cpr-stop 200",
			arrest: "[{10 50}]", pulse: "[{70 200}]", note: "rosc at 1:10",
		},
		{
			name:   "no shock during CPR",
			marks:  "shock 5, cpr-start 10, rosc 60 A, rosc 80 B, cpr-stop 200",
			arrest: "[{10 60}]", pulse: "[{70 200}]",
		},
		{
			name:   "bouts",
			marks:  "cpr-start 10+30, shock 45, cpr-start 50+30, rosc 70 A, cpr-start 85+30, rosc 90 B",
			arrest: "[{10 40}]", pulse: "[{85 115}]",
		},
		{
			name:   "bouts that touch",
			marks:  "cpr-start 10, cpr-start 40, cpr-stop 40, cpr-stop 60",
			arrest: "[{10 40} {40 60}]", pulse: "[]",
		},
		{
			name:   "a second arrest",
			marks:  "cpr-start 10, shock 50, rosc 60 A, cpr-stop 80, cpr-start 200, shock 250, rosc 270 A, cpr-stop 300",
			arrest: "[{10 50} {200 250}]", pulse: "[{60 80} {270 300}]",
		},
		{
			name:   "arrest again during CPR",
			marks:  "cpr-start 10, shock 50, rosc 60, arrest 90, cpr-stop 200",
			arrest: "[{10 50} {90 200}]", pulse: "[{60 90}]",
		},
		{
			name:   "ROSC after CPR",
			marks:  "cpr-start 10, shock 50, cpr-stop 100, rosc 110",
			arrest: "[{10 50}]", pulse: "[]", note: "not during CPR",
		},
		{
			name:   "no stop yet",
			marks:  "cpr-start 10, shock 50, rosc 60",
			arrest: "[{10 50}]", pulse: "[]", note: "no cpr-stop",
		},
		{
			name:   "no start",
			marks:  "shock 50, rosc 60, cpr-stop 100",
			arrest: "[]", pulse: "[{60 100}]", note: "no cpr-start",
		},
		{
			name:   "a second start",
			marks:  "cpr-start 10, cpr-start 20, cpr-stop 100",
			arrest: "[{10 100}]", pulse: "[]", note: "cpr-start at 0:20",
		},
		{
			name:   "other spellings",
			marks:  "CPR_Start 10, Shock 50, ROSC 60, CPR-STOP 100",
			arrest: "[{10 50}]", pulse: "[{60 100}]",
		},
		{
			name:   "a point excluded",
			marks:  "cpr-start 10, exclude 30, cpr-stop 100",
			arrest: "[{10 100}]", pulse: "[]", note: "excludes nothing",
		},
	} {
		truth := TruthOf(cases.New(casetest.MadeSource(test.marks)))
		notes := strings.Join(truth.Notes, "; ")
		if fmt.Sprint(truth.Arrest) != test.arrest ||
			fmt.Sprint(truth.Pulse) != test.pulse ||
			!strings.Contains(notes, test.note) ||
			(notes == "") != (test.note == "") {
			t.Errorf("%s: arrest %v, pulse %v, notes %q", test.name, truth.Arrest, truth.Pulse, notes)
		}
	}
}

func TestAnnotationTraceCountsRaters(t *testing.T) {
	c := cases.New(casetest.MadeSource("cpr-start 10, rosc 60 A, rosc 65 A, rosc 70 B, rosc 90 C, cpr-stop 100, arrest 150",
		casetest.Sine("PPG", "V", 60, 200)))
	pane, has := AnnotationTrace(c)
	if !has {
		t.Fatal("there is no trace")
	}
	trace, _ := pane.Signal()
	for sec, want := range map[float64]float64{0: 0, 59.5: 0, 60: 1, 69: 1, 70: 2, 149: 3, 150: 0} {
		if got := trace.At(sec); got != want {
			t.Errorf("%g raters at %g s, want %g", got, sec, want)
		}
	}
	if medians := pane.Layers[1].TimesSec; len(medians) != 1 || medians[0] != 70 {
		t.Errorf("the medians are %v", medians)
	}
	if _, has := AnnotationTrace(cases.New(casetest.MadeSource("cpr-start 10"))); has {
		t.Error("a case without ROSC has a trace")
	}
	pane, _ = AnnotationTrace(cases.New(casetest.MadeSource("cpr-start 0, rosc 1e13")))
	if n := len(pane.Layers[0].Signal.Samples); n > 1<<19 {
		t.Errorf("one wild time made a trace of %d samples", n)
	}
}

func TestADevicesGuessesYieldToARater(t *testing.T) {
	const guesses = "cpr-start 2 device, cpr-stop 4 device, cpr-start 11 device, cpr-stop 65 device, cpr-start 99 device, " +
		"cpr-stop 120 device, shock 50, rosc 60"
	truth := TruthOf(cases.New(casetest.MadeSource(guesses + ", cpr-start 10, cpr-stop 121")))
	if got := fmt.Sprint(truth.Arrest, truth.Pulse); got != "[{10 50}] [{60 121}]" || !strings.Contains(truth.Notes[0], "6 guesses") {
		t.Errorf("beside a rater's marks: %s, %q", got, truth.Notes)
	}
	truth = TruthOf(cases.New(casetest.MadeSource(guesses)))
	if len(truth.Arrest) == 0 || !strings.Contains(truth.Notes[0], "no rater has marked CPR") {
		t.Errorf("alone: %v, %q", truth.Arrest, truth.Notes)
	}
}
