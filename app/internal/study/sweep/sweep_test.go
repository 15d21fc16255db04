package sweep

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/app/internal/score"
	"github.com/roscope/roscope/app/internal/study"
)

func axes(texts ...string) (all []Axis) {
	for _, text := range texts {
		all = append(all, casetest.Must(ParseAxis(catalog.Default().Params, text)))
	}
	return all
}

func TestAxes(t *testing.T) {
	for text, want := range map[string]string{
		"ar_order=24, 12,24": "[24 12]", "ar_order=10:13:9": "[10 11 12 13]", "mu=0.0001:0.1:4": "[0.0001 0.001 0.01 0.1]",
		"delta_bl=-0.01:-0.05:5": "[-0.01 -0.02 -0.03 -0.04 -0.05]", "r_d=0.5:0.5:3": "[0.5]", "ppg_kind=monitor,raw": "[2 1]",
		"mu":                      "not of the form",
		"nu=1":                    "no parameter",
		"mu=":                     "not a number",
		"mu=0.1:2:3":              "mu is 2",
		"mu=0.1:0.2":              "FROM:TO:STEPS",
		"mu=0.1:0.2:0.05":         "number of values",
		"mu=0.1:0.2:1":            "from 2 to",
		"mu=0.1:0.2:999999999999": "from 2 to",
		"ar_order=2.5":            "whole",
	} {
		if axis, err := ParseAxis(catalog.Default().Params, text); !strings.Contains(fmt.Sprint(axis.Values, err), want) {
			t.Errorf("%s gives %v, %v; want %s", text, axis.Values, err, want)
		}
	}
	casetest.WantError(t, CheckAxes(nil), "one or two")
	casetest.WantError(t, CheckAxes(axes("mu=0.1", "mu=0.2")), "twice")
	casetest.WantError(t, CheckAxes(axes("mu=0.001:0.1:101", "r_d=0.1:1:100")), "10100 settings")
}

func TestSweepEqualsSingleRunsOnAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	both := []*cases.Case{
		casetest.Simulated(t, "automated", casetest.ShortProtocol), casetest.Simulated(t, "manual", casetest.ShortProtocol),
	}
	both[1].SetValues(param.Values{"harmonics": 3}) // so that μ = 0.2 diverges on the first case only
	s := slices.Concat(study.Of(both[0]), study.Of(cases.New(casetest.MadeSource(""))), study.Of(both[1]))
	grid := axes("ar_order=10:22:4", "mu=0.002,0.2,0.01")
	var want []string
	for _, setting := range settings(grid) {
		var scores []score.Score
		for _, c := range both {
			c = c.Clone()
			if setting.Values["mu"] < 0.2 {
				c.SetValues(setting.Apply(c.Values()))
				result := casetest.Must(c.Run(t.Context(), &method.Session{}))
				scores = append(scores, casetest.Must(new(score.Scorer).Score(t.Context(), c, result)))
			}
		}
		want = append(want, fmt.Sprint(score.Pool(scores)))
	}
	for _, cores := range []int{1, 7} {
		runtime.GOMAXPROCS(cores)
		var reached float64
		sweep := casetest.Must(Run(t.Context(), s, grid, DefaultCriterion(), func(fraction float64) { reached = fraction }))
		for i, setting := range sweep.Settings {
			if got := fmt.Sprint(setting.Score); got != want[i] || (setting.Err != nil) != (setting.Values["mu"] == 0.2) {
				t.Errorf("on %d cores %s gives %s, %v; want %s", cores, sweep.Name(setting), got, setting.Err, want[i])
			}
		}
		casetest.WantError(t, sweep.Cases[1].Err, "not marked")
		if reached != 1 || !strings.Contains(sweep.Summary()[0], "simulated") {
			t.Errorf("the progress ends at %g, and the summary is %q", reached, sweep.Summary())
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	if _, err := Run(ctx, s, grid, DefaultCriterion(), func(float64) { cancel() }); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelling gives %v", err)
	}
	_, err := Run(t.Context(), s[:1], axes("mu=0.2,0.3"), DefaultCriterion(), nil)
	casetest.WantError(t, err, "diverges")
}

func TestLateParameterChangesFastest(t *testing.T) {
	for want, grid := range map[string][]Axis{
		"[[0 1] [2 3]]": axes("mu=0.1,0.2", "delta_bl=-0.1,0"), "[[0 2] [1 3]]": axes("delta_bl=-0.1,0", "mu=0.1,0.2"),
		"[[0 1]]": axes("delta_bl=-0.1,0"), "[[0] [1]]": axes("mu=0.1,0.2"),
	} {
		if got := fmt.Sprint((&Sweep{Axes: grid, Settings: settings(grid)}).lines(t.Context(), nil)); got != want {
			t.Errorf("the lines are %s, want %s", got, want)
		}
	}
}

// madeSweep has three cases that each do best at a setting of their own. The
// fourth setting fails on one, and the last two are equal and second best for all.
func madeSweep(t *testing.T) *Sweep {
	t.Helper()
	grid := axes("ar_order=10,20,30", "delta_bl=-0.03,-0.0300001")
	outcomes := make([]caseOutcomes, 3)
	for c, row := range [][]int{{100, 60, 10, 100, 50, 50}, {70, 90, 10, 100, 50, 50}, {0, 5, 95, -1, 50, 50}} {
		for i, detected := range row {
			outcomes[c].grid = append(outcomes[c].grid, outcome{
				score: score.Score{
					Specificity: score.Count{Correct: 900 + min(i, 4), Total: 1000},
					Sensitivity: score.Count{Correct: detected, Total: 100},
				},
			})
		}
	}
	outcomes[2].grid[3] = outcome{err: errors.New("diverges")}
	return casetest.Must((&Sweep{Axes: grid, opened: make([]score.Row, 3), outcomes: outcomes}).By(DefaultCriterion()))
}

func TestBestAndLeaveOneCaseOut(t *testing.T) {
	// Without the first case the third setting is best (10 on it), without the
	// second too (10), and without the third the first (0).
	sweep := madeSweep(t)
	if sweep.Best != 0 ||
		sweep.Settings[0].Score.Sensitivity != (score.Count{Correct: 170, Total: 300}) ||
		sweep.HeldOut.Sensitivity != (score.Count{Correct: 20, Total: 300}) {
		t.Errorf("the summary is %q", sweep.Summary())
	}
}

func TestSweepChartsLeadBackToSettings(t *testing.T) {
	sweep := madeSweep(t)
	heat := sweep.HeatMap().Heat
	got := fmt.Sprintf("%v %v %.1f", heat.XNames, heat.YNames, heat.Values)
	if got != "[10 20 30] [−0.03 −0.0300001] [[73.3 64.3 70.2] [70.9 NaN 70.2]]" {
		t.Errorf("the heat map is %s", got)
	}
	for at, want := range map[[2]float64]string{
		{1.4, -0.4}:     "ar_order=20, delta_bl=-0.03",
		{-0.2, 0.6}:     "ar_order=10, delta_bl=-0.0300001",
		{2.6, 0}:        "",
		{math.NaN(), 0}: "",
	} {
		if setting, found := sweep.HeatMapAt(at[0], at[1]); found != (want != "") || found && sweep.Name(setting) != want {
			t.Errorf("at %v is %s", at, sweep.Name(setting))
		}
	}
	setting, _ := sweep.CurveAt(90.21, 45.5)
	if sweep.Name(setting) != "ar_order=20, delta_bl=-0.03" || len(sweep.drawnSettings()) != 5 {
		t.Errorf("the nearest point is %s, of %v", sweep.Name(setting), sweep.Curve().Series)
	}
	var csv strings.Builder
	casetest.Check(t, sweep.Table().WriteCSV(&csv))
	for i, want := range map[int]string{0: "ar_order,delta_bl,specificity,", 1: ",1,recorded,", 4: "20,-0.0300001,,,,"} {
		if line := strings.Split(csv.String(), "\n")[i]; !strings.Contains(line, want) {
			t.Errorf("%q is not in %s", want, line)
		}
	}
}

func BenchmarkSweepOfTenHours(b *testing.B) {
	var s study.Study
	for seed := range 10 {
		s = append(s, study.Of(casetest.Simulated(b, "automated", param.Values{"seed": float64(seed + 1), "post_rosc_s": 1585}))...)
	}
	for b.Loop() {
		casetest.Must(Run(b.Context(), s, axes("ar_order=2:40:20", "delta_bl=-0.1:-0.005:20"), DefaultCriterion(), nil))
	}
}
