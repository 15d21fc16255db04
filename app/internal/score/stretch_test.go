package score

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/signal"
)

func TestStretchesOfACaseCountedOnPaper(t *testing.T) {
	const marks = "cpr-start 2, exclude 7+1, shock 15, rosc 20, cpr-stop 35"
	c := cases.New(casetest.MadeSource(marks, casetest.Sine("ABP", "mmHg", 118, 40)))
	//                           0     5     10    15    20    25    30    35
	result := casetest.Detected("11112 22220 00001 10033 000-0 22333 22200 00000")
	result.Detection.Cause = func(sec float64) string {
		if sec == 2 || sec == 22 {
			return "odd"
		}
		return "usual"
	}
	var got []string
	for _, s := range casetest.Must((&Scorer{ListsStretches: true}).Score(t.Context(), c, result)).Stretches {
		got = append(got, fmt.Sprintf("%s %g+%g %v %.0f %.0f",
			s.Kind, s.FromSec, s.DurationSec(), s.Causes, s.RatePerMin.Mean(), s.TruePerMin.Mean()))
	}
	want := []string{
		"false pulse 2+5 [{usual 4} {odd 1}] 120 NaN",
		"false pulse 8+1 [{usual 1}] 120 NaN",
		"false pulse 14+1 [{usual 1}] NaN NaN",
		"wrong rate 18+2 [{too fast: usual 2}] 140 118",
		"missed pulse 20+3 [{usual 2} {odd 1}] NaN NaN",
		"missed pulse 24+1 [{usual 1}] NaN NaN",
		"wrong rate 27+3 [{too fast: usual 3}] 140 118",
		"missed pulse 33+2 [{usual 2}] NaN NaN",
	}
	if !slices.Equal(got, want) {
		t.Errorf("the stretches are\n%s", strings.Join(got, "\n"))
	}
}

func TestRateFaults(t *testing.T) {
	for rates, want := range map[[2]float64]string{
		{100, 0}: "no pulse", {155, 80}: "twice", {62, 120}: "half", {120, 80}: "too fast", {90, 120}: "too slow",
	} {
		if got := rateFault(rates[0], rates[1]); !strings.HasPrefix(got, want) {
			t.Errorf("%g for %g /min is %q", rates[0], rates[1], got)
		}
	}
}

func TestStretchesAddUpToTheWrongCounts(t *testing.T) {
	for name, values := range map[string]param.Values{"pulse": {"hop_s": 0.5}, "pulse-robust": {"use_ecg": 0, "margin_db": 0}} {
		c := casetest.Simulated(t, "manual", casetest.ShortProtocol)
		c.Method = casetest.Must(catalog.Find(name))
		c.SetValues(values)
		result := casetest.Must(c.Run(t.Context(), &method.Session{}))
		s := casetest.Must((&Scorer{ListsStretches: true}).Score(t.Context(), c, result))
		seconds := map[Kind]float64{}
		for _, stretch := range s.Stretches {
			seconds[stretch.Kind] += stretch.DurationSec()
			unexplained := stretch.Windows
			for _, cause := range stretch.Causes {
				if cause.Name != "" {
					unexplained -= cause.Windows
				}
			}
			if unexplained != 0 {
				t.Errorf("%s: the causes do not share out %+v", name, stretch)
			}
		}
		for kind, count := range map[Kind]Count{FalsePulse: s.Specificity, MissedPulse: s.Sensitivity, WrongRate: s.CorrectRates} {
			want := float64(count.Total-count.Correct) / result.Detection.State.RateHz
			if !casetest.Near(seconds[kind], want, 1e-9) {
				t.Errorf("%s: %g s of %s, and the score is %v", name, seconds[kind], kind, count)
			}
		}
		if len(seconds) < 2 {
			t.Errorf("%s is wrong in too few ways to test anything: %v", name, seconds)
		}
	}
}

// resampled returns a channel with each sample held, or some dropped, to have another rate.
func resampled(c signal.Channel, rateHz float64) signal.Channel {
	out := signal.Channel{RateHz: rateHz, StartSec: c.StartSec, Samples: make([]float64, int(float64(len(c.Samples))*rateHz))}
	for i := range out.Samples {
		out.Samples[i] = c.At(out.Time(i))
	}
	return out
}

func TestADetectionNeedsOnlyItsStateAndRate(t *testing.T) {
	c := casetest.Simulated(t, "automated", casetest.ShortProtocol)
	full := casetest.Must(c.Run(t.Context(), &method.Session{})).Detection
	want := scoreOf(t, c)
	scoreBare := func(state, rate signal.Channel) Score {
		bare := &method.Detection{State: state, RatePerMin: rate, WindowSec: full.WindowSec}
		return casetest.Must((&Scorer{ListsStretches: true}).Score(t.Context(), c, &method.Result{Detection: bare}))
	}
	got := scoreBare(full.State, full.RatePerMin)
	if !slices.Equal(got.Lines()[:6], want.Lines()[:6]) || got.Reduction.N+got.CompressionRate.N != 0 || got.Notes != nil {
		t.Errorf("the score is %v, want %v; notes %q", got.Lines(), want.Lines(), got.Notes)
	}
	for _, rateHz := range []float64{0.5, 10} {
		got = scoreBare(resampled(full.State, rateHz), resampled(full.RatePerMin, rateHz))
		for i, m := range got.Measures() {
			if m.Unit == "%" && m.Key[0] != 'r' && !casetest.Near(m.Value, want.Measures()[i].Value, 4) {
				t.Errorf("at %g Hz %s is %g, want %g", rateHz, m.Key, m.Value, want.Measures()[i].Value)
			}
		}
	}
	if got = scoreBare(full.State, signal.Channel{}); got.Sensitivity != want.Sensitivity || got.CorrectRates.Total != 0 {
		t.Errorf("without rates the score is %v", got.Lines())
	}

	// The control: a detector that takes the compressions for the pulse gets no rate right.
	fooled := full.RatePerMin
	fooled.Samples = slices.Repeat([]float64{want.CompressionRate.Mean()}, len(fooled.Samples))
	if got = scoreBare(full.State, fooled); !(got.CorrectRates.Percent() < 10) || math.IsNaN(want.CorrectRates.Percent()) {
		t.Errorf("the compressions' rate is right in %v", got.CorrectRates)
	}
}
