package cases_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/dsp/format"
	"github.com/roscope/roscope/dsp/signal"
)

func TestRoles(t *testing.T) {
	c := casetest.ThreeSources()
	for _, step := range []struct {
		edit func()
		want string
	}{
		{func() {}, "[[ppg] [tti] [] [abp] [ecg] []]"},
		{func() { c.SetRole(2, method.PPG) }, "[[] [tti] [ppg] [abp] [ecg] []]"},
		{func() { c.Assign(method.Reference, 0, 1, 3) }, "[[reference] [reference tti] [ppg] [reference abp] [ecg] []]"},
		{func() { c.SetRole(5, method.Reference) }, "[[] [reference tti] [ppg] [reference abp] [ecg] [reference]]"},
		{func() { c.SetRole(1, "") }, "[[] [] [ppg] [reference abp] [ecg] [reference]]"},
	} {
		before := c.Clone()
		was := fmt.Sprint(casetest.Roles(before))
		step.edit()
		if fmt.Sprint(casetest.Roles(c)) != step.want || fmt.Sprint(casetest.Roles(before)) != was {
			t.Errorf("the roles are %v, want %s; a clone's are %v", casetest.Roles(c), step.want, casetest.Roles(before))
		}
	}
	in := c.Input()
	if in.Channels[method.PPG][0].Name != "Pleth" || len(in.Channels[method.Reference]) != 2 || len(in.Marks) != 1 {
		t.Errorf("the input has %d references and the marks %v", len(in.Channels[method.Reference]), in.Marks)
	}
}

func TestFindChannel(t *testing.T) {
	c := casetest.ThreeSources()
	c.Channels[3].Name = "1"
	for name, want := range map[string]string{
		"TTI":      "1 <nil>",
		" pleth ":  "2 <nil>",
		"5":        "4 <nil>",
		"1":        "3 <nil>",
		"ecg [uV]": "5 <nil>",
		"ECG (mV)": "4 <nil>",
		"ECG":      "several",
		"7":        `there are 1 "PPG"`,
		"":         "no channel",
	} {
		if got := fmt.Sprint(c.FindChannel(name)); !strings.Contains(got, want) {
			t.Errorf("%q gives %s, want %s", name, got, want)
		}
	}
}

func TestScaleLeavesTheRecording(t *testing.T) {
	c := casetest.ThreeSources()
	original := c.Signal(0).Samples[3]
	c.SetScale(0, 5)
	c.SetScale(0, -2)
	if c.Signal(0).Samples[3] != -2*original || c.Sources[0].Recording.Channels[0].Samples[3] != original {
		t.Errorf("%g became %g", original, c.Signal(0).Samples[3])
	}
	c.Replace(0, casetest.MadeSource("cpr-start 1", casetest.Sine("PPG", "V", 90, 20), casetest.Sine("TTI", "Ohm", 100, 20)))
	if got, want := c.Signal(0).Samples[3], -2*math.Sin(2*math.Pi*1.5*3/25); !casetest.Near(got, want, 1e-12) {
		t.Errorf("read again, the sample is %g, want %g", got, want)
	}
}

func TestClockMovesSignalsAndTheirEventsTogether(t *testing.T) {
	c := casetest.ThreeSources()
	c.AddEvent(cases.Event{Event: signal.Event{TimeSec: 2, Label: "own"}, Source: cases.ByUser})
	c.SetClock(1, cases.Clock{OffsetSec: -7, DriftPPM: -300})
	c.SetClock(1, cases.Clock{OffsetSec: 100, DriftPPM: 1000})
	shock := c.Events[3]
	if shock.Label != "shock" ||
		!casetest.Near(shock.TimeSec, 102.002, 1e-9) ||
		!casetest.Near(shock.DurationSec, 4.004, 1e-9) ||
		c.Events[1].TimeSec != 2 {
		t.Errorf("the events are %v", c.Events)
	}
	if !casetest.Near(c.Signal(2).Time(50), shock.TimeSec, 1e-9) || !casetest.Near(c.Input().Marks[0].TimeSec, 103.003, 1e-9) {
		t.Errorf("sample 50 is at %g s, and the marks are %v", c.Signal(2).Time(50), c.Input().Marks)
	}
}

func TestWallClock(t *testing.T) {
	c := casetest.ThreeSources()
	noon := time.Date(2020, 1, 1, 12, 0, 0, 0, time.UTC)
	c.Sources[0].Recording.Start = noon
	c.Sources[1].Recording.Start = noon.Add(-90 * time.Second)
	c.SetClock(0, cases.Clock{OffsetSec: 10})
	placed, stated := c.PlaceLike(1, 0)
	sec := placed.Clock.OffsetSec
	if _, third := c.PlaceLike(2, 0); sec != -80 || !stated || third {
		t.Errorf("the offset is %g (%t), and the third source has one: %t", sec, stated, third)
	}
	if start := c.Recording().Start; !start.Equal(noon.Add(-10 * time.Second)) {
		t.Errorf("0 s is at %v", start)
	}
}

func TestRemoveRenumbers(t *testing.T) {
	c := casetest.ThreeSources()
	c.SetLayout([]cases.Pane{{ID: "clean"}, {ID: "channel:1.2"}, {ID: "channel:2.1"}, {ID: "channel:3.2"}})
	c.AddEvent(cases.Event{Event: signal.Event{TimeSec: 9}, Source: cases.ByUser})
	kept := c.Clone()
	c.Remove(1)
	last, _ := c.PaneChannel(c.Layout()[2].ID)
	if len(c.Layout()) != 3 ||
		c.Signal(last).Unit != "uV" ||
		fmt.Sprint(c.Events) != "[{{1 0 cpr-start  0 0 0} 0} {{4 0 rosc  0 0 0} 1} {{9 0   0 0 0} -1}]" {
		t.Errorf("the layout is %v and the events are %v", c.Layout(), c.Events)
	}
	if len(kept.Sources) != 3 ||
		kept.Layout()[3].ID != "channel:3.2" ||
		kept.Channels[4].Source != 2 ||
		kept.Events[2].Source != 2 {
		t.Error("the clone is changed too")
	}
}

func TestEventsStayInOrder(t *testing.T) {
	c := casetest.ThreeSources()
	at := c.ChangeEvent(1, signal.Event{TimeSec: 9, Label: "moved"})
	if at != 2 || c.Events[2].Source != 1 || c.AddEvent(cases.Event{}) != 0 {
		t.Errorf("the events are %v", c.Events)
	}
}

func TestImportAddsOnlyWhatIsNew(t *testing.T) {
	c := casetest.ThreeSources()
	c.SetClock(1, cases.Clock{OffsetSec: 0.123456789, DriftPPM: 77})
	var exported strings.Builder
	casetest.Check(t, format.WriteEvents(&exported, c.Recording().Events))
	again, _, err := format.ReadEvents(t.Context(), casetest.WriteFile(t, t.TempDir(), "e.csv", exported.String()))
	casetest.Check(t, err)
	added := c.ImportEvents(slices.Concat(again, casetest.Marks("rosc 4 B, rosc 4.0004, rosc 4.01, rosc 4+1, note 0")))
	if added != 4 || c.Events[0].Label != "note" {
		t.Errorf("%d are added, and the events are %v", added, c.Events)
	}
}

func TestSpanIsThatOfTheRecording(t *testing.T) {
	// Each of these in turn makes the beginning or the end.
	for _, marks := range []string{"", "rosc -5", "shock 18+7", "compression -9", "compression 30+1"} {
		for _, channel := range []signal.Channel{casetest.Sine("PPG", "V", 60, 20), {Name: "empty", RateHz: 1, StartSec: -99}} {
			c := cases.New(casetest.MadeSource(marks, channel))
			c.SetClock(0, cases.Clock{OffsetSec: 100.3, DriftPPM: 250})
			wantFromSec, wantToSec := c.Recording().Span()
			if fromSec, toSec := c.Span(); fromSec != wantFromSec || toSec != wantToSec {
				t.Errorf("%s with %q spans %g to %g s, want %g to %g",
					channel.Name, marks, fromSec, toSec, wantFromSec, wantToSec)
			}
		}
	}
}

func TestAZeroIsFoundInOtherCapitalsOnlyIfNoneIsExact(t *testing.T) {
	events := []cases.Event{
		{Event: signal.Event{TimeSec: 1, Label: "CPR start"}},
		{Event: signal.Event{TimeSec: 2, Label: "Shock"}},
		{Event: signal.Event{TimeSec: 3, Label: "shock"}},
	}
	for label, wantSec := range map[string]float64{"cpr-start": 1, "cpr_START": 1, "shock": 3, "SHOCK": 2} {
		base, err := (&cases.Case{Events: events}).TimebaseOf(cases.ParseTimeZero(label))
		if err != nil || base.ZeroSec != wantSec {
			t.Errorf("%s is at %g s (%v), want %g", label, base.ZeroSec, err, wantSec)
		}
	}
}
