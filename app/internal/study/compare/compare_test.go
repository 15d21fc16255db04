package compare

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/score"
	"github.com/roscope/roscope/app/internal/study"
)

func TestAMethodAgainstItselfDiffersByNothing(t *testing.T) {
	var s study.Study
	for seed := range 3 {
		s = append(s, study.Of(casetest.Simulated(t, "automated", casetest.ShortProtocol.With("seed", float64(seed+1))))...)
	}
	c := casetest.Must(Run(t.Context(), s, s, DefaultSeed, nil))
	for _, d := range c.Differences {
		if d.Value() != 0 || d.Low != 0 || d.High != 0 || d.verdict() != "the same" {
			t.Errorf("%s differs by %g, from %g to %g", d.Figure.Key, d.Value(), d.Low, d.High)
		}
	}
	if !strings.Contains(c.Cautions()[0], "same method") || !strings.Contains(c.Heading(), "simulated") {
		t.Errorf("%s %q", c.Heading(), c.Cautions())
	}

	// Each side's pooled figures are those of its own score.
	robust := s.With(casetest.Must(catalog.Find("pulse-robust")), nil)
	c = casetest.Must(Run(t.Context(), robust, s, DefaultSeed, nil))
	own := score.Pooled(casetest.Must(robust.Score(t.Context(), nil))).Measures()
	checked := 0
	for _, m := range own {
		if i := slices.IndexFunc(c.Differences, func(d Difference) bool { return d.Figure.Key == m.Key }); i >= 0 {
			if checked++; !casetest.Near(c.Differences[i].This, m.Value, 1e-9) {
				t.Errorf("%s is %g in the comparison, and %g in the score", m.Key, c.Differences[i].This, m.Value)
			}
		}
	}
	if checked != 6 || c.Differences[1].Value() == 0 {
		t.Errorf("%d figures were checked; the sensitivity differs by %g", checked, c.Differences[1].Value())
	}
}

// rowOf scores the states of five seconds of arrest and ten of pulse.
func rowOf(t *testing.T, name, states string) score.Row {
	t.Helper()
	c := cases.New(casetest.MadeSource("cpr-start 0, rosc 5, cpr-stop 15"))
	scored, err := new(score.Scorer).Score(t.Context(), c, casetest.Detected(states))
	return score.Row{Name: name, Method: c.Method, Score: scored, Err: err}
}

func TestAComparisonCountedOnPaper(t *testing.T) {
	this := []score.Row{
		rowOf(t, "a", "00000 02222 22222"), rowOf(t, "b", "0000- 22222 22222"), rowOf(t, "c", "22222 00000 00000"),
		{Name: "d", Err: errors.New("diverges")},
	}
	against := []score.Row{
		rowOf(t, "a", "00002 00022 22222"), rowOf(t, "b", "00000 22222 00000"), rowOf(t, "c", "----- ----- -----"),
		rowOf(t, "d", "22222 00000 00000"),
	}
	c := casetest.Must(Of(this, against, DefaultSeed))
	got := map[string]string{}
	for _, column := range c.Table() {
		got[column.Name] = fmt.Sprintf("%.4g", column.Numbers)
		if column.Texts != nil {
			got[column.Name] = strings.Join(column.Texts, "|")
		}
	}
	for name, want := range map[string]string{
		"sensitivity":            "[90 100 NaN NaN 95]",
		"sensitivity_against":    "[70 50 NaN NaN 60]",
		"sensitivity_difference": "[20 50 NaN NaN 35]",
		"sensitivity_low":        "[NaN NaN NaN NaN -100]",
		"specificity_difference": "[20 0 NaN NaN 10]",
		"answered":               "[100 93.33 NaN NaN 96.67]",
		"delay_s":                "[1 0 NaN NaN 1]",
		"delay_s_difference":     "[2 NaN NaN NaN 2]",
		"notes":                  "||left out: the other side has no score: ",
		"setting":                "||pulse at its defaults",
	} {
		if !strings.Contains(got[name], want) {
			t.Errorf("%s is %s, want %s", name, got[name], want)
		}
	}
	cautions := strings.Join(c.Cautions(), " ")
	for _, want := range []string{
		"With 2 cases", "answers in 96.7 %", "detects 2 of 2 returns of circulation and the other 1", "leaves out b.",
	} {
		if !strings.Contains(cautions, want) {
			t.Errorf("%q is not in %s", want, cautions)
		}
	}
	if points := c.Chart(c.Differences[1]).Series[1]; fmt.Sprint(points.Y, points.Labels) != "[20 50] [a b]" {
		t.Errorf("the chart has %+v", points)
	}
	_, err := Of(this[2:], against[2:], DefaultSeed)
	casetest.WantError(t, err, "no case has a score on both sides; c: the other side")
	_, err = Of(this[1:], against[:3], DefaultSeed)
	casetest.WantError(t, err, "same cases")
}

func TestTwoFilesOfOneNameAreToldApart(t *testing.T) {
	this, against := rowOf(t, "a", "00000 22222"), rowOf(t, "a", "00000 02222")
	this.Method = &method.Method{Name: "mine.py", Path: "new/mine.py"}
	against.Method = &method.Method{Name: "mine.py", Path: "old/mine.py"}
	c := casetest.Must(Of([]score.Row{this}, []score.Row{against}, DefaultSeed))
	if got := fmt.Sprint(c.Heading(), c.Cautions()); !strings.Contains(got, "(old/mine.py)") || strings.Contains(got, "same") {
		t.Error(got)
	}
}

func TestVerdicts(t *testing.T) {
	none := math.NaN()
	for _, test := range []struct {
		figure           Figure
		value, low, high float64
		want             string
	}{
		{Sensitivity, 3, 1, 5, "better"}, {Sensitivity, -3, -5, -1, "worse"},
		{Delay, -3, -5, -1, "earlier"}, {Delay, 3, 1, 5, "later"},
		{Sensitivity, 3, -1, 7, "undecided"}, {Sensitivity, 30, none, none, "undecided"}, {Sensitivity, 0, -2, 2, "undecided"},
	} {
		if got := (Difference{Figure: test.figure, This: test.value, Low: test.low, High: test.high}).verdict(); got != test.want {
			t.Errorf("%+v is %q", test, got)
		}
	}
}
