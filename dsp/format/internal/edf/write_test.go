package edf

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/roscope/roscope/dsp/format/internal/source"
	"github.com/roscope/roscope/dsp/internal/series"
	"github.com/roscope/roscope/dsp/signal"
)

func wave(name string, rateHz, startSec float64, n int, middle, amplitude float64) signal.Channel {
	c := signal.Channel{Name: name, Unit: "mV", RateHz: rateHz, StartSec: startSec, Samples: make([]float64, n)}
	for i := range c.Samples {
		c.Samples[i] = middle + amplitude*math.Sin(float64(i)/7)
	}
	return c
}

func of(channels ...signal.Channel) signal.Recording { return signal.Recording{Channels: channels} }

type writeCase struct {
	signal.Recording
	// warnings has a part of each warning.
	warnings []string
}

func writeCases() map[string]writeCase {
	const padding = "no missing value"
	plain := wave("ECG", 250, 0, 2500, 0, 1.5)
	gappy := wave("PPG", 125, 0, 1250, 3, 1)
	copy(gappy.Samples[300:], series.Missing(200))
	named := wave("Transthoracic impedance, Über pads [raw] \"胸\"", 250, 0, 500, 80, 1)
	named.Unit = "µΩ·m/°C²"
	clock := time.Date(2024, 2, 29, 23, 58, 1, 250_000_100, time.UTC)
	events := []signal.Event{
		{TimeSec: -2, Label: "before the signal"},
		{TimeSec: 0, Label: "shock"},
		{TimeSec: 1.2345678, DurationSec: 2.5, Label: "exclude", Rater: `Dr. "Ö" [2]`},
		{TimeSec: 2, Label: "compression", DepthMM: 52.07, RatePerMin: 110},
		{TimeSec: 3, Label: " 中文 [sic] "},
		{TimeSec: 4, Label: "like a note [rater=nobody]"},
		{TimeSec: 5, Label: "control\x14\x00characters"},
		{TimeSec: 6},
		{TimeSec: 7, Label: "+5"},
		{TimeSec: 99, Label: "after the signal"},
	}
	return map[string]writeCase{
		"plain":           {Recording: of(plain, wave("ABP", 125, 0, 1250, 90, 30))},
		"part of seconds": {Recording: of(wave("ECG", 250, 0, 2625, 0, 1))},
		"prime length":    {of(wave("ECG", 250, 0, 20011, 0, 1)), []string{padding}},
		"odd rate":        {of(wave("ECG", 125, 0, 12500, 0, 1), wave("TTI", 61.038, 0, 6104, 80, 2)), []string{padding}},
		"measured rate":   {of(wave("x", 100.01234567891, 0, 3019, 0, 1)), []string{padding}},
		"slow and fast":   {Recording: of(wave("NIBP", 1.0/300, 0, 2, 100, 20), wave("PPG", 20, 0, 12000, 0, 1))},
		"staggered":       {of(wave("a", 250, 158, 1000, 0, 1), wave("b", 125, 160.0031, 900, 0, 1), wave("none", 50, 3, 0, 0, 0)), []string{padding}},
		"before zero":     {Recording: of(wave("a", 250, -3.004, 1000, 0, 1))},
		"gaps":            {of(plain, gappy, wave("lost", 10, 0, 100, math.NaN(), 0)), []string{"PPG, lost"}},
		"flat":            {Recording: of(wave("zero", 10, 0, 10, 0, 0), wave("half", 10, 0, 10, 0.5, 0), wave("big", 10, 0, 10, -3e20, 0))},
		"tiny and huge":   {Recording: of(wave("tiny", 50, 0, 100, 0, 3.3e-11), wave("huge", 50, 0, 100, 1e15, 4e15), wave("small", 50, 0, 100, 0, 1e-3))},
		"names":           {of(named, wave(annotationLabel, 250, 0, 500, 0, 1), wave("", 250, 0, 500, 0, 1)), []string{`"uOhm*m/d"`}},
		"events":          {Recording: signal.Recording{Channels: []signal.Channel{plain}, Events: events, Start: clock}},
		"events alone":    {Recording: signal.Recording{Events: events}},
		"many events":     {Recording: signal.Recording{Channels: []signal.Channel{plain}, Events: slices.Repeat(events[3:4], 500)}},
		"range of a case": {Recording: signal.Recording{
			Channels: []signal.Channel{wave("a", 250, 158.004, 1000, 0, 1)}, Events: []signal.Event{{TimeSec: 160.1, Label: "rosc"}},
			Start: clock, Origin: signal.Mixture,
		}},
		"time of day": {Recording: signal.Recording{Channels: []signal.Channel{plain}, Start: source.NoDate.Add(time.Hour)}},
		"far date":    {signal.Recording{Channels: []signal.Channel{plain}, Start: clock.AddDate(680, 0, 0), Origin: signal.Simulated}, []string{"2704-02-29"}},
	}
}

// failer is what testing and rapid have in common.
type failer interface {
	Helper()
	Fatalf(format string, args ...any)
}

func written(t failer, r *signal.Recording) (data []byte, warnings []string) {
	t.Helper()
	var buffer bytes.Buffer
	warnings, err := Write(&buffer, r)
	if err != nil {
		t.Fatalf("%v", err)
	}
	return buffer.Bytes(), warnings
}

// resolution allows one step of 16 bits, and for the header's few digits.
func resolution(c signal.Channel) float64 {
	s := c.Stats()
	return (s.Max - s.Min + max(-s.Min, s.Max)/50) / 65535
}

func assertReadsBack(t failer, data []byte, want *signal.Recording) {
	t.Helper()
	got := mustRead(t, data)
	if len(got.Warnings) > 0 || got.Origin != want.Origin || got.Start.Sub(want.Start).Abs() > 100*time.Nanosecond {
		t.Fatalf("origin %q, start %v and warnings %q; want %q and %v", got.Origin, got.Start, got.Warnings, want.Origin, want.Start)
	}
	if !slices.Equal(got.Events, want.Events) || len(got.Channels) != len(want.Channels) {
		t.Fatalf("%d channels and events %+v, want %d and %+v", len(got.Channels), got.Events, len(want.Channels), want.Events)
	}
	describe := func(c signal.Channel) string {
		return fmt.Sprintf("%q in %q: %d at %v Hz from %v s", c.Name, c.Unit, len(c.Samples), c.RateHz, c.StartSec)
	}
	for i, w := range want.Channels {
		g, tolerance := got.Channels[i], resolution(w)
		if describe(g) != describe(w) {
			t.Fatalf("read %s, want %s", describe(g), describe(w))
		}
		for j, v := range w.Samples {
			if math.IsNaN(v) != math.IsNaN(g.Samples[j]) || math.Abs(v-g.Samples[j]) > tolerance {
				t.Fatalf("%s[%d] is %v, want %v within %v", w.Name, j, g.Samples[j], v, tolerance)
			}
		}
	}
}

func assertWarnings(t *testing.T, got []string, parts ...string) {
	t.Helper()
	if !slices.EqualFunc(got, parts, strings.Contains) {
		t.Errorf("warnings %q, want those with %q", got, parts)
	}
}

func TestWrittenFileReadsBack(t *testing.T) {
	for name, c := range writeCases() {
		t.Run(name, func(t *testing.T) {
			data, warnings := written(t, &c.Recording)
			assertWarnings(t, warnings, c.warnings...)
			assertReadsBack(t, data, &c.Recording)
		})
	}
}

func TestAnyRecordingReadsBack(t *testing.T) {
	channel := rapid.Custom(func(t *rapid.T) signal.Channel {
		size := math.Pow10(rapid.IntRange(-30, 30).Draw(t, "power"))
		c := wave(rapid.StringN(0, 4, -1).Draw(t, "name"), rapid.Float64Range(0.5, 300).Draw(t, "rate"),
			float64(rapid.IntRange(-9000, 9000).Draw(t, "start"))/1000, rapid.IntRange(0, 300).Draw(t, "n"),
			size*float64(rapid.IntRange(-999, 999).Draw(t, "middle"))/7, size*float64(rapid.IntRange(0, 3).Draw(t, "amplitude")))
		copy(c.Samples[rapid.IntRange(0, len(c.Samples)).Draw(t, "gap"):], series.Missing(5))
		return c
	})
	event := rapid.Custom(func(t *rapid.T) signal.Event {
		return signal.Event{
			TimeSec: float64(rapid.IntRange(-1e6, 1e6).Draw(t, "time")) / 1000,
			Label:   rapid.String().Draw(t, "label"), Rater: rapid.String().Draw(t, "rater"),
		}
	})
	rapid.Check(t, func(t *rapid.T) {
		r := &signal.Recording{Channels: rapid.SliceOfN(channel, 0, 3).Draw(t, "channels"), Events: rapid.SliceOf(event).Draw(t, "events")}
		data, _ := written(t, r)
		assertReadsBack(t, data, r)
	})
}

func TestWholeNumbersAreWrittenExactly(t *testing.T) {
	r := of(signal.Channel{RateHz: 1, Samples: []float64{0, 1, 2, -30000, 35534}})
	data, _ := written(t, &r)
	if got := mustRead(t, data).Channels[0].Samples; !slices.Equal(got, r.Channels[0].Samples) {
		t.Errorf("read %v", got)
	}
}

func TestLossesAreNamed(t *testing.T) {
	spiked := func(v float64) signal.Recording {
		c := wave("x", 100, 0, 1000, 0, 1)
		c.Samples[7] = v
		return of(c)
	}
	for want, r := range map[string]signal.Recording{
		"1 infinite samples": spiked(math.Inf(-1)),
		"coarse":             spiked(1e6),
		"is cut to":          of(wave(strings.Repeat("long ", 50), 1, 0, 1, 0, 0)),
		"s off by the end":   of(wave("a", 1, 0, 10, 0, 1), wave("b", 0.0011, 0, 50, 0, 1), wave("c", 0.0007, 0, 1, 0, 1), wave("d", 3000, 0, 10, 0, 1)),
	} {
		if warnings, err := Write(io.Discard, &r); err != nil || !strings.Contains(strings.Join(warnings, "\n"), want) {
			t.Errorf("warnings %q and error %v, want %q", warnings, err, want)
		}
	}
}

func TestChannelsFarApartAreRefused(t *testing.T) {
	r := of(wave("a", 250, 0, 10, 0, 1), wave("b", 250, 1.7e9, 10, 0, 1))
	if _, err := Write(io.Discard, &r); err == nil || !strings.Contains(err.Error(), "same span") {
		t.Errorf("error %v", err)
	}
}

func TestFailureToWriteIsReturned(t *testing.T) {
	reader, closed := io.Pipe()
	reader.Close()
	if _, err := Write(closed, new(of(wave("a", 250, 0, 10, 0, 1)))); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("error %v", err)
	}
}

func TestStaleNoteCutsOffNoSample(t *testing.T) {
	r := of(wave("a", 10, 0, 40, 0, 1), wave("b", 10, 2, 20, 0, 1))
	data, _ := written(t, &r)
	// Take out the first two of four records, as an editor would that keeps the header's text.
	const headerBytes = 4 * blockBytes
	cropped := slices.Delete(data, headerBytes, (len(data)+headerBytes)/2)
	if b := mustRead(t, cropped).Channels[1]; len(b.Samples) != 20 || b.Stats().Missing > 0 {
		t.Errorf("b has %d samples, %d of them missing", len(b.Samples), b.Stats().Missing)
	}
}
