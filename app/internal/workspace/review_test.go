package workspace_test

import (
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/scene"
	"github.com/roscope/roscope/app/internal/workspace"
	"github.com/roscope/roscope/dsp/signal"
)

// The channels of writeRecording.
const (
	ppg = iota
	tti
	abp
	ecg
	accel
	cvp
	co2
)

func (b *bench) paneNames() (names []string) {
	b.Settle()
	for _, pane := range b.Outcome().Panes {
		names = append(names, pane.Name())
	}
	return names
}

func (b *bench) pane(name string) scene.Shown {
	b.t.Helper()
	i := slices.Index(b.paneNames(), name)
	if i < 0 {
		b.t.Fatalf("there is no pane %q among %q", name, b.paneNames())
	}
	return b.Outcome().Panes[i]
}

func (b *bench) choose(name string) { b.SetMethod(casetest.Must(catalog.Find(name))) }

func TestACaseOpensOnItsRecordingUnlessItsMethodHasAnAnswer(t *testing.T) {
	ecgOnly := cases.New(casetest.MadeSource("", casetest.Sine("ECG", "mV", 60, 20)))
	aligned := casetest.ThreeSources()
	aligned.SetClock(1, cases.Clock{OffsetSec: 1})
	aligned.SetClock(2, cases.Clock{Confirmed: true})
	for name, c := range map[string]struct {
		loaded workspace.Loaded
		want   bool
	}{
		"without a PPG":             {workspace.Loaded{Case: ecgOnly}, true},
		"with the method asked for": {workspace.Loaded{Case: ecgOnly, MethodChosen: true}, false},
		"with unaligned files":      {workspace.Loaded{Case: casetest.ThreeSources()}, true},
		"with aligned files":        {workspace.Loaded{Case: aligned}, false},
	} {
		b := newBench(t, t.TempDir())
		b.Open(c.loaded)
		b.Settle()
		o := b.Outcome()
		if o.Case.ShowRecording != c.want || b.Unsaved() {
			t.Errorf("%s: the recording is shown: %v; unsaved: %v", name, o.Case.ShowRecording, b.Unsaved())
		}
		if c.want && (o.Err != nil || o.Result != nil || len(o.Panes) != len(o.Case.Channels)) {
			t.Errorf("%s: %d panes, with the error %v or a result", name, len(o.Panes), o.Err)
		}
	}
}

func TestACaseOpensWhereItsCPRBegins(t *testing.T) {
	marks := "cpr-start 20" // a device's false start, and then its compressions from 300 s on
	for i := range 40 {
		marks += ", compression " + strconv.Itoa(300+i)
	}
	for marks, wantSec := range map[string]float64{marks: 290, "note 50, cpr-start 200": 190, "shock 400": 390, "note 50": 0} {
		b := benchWith(t, cases.New(casetest.MadeSource(marks, casetest.Sine("PPG", "V", 60, 600))))
		if b.View().FromSec != wantSec {
			t.Errorf("with %.30s the view begins at %g s, want %g", marks, b.View().FromSec, wantSec)
		}
	}
}

func TestTheUsersPanesStayWhenTheMethodChanges(t *testing.T) {
	b := withRecording(t)
	b.ToggleChannel(ecg)
	b.TogglePane(cases.GuestOffers(casetest.Must(catalog.Find("cpr-quality")))[1].ID, false)
	guest := b.paneNames()[len(b.paneNames())-2]
	if pane := b.pane(guest); pane.Note != "by cpr-quality" || len(pane.Layers) == 0 {
		t.Fatalf("the guest pane is %+v", pane.Setting)
	}
	count := func(name string) int {
		return len(slices.DeleteFunc(b.paneNames(), func(other string) bool { return other != name }))
	}
	ownOfThatName := map[string]int{"depth": 1}
	for _, name := range []string{"depth", "cpr-quality", "pulse-robust", "pulse"} {
		b.choose(name)
		b.Settle()
		if !b.ChannelShown(ecg) || count("ECG") > 1 || count(guest) != 1+ownOfThatName[name] {
			t.Errorf("with %s the panes are %q", name, b.paneNames())
		}
	}
	b.ToggleChannel(ecg)
	b.choose("depth")
	if count("ECG") > 0 {
		t.Error("a channel that was taken out has come back")
	}
}

func TestAnOverlayMadeOnTheRecordingGoesAlongToAMethod(t *testing.T) {
	b := withRecording(t)
	b.ShowRecording(true)
	b.ToggleOverlay(b.pane("ECG"), abp)
	b.choose("depth")
	if b.Settle(); !b.ChannelShown(ecg) || !b.ChannelShown(abp) || b.ChannelShown(ppg) {
		t.Errorf("the panes are %q", b.paneNames())
	}
}

func TestAChannelWithABridgedGapIsTicked(t *testing.T) {
	b := withRecording(t)
	source := b.Case().Sources[0]
	recording := *source.Recording
	recording.Channels = slices.Clone(recording.Channels)
	recording.Channels[tti].Samples = slices.Clone(recording.Channels[tti].Samples)
	recording.Channels[tti].Samples[1000] = math.NaN()
	source.Recording = &recording
	b.ReplaceSource(0, source)
	b.Settle()
	if warnings := b.Outcome().Result.Warnings; !b.ChannelShown(tti) || !strings.Contains(strings.Join(warnings, " "), "bridged") {
		t.Errorf("the panes are %q, and the warnings %q", b.paneNames(), warnings)
	}
}

func TestATickIsSetExactlyWhileAPaneDrawsTheChannel(t *testing.T) {
	b := withRecording(t)
	shown := func() (ticks []bool) {
		b.Settle()
		for i := range b.Case().Channels {
			ticks = append(ticks, b.ChannelShown(i))
		}
		return ticks
	}
	if want := []bool{tti: true, abp: true, co2: false}; !slices.Equal(shown(), want) {
		t.Fatalf("the ticks are %v for the panes %q", shown(), b.paneNames())
	}
	b.ToggleOverlay(b.pane("ABP"), ecg)
	b.Settle()
	b.ToggleChannel(abp)
	if want := []bool{tti: true, ecg: true, co2: false}; !slices.Equal(shown(), want) || slices.Contains(b.paneNames(), "ABP") {
		t.Errorf("without the ABP, the ticks are %v for the panes %q", shown(), b.paneNames())
	}
}

func TestAnOverlaySharesTheScaleOnlyInTheSameUnit(t *testing.T) {
	b := benchWith(t, cases.New(casetest.MadeSource("",
		casetest.Sine("Aorta", "mmHg", 60, 20), casetest.Sine("Atrium", "mm Hg", 60, 20), casetest.Sine("Lead", "mV", 60, 20))))
	b.ToggleOverlay(b.pane("Aorta"), 1)
	b.ToggleOverlay(b.pane("Aorta"), 2)
	layers := b.pane("Aorta").Layers
	if len(b.paneNames()) != 1 || len(layers) != 3 || layers[1].OwnScale || !layers[2].OwnScale {
		t.Fatalf("panes %q, with %d layers", b.paneNames(), len(layers))
	}
	if layers[0].Hue == layers[1].Hue || layers[1].Hue == layers[2].Hue || layers[0].Hue == layers[2].Hue {
		t.Error("two signals of a pane have one colour")
	}
	b.ToggleOverlay(b.pane("Aorta"), 1)
	if want := []string{"Aorta", "Atrium"}; !slices.Equal(b.paneNames(), want) {
		t.Errorf("with the overlay taken off, the panes are %q", b.paneNames())
	}
}

func TestTheZeroOfTimeFollowsItsEvent(t *testing.T) {
	b := benchWith(t, casetest.ThreeSources())
	casetest.Check(t, b.SetTime(cases.ParseTimeZero("shock")))
	b.ShiftSource(1, 10)
	if base := b.Case().Timebase(); base.Format(13, 0) != "0:01" || base.Caption != "from shock" {
		t.Errorf("the base is %+v, and the shock at 12 s", base)
	}
	casetest.WantError(t, b.SetTime(cases.ParseTimeZero("shock#2")), "the case has 1")
	casetest.WantError(t, b.SetTime(cases.TimeChoice{Clock: true}), "no clock time")
}

func TestAMeasurementIsOfTheSamplesAndIsSavedWithTheReview(t *testing.T) {
	b := withRecording(t)
	b.ShowRecording(true)
	b.ToggleOverlay(b.pane("ABP"), ecg)
	b.TogglePin()
	b.ShowRecording(true)
	b.HideEvents(true, "arrest")
	casetest.Check(t, b.SetTime(cases.ParseTimeZero(signal.LabelCPRStart)))
	b.Settle()
	if !b.Measure("=1+1", 20, 30) || b.Measure("beyond the end", 1e4, 2e4) {
		t.Fatal("the measurement was refused, or one of nothing was taken")
	}
	samples := b.Case().Signal(abp).Samples[20*250 : 30*250+1]
	reading := b.Case().Measurements[0].Readings[abp]
	if reading.Max != slices.Max(samples) || reading.Min != slices.Min(samples) || math.Abs(reading.Mean-stat.Mean(samples, nil)) > 1e-9 {
		t.Errorf("measured %+v", reading)
	}

	path := filepath.Join(t.TempDir(), "review.roscope")
	b.save(path)
	again := read(t, path)
	if !again.SameWork(b.Case()) || !again.ShowRecording || again.Pin == nil || len(again.Layout()[abp].Overlay) != 1 {
		t.Errorf("reopened with %+v", again.Review)
	}
	var csv strings.Builder
	casetest.Check(t, scene.MeasurementsTable(again).WriteCSV(&csv))
	rows := strings.Split(csv.String(), "\n")
	if len(rows) != 9 || !strings.HasPrefix(rows[3], "'=1+1,20,30,10,ABP,mmHg,") || !strings.HasSuffix(rows[3], ",5,15") {
		t.Errorf("the table is\n%s", csv.String())
	}
}
