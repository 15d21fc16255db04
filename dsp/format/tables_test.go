package format

import (
	"errors"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/testdata/shared"
)

func openSharedTable(t *testing.T, name string) *signal.Recording {
	t.Helper()
	r, err := openOnce(shared.Path(t, name), Options{})
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func tableFile(t *testing.T, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "table.csv")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestTableRecordings(t *testing.T) {
	for name, want := range map[string]struct {
		channel          int
		name, unit       string
		startSec, second float64
		samples          int
	}{
		"animal-vf/excerpt.csv":                       {1, "TTI", "Ohm", 0, -0.0288, 130 * 250},
		"human-manual-cpr/excerpt.csv":                {1, "Pads Impedance", "mOhm", 0, -15267.9, 253 * 250},
		"human-accelerometer/ShockElectrodes.csv.bz2": {0, "Pads", "", 972.004, -0.0525, 1_170_000},
	} {
		r := openSharedTable(t, "data/"+name)
		c := r.Channels[want.channel]
		if c.Name != want.name || c.Unit != want.unit || c.RateHz != 250 || c.StartSec != want.startSec ||
			len(c.Samples) != want.samples || c.Samples[1] != want.second || len(r.Warnings)+len(r.Events) > 0 {
			t.Errorf("%s: %s [%s], %v Hz from %v s, %d samples, warnings %q", name, c.Name, c.Unit, c.RateHz, c.StartSec, len(c.Samples), r.Warnings)
		}
	}
}

// The sensor runs at 64 Hz and numbers its rows without a gap, though some stamps are 0.3 s late.
func TestTableRedInfrared(t *testing.T) {
	paths, _ := filepath.Glob(filepath.Join(shared.Path(t, "data/red-ir"), "*.csv"))
	if len(paths) != 12 {
		t.Fatalf("found %d files", len(paths))
	}
	for _, path := range paths {
		r := openSharedTable(t, "data/red-ir/"+filepath.Base(path))
		text, _ := os.ReadFile(path)
		c := r.Channels[slices.IndexFunc(r.Channels, func(c signal.Channel) bool { return c.Name == "LEDC2" })]
		if math.Abs(c.RateHz-64) > 1 || c.StartSec != 0 || len(c.Samples) != strings.Count(string(text), "\n1596") || c.Stats().Missing > 0 || r.Start.Year() != 2020 {
			t.Errorf("%s: %v Hz from %v s after %v, %d samples", path, c.RateHz, c.StartSec, r.Start, len(c.Samples))
		}
	}
}

func TestTableLists(t *testing.T) {
	for name, want := range map[string]struct {
		count int
		first signal.Event
	}{
		"human-manual-cpr/excerpt-compressions.csv":  {390, signal.Event{TimeSec: 0.222, Label: signal.LabelCompression, DepthMM: 73.6, RatePerMin: 99}},
		"human-accelerometer/Ann_CC-periods.csv.bz2": {54, signal.Event{TimeSec: 733.200718, DurationSec: 66.459585, Label: "CC-period"}},
		"human-accelerometer/Defibrillations.csv.bz2": {3, signal.Event{
			TimeSec: 1865.9530000000002, Label: "Defibrillations (Nr 1, DefaultEnergy 200, DeliveredEnergy 246.5, Impedance 81.3)",
		}},
	} {
		r := openSharedTable(t, "data/"+name)
		if len(r.Channels) > 0 || len(r.Events) != want.count || r.Events[0] != want.first {
			t.Errorf("%s: %d channels, %d events, the first %+v", name, len(r.Channels), len(r.Events), r.Events[:min(1, len(r.Events))])
		}
	}
}

func TestTableLabVIEW(t *testing.T) {
	for _, name := range []string{"short", "multi_time_column", "with_empty_fields", "long_single_header_multi_ch"} {
		if r := checkExpected(t, "lvm/"+name+".lvm"); len(r.Warnings) > 0 {
			t.Errorf("%s: %q", name, r.Warnings)
		}
	}
	r := checkExpected(t, "lvm/with_comments.lvm")
	if len(r.Events) != 9 || r.Events[7] != (signal.Event{TimeSec: 7.961557, Label: "LOST COMMUNICATION"}) {
		t.Errorf("events %+v", r.Events)
	}
}

func TestTableLabChart(t *testing.T) {
	r := checkExpected(t, "labchart/labchart_file.example.txt",
		because("the blocks lie at their own clock times, with gaps between them", withoutGaps),
		because("a unit of * means that of the range", func(want *expectedFile, _ *signal.Recording) {
			for i, unit := range []string{"V", "", "mV", "cmH2O", "L/min", "", "", "L/s", "L/s.s"} {
				want.Channels[i].Unit = &unit
			}
		}),
		because("one row carries two comments", func(want *expectedFile, _ *signal.Recording) { *want.Annotations++ }))
	// The second block's header says 15:57:43.125743, and its first row 0.5 s.
	second := time.Date(2025, 7, 17, 15, 57, 43, 625743e3, time.UTC).Sub(r.Start).Seconds()
	if c := r.Channels[1]; c.At(second) != -31.23085 || !math.IsNaN(c.At(second-0.01)) || r.Events[0] != (signal.Event{TimeSec: 2.43, Label: "INSPI"}) {
		t.Errorf("the second block begins with %v, and the first event is %+v", c.At(second), r.Events[0])
	}
}

func TestTablePhyphox(t *testing.T) {
	r := checkExpected(t, "phyphox/Raw Data.csv", because("the rate fits all stamps, and not the median step", func(want *expectedFile, got *signal.Recording) {
		for i := range want.Channels {
			want.Channels[i].Rate = nil
		}
		if last := got.Channels[0].Time(3016); math.Abs(last-30.16752496) > 1e-4 {
			t.Errorf("the last sample is at %v s", last)
		}
	}))
	if got := r.Start.Format("2006-01-02 15:04:05.00 -07:00"); got != "2024-01-17 08:16:50.13 +02:00" {
		t.Errorf("starts at %s", got)
	}
}

func TestTableWorkbook(t *testing.T) {
	checkExpectedWith(t, "xlsx/datasets.xlsx", Options{RateHz: 1})
	path := shared.Path(t, "formats/xlsx/datasets.xlsx")
	if _, err := Open(t.Context(), path, Options{}); !errors.Is(err, ErrNeedRate) {
		t.Errorf("without a rate: %v", err)
	}
	p, err := PreviewTable(t.Context(), path, Options{Table: TableOptions{Sheet: "quakes"}})
	if err != nil || !slices.Equal(p.Sheets, []string{"mtcars", "chickwts", "quakes"}) || p.Rows[1][2] != "562" || p.Layout.TimeColumn != None {
		t.Fatalf("preview %+v, %v", p, err)
	}
	if r, err := Open(t.Context(), path, Options{RateHz: 1, Table: p.Layout}); err != nil || len(r.Channels) != 5 {
		t.Errorf("one sheet: %v", err)
	}
}

func TestPreviewTable(t *testing.T) {
	path := tableFile(t, "Pig 7\n\nNr;Zeit;Druck\n;ms;mmHg\n1;0;80,5\n2;4;81,25\n3;8;79\n")
	p, err := PreviewTable(t.Context(), path, Options{})
	want := TableOptions{
		Separator: ";", DecimalMark: ",", Encoding: "utf-8", HeaderRow: 3, UnitRow: 4, FirstDataRow: 5, TimeColumn: 2, TimeUnit: Milliseconds,
	}
	if err != nil || p.Layout != want || len(p.Rows) != 7 || !slices.Equal(p.Rows[4], []string{"1", "0", "80,5"}) {
		t.Fatalf("preview %+v, %v", p, err)
	}
	for unit, rateHz := range map[TimeUnit]float64{Milliseconds: 250, Seconds: 0.25, Microseconds: 250e3} {
		want.TimeUnit = unit
		r, err := Open(t.Context(), path, Options{Table: want})
		if err != nil || len(r.Channels) != 1 || r.Channels[0].RateHz != rateHz || r.Channels[0].Unit != "mmHg" {
			t.Errorf("in %s: %+v, %v", unit, r, err)
		}
	}
}

func TestPreviewOfWhatOpenRefuses(t *testing.T) {
	for content, options := range map[string]TableOptions{
		"PPG,ECG\n3,1\n2,7\n":   {},
		"only\nwords\nhere\n":   {},
		"t,PPG\n0,3\n0.1,2\n":   {TimeColumn: 9},
		"t,PPG\n0,3\n0.2,2\n":   {Separator: ";"},
		"t,PPG\n0,3\n0.3,2\n\n": {FirstDataRow: 40},
	} {
		path := tableFile(t, content)
		if _, err := Open(t.Context(), path, Options{Table: options}); err == nil {
			t.Errorf("%q opens", content)
		}
		if p, err := PreviewTable(t.Context(), path, Options{Table: options}); err != nil || len(p.Rows) < 3 {
			t.Errorf("%q: %+v, %v", content, p, err)
		}
	}
	for _, name := range []string{"edf/test_utf8.edf", "wfdb/100.hea", "lvm/short.lvm", "labchart/labchart_file.example.txt"} {
		if _, err := PreviewTable(t.Context(), shared.Path(t, "formats/"+name), Options{}); !errors.Is(err, ErrNotTable) {
			t.Errorf("%s: %v", name, err)
		}
	}
}
