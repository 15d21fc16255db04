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
		{"the paper's protocol", "arrest 5, cpr-start 10, shock 50, shock 100, rosc 130, shock 150, cpr-stop 200", "[{10 100}]", "[{130 200}]", ""},
		{"no ROSC", "cpr-start 10, shock 50, cpr-stop 200", "[{10 200}]", "[]", ""},
		{"an odd number of raters", "cpr-start 10, shock 50, rosc 60 A, rosc 70 B, rosc 190 C, cpr-stop 200", "[{10 50}]", "[{70 200}]", ""},
		{"an even number, unnamed", "cpr-start 10, shock 50, rosc 60, rosc 70, cpr-stop 200", "[{10 50}]", "[{65 200}]", ""},
		{"a rater marks twice", "cpr-start 10, shock 50, rosc 60 A, rosc 70 a, rosc 80 B, cpr-stop 200", "[{10 50}]", "[{70 200}]", "rosc at 1:10"},
		{"no shock during CPR", "shock 5, cpr-start 10, rosc 60 A, rosc 80 B, cpr-stop 200", "[{10 60}]", "[{70 200}]", ""},
		{"bouts", "cpr-start 10+30, shock 45, cpr-start 50+30, rosc 70 A, cpr-start 85+30, rosc 90 B", "[{10 40}]", "[{85 115}]", ""},
		{"bouts that touch", "cpr-start 10, cpr-start 40, cpr-stop 40, cpr-stop 60", "[{10 40} {40 60}]", "[]", ""},
		{"a second arrest", "cpr-start 10, shock 50, rosc 60 A, cpr-stop 80, cpr-start 200, shock 250, rosc 270 A, cpr-stop 300", "[{10 50} {200 250}]", "[{60 80} {270 300}]", ""},
		{"arrest again during CPR", "cpr-start 10, shock 50, rosc 60, arrest 90, cpr-stop 200", "[{10 50} {90 200}]", "[{60 90}]", ""},
		{"ROSC after CPR", "cpr-start 10, shock 50, cpr-stop 100, rosc 110", "[{10 50}]", "[]", "not during CPR"},
		{"no stop yet", "cpr-start 10, shock 50, rosc 60", "[{10 50}]", "[]", "no cpr-stop"},
		{"no start", "shock 50, rosc 60, cpr-stop 100", "[]", "[{60 100}]", "no cpr-start"},
		{"a second start", "cpr-start 10, cpr-start 20, cpr-stop 100", "[{10 100}]", "[]", "cpr-start at 0:20"},
		{"other spellings", "CPR_Start 10, Shock 50, ROSC 60, CPR-STOP 100", "[{10 50}]", "[{60 100}]", ""},
		{"a point excluded", "cpr-start 10, exclude 30, cpr-stop 100", "[{10 100}]", "[]", "excludes nothing"},
	} {
		truth := TruthOf(cases.New(casetest.MadeSource(test.marks)))
		notes := strings.Join(truth.Notes, "; ")
		if fmt.Sprint(truth.Arrest) != test.arrest || fmt.Sprint(truth.Pulse) != test.pulse || !strings.Contains(notes, test.note) || (notes == "") != (test.note == "") {
			t.Errorf("%s: arrest %v, pulse %v, notes %q", test.name, truth.Arrest, truth.Pulse, notes)
		}
	}
}

func TestAnnotationTraceCountsRaters(t *testing.T) {
	c := cases.New(casetest.MadeSource("cpr-start 10, rosc 60 A, rosc 65 A, rosc 70 B, rosc 90 C, cpr-stop 100, arrest 150", casetest.Sine("PPG", "V", 60, 200)))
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
