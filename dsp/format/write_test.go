package format

import (
	"bytes"
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/testdata/shared"
)

func TestRangeOfARealRecordingReadsBack(t *testing.T) {
	for _, name := range []string{"wfdb/03700181.hea", "wfdb/mixedsignals.hea", "edf/edfPlusD.edf"} {
		want := mustOpen(t, shared.Path(t, "formats/"+name)).Slice(1.301, 17.5)
		for _, kind := range []Kind{EDF, CSV} {
			t.Run(name+" as "+string(kind), func(t *testing.T) {
				var data bytes.Buffer
				warnings, err := Write(&data, kind, want)
				if err != nil {
					t.Fatal(err)
				}
				got := mustOpen(t, savedAlone(t, data.Bytes()))
				assertNearlySame(t, got, want)
				if warned := strings.Contains(strings.Join(warnings, ""), "start time"); warned == got.Start.Equal(want.Start) {
					t.Errorf("the start %v reads back as %v, with warnings %q", want.Start, got.Start, warnings)
				}
			})
		}
	}
}

// assertNearlySame allows a microsecond, and one step of 16 bits.
func assertNearlySame(t *testing.T, got, want *signal.Recording) {
	t.Helper()
	near := func(a, b float64) bool { return math.Abs(a-b) < 1e-6 }
	sameEvent := func(a, b signal.Event) bool {
		return near(a.TimeSec, b.TimeSec) && a.Label == b.Label && a.Rater == b.Rater
	}
	if len(got.Channels) != len(want.Channels) || !slices.EqualFunc(got.Events, want.Events, sameEvent) || len(got.Warnings) > 0 {
		t.Fatalf("%d channels and %d events, want %d and %d; warnings %q", len(got.Channels), len(got.Events), len(want.Channels), len(want.Events), got.Warnings)
	}
	for i, w := range want.Channels {
		g, stats := got.Channels[i], w.Stats()
		if g.Name != w.Name || g.Unit != w.Unit || !near(g.StartSec, w.StartSec) || !near(g.EndSec(), w.EndSec()) {
			t.Errorf("%s [%s] from %v to %v s, want %s [%s] from %v to %v s", g.Name, g.Unit, g.StartSec, g.EndSec(), w.Name, w.Unit, w.StartSec, w.EndSec())
		}
		sameValue := func(a, b float64) bool {
			return math.Abs(a-b) <= (stats.Max-stats.Min)/65535 || math.IsNaN(a) && math.IsNaN(b)
		}
		if !slices.EqualFunc(g.Samples, w.Samples, sameValue) {
			t.Errorf("the samples of %s differ", w.Name)
		}
	}
}

func TestWriteRefusesWhatMakesNoFile(t *testing.T) {
	one := []float64{1}
	for want, r := range map[string]signal.Recording{
		"nothing to write": {Channels: []signal.Channel{{RateHz: 1}}},
		"rate of 0 Hz":     {Channels: []signal.Channel{{Samples: one}}},
		"starts at NaN":    {Channels: []signal.Channel{{RateHz: 1, StartSec: math.NaN(), Samples: one}}},
		"lasts -1 s":       {Events: []signal.Event{{DurationSec: -1}}},
	} {
		if _, err := Write(io.Discard, EDF, &r); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want %q", err, want)
		}
	}
	if _, err := Write(io.Discard, "wav", &signal.Recording{Events: []signal.Event{{}}}); err == nil || !strings.Contains(err.Error(), `"wav"`) {
		t.Errorf("error %v", err)
	}
}
