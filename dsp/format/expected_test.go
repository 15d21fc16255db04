package format

import (
	"encoding/json"
	"flag"
	"fmt"
	"math"
	"os"
	"slices"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/testdata/shared"
)

var (
	// everyEntry is expected.json once a test has read it, and compared has the names that were checked.
	everyEntry atomic.Pointer[map[string]expectedFile]
	compared   sync.Map
)

// TestMain fails a run of all tests that has left an entry of expected.json unchecked.
func TestMain(m *testing.M) {
	status := m.Run()
	isWhole := flag.Lookup("test.run").Value.String()+flag.Lookup("test.skip").Value.String() == ""
	if entries := everyEntry.Load(); status == 0 && isWhole && entries != nil {
		for name := range *entries {
			if _, ok := compared.Load(name); !ok {
				fmt.Println("FAIL: no test compares", name, "with its entry in expected.json")
				status = 1
			}
		}
	}
	os.Exit(status)
}

// expectedFile is an entry of shared/formats/expected.json: what the format's
// usual reader returns. A nil field is not stated, and not compared.
type expectedFile struct {
	Channels         []expectedChannel
	Annotations      *int
	FirstAnnotations []expectedEvent `json:"first_annotations"`
}

type expectedChannel struct {
	Name       string
	Unit       *string
	Rate       *float64
	N, Missing int
	// First3 and Mean are nil where the value is NaN.
	First3 []*float64
	Mean   *float64
	// Some formats say where in the file the channel is.
	Shape              []int
	Group, Sheet, Kind string
	Segment            int
}

type expectedEvent struct {
	TimeSec, DurationSec float64
	Label                string
}

func (e *expectedEvent) UnmarshalJSON(text []byte) error {
	fields := []any{&e.TimeSec, &e.DurationSec, &e.Label}
	var row []json.RawMessage
	if err := json.Unmarshal(text, &row); err != nil {
		return err
	}
	if len(row) == 2 {
		fields = slices.Delete(fields, 1, 2)
	}
	return json.Unmarshal(text, &fields)
}

// A difference is a point on which roscope departs from the usual reader.
type difference struct {
	why    string
	adjust func(want *expectedFile, got *signal.Recording)
}

// because explains a difference. Before the comparison, adjust edits the
// expected entry, or a copy of what was read (but not its samples in place).
func because(why string, adjust func(want *expectedFile, got *signal.Recording)) difference {
	return difference{why, adjust}
}

// checkExpected opens shared/formats/name, compares it with its entry in
// expected.json and returns it as it was read.
func checkExpected(t *testing.T, name string, differences ...difference) *signal.Recording {
	t.Helper()
	return checkExpectedWith(t, name, Options{}, differences...)
}

// checkExpectedWith is checkExpected for a file that needs options.
func checkExpectedWith(t *testing.T, name string, options Options, differences ...difference) *signal.Recording {
	t.Helper()
	read, err := Open(t.Context(), shared.Path(t, "formats/"+name), options)
	if err != nil {
		t.Fatal(err)
	}
	compared.Store(name, true)
	want, got := loadExpected(t, name), *read
	got.Channels, got.Events = slices.Clone(got.Channels), slices.Clone(got.Events)
	if len(differences) > 0 && len(want.mismatches(&got)) == 0 {
		t.Errorf("%s: a difference is explained, but there is none", name)
	}
	for _, d := range differences {
		t.Logf("%s differs: %s", name, d.why)
		d.adjust(&want, &got)
	}
	for _, mismatch := range want.mismatches(&got) {
		t.Errorf("%s: %s", name, mismatch)
	}
	return read
}

func loadExpected(t *testing.T, name string) expectedFile {
	t.Helper()
	text, err := os.ReadFile(shared.Path(t, "formats/expected.json"))
	if err != nil {
		t.Fatal(err)
	}
	var entries map[string]expectedFile
	if err := json.Unmarshal(text, &entries); err != nil {
		t.Fatal(err)
	}
	everyEntry.Store(&entries)
	entry, ok := entries[name]
	if !ok {
		t.Fatalf("expected.json has no entry %q", name)
	}
	return entry
}

func (want expectedFile) mismatches(got *signal.Recording) (found []string) {
	if len(got.Channels) != len(want.Channels) {
		found = append(found, fmt.Sprintf("%d channels, want %d", len(got.Channels), len(want.Channels)))
	}
	for i := range min(len(got.Channels), len(want.Channels)) {
		for _, mismatch := range want.Channels[i].mismatches(got.Channels[i]) {
			found = append(found, fmt.Sprintf("channel %d (%s): %s", i+1, got.Channels[i].Name, mismatch))
		}
	}
	if want.Annotations != nil && len(got.Events) != *want.Annotations {
		found = append(found, fmt.Sprintf("%d events, want %d", len(got.Events), *want.Annotations))
	}
	for i, w := range want.FirstAnnotations[:min(len(want.FirstAnnotations), len(got.Events))] {
		e := got.Events[i]
		if e.Label != w.Label || !agrees(e.TimeSec, w.TimeSec) || !agrees(e.DurationSec, w.DurationSec) {
			found = append(found, fmt.Sprintf("event %d is %+v, want %+v", i+1, e, w))
		}
	}
	return found
}

func (want expectedChannel) mismatches(got signal.Channel) (found []string) {
	text := func(what, got string, want *string) {
		if want != nil && got != *want {
			found = append(found, fmt.Sprintf("%s is %q, want %q", what, got, *want))
		}
	}
	number := func(what string, got float64, want *float64) {
		if want == nil {
			want = new(math.NaN())
		}
		if !agrees(got, *want) {
			found = append(found, fmt.Sprintf("%s is %v, want %v", what, got, *want))
		}
	}
	text("name", got.Name, &want.Name)
	text("unit", got.Unit, want.Unit)
	if want.Rate != nil {
		number("rate", got.RateHz, want.Rate)
	}
	stats := got.Stats()
	number("length", float64(len(got.Samples)), new(float64(want.N)))
	number("missing", float64(stats.Missing), new(float64(want.Missing)))
	number("mean", stats.Mean, want.Mean)
	for i := range min(len(want.First3), len(got.Samples)) {
		number(fmt.Sprint("sample ", i), got.Samples[i], want.First3[i])
	}
	return found
}

// agrees allows for no more than the rounding of a long sum.
func agrees(got, want float64) bool {
	const tolerance = 1e-9
	return math.Abs(got-want) <= tolerance*max(1, math.Abs(want)) || math.IsNaN(got) && math.IsNaN(want)
}

// withoutGaps drops the missing samples of every channel, as do the readers
// that join what is stored.
func withoutGaps(_ *expectedFile, got *signal.Recording) {
	for i, c := range got.Channels {
		got.Channels[i].Samples = slices.DeleteFunc(slices.Clone(c.Samples), math.IsNaN)
	}
}

func TestComparisonNoticesEachField(t *testing.T) {
	want := loadExpected(t, "edf/test_utf8.edf")
	wrong := &signal.Recording{
		Channels: []signal.Channel{{Name: "x", Unit: "x", RateHz: 1, Samples: []float64{1, 2, math.NaN()}}, {}},
		Events:   []signal.Event{{TimeSec: 1.5566407, Label: "XLSpike"}, {Label: "Clip Note"}},
	}
	// Two counts, nine fields of the first channel, and the second event.
	if found := want.mismatches(wrong); len(found) != 12 {
		t.Errorf("found %d mismatches, want 12: %q", len(found), found)
	}
}
