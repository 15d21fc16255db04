package edf

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/roscope/roscope/dsp/format/internal/source"
	"github.com/roscope/roscope/dsp/signal"
)

// Where fields begin in a file of two signals, by the specification.
const (
	atVersion, atDate, atSize, atRecords, atDuration, atCount = 0, 168, 184, 236, 244, 252
	atUnit, atPhysicalMax, atDigitalMax, atPerRecord          = 448, 480, 512, 688
)

// handMade returns a file of one signal at 2 Hz, whose values count up from 0
// in steps of 10, with one record of a second for each annotation text.
func handMade(variant string, texts ...string) []byte {
	data := fmt.Appendf(nil, "%-8s%-80s%-80s02.03.9904.05.06%-8d%-44s%-8d%-8d%-4d", "0", "", "", 768, variant, len(texts), 1, 2)
	data = fmt.Appendf(data, "%-16s%-176s%-16s%-8d%-8d%-8d%-8d%-8d%-8d%-8d%-168d%-8d%-72d",
		"Temp", "EDF Annotations", "K", 0, -1, 1000, 1, 0, -32768, 100, 32767, 2, 32)
	for i, text := range texts {
		data = append(data, byte(2*i), 0, byte(2*i+1), 0)
		data = append(data, (text + strings.Repeat("\x00", 64))[:64]...)
	}
	return data
}

func stamped(variant string, onsets ...string) []byte {
	for i := range onsets {
		onsets[i] += "\x14\x14"
	}
	return handMade(variant, onsets...)
}

func patched(at int, text string) []byte {
	data := stamped("EDF+C", "+0", "+1")
	copy(data[at:], text)
	return data
}

func mustRead(t failer, data []byte) *signal.Recording {
	t.Helper()
	f := &source.File{Data: data}
	r, err := Read(context.Background(), f)
	if err != nil || !Detect(f) {
		t.Fatalf("detected: %v; error: %v", Detect(f), err)
	}
	return r
}

func TestOddFilesGiveWhatTheyHold(t *testing.T) {
	const all = "K[0 10 20 30]"
	clean := patched(0, "")
	for name, c := range map[string]struct {
		data     []byte
		want     string
		warnings []string
	}{
		"clean":               {clean, all, nil},
		"decimal comma":       {patched(atPhysicalMax, "1000,0"), all, nil},
		"zero bytes":          {patched(atUnit, "K\x00\x00\x00\x00\x00\x00\x00"), all, nil},
		"degree in Latin-1":   {patched(atUnit, "\xb0C"), "°C[0 10 20 30]", []string{"unit of signal 1"}},
		"degree in UTF-8":     {patched(atUnit, "°C"), "°C[0 10 20 30]", []string{"unit of signal 1"}},
		"inverted":            {patched(atPhysicalMax, "-1000"), "K[0 -10 -20 -30]", nil},
		"no physical range":   {patched(atPhysicalMax, "0   "), "[0 1 2 3]", []string{"no scale"}},
		"no digital range":    {patched(atDigitalMax, "0   "), "[0 1 2 3]", []string{"no scale"}},
		"record count -1":     {patched(atRecords, "-1"), all, []string{`"-1"`}},
		"record count low":    {patched(atRecords, "1"), all, []string{"the 2 data records"}},
		"record count wild":   {patched(atRecords, "99999999"), all, []string{"cut off"}},
		"header size":         {patched(atSize, "256"), all, []string{"768 bytes"}},
		"signal count":        {patched(atCount, "two"), all, []string{"there are 2 signals"}},
		"version":             {patched(atVersion, "1"), all, []string{"version"}},
		"date":                {patched(atDate, "00.00.00"), all, []string{"no clock"}},
		"cut in a record":     {clean[:len(clean)-9], "K[0 10]", []string{"1 whole data records of 2", "59 bytes"}},
		"cut in the first":    {clean[:771], "K[0]", []string{"first data record"}},
		"gap":                 {stamped("EDF+D", "+0.25", "+2.75"), "K[0 10 NaN NaN NaN 20 30]", nil},
		"gap between samples": {stamped("EDF+D", "+0", "+1.75", "+2.75"), "K[0 10 NaN NaN 20 30 40 50]", nil},
		"gap though plus C":   {stamped("EDF+C", "+0", "+2"), "K[0 10 NaN NaN 20 30]", []string{"marked as continuous"}},
		"overlap":             {stamped("EDF+D", "+0", "+0.5"), all, []string{"record 2"}},
		"no stamp":            {stamped("EDF+D", "+0", "?"), all, []string{"no readable time", "record 2"}},
		"wild first stamp":    {stamped("EDF+D", "+9999999", "+1", "+2"), "K[0 10 20 30 40 50]", []string{"record 1"}},
		"wild middle stamp":   {stamped("EDF+D", "+0", "+9999999", "+2"), "K[0 10 20 30 40 50]", []string{"record 2"}},
		"wild last stamp":     {stamped("EDF+D", "+0", "+9999999"), all, []string{"record 2"}},
		"gap of thirty years": {stamped("EDF+D", "+0", "+1000000000", "+1000000001"), "K[0 10]", []string{"records 2 to 3"}},
	} {
		t.Run(name, func(t *testing.T) {
			r := mustRead(t, c.data)
			if got := fmt.Sprintf("%s%v", r.Channels[0].Unit, r.Channels[0].Samples); got != c.want || r.Channels[0].RateHz != 2 {
				t.Errorf("read %s at %v Hz, want %s", got, r.Channels[0].RateHz, c.want)
			}
			assertWarnings(t, r.Warnings, c.warnings...)
		})
	}
}

func TestAnnotationsCountFromTheFirstRecord(t *testing.T) {
	r := mustRead(t, handMade("EDF+C",
		"+0.5\x14\x14start\x14\x00+2\x151.5\x14a\x14b [rater=c]\x14\x00-1\x14caf\xe9\x14",
		"+1.5\x14\x14+3\x14run on\x14"))
	want := []signal.Event{
		{Label: "start"},
		{TimeSec: 1.5, DurationSec: 1.5, Label: "a"},
		{TimeSec: 1.5, DurationSec: 1.5, Label: "b [rater=c]"}, // not a note in another program's file
		{TimeSec: -1.5, Label: "café"},
		{TimeSec: 2.5, Label: "run on"},
	}
	if !slices.Equal(r.Events, want) || !r.Start.Equal(time.Date(1999, 3, 2, 4, 5, 6, 5e8, time.UTC)) {
		t.Errorf("start %v, events %+v", r.Start, r.Events)
	}
}

func TestUnreadableFilesNamePlaceAndCause(t *testing.T) {
	for want, data := range map[string][]byte{
		"cut off at byte 100":  patched(0, "")[:100],
		"byte 300 of the 768":  patched(0, "")[:300],
		"no data after":        patched(0, "")[:768],
		`signal 1 (Temp): "x"`: patched(atPerRecord, "x"),
		"no sampling rate":     patched(atDuration, "0"),
	} {
		f := &source.File{Data: data}
		if _, err := Read(t.Context(), f); !Detect(f) || err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want %q", err, want)
		}
	}
}

func TestUsersRateStandsInForTheDuration(t *testing.T) {
	r, err := Read(t.Context(), &source.File{Data: patched(atDuration, "0"), RateHz: 2})
	if err != nil || r.Channels[0].RateHz != 2 || len(r.Channels[0].Samples) != 4 {
		t.Errorf("read %+v, error %v", r, err)
	}
}

func TestTableThatBeginsWithZeroIsNoEDF(t *testing.T) {
	for _, rows := range []int{1, 100} {
		if Detect(&source.File{Data: bytes.Repeat([]byte("0       1.5     2\n"), rows)}) {
			t.Errorf("%d rows are taken for EDF", rows)
		}
	}
}

func TestReadingCanBeCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	if _, err := Read(ctx, &source.File{Data: patched(0, ""), Progress: func(float64) { cancel() }}); !errors.Is(err, context.Canceled) {
		t.Errorf("error %v", err)
	}
}

func FuzzRead(f *testing.F) {
	f.Add(stamped("EDF+D", "+0.25", "+2.75", "+5\x151\x14text"))
	f.Add(patched(0, bdfVersion))
	noted, _ := written(f, &signal.Recording{
		Channels: []signal.Channel{wave("Ω", 3.3, 1, 5, 0, 1), wave("b", 3.3, 2, 5, 0, 1)}, Events: []signal.Event{{Rater: "r"}},
	})
	f.Add(noted)
	f.Fuzz(func(t *testing.T, data []byte) {
		file := &source.File{Data: data}
		if !Detect(file) {
			return
		}
		r, err := Read(t.Context(), file)
		if err != nil {
			return
		}
		for _, c := range r.Channels {
			if !(c.RateHz > 0) || math.IsInf(c.RateHz, 0) || math.IsNaN(c.StartSec) {
				t.Fatalf("%v Hz from %v s", c.RateHz, c.StartSec)
			}
		}
	})
}

func hourOfEightChannels() *signal.Recording {
	return new(of(slices.Repeat([]signal.Channel{wave("x", 500, 0, 500*3600, 0, 1)}, 8)...))
}

func BenchmarkRead(b *testing.B) {
	data, _ := written(b, hourOfEightChannels())
	b.SetBytes(int64(len(data)))
	for b.Loop() {
		mustRead(b, data)
	}
}

func BenchmarkWrite(b *testing.B) {
	r := hourOfEightChannels()
	data, _ := written(b, r)
	b.SetBytes(int64(len(data)))
	for b.Loop() {
		if _, err := Write(io.Discard, r); err != nil {
			b.Fatal(err)
		}
	}
}

func TestANumberInAnAnnotationIsText(t *testing.T) {
	for _, text := range []string{"200", "1.5", "1,5", "1e3", "-5"} {
		got := mustRead(t, handMade("EDF+C", "+0\x14\x14", "+1\x14\x14"+text+"\x14shock\x14")).Events
		if want := []signal.Event{{TimeSec: 1, Label: text}, {TimeSec: 1, Label: "shock"}}; !slices.Equal(got, want) {
			t.Errorf("%q: %+v", text, got)
		}
	}
}
