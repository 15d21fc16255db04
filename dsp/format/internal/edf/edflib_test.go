package edf

import (
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/roscope/roscope/dsp/format/internal/source"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/testdata/shared"
)

// EDFlib is the library behind EDFbrowser and pyEDFlib. It is strict, and knows nothing of notes.
func TestEDFlibReadsWhatIsWritten(t *testing.T) {
	dir := t.TempDir()
	dump := filepath.Join(dir, "dump")
	if output, err := exec.Command("cc", "-o", dump, "testdata/dump.c", "-ledf").CombinedOutput(); err != nil {
		shared.Lacking(t, fmt.Sprintf("a C compiler and Debian's libedf-dev (%v: %s)", err, output))
	}
	for name, c := range writeCases() {
		t.Run(name, func(t *testing.T) {
			data, _ := written(t, &c.Recording)
			path := filepath.Join(dir, name+".edf")
			if err := os.WriteFile(path, data, 0o600); err != nil {
				t.Fatal(err)
			}
			output, err := exec.Command(dump, path).CombinedOutput()
			if err != nil {
				t.Fatalf("%v: %s", err, output)
			}
			compareWithDump(t, &c.Recording, strings.Split(string(output), "\n"))
		})
	}
}

func compareWithDump(t *testing.T, r *signal.Recording, lines []string) {
	t.Helper()
	zeroSec, _ := (&signal.Recording{Channels: r.Channels}).Span()
	want := r.Start.Add(time.Duration(math.Round(zeroSec * 1e9)))
	if got, _ := time.Parse(time.RFC3339, lines[0]); want.Year() == 2024 && !got.Equal(want) {
		t.Errorf("starts at %s, want %v", lines[0], want)
	}
	if !strings.Contains(lines[1], string(r.Origin)) {
		t.Errorf("the patient is %q, want %q", lines[1], r.Origin)
	}
	if want := fmt.Sprint(len(r.Channels), len(r.Events)); lines[2] != want {
		t.Fatalf("channels and events: %s, want %s", lines[2], want)
	}
	for i, c := range r.Channels {
		words := strings.Fields(lines[3+i])
		rate, samples, tolerance := source.Number(words[0]), words[1:], resolution(c)
		if math.Abs(rate/c.RateHz-1) > 1e-6 {
			t.Errorf("%s has %v Hz, want %v", c.Name, rate, c.RateHz)
		}
		for j, v := range c.Samples {
			if got := source.Number(samples[int(math.Round((c.Time(j)-zeroSec)*rate))]); !math.IsNaN(v) && !(math.Abs(got-v) <= tolerance) {
				t.Fatalf("%s is %v at %v s, want %v", c.Name, got, c.Time(j), v)
			}
		}
	}
	for i, e := range r.Events {
		onset, text, _ := strings.Cut(lines[3+len(r.Channels)+i], " ")
		plain := e == signal.Event{TimeSec: e.TimeSec, Label: e.Label} && e.Label != "" && !strings.ContainsAny(e.Label, "=\x00")
		if math.Abs(source.Number(onset)+zeroSec-e.TimeSec) > 1e-7 || plain && text != e.Label {
			t.Errorf("event %q at %s s, want %+v", text, onset, e)
		}
	}
}
