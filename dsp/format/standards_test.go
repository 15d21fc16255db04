package format

import (
	"math"
	"path/filepath"
	"reflect"
	"slices"
	"testing"
	"time"

	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/testdata/shared"
)

func TestStandardFilesGiveTheExpectedValues(t *testing.T) {
	for name, start := range map[string]string{
		"edf/test_utf8.edf":                       "2020-01-24T04:05:56.3945312Z",
		"edf/test_generator.bdf":                  "2000-01-01T00:00:00Z",
		"edf/short_psg.edf":                       "1989-04-24T16:13:00Z",
		"edf/SC4001EC-Hypnogram.edf":              "1989-04-24T16:13:00Z",
		"edf/duplicate_channel_labels.edf":        "2018-04-01T14:12:44Z",
		"edf/test_bdf_stim_channel.bdf":           "2015-03-19T08:04:01Z",
		"edf/test_edfann.edf":                     "1970-01-01T23:59:30Z",
		"wfdb/100.hea":                            "",
		"wfdb/100-no-len.hea":                     "",
		"wfdb/03700181.hea":                       "1994-08-15T17:27:45Z",
		"wfdb/a103l.hea":                          "",
		"wfdb/binformats.hea":                     "",
		"wfdb/flacformats.hea":                    "",
		"wfdb/mixedsignals.hea":                   "",
		"wfdb/041s/041s.hea":                      "1994-10-26T08:26:04Z",
		"wfdb/s25047/s25047-2704-05-04-10-44.hea": "2704-05-04T10:44:18.529Z",
	} {
		t.Run(name, func(t *testing.T) {
			r := checkExpected(t, name)
			if want, _ := time.Parse(time.RFC3339, start); !r.Start.Equal(want) {
				t.Errorf("starts at %v, want %v", r.Start, want)
			}
			if len(r.Warnings) > 0 {
				t.Errorf("a clean file warns: %q", r.Warnings)
			}
		})
	}
}

func TestDiscontinuousEDFKeepsItsGaps(t *testing.T) {
	r := checkExpected(t, "edf/edfPlusD.edf", because("the usual reader closes the gaps", withoutGaps))
	onsets := []float64{0, 2, 4, 5, 6, 7, 8, 9, 12, 15, 19}
	for _, c := range r.Channels {
		for i, v := range c.Samples {
			if stored := slices.Contains(onsets, math.Floor(c.Time(i))); stored == math.IsNaN(v) {
				t.Fatalf("%s is %v at %v s", c.Name, v, c.Time(i))
			}
		}
	}
	if len(r.Warnings) > 0 {
		t.Errorf("a clean file warns: %q", r.Warnings)
	}
}

func TestAnyFileOfAWFDBRecordOpensIt(t *testing.T) {
	for file, header := range map[string]string{
		"a103l.mat": "a103l.hea", "03700181.sqrs": "03700181.hea",
		"binformats.d7": "binformats.hea", "mixedsignals_p.dat": "mixedsignals.hea",
	} {
		dir := shared.Path(t, "formats/wfdb")
		assertSameRecording(t, mustOpen(t, filepath.Join(dir, file)), mustOpen(t, filepath.Join(dir, header)))
	}
}

// Three annotators marked the same beats, each counting time in its own steps.
func TestWFDBAnnotatorsShareOneTimeAxis(t *testing.T) {
	r := mustOpen(t, shared.Path(t, "formats/wfdb/03700181.hea"))
	counts, lastSec := map[string]int{}, map[string]float64{}
	for _, e := range r.Events {
		counts[e.Rater]++
		lastSec[e.Rater] = e.TimeSec
	}
	if want := map[string]int{"gqrsh": 1150, "gqrsl": 1117, "sqrs": 1195}; !reflect.DeepEqual(counts, want) {
		t.Errorf("events by rater: %v, want %v", counts, want)
	}
	for rater, sec := range lastSec {
		if sec < 598 || sec > 600 {
			t.Errorf("the last beat of %s is at %v s in a record of 600 s", rater, sec)
		}
	}
}

func mustOpen(t *testing.T, path string) *signal.Recording {
	t.Helper()
	r, err := Open(t.Context(), path, Options{})
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// assertSameRecording compares all but the warnings, exactly.
func assertSameRecording(t *testing.T, got, want *signal.Recording) {
	t.Helper()
	sameValue := func(a, b float64) bool { return a == b || math.IsNaN(a) && math.IsNaN(b) }
	sameChannel := func(a, b signal.Channel) bool {
		return a.Name == b.Name && a.Unit == b.Unit && a.RateHz == b.RateHz && a.StartSec == b.StartSec &&
			slices.EqualFunc(a.Samples, b.Samples, sameValue)
	}
	if !slices.EqualFunc(got.Channels, want.Channels, sameChannel) || !slices.Equal(got.Events, want.Events) || !got.Start.Equal(want.Start) {
		t.Errorf("the recordings differ: %d channels, %d events and start %v, want %d, %d and %v",
			len(got.Channels), len(got.Events), got.Start, len(want.Channels), len(want.Events), want.Start)
	}
}

func BenchmarkOpenWFDB(b *testing.B) {
	path := shared.Path(b, "formats/wfdb/100.hea")
	for b.Loop() {
		if _, err := Open(b.Context(), path, Options{}); err != nil {
			b.Fatal(err)
		}
	}
}
