package score

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/compression"
	"github.com/roscope/roscope/dsp/signal"
)

func TestScoreOfACaseCountedOnPaper(t *testing.T) {
	const marks = "cpr-start 5, exclude 10+3, exclude 11+3, shock 20, rosc 28 A, rosc 30 B, rosc 41 C, cpr-stop 55"
	c := cases.New(casetest.MadeSource(marks, casetest.Sine("ABP", "mmHg", 118, 60)))
	//                           0     5     10    15    20    25    30    35    40    45    50    55
	result := casetest.Detected("22222 00120 22220 0--00 00200 22000 00120 00003 20000 2-122 00022 22222")
	for sec, perMin := range map[float64]float64{1: 60, 6: 98, 7: 100, 8: 102, 12: 60, 56: 60} {
		result.Detection.Compressions = append(result.Detection.Compressions, compression.Compression{
			TimeSec: sec, RatePerMin: perMin,
		})
	}
	slices.SortFunc(result.Detection.Compressions, func(a, b compression.Compression) int { return int(a.TimeSec - b.TimeSec) })
	s := casetest.Must(new(Scorer).Score(t.Context(), c, result))
	got := fmt.Sprint(s.Lines()[:7], s.ExcludedSec, s.StatelessSec, s.Returns, s.WrongSec)
	for _, want := range []string{
		"SpICO 77.8 % (7/9)",
		"SpPR 88.9 % (8/9)",
		"SeICO 41.7 % (10/24)",
		"SePR 33.3 % (8/24)",
		"ΔT 9 s",
		"PR 90.9 % (10/11)",
		"fcc 100.0 ± 2.0 /min",
		"] 4 3 [{30 3 39}] [7 8 30 31 34 35 36 37 38 41 42 43 44 50 51 52]",
	} {
		if !strings.Contains(got, want) {
			t.Errorf("%q is not in %s", want, got)
		}
	}
	next, _ := s.NextWrong(8, false)
	previous, _ := s.NextWrong(8, true)
	if _, beyond := s.NextWrong(52, false); next != 30 || previous != 7 || beyond {
		t.Errorf("from 8 s the next wrong second is %g and the one before %g; one after the last: %t", next, previous, beyond)
	}
}

func TestConsistentDetection(t *testing.T) {
	for states, want := range map[string]float64{
		"00222 00002 20000": 2,
		"22000 00222 22222": 7,
		"22000 -0022 22222": 8,
		"22222 22222 00000": math.NaN(),
		"00000 00000 00000": math.NaN(),
	} {
		got := consistentDetectionSec(casetest.Detected(states).Detection.State, spans{{FromSec: 0, ToSec: 15}})
		if !casetest.Near(got, want, 0) {
			t.Errorf("T_I of %s is %g, want %g", states, got, want)
		}
	}
}

func TestCountsAgreeWithAPlainLoop(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		states := rapid.StringOfN(rapid.RuneFrom([]rune("-0123")), 40, 60, -1).Draw(r, "states")
		at := rapid.SliceOfNDistinct(rapid.IntRange(-20, 280), 4, 4, rapid.ID).Draw(r, "quarter seconds")
		slices.Sort(at)
		start, shock, rosc, stop := float64(at[0])/4, float64(at[1])/4, float64(at[2])/4, float64(at[3])/4
		from := rapid.IntRange(0, 60).Draw(r, "excluded from")
		length := rapid.IntRange(1, 20).Draw(r, "excluded for")
		var (
			counts              [2]Count
			excluded, stateless float64
		)
		for sec := -10; sec < 80; sec++ {
			arrest := start <= float64(sec) && float64(sec) < shock
			pulse := rosc <= float64(sec) && float64(sec) < stop
			switch {
			case !arrest && !pulse:
			case from <= sec && sec < from+length:
				excluded++
			case sec < 0 || sec >= len(states) || states[sec] == '-':
				stateless++
			case arrest:
				counts[0].add(states[sec] == '0')
			default:
				counts[1].add(states[sec] != '0')
			}
		}
		c := cases.New(casetest.MadeSource(fmt.Sprintf("cpr-start %g, shock %g, rosc %g, cpr-stop %g, exclude %d+%d",
			start, shock, rosc, stop, from, length)))
		s, err := new(Scorer).Score(t.Context(), c, casetest.Detected(states))
		if (err != nil) != (counts == [2]Count{}) ||
			err == nil &&
				([2]Count{s.Specificity, s.Sensitivity} != counts || s.ExcludedSec != excluded || s.StatelessSec != stateless) {
			r.Fatalf("got %+v, %v; want %v, %g s excluded, %g s without a state", s, err, counts, excluded, stateless)
		}
	})
}

func TestReductionIsPerSeriesOfArrest(t *testing.T) {
	result := casetest.Detected(strings.Repeat("0", 60))
	d := result.Detection
	clean, envelope := casetest.Sine("", "", 100, 60), casetest.Sine("", "", 0, 60)
	d.Filtered = func() signal.Channel { return casetest.Sine("", "", 100, 60) }
	d.Clean = func() signal.Channel { return clean }
	d.Envelope = func() signal.Channel { return envelope }
	for fromSec, left := range map[float64]float64{10: 0.1, 20: 0.3, 30: 0.9, 50: 0.7} {
		floats.Scale(left, clean.Slice(fromSec, fromSec+5).Samples)
		floats.AddConst(1, envelope.Slice(fromSec, fromSec+5).Samples)
	}
	var scorer Scorer
	for marks, want := range map[string]string{"exclude 29+7": "80.0 ± 14.1 %", "exclude 9+20": "10.0 %"} {
		c := cases.New(casetest.MadeSource("cpr-start 5, shock 40, rosc 45, cpr-stop 60," + marks))
		if got := casetest.Must(scorer.Score(t.Context(), c, result)).Reduction.Text(1, "%"); got != want {
			t.Errorf("with %s the reduction is %s, want %s", marks, got, want)
		}
	}
}

func TestReasonsForNoScore(t *testing.T) {
	for marks, want := range map[string]string{
		"rosc 5":                                 "cpr-start and cpr-stop are not marked",
		"cpr-start 2":                            "no cpr-stop is marked after the cpr-start at 0:02",
		"cpr-stop 2":                             "no cpr-start is marked before the cpr-stop at 0:02",
		"cpr-start 100, cpr-stop 1e12":           "have no state",
		"cpr-start 1, cpr-stop 4, exclude 0+100": "3 s are excluded",
	} {
		_, err := new(Scorer).Score(t.Context(), cases.New(casetest.MadeSource(marks)), casetest.Detected("00000"))
		if !errors.As(err, &UnscorableError{}) || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", marks, err)
		}
	}
	if _, err := new(Scorer).Score(t.Context(), cases.New(casetest.MadeSource("cpr-start 1+3")), &method.Result{}); err == nil {
		t.Error("a result without a detection is scored")
	}
}

// The simulator has the troubles that the paper describes, so the method must
// fail about as often as it did there. The bounds lie around Table I's last row,
// about as widely as its animals do.
func TestSimulatedAnimalsScoreAboutAsTableI(t *testing.T) {
	var scores []Score
	for seed := range 7 {
		scores = append(scores, scoreOf(t, casetest.Simulated(t, "automated", param.Values{
			"seed": float64(seed + 1), "baseline_s": 10, "cpr_s": 400, "post_rosc_s": 10,
		})))
	}
	p := Pool(scores)
	for _, test := range []struct {
		name           string
		got, low, high float64
	}{
		{"SpICO", p.Specificity.Percent(), 87, 99}, {"SpPR", p.RateSpecificity.Percent(), 90, 99.5},
		{"SeICO", p.Sensitivity.Percent(), 50, 90}, {"SePR", p.RateSensitivity.Percent(), 45, 85},
		{"PR", p.CorrectRates.Percent(), 70, 98}, {"ΔT", p.Delay.Mean(), 2, 82},
		{"fcc", p.CompressionRate.Mean(), 99.5, 100.5}, {"Δcmp", p.Reduction.Mean(), 69, 86},
	} {
		t.Logf("%s %.1f", test.name, test.got)
		if !(test.got >= test.low && test.got <= test.high) {
			t.Errorf("%s is outside %g to %g", test.name, test.low, test.high)
		}
	}
}

func BenchmarkRescoreAnHour(b *testing.B) {
	c := casetest.Simulated(b, "automated", param.Values{"post_rosc_s": 1585})
	result := casetest.Must(c.Run(b.Context(), &method.Session{}))
	b.Run("first", func(b *testing.B) {
		for b.Loop() {
			casetest.Must(new(Scorer).Score(b.Context(), c, result))
		}
	})
	b.Run("again", func(b *testing.B) {
		var scorer Scorer
		for b.Loop() {
			casetest.Must(scorer.Score(b.Context(), c, result))
		}
	})
}
