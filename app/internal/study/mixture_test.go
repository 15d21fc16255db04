package study

import (
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/testdata/shared"
)

func TestAddedPulseIsFoundScoredKeptAndTakenOut(t *testing.T) {
	plain := open(t, shared.Path(t, "data/animal-vf/excerpt.csv"))
	plain.AddEvent(Event{signal.Event{TimeSec: 10, DurationSec: 58, Label: signal.LabelCPRStart}, ByUser})
	c := plain.Clone()
	c.SetPulse(param.Values{"rate_per_min": 60, PulseStart: 50})
	c.SetPulse(param.Values{"rate_per_min": 135, "size": 60, PulseStart: 35})

	score := must(new(Scorer).Score(t.Context(), c, must(c.Run(t.Context(), &method.Session{}))))
	if score.Sensitivity.Percent() < 60 || score.CorrectRates.Percent() < 90 || score.Specificity.Percent() < 80 || score.Returns[0].MarkedSec != 35 {
		t.Errorf("the mixture scores %v", score.Lines())
	}
	ppg := c.Holders(method.PPG)[0]
	truth, _ := c.TrueLayer("clean")
	for _, sec := range []float64{20, 40, 40.1, 100} {
		if added := c.Signal(ppg).At(sec) - plain.Signal(ppg).At(sec); math.Abs(added-truth.Signal.At(sec)) > 1e-9 || (added == 0) != (sec < 35) {
			t.Errorf("at %g s, %g is added and the truth is %g", sec, added, truth.Signal.At(sec))
		}
	}
	if _, caveat := c.Command(nil); !strings.Contains(caveat, "added pulse") || c.SameWork(plain) || plain.Origin() != signal.Recorded {
		t.Errorf("the command's caveat is %q", caveat)
	}

	folder := t.TempDir()
	check(t, c.Save(filepath.Join(folder, "mixed.roscope")))
	must(c.Export(filepath.Join(folder, "mixed.edf"), c.Recording()))
	back := open(t, filepath.Join(folder, "mixed.roscope"))
	if !reflect.DeepEqual(back.Recording(), c.Recording()) || back.Origin() != signal.Mixture || open(t, filepath.Join(folder, "mixed.edf")).Origin() != signal.Mixture {
		t.Error("the mixture did not come back as it was, or not as a mixture")
	}
	if c.SetPulse(nil); !c.SameWork(plain) || !reflect.DeepEqual(c.Recording(), plain.Recording()) {
		t.Error("taking the pulse out did not give back the recording")
	}
}

func TestAddedPulseKeepsGapsAndFollowsClockAndScale(t *testing.T) {
	samples := slices.Repeat([]float64{99, 101}, 1000)
	samples[1500] = math.NaN()
	c := New(Source{Path: "a.csv", Recording: &signal.Recording{Channels: []signal.Channel{{Name: "PPG", RateHz: 100, Samples: samples}}}})
	c.SetClock(0, Clock{OffsetSec: 1000})
	c.SetPulse(param.Values{"size": 50, PulseStart: 1005})
	c.SetScale(0, 3)
	c.Replace(0, c.Sources[0])
	c.SetClock(0, Clock{OffsetSec: 2000})
	truth, _ := c.TrueLayer("clean")
	before, after := truth.Signal.Slice(2000, 2005).Stats(), truth.Signal.Slice(2006, 2020).Stats()
	if before.Max != before.Min || math.Abs(after.Max-after.Min-3) > 0.05 || c.Signal(0).Stats().Missing != 1 || c.AddedPulse()[PulseStart] != 2005 {
		t.Errorf("the pulse is %+v before its start and %+v after it, with the values %v", before, after, c.AddedPulse())
	}
}

func TestVersion1KeepsAMixture(t *testing.T) {
	folder, _ := copyOfVersion1(t)
	path := filepath.Join(folder, "mixture.roscope")
	want := param.Values{"rate_per_min": 90, "size": 25, PulseStart: 0.5, "irregularity": 3}
	if c := open(t, path); !reflect.DeepEqual(c.AddedPulse(), want) || c.Origin() != signal.Mixture || len(c.Recording().Warnings) > 0 {
		t.Errorf("the added pulse is %v, and the warnings %v", c.AddedPulse(), c.Recording().Warnings)
	}
	check(t, os.WriteFile(path, []byte(strings.Replace(string(must(os.ReadFile(path))), "= 90", "= 9000", 1)), 0o600))
	if _, err := Open(t.Context(), []string{path}, OpenOptions{}); err == nil || !strings.Contains(err.Error(), `"PPG": added_pulse: rate_per_min is 9000`) {
		t.Errorf("a rate out of range gives the error %v", err)
	}
}

func TestHistoryForgetsOldSimulations(t *testing.T) {
	var h History
	samples := make([]float64, maxSamplesKept/20+40) // never touched, so it takes no memory
	for i := range 40 {
		h.Record(&Case{Channels: []Channel{{samples: samples[i:][:maxSamplesKept/20]}}}, "Change", "")
	}
	if len(h.past) != 21 {
		t.Errorf("%d steps are kept, want 21", len(h.past))
	}
}
