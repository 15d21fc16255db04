package study

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/format"
	"github.com/roscope/roscope/dsp/signal"
)

// threeSources has the channels PPG, TTI; Pleth, ABP; ECG, ECG.
func threeSources() *Case {
	c := New(madeSource("cpr-start 1", wave("PPG", "V", 60, 20), wave("TTI", "Ohm", 100, 20)))
	c.Add(madeSource("shock 2+4, compression 3", wave("Pleth", "", 60, 20), wave("ABP", "mmHg", 60, 20)))
	c.Add(madeSource("rosc 4", wave("ECG", "mV", 60, 20), wave("ECG", "uV", 60, 20)))
	return c
}

func TestRoles(t *testing.T) {
	c := threeSources()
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
		was := fmt.Sprint(roles(before))
		if step.edit(); fmt.Sprint(roles(c)) != step.want || fmt.Sprint(roles(before)) != was {
			t.Errorf("the roles are %v, want %s; a clone's are %v", roles(c), step.want, roles(before))
		}
	}
	if in := c.Input(); in.Channels[method.PPG][0].Name != "Pleth" || len(in.Channels[method.Reference]) != 2 || len(in.Marks) != 1 {
		t.Errorf("the input has %d references and the marks %v", len(in.Channels[method.Reference]), in.Marks)
	}
}

func TestFindChannel(t *testing.T) {
	c := threeSources()
	c.Channels[3].Name = "1"
	for name, want := range map[string]string{
		"TTI": "1 <nil>", " pleth ": "2 <nil>", "5": "4 <nil>", "1": "3 <nil>", "ecg [uV]": "5 <nil>", "ECG (mV)": "4 <nil>", "ECG": "several", "7": `there are 1 "PPG"`, "": "no channel",
	} {
		if got := fmt.Sprint(c.FindChannel(name)); !strings.Contains(got, want) {
			t.Errorf("%q gives %s, want %s", name, got, want)
		}
	}
}

func TestScaleLeavesTheRecording(t *testing.T) {
	c := threeSources()
	original := c.Signal(0).Samples[3]
	c.SetScale(0, 5)
	if c.SetScale(0, -2); c.Signal(0).Samples[3] != -2*original || c.Sources[0].Recording.Channels[0].Samples[3] != original {
		t.Errorf("%g became %g", original, c.Signal(0).Samples[3])
	}
	c.Replace(0, madeSource("cpr-start 1", wave("PPG", "V", 90, 20), wave("TTI", "Ohm", 100, 20)))
	if got, want := c.Signal(0).Samples[3], -2*math.Sin(2*math.Pi*1.5*3/25); !near(got, want, 1e-12) {
		t.Errorf("read again, the sample is %g, want %g", got, want)
	}
}

func TestClockMovesSignalsAndTheirEventsTogether(t *testing.T) {
	c := threeSources()
	c.AddEvent(Event{signal.Event{TimeSec: 2, Label: "own"}, ByUser})
	c.SetClock(1, Clock{-7, -300})
	c.SetClock(1, Clock{100, 1000})
	shock := c.Events[3]
	if shock.Label != "shock" || !near(shock.TimeSec, 102.002, 1e-9) || !near(shock.DurationSec, 4.004, 1e-9) || c.Events[1].TimeSec != 2 {
		t.Errorf("the events are %v", c.Events)
	}
	if !near(c.Signal(2).Time(50), shock.TimeSec, 1e-9) || !near(c.Input().Marks[0].TimeSec, 103.003, 1e-9) {
		t.Errorf("sample 50 is at %g s, and the marks are %v", c.Signal(2).Time(50), c.Input().Marks)
	}
}

func TestWallClock(t *testing.T) {
	c := threeSources()
	noon := time.Date(2020, 1, 1, 12, 0, 0, 0, time.UTC)
	c.Sources[0].Recording.Start, c.Sources[1].Recording.Start = noon, noon.Add(-90*time.Second)
	c.SetClock(0, Clock{OffsetSec: 10})
	sec, stated := c.WallClockOffset(1)
	if _, third := c.WallClockOffset(2); sec != -80 || !stated || third {
		t.Errorf("the offset is %g (%t), and the third source has one: %t", sec, stated, third)
	}
	if start := c.Recording().Start; !start.Equal(noon.Add(-10 * time.Second)) {
		t.Errorf("0 s is at %v", start)
	}
}

func TestRemoveRenumbers(t *testing.T) {
	c := threeSources()
	c.SetLayout([]Pane{{ID: "clean"}, {ID: "channel:1.2"}, {ID: "channel:2.1"}, {ID: "channel:3.2"}})
	c.AddEvent(Event{signal.Event{TimeSec: 9}, ByUser})
	kept := c.Clone()
	c.Remove(1)
	last, _ := c.PaneChannel(c.Layout()[2].ID)
	if len(c.Layout()) != 3 || c.Signal(last).Unit != "uV" || fmt.Sprint(c.Events) != "[{{1 0 cpr-start  0 0} 0} {{4 0 rosc  0 0} 1} {{9 0   0 0} -1}]" {
		t.Errorf("the layout is %v and the events are %v", c.Layout(), c.Events)
	}
	if len(kept.Sources) != 3 || kept.Layout()[3].ID != "channel:3.2" || kept.Channels[4].Source != 2 || kept.Events[2].Source != 2 {
		t.Error("the clone is changed too")
	}
}

func TestEventsStayInOrder(t *testing.T) {
	c := threeSources()
	if at := c.ChangeEvent(1, signal.Event{TimeSec: 9, Label: "moved"}); at != 2 || c.Events[2].Source != 1 || c.AddEvent(Event{}) != 0 {
		t.Errorf("the events are %v", c.Events)
	}
}

func TestImportAddsOnlyWhatIsNew(t *testing.T) {
	c := threeSources()
	c.SetClock(1, Clock{0.123456789, 77})
	var exported strings.Builder
	check(t, format.WriteEvents(&exported, c.Recording().Events))
	again, _, err := format.ReadEvents(t.Context(), writeFile(t, t.TempDir(), "e.csv", exported.String()))
	check(t, err)
	if added := c.ImportEvents(slices.Concat(again, events("rosc 4 B, rosc 4.0004, rosc 4.01, rosc 4+1, note 0"))); added != 4 || c.Events[0].Label != "note" {
		t.Errorf("%d are added, and the events are %v", added, c.Events)
	}
}

func TestExport(t *testing.T) {
	folder, c := t.TempDir(), threeSources()
	c.SetScale(1, 3)
	c.SetClock(2, Clock{OffsetSec: 2})
	for _, name := range []string{"out.csv", "out.EDF"} {
		path := filepath.Join(folder, name)
		must(c.Export(path, c.Recording()))
		back := open(t, path)
		for i := range c.Channels {
			if got, want := back.Signal(i).At(5.2), c.Signal(i).At(5.2); !near(got, want, 1e-3) {
				t.Errorf("%s: channel %d is %g, want %g", name, i+1, got, want)
			}
		}
		if !slices.Equal(back.Recording().Events, c.Recording().Events) {
			t.Errorf("%s has the events %v", name, back.Recording().Events)
		}
		before := must(os.ReadFile(path))
		_, err := back.Export(path, c.Recording().Slice(0, 1))
		if wantError(t, err, "never written to"); !slices.Equal(must(os.ReadFile(path)), before) {
			t.Errorf("%s is changed", name)
		}
	}
	_, err := c.Export(filepath.Join(folder, "out.txt"), c.Recording())
	wantError(t, err, ".edf or .csv")
}

func TestNoFileOfAWFDBRecordIsWrittenTo(t *testing.T) {
	folder, c := t.TempDir(), threeSources()
	c.Sources[1].Path = writeFile(t, folder, "r.hea", "r/1 1\nseg 100\n")
	writeFile(t, folder, "seg.hea", "seg 1\nsignals.d0 16\n")
	for _, name := range []string{"seg.hea", "signals.d0", "r.atr"} {
		if name != "seg.hea" {
			writeFile(t, folder, name, "x")
		}
		wantError(t, c.Write(filepath.Join(folder, name), nil), "never written to")
	}
	writeFile(t, folder, "r.csv", "an earlier export")
	must(c.Export(filepath.Join(folder, "r.csv"), c.Recording()))
}

func TestOriginAndRequest(t *testing.T) {
	c := simulated(t, "automated", shortProtocol)
	if c.Add(madeSource("")); c.Origin() != signal.Mixture {
		t.Errorf("a simulation with a recording is %q", c.Origin())
	}
	path := writeFile(t, t.TempDir(), "r.csv", "PPG\n1\n3\n2\n")
	_, err := Request{Paths: []string{path}}.Open(t.Context())
	wantError(t, err, format.ErrNeedRate.Error())
	var reached float64
	c = must(Request{
		Paths: []string{path, path}, Options: OpenOptions{RateHz: 50, OffsetsSec: []float64{3}, Progress: func(f float64) { reached = f }},
		Adjust: func(c *Case) error { c.SetValues(param.Values{"mu": 0.01}); return nil },
	}.Open(t.Context()))
	if got := []float64{c.Signal(1).RateHz, c.Signal(1).StartSec, c.Values()["mu"], reached}; !reflect.DeepEqual(got, []float64{50, 3, 0.01, 1}) {
		t.Errorf("rate, start, mu and progress are %v", got)
	}
}
