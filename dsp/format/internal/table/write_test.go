package table

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"errors"
	"io"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/roscope/roscope/dsp/format/internal/source"
	"github.com/roscope/roscope/dsp/signal"
)

var nan = math.NaN()

func sameSamples(a, b []float64) bool { return slices.Compare(a, b) == 0 }

func TestWriteLayout(t *testing.T) {
	ppg := signal.Channel{Name: "PPG", RateHz: 250, StartSec: 158, Samples: []float64{1.5, nan, -2}}
	tti := signal.Channel{Name: "TTI", Unit: "Ohm", RateHz: 250, StartSec: 158, Samples: []float64{80, 81, 1e-9}}
	slow := signal.Channel{Name: "=ABP", Unit: "mmHg", RateHz: 2, Samples: []float64{7, 8}}
	for want, r := range map[string]signal.Recording{
		"Time [s],PPG,TTI [Ohm]\n158.000,1.5,80\n158.004,,81\n158.008,-2,1e-09\n": {Channels: []signal.Channel{ppg, tti}, Start: time.Now()},
		"Time (simulated) [s],PPG,Time [s],'=ABP [mmHg]\n158.000,1.5,0.0,7\n158.004,,0.5,8\n158.008,-2,,\n": {
			Channels: []signal.Channel{ppg, slow}, Origin: signal.Simulated,
		},
		"Time [s],PPG,Events\n158.000,1.5,\n158.004,,shock\n158.008,-2,\"[{\"\"time_s\"\":158.007,\"\"label\"\":\"\"rosc\"\"}]\"\n": {
			Channels: []signal.Channel{ppg}, Events: []signal.Event{{TimeSec: 158.004, Label: "shock"}, {TimeSec: 158.007, Label: "rosc"}},
		},
	} {
		var got strings.Builder
		if err := Write(&got, &r); err != nil || got.String() != want {
			t.Errorf("wrote %q, %v\nwant  %q", got.String(), err, want)
		}
	}
}

func TestWriteReportsFailures(t *testing.T) {
	good := signal.Channel{Name: "PPG", RateHz: 1, Samples: []float64{1, 2}}
	reader, closed := io.Pipe()
	reader.Close()
	if err := Write(closed, &signal.Recording{Channels: []signal.Channel{good}}); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("a closed pipe gave %v", err)
	}
	if err := Write(io.Discard, &signal.Recording{Channels: []signal.Channel{{Name: "PPG"}}}); err == nil {
		t.Error("a channel without a rate was written")
	}
	if err := WriteEvents(io.Discard, []signal.Event{{TimeSec: nan}}); err == nil {
		t.Error("an event without a time was written")
	}
}

func awkwardText() *rapid.Generator[string] {
	return rapid.OneOf(
		rapid.SampledFrom([]string{
			"PPG", "Time", "t", "Events", "label", "Sample", "Pressure (mmHg)", "a [b]", "=1+1", "-x", "@a", "'q'", "NA", "12", "1,5", "1.234",
			"#3", "12:30", "[{", "depth_mm", "start", "stop", "a;5;b", "s", "Rise time", "5 mV", "true", "Zeit", " x ", "µ\n2", "% O2",
		}),
		rapid.StringOfN(rapid.RuneFrom([]rune("ab1 ,;\t\"'=#[]()|.µ\n\r")), 1, 6, -1),
	)
}

func someEvents(t *rapid.T) []signal.Event {
	orZero := rapid.OneOf(rapid.Just(0.0), rapid.Float64Range(0, 200))
	return rapid.SliceOfN(rapid.Custom(func(t *rapid.T) signal.Event {
		e := signal.Event{Label: awkwardText().Draw(t, "label"), TimeSec: float64(rapid.IntRange(-2, 30).Draw(t, "sample")) / 250}
		if rapid.Bool().Draw(t, "full") {
			e.TimeSec, e.DurationSec = rapid.Float64Range(-1e4, 1e5).Draw(t, "time"), orZero.Draw(t, "duration")
			e.Rater, e.DepthMM, e.RatePerMin = awkwardText().Draw(t, "rater"), orZero.Draw(t, "depth"), orZero.Draw(t, "rate")
		}
		return e
	}), 0, 6).Draw(t, "events")
}

func someChannel(t *rapid.T) signal.Channel {
	return signal.Channel{
		Name:     awkwardText().Draw(t, "name"),
		Unit:     rapid.SampledFrom([]string{"", "mV", "s", "m/s²", "mm[Hg]", "a, b"}).Draw(t, "unit"),
		RateHz:   rapid.SampledFrom([]float64{250, 250, 61.038, 1, 360, 0.01, 1 / 0.000977}).Draw(t, "rate"),
		StartSec: rapid.SampledFrom([]float64{0, 0, 158, -3.25, 8164.6612345678}).Draw(t, "start"),
		Samples:  rapid.SliceOfN(rapid.OneOf(rapid.Just(nan), rapid.Float64(), rapid.Just(1.234)), 0, 18).Draw(t, "samples"),
	}
}

// checkInert fails if a spreadsheet would run a cell as a formula.
func checkInert(t *rapid.T, text []byte) {
	rows, err := csv.NewReader(bytes.NewReader(text)).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range slices.Concat(rows...) {
		if strings.IndexAny(c, "=+-@\t\r") == 0 && kindOf([]byte(c)) != valueCell {
			t.Fatalf("the cell %q is a formula", c)
		}
	}
}

func TestWhatIsWrittenReadsBack(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		want := &signal.Recording{
			Origin:   rapid.SampledFrom([]signal.Origin{signal.Recorded, signal.Simulated, signal.Mixture}).Draw(r, "origin"),
			Channels: rapid.SliceOfN(rapid.Custom(someChannel), 0, 4).Draw(r, "channels"),
			Events:   someEvents(r),
		}
		if len(want.Events) > 0 && rapid.Bool().Draw(r, "clock") {
			want.Start = time.Date(2024, 3, 1, 23, 59, 58, 250e6, time.UTC)
		}
		var text bytes.Buffer
		if err := Write(&text, want); err != nil {
			r.Fatal(err)
		}
		r.Logf("%q", text.String())
		checkInert(r, text.Bytes())
		got, err := Read(t.Context(), &source.File{Data: text.Bytes()}, Options{})
		if err != nil {
			r.Fatal(err)
		}
		if got.Origin != want.Origin || !got.Start.Equal(want.Start) || len(got.Channels) != len(want.Channels) || len(got.Warnings) > 0 {
			r.Fatalf("read %+v", got)
		}
		for i, w := range want.Channels {
			g := got.Channels[i]
			if g.Name != w.Name || g.Unit != w.Unit || math.Abs(g.RateHz/w.RateHz-1) > 1e-8 || !sameSamples(g.Samples, w.Samples) ||
				(len(w.Samples) > 0 && g.StartSec != w.StartSec) {
				r.Fatalf("read %+v, want %+v", g, w)
			}
		}
		byTime := func(a, b signal.Event) int { return cmp.Compare(a.TimeSec, b.TimeSec) }
		if !slices.Equal(slices.SortedStableFunc(slices.Values(got.Events), byTime), slices.SortedStableFunc(slices.Values(want.Events), byTime)) {
			r.Fatalf("read %+v, want %+v", got.Events, want.Events)
		}
	})
}

func TestEventsFileReadsBack(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		want := someEvents(r)
		var text bytes.Buffer
		if err := WriteEvents(&text, want); err != nil {
			r.Fatal(err)
		}
		r.Logf("%q", text.String())
		checkInert(r, text.Bytes())
		got, err := Read(t.Context(), &source.File{Data: text.Bytes()}, Options{})
		if err != nil || !slices.Equal(got.Events, want) || len(got.Channels)+len(got.Warnings) > 0 {
			r.Fatalf("read %+v, %v, want %+v", got, err, want)
		}
	})
}
