package cases_test

import (
	"math"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/roscope/roscope/app/internal/casefile"
	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/app/internal/cmdline"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/app/internal/score"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/testdata/shared"
)

func TestAddedPulseIsFoundScoredKeptAndTakenOut(t *testing.T) {
	plain := open(t, shared.Path(t, "data/animal-vf/excerpt.csv"))
	plain.AddEvent(cases.Event{
		Event: signal.Event{TimeSec: 10, DurationSec: 58, Label: signal.LabelCPRStart}, Source: cases.ByUser,
	})
	c := plain.Clone()
	c.SetPulse(param.Values{"rate_per_min": 60, cases.PulseStart: 50})
	c.SetPulse(param.Values{"rate_per_min": 135, "size": 60, cases.PulseStart: 35})

	scored := casetest.Must(new(score.Scorer).Score(t.Context(), c, casetest.Must(c.Run(t.Context(), &method.Session{}))))
	if scored.Sensitivity.Percent() < 60 ||
		scored.CorrectRates.Percent() < 90 ||
		scored.Specificity.Percent() < 80 ||
		scored.Returns[0].MarkedSec != 35 {
		t.Errorf("the mixture scores %v", scored.Lines())
	}
	ppg := c.Holders(method.PPG)[0]
	truth, _ := c.TrueLayer("clean")
	for _, sec := range []float64{20, 40, 40.1, 100} {
		added := c.Signal(ppg).At(sec) - plain.Signal(ppg).At(sec)
		if math.Abs(added-truth.Signal.At(sec)) > 1e-9 || (added == 0) != (sec < 35) {
			t.Errorf("at %g s, %g is added and the truth is %g", sec, added, truth.Signal.At(sec))
		}
	}
	_, caveat := cmdline.Analyze(c, nil)
	if !strings.Contains(caveat, "added pulse") || c.SameWork(plain) || plain.Origin() != signal.Recorded {
		t.Errorf("the command's caveat is %q", caveat)
	}

	folder := t.TempDir()
	casetest.Check(t, casefile.Save(c, filepath.Join(folder, "mixed.roscope")))
	casetest.Must(casefile.Export(c, filepath.Join(folder, "mixed.edf"), c.Recording()))
	back := open(t, filepath.Join(folder, "mixed.roscope"))
	if !reflect.DeepEqual(back.Recording(), c.Recording()) ||
		back.Origin() != signal.Mixture ||
		open(t, filepath.Join(folder, "mixed.edf")).Origin() != signal.Mixture {
		t.Error("the mixture did not come back as it was, or not as a mixture")
	}
	c.SetPulse(nil)
	if !c.SameWork(plain) || !reflect.DeepEqual(c.Recording(), plain.Recording()) {
		t.Error("taking the pulse out did not give back the recording")
	}
}

func TestAddedPulseKeepsGapsAndFollowsClockAndScale(t *testing.T) {
	samples := slices.Repeat([]float64{99, 101}, 1000)
	samples[1500] = math.NaN()
	c := cases.New(cases.Source{
		Path: "a.csv", Recording: &signal.Recording{Channels: []signal.Channel{{Name: "PPG", RateHz: 100, Samples: samples}}},
	})
	c.SetClock(0, cases.Clock{OffsetSec: 1000})
	c.SetPulse(param.Values{"size": 50, cases.PulseStart: 1005})
	c.SetScale(0, 3)
	c.Replace(0, c.Sources[0])
	c.SetClock(0, cases.Clock{OffsetSec: 2000})
	truth, _ := c.TrueLayer("clean")
	before, after := truth.Signal.Slice(2000, 2005).Stats(), truth.Signal.Slice(2006, 2020).Stats()
	if before.Max != before.Min ||
		math.Abs(after.Max-after.Min-3) > 0.05 ||
		c.Signal(0).Stats().Missing != 1 ||
		c.AddedPulse()[cases.PulseStart] != 2005 {
		t.Errorf("the pulse is %+v before its start and %+v after it, with the values %v", before, after, c.AddedPulse())
	}
}

func open(tb testing.TB, paths ...string) *cases.Case {
	tb.Helper()
	c, err := casefile.Open(tb.Context(), paths, casefile.OpenOptions{})
	casetest.Check(tb, err)
	return c
}
