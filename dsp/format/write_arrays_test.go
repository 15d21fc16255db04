package format

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/roscope/roscope/dsp/format/internal/readertest"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/testdata/shared"
)

// awkwardRecording has names that no variable can have, or that collide with each other and with the layout's own.
func awkwardRecording() *signal.Recording {
	return &signal.Recording{
		Start: time.Date(2024, 3, 1, 12, 0, 0, 250e6, time.UTC), Origin: signal.Simulated,
		Channels: []signal.Channel{
			{Name: "ECG II", Unit: "µV", RateHz: 250, StartSec: 1.5, Samples: []float64{0.1, math.NaN(), -3}},
			{Name: "ECG II", Unit: "Ω", RateHz: 61.038, Samples: []float64{7}},
			{Name: "ECG_II_fs", RateHz: 1, Samples: []float64{1, 2}},
			{Name: "events", RateHz: 2, Samples: []float64{3, 4}},
			{Name: "end", RateHz: 3, Samples: []float64{5, 6}},
			{Name: "2 débit CO₂", RateHz: 4, Samples: []float64{7, 8}},
			{Name: "time", RateHz: 5, StartSec: -2, Samples: []float64{0, 1}},
			{Name: "∅", RateHz: 6},
		},
		Events: []signal.Event{
			{TimeSec: 0.5, Label: "compression", DepthMM: 52, RatePerMin: 110},
			{TimeSec: 2, DurationSec: 3, Label: "Ω 'quoted'", Rater: "Zoë"},
			{TimeSec: 4, Label: "💓"},
			{TimeSec: 5, EnergyJ: 200},
		},
	}
}

func writtenAs(t *testing.T, kind Kind, r *signal.Recording) string {
	t.Helper()
	var data bytes.Buffer
	if warnings, err := Write(&data, kind, r); err != nil || len(warnings) > 0 {
		t.Fatal(err, warnings)
	}
	path := filepath.Join(t.TempDir(), "out."+string(kind))
	if err := os.WriteFile(path, data.Bytes(), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestArrayFilesReadBackWhole(t *testing.T) {
	crowded := &signal.Recording{Channels: awkwardRecording().Channels[:1]}
	for i := range 110_000 {
		crowded.Events = append(crowded.Events, signal.Event{TimeSec: float64(i), Label: fmt.Sprint(i % 7)})
	}
	measured := mustOpen(t, shared.Path(t, "formats/wfdb/03700181.hea")).Slice(1.301, 17.5)
	measured.Warnings = nil
	for name, want := range map[string]*signal.Recording{
		"awkward": awkwardRecording(), "real": measured, "many events": crowded,
		"one channel": {Origin: signal.Mixture, Channels: awkwardRecording().Channels[:1]},
	} {
		for _, kind := range []Kind{MAT, NPZ} {
			got := mustOpen(t, writtenAs(t, kind, want))
			// As text, so that NaN equals NaN.
			if !reflect.DeepEqual(got.Events, want.Events) || fmt.Sprint(got.Channels) != fmt.Sprint(want.Channels) ||
				!got.Start.Equal(want.Start) || got.Origin != want.Origin || len(got.Warnings) > 0 {
				t.Errorf("%s as %s reads back as\n%.900s", name, kind, fmt.Sprintf("%+v", *got))
			}
		}
	}
}

func TestPythonLoadsWhatIsWritten(t *testing.T) {
	mat, npz := writtenAs(t, MAT, awkwardRecording()), writtenAs(t, NPZ, awkwardRecording())
	got := readertest.Python(t, "testdata/load.py", mat, npz)
	const values = `ECG II|µV|250.0|1.5|[0.1, nan, -3.0]
Ω|61.038
[0.5, 2.0, 4.0, 5.0]|[0.0, 3.0, 0.0, 0.0]|52.0|110.0
compression|Ω 'quoted'|💓||Zoë
2024-03-01T12:00:00.25Z|simulated
`
	want := "ECG_II ECG_II_2 ECG_II_fs events_2 channel_end channel_2_debit_CO2 time channel\n" + values +
		"ECG_II ECG_II_2 ECG_II_fs_2 events_2 channel_end channel_2_debit_CO2 time channel\n" + values
	if got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
	// The script has added a signal to each file, as a user might.
	for _, path := range []string{mat, npz} {
		r := mustOpen(t, path)
		added := r.Channels[len(r.Channels)-1]
		if len(r.Channels) != 9 || added.Name != "added" || added.RateHz != 20 || len(r.Events) != 4 || r.Origin != signal.Simulated {
			t.Errorf("%s, saved again: %+v", path, r)
		}
	}
}

func TestOctaveLoadsWhatIsWritten(t *testing.T) {
	if _, err := exec.LookPath("octave-cli"); err != nil {
		shared.Lacking(t, "octave")
	}
	r := awkwardRecording()
	path := writtenAs(t, MAT, r)
	const script = `load out.mat
		printf('%s|%s|%g|%g|%s\n', ECG_II.name, ECG_II.unit, ECG_II.fs, ECG_II.start_s, mat2str(ECG_II.samples))
		printf('%s|%s|%s\n', mat2str(events.time_s), strjoin(events.label', '|'), events.rater{2})
		printf('%s|%s|%d\n', roscope.data, channel_2_debit_CO2.name, numel(roscope.channels))`
	command := exec.Command("octave-cli", "--no-gui", "--norc", "--no-history", "--eval", script)
	command.Dir, command.Env = filepath.Dir(path), append(os.Environ(), "LC_ALL=C.UTF-8")
	got, err := command.CombinedOutput()
	const want = "ECG II|µV|250|1.5|[0.1;NaN;-3]\n[0.5;2;4;5]|compression|Ω 'quoted'|💓||Zoë\nsimulated|2 débit CO₂|8\n"
	if err != nil || !strings.HasPrefix(string(got), want) {
		t.Errorf("%v: got\n%s\nwant\n%s", err, got, want)
	}
}
