package lesson

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/study"
)

// observe runs a step's case as it is when opened or solved.
func observe(t *testing.T, open func(context.Context, study.OpenOptions) (*study.Case, error)) Observation {
	t.Helper()
	c, err := open(t.Context(), study.OpenOptions{})
	if err != nil {
		t.Fatal(err)
	}
	o := Observation{Case: c, CursorSec: c.View.CursorSec}
	if result, err := c.Run(t.Context(), &method.Session{}); err == nil {
		o.Result = result
	}
	if score, err := new(study.Scorer).Score(t.Context(), c, o.Result); err == nil {
		o.Score = &score
	}
	return o
}

// play shows that a step is not passed at first, and is after its solution.
func play(t *testing.T, s *Step) (before, after Observation) {
	t.Helper()
	before, after = observe(t, s.Open), observe(t, s.Solve)
	copy(after.SelectionSec[:], s.Solution.SelectionSec)
	first, last := s.Read(before), s.Read(after)
	if t.Log(first, "→", last); Passed(first) || !Passed(last) {
		t.Errorf("the checks give %v before the task and %v after it", first, last)
	}
	return before, after
}

func TestEveryLessonCanBePlayed(t *testing.T) {
	lessons, err := BuiltIn()
	if err != nil || len(lessons) != 9 {
		t.Fatalf("%d lessons, and the error %v", len(lessons), err)
	}
	for i, l := range lessons {
		for k, s := range l.Steps {
			name := fmt.Sprintf("%d.%d", i+1, k+1)
			t.Run(name, func(t *testing.T) {
				before, after := play(t, s)
				checkPicture(t, s, before)
				for _, claim := range claims[name] {
					claim.verify(t, s, before, after)
				}
			})
		}
	}
}

// checkPicture finds a pane or a chart that would be empty.
func checkPicture(t *testing.T, s *Step, o Observation) {
	t.Helper()
	if shown := new(study.Scene).Panes(o.Case, o.Result, nil, false); len(shown) != len(s.panes) {
		t.Errorf("%d of %d panes have content", len(shown), len(s.panes))
	}
	if !slices.Contains([]string{"", "why", Details}, s.Chart) && !slices.ContainsFunc(o.Result.Charts, func(c method.Chart) bool { return c.ID == s.Chart }) {
		t.Errorf("there is no chart %q", s.Chart)
	}
}

// A claim is a number in a step's words, and how to measure it.
type claim struct {
	words           string
	solved          bool
	of              string
	during          []float64
	want, tolerance float64
}

func (c claim) verify(t *testing.T, s *Step, o, after Observation) {
	t.Helper()
	if c.solved {
		o = after
	}
	if c.during != nil {
		o.SelectionSec, o.CursorSec = [2]float64(c.during), c.during[0]
	}
	kind, name, _ := strings.Cut(c.of, ".")
	if got := quantities[kind](o, name).Value; !(math.Abs(got-c.want) <= c.tolerance) {
		t.Errorf("the step says %q, and %s is %g", c.words, c.of, got)
	}
	if !strings.Contains(s.Text+s.Answer, c.words) {
		t.Errorf("the step no longer says %q", c.words)
	}
}

// claims keep the lessons true when the simulator or a method changes.
var claims = map[string][]claim{
	"1.1": {{"under 20 mmHg", false, "pane.abp", []float64{102.8, 103}, 17, 3}, {"100 /min", false, "measure.compression_rate_per_min", nil, 100, 0.5}},
	"1.2": {{"about 150 /min", false, "rate", []float64{307, 308}, 150, 5}},
	"1.3": {{"about 130", false, "rate", []float64{268, 269}, 130, 5}, {"160 /min", false, "rate", []float64{365, 366}, 160, 5}},
	"1.4": {{"about half", false, "swing.filtered", []float64{362, 364}, 0.012, 0.001}, {"about half", false, "swing.filtered", []float64{408, 410}, 0.006, 0.001}},
	"2.1": {{"405 compressions", true, "measure.compressions", nil, 405, 2}},
	"2.2": {{"1.4 Ω", false, "swing.reference", []float64{96, 97.2}, 1.4, 0.05}},
	"2.4": {{"nothing is cancelled", true, "measure.compressions", nil, 0, 0}, {"pulse of 100 /min", true, "rate", nil, 100, 2}},
	"3.1": {{"82 %", true, "score.reduction_percent", nil, 82, 0.5}},
	"3.3": {{"112 /min", true, "rate", nil, 112, 1}, {"its harmonic", false, "rate", nil, 224, 2}},
	"5.1": {{"140 /min", false, "rate", nil, 140, 1}},
	"6.2": {
		{"5.5 %", false, "pane.baseline-change", nil, -5.5, 0.05},
		{"from 5", false, "score.sensitivity", nil, 5, 0.5}, {"to 12 %", true, "score.sensitivity", nil, 12, 0.5},
	},
	"7.1": {
		{"166", false, "score.specificity_correct", nil, 166, 0}, {"of 180", false, "score.specificity_total", nil, 180, 0},
		{"is: 94 %", false, "score.sensitivity", nil, 94, 0.5},
	},
	"7.2": {
		{"73 %", false, "score.sensitivity", nil, 73, 0.5}, {"twelve", true, "score.sensitivity", nil, 73.4 - 12, 0.5},
		{"three points", true, "score.specificity", nil, 92.2 + 3, 0.5},
	},
	"7.4": {{"scores 91", false, "score.specificity", nil, 91, 0.5}, {"76 %", false, "score.sensitivity", nil, 76, 0.5}},
	"8.1": {{"lies on the true depth", false, "error.drift", nil, 0, 0.01}, {"0.1 m/s²", true, "error.drift", nil, 105, 5}},
	"8.3": {{"110 /min", true, "measure.compression_rate_per_min", nil, 110, 2}},
	"9.1": {{"nearly four times", false, "measure.snr_db", nil, -5.7, 0.3}, {"6 Hz", false, "measure.true_mean_frequency_hz", nil, 6, 0.3}},
	"9.2": {{"−5.7 dB", false, "measure.snr_db", nil, -5.7, 0.05}, {"about 12 dB", true, "measure.restored_snr_db", nil, 12, 0.5}},
	"9.3": {{"18.5 dB", false, "measure.removed_db", nil, 18.5, 0.05}, {"only 7 dB", true, "measure.removed_db", nil, 7, 0.5}},
}
