package sweep

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/app/internal/score"
	"github.com/roscope/roscope/app/internal/study"
	"github.com/roscope/roscope/app/internal/study/compare"
)

// percents are a case's specificity, sensitivity and correct rates, each of 100 windows.
type percents [3]int

func (p percents) outcome() outcome {
	return outcome{score: score.Score{
		Specificity:  score.Count{Correct: p[0], Total: 100},
		Sensitivity:  score.Count{Correct: p[1], Total: 100},
		CorrectRates: score.Count{Correct: p[2], Total: 100},
	}}
}

// unjudged returns a sweep of ar_order, whose present value is 18. Each case has the percents of the
// present setting, and then those of the grid.
func unjudged(values string, byCase ...[]percents) *Sweep {
	s := &Sweep{Axes: axes("ar_order=" + values)}
	for _, all := range byCase {
		own := caseOutcomes{present: all[0].outcome()}
		for _, p := range all[1:] {
			own.grid = append(own.grid, p.outcome())
		}
		s.opened = append(s.opened, score.Row{Values: param.Values{"ar_order": 18}})
		s.outcomes = append(s.outcomes, own)
	}
	return s
}

func criterion(bestBy string, minima ...string) Criterion {
	by := Criterion{Figure: casetest.Must(FindFigure(bestBy))}
	for _, text := range minima {
		by.AtLeast = append(by.AtLeast, casetest.Must(ParseMinimum(text)))
	}
	return by
}

func TestEachCriterionHasItsBest(t *testing.T) {
	row := []percents{{90, 70, 80}, {99, 40, 95}, {96, 60, 85}, {97, 60, 70}, {90, 80, 60}, {60, 95, 50}}
	s := unjudged("10,12,14,16,20", row, row)
	for _, test := range []struct {
		by   Criterion
		best int
	}{
		{DefaultCriterion(), 3},
		{criterion("sensitivity"), 4},
		{criterion("sensitivity", "specificity=95"), 2}, // the mean decides between equals
		{criterion("sensitivity", "specificity=96 %", "rates=80"), 1},
		{criterion("specificity", "sensitivity=80"), 3},
		{criterion("rates"), 0},
		{criterion("sensitivity", "specificity=100"), 0}, // none has it, and this comes nearest
	} {
		judged := casetest.Must(s.By(test.by))
		if want := 2 * row[test.best+1][1]; judged.Best != test.best || judged.HeldOut.Sensitivity.Correct != want {
			t.Errorf("%s, and %v held out; want setting %d", judged.Heading(), judged.HeldOut.Sensitivity, test.best)
		}
	}
	_, err := s.By(criterion("pulse_rate_sensitivity"))
	casetest.WantError(t, err, "needs the figure pulse_rate_sensitivity")
	for text, want := range map[string]string{
		"specificity": "FIGURE=PERCENT", "speed=5": "no figure", "specificity=x": "not a number",
		"specificity=0.95": "percentage", "specificity=101": "percentage", "specificity=-5": "percentage",
	} {
		_, err := ParseMinimum(text)
		casetest.WantError(t, err, want)
	}
}

func TestLeavingOneOutKeepsToTheMinimumOfTheOthers(t *testing.T) {
	// Only the third case lacks specificity at the second setting, so only it is scored there.
	fine, poor := []percents{{99, 50}, {99, 50}, {96, 90}}, []percents{{99, 50}, {99, 50}, {80, 90}}
	s := casetest.Must(unjudged("18,20", fine, fine, poor).By(criterion("sensitivity", "specificity=95")))
	if s.Best != 0 || s.HeldOut.Specificity.Correct != 99+99+80 || s.HeldOut.Sensitivity.Correct != 50+50+90 {
		t.Errorf("the summary is %q", s.Summary())
	}
	if !strings.Contains(s.Cautions()[0], "With one case left out, the score does not have specificity at least 95 %") {
		t.Errorf("the cautions are %q", s.Cautions())
	}
}

func TestCautions(t *testing.T) {
	present, worse := percents{90, 60, 85}, percents{80, 50, 85}
	// inner returns cases whose middle setting has these sensitivities.
	inner := func(sensitivities ...int) (byCase [][]percents) {
		for _, sensitivity := range sensitivities {
			byCase = append(byCase, []percents{present, worse, {90, sensitivity, 85}, worse})
		}
		return byCase
	}
	thrice := func(row ...percents) [][]percents { return slices.Repeat([][]percents{row}, 3) }
	better, mean := percents{90, 80, 85}, DefaultCriterion()
	for name, test := range map[string]struct {
		values string
		byCase [][]percents
		by     Criterion
		want   []string
	}{
		"a real gain":        {"10,20,30", inner(80, 82, 79, 81), mean, nil},
		"a gain in one case": {"10,20,30", inner(99, 58, 60, 61), mean, []string{"includes 0"}},
		"a single case":      {"10,20,30", inner(80), mean, []string{"one case cannot tell"}},
		"a loss":             {"10,20,30", inner(55, 56), mean, []string{"No gain", "sensitivity from 60.0 % to 55.5 %"}},
		"the present one":    {"10,18,30", inner(60, 60), mean, nil},
		"the upper edge":     {"30,20,10", thrice(present, better, worse, worse), mean, []string{"ar_order=30 is at the edge"}},
		"the lower edge":     {"30,20,10", thrice(present, worse, worse, better), mean, []string{"may lie below"}},
		"the least allowed":  {"2,20,30", thrice(present, better, worse, worse), mean, nil},
		"a plateau":          {"10,20,30", thrice(present, better, better, worse), mean, nil},
		"rates that fall": {
			"10,20,30", thrice(present, worse, percents{90, 80, 69}, worse), mean, []string{"pulse rates from 85.0 % to 69.0 %"},
		},
		"a best for each": {
			"10,20,30,40", [][]percents{
				{present, worse, {90, 90, 85}, {90, 50, 85}, worse},
				{present, worse, {90, 50, 85}, {90, 80, 85}, worse},
			},
			mean, []string{"with one case left out it scores 70.0 %, and the present setting 75.0 %"},
		},
		"one side alone": {"10,20,30", inner(80, 81, 80), criterion("sensitivity"), []string{"give another figure a least value"}},
		"a missed least": {"10,20,30", inner(80, 81, 80), criterion("mean", "specificity=95"), []string{"No setting has"}},
		"a least at cost": {
			"10,20,30", thrice(present, worse, percents{96, 59, 85}, worse), criterion("sensitivity", "specificity=95"), nil,
		},
	} {
		got := casetest.Must(unjudged(test.values, test.byCase...).By(test.by)).Cautions()
		if !slices.EqualFunc(got, test.want, strings.Contains) {
			t.Errorf("%s: the cautions are %q, want %q", name, got, test.want)
		}
	}

	s := unjudged("10,20,30", inner(80, 81)...)
	s.outcomes[1].present = outcome{err: errors.New("diverges")}
	s.opened[1].Values = param.Values{"ar_order": 4}
	s = casetest.Must(s.By(mean))
	got := fmt.Sprint(s.Summary()[3:], s.Cautions())
	if !strings.Contains(got, "(each case's own): no score]") || !strings.Contains(got, "diverges") {
		t.Errorf("where the present setting fails: %s", got)
	}
}

func TestThePresentSettingIsScoredOffTheGridAndAddsNoRow(t *testing.T) {
	s := study.Of(casetest.Simulated(t, "automated", casetest.ShortProtocol))
	own := casetest.Must(s.Score(t.Context(), nil))[0].Score
	for values, flags := range map[string]string{"12,24": "[0 0]", "12,18": "[0 1]"} {
		swept := casetest.Must(Run(t.Context(), s, axes("ar_order="+values), DefaultCriterion(), nil))
		columns := map[string][]float64{}
		for _, column := range swept.Table() {
			columns[column.Name] = column.Numbers
		}
		if !slices.Equal(swept.Present.Score.Lines(), own.Lines()) || fmt.Sprint(columns["present"]) != flags ||
			columns["present_sensitivity"][1] != own.Sensitivity.Percent() ||
			columns["gain_points"][0] != compare.Mean.Of(swept.Settings[0].Score)-compare.Mean.Of(own) {
			t.Errorf("the summary is %q, and the table %v", swept.Summary(), columns)
		}
	}
}

func TestTheCurveIsJoinedInTheParametersOrder(t *testing.T) {
	row := []percents{{1, 1}, {70, 90}, {99, 40}, {90, 80}, {99, 40}, {89, 80}}
	curve := casetest.Must(unjudged("30,10,20,12,22", row).By(DefaultCriterion())).Curve()
	line, points, best := curve.Series[0], curve.Series[1], curve.Series[3]
	got := fmt.Sprintf("%v %v %q %q %v", line.X, line.Y, points.Labels, best.Labels, best.X)
	want := `[99 99 90 89 70] [40 40 80 80 90] ["10 to 12" "" "" "" "30"] ["best: 20"] [90]`
	if got != want || line.Style != figure.Solid {
		t.Errorf("the curve is %s, want %s", got, want)
	}
	// Of two parameters the late one is followed, whichever comes first.
	lines := madeSweep(t).Curve().Series
	if got := fmt.Sprintf("%s %.1f", lines[3].Name, lines[2].Y); got != "delta_bl at ar_order=10 [51.7 56.7]" {
		t.Errorf("the best's curve is %s", got)
	}
}
