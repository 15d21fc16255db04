package lesson

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/roscope/roscope/app/internal/casefile"
	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/scene"
	"github.com/roscope/roscope/app/internal/score"
)

// observe runs a step's case as it is when opened or solved.
func observe(t *testing.T, open func(context.Context, casefile.OpenOptions) (*cases.Case, error)) Observation {
	t.Helper()
	c, err := open(t.Context(), casefile.OpenOptions{})
	if err != nil {
		t.Fatal(err)
	}
	o := Observation{Case: c, CursorSec: c.View.CursorSec}
	if result, err := c.Run(t.Context(), &method.Session{}); err == nil {
		o.Result = result
	}
	if score, err := new(score.Scorer).Score(t.Context(), c, o.Result); err == nil {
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
	t.Log(first, "→", last)
	if Passed(first) || !Passed(last) {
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
	if shown := new(scene.Scene).Panes(o.Case, o.Result, nil, false); len(shown) != len(s.panes) {
		t.Errorf("%d of %d panes have content", len(shown), len(s.panes))
	}
	if !slices.Contains([]string{"", "why", Details}, s.Chart) &&
		!slices.ContainsFunc(o.Result.Charts, func(c method.Chart) bool { return c.ID == s.Chart }) {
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
		o.SelectionSec = [2]float64(c.during)
		o.CursorSec = c.during[0]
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
	"1.1": {
		{words: "under 20 mmHg", of: "pane.abp", during: []float64{102.8, 103}, want: 17, tolerance: 3},
		{words: "100 /min", of: "measure.compression_rate_per_min", want: 100, tolerance: 0.5},
	},
	"1.2": {{words: "about 150 /min", of: "rate", during: []float64{307, 308}, want: 150, tolerance: 5}},
	"1.3": {
		{words: "about 130", of: "rate", during: []float64{268, 269}, want: 130, tolerance: 5},
		{words: "160 /min", of: "rate", during: []float64{365, 366}, want: 160, tolerance: 5},
	},
	"1.4": {
		{words: "about half", of: "swing.filtered", during: []float64{362, 364}, want: 0.012, tolerance: 0.001},
		{words: "about half", of: "swing.filtered", during: []float64{408, 410}, want: 0.006, tolerance: 0.001},
	},
	"2.1": {{words: "405 compressions", solved: true, of: "measure.compressions", want: 405, tolerance: 2}},
	"2.2": {{words: "1.4 Ω", of: "swing.reference", during: []float64{96, 97.2}, want: 1.4, tolerance: 0.05}},
	"2.4": {
		{words: "nothing is cancelled", solved: true, of: "measure.compressions", want: 0},
		{words: "pulse of 100 /min", solved: true, of: "rate", want: 100, tolerance: 2},
	},
	"3.1": {{words: "82 %", solved: true, of: "score.reduction_percent", want: 82, tolerance: 0.5}},
	"3.3": {
		{words: "112 /min", solved: true, of: "rate", want: 112, tolerance: 1},
		{words: "its harmonic", of: "rate", want: 224, tolerance: 2},
	},
	"5.1": {{words: "140 /min", of: "rate", want: 140, tolerance: 1}},
	"6.2": {
		{words: "5.5 %", of: "pane.baseline-change", want: -5.5, tolerance: 0.05},
		{words: "from 5", of: "score.sensitivity", want: 5, tolerance: 0.5},
		{words: "to 12 %", solved: true, of: "score.sensitivity", want: 12, tolerance: 0.5},
	},
	"7.1": {
		{words: "166", of: "score.specificity_correct", want: 166}, {words: "of 180", of: "score.specificity_total", want: 180},
		{words: "is: 94 %", of: "score.sensitivity", want: 94, tolerance: 0.5},
	},
	"7.2": {
		{words: "73 %", of: "score.sensitivity", want: 73, tolerance: 0.5},
		{words: "twelve", solved: true, of: "score.sensitivity", want: 73.4 - 12, tolerance: 0.5},
		{words: "three points", solved: true, of: "score.specificity", want: 92.2 + 3, tolerance: 0.5},
	},
	"7.4": {
		{words: "scores 91", of: "score.specificity", want: 91, tolerance: 0.5},
		{words: "76 %", of: "score.sensitivity", want: 76, tolerance: 0.5},
	},
	"8.1": {
		{words: "lies on the true depth", of: "error.drift", want: 0, tolerance: 0.01},
		{words: "0.1 m/s²", solved: true, of: "error.drift", want: 105, tolerance: 5},
	},
	"8.3": {{words: "110 /min", solved: true, of: "measure.compression_rate_per_min", want: 110, tolerance: 2}},
	"9.1": {
		{words: "nearly four times", of: "measure.snr_db", want: -5.7, tolerance: 0.3},
		{words: "6 Hz", of: "measure.true_mean_frequency_hz", want: 6, tolerance: 0.3},
	},
	"9.2": {
		{words: "−5.7 dB", of: "measure.snr_db", want: -5.7, tolerance: 0.05},
		{words: "about 12 dB", solved: true, of: "measure.restored_snr_db", want: 12, tolerance: 0.5},
	},
	"9.3": {
		{words: "18.5 dB", of: "measure.removed_db", want: 18.5, tolerance: 0.05},
		{words: "only 7 dB", solved: true, of: "measure.removed_db", want: 7, tolerance: 0.5},
	},
}
