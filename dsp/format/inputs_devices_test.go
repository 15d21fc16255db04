package format

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/roscope/roscope/dsp/signal"
)

// The right values are those of the README beside the files.
func TestInputsOfDevices(t *testing.T) {
	const trends = "Trend EtCO2 [mmHg] 0.033333 Hz from 30: 4-0; Trend HR [/min] 0.033333 Hz from 30: 4-0"
	const packed = "Mon/ART [mmHg] 100 Hz from 0: 3000-1000; Mon/PLETH [] 100 Hz from 0: 3000-1000"
	shock := func(sec, energyJ float64) []signal.Event {
		return []signal.Event{{TimeSec: sec, Label: signal.LabelShock, EnergyJ: energyJ}}
	}
	for _, c := range []struct {
		name, want string
		// mean and greatest are of the first channel, and not checked if 0.
		mean, greatest float64
		shocks         []signal.Event
	}{
		{name: "zoll_1mV.json", want: "Pads ECG [mV] 250 Hz from 3: 15000-0", greatest: 1, shocks: shock(50, 150)},
		{name: "zoll_msec_restart.json", want: "Pads ECG [mV] 250 Hz from 3: 15000-0", greatest: 1, shocks: shock(50, 150)},
		{name: "vital_packed.vital", want: packed, mean: 80},
		{name: "vital_raw_packets.vital", want: "Mon/ART [mmHg] 100 Hz from 0: 360000-0"},
		{name: "vitals_CprEventLog.xml", want: trends, mean: 30, greatest: 42, shocks: shock(70, 200)},
		{name: "merged_CprEventLog.xml", want: trends, mean: 30, greatest: 42, shocks: shock(70, 200)},
	} {
		r := openInput(t, c.name, 0)
		if got := outline(r); got != c.want {
			t.Errorf("%s: %s, want %s", c.name, got, c.want)
			continue
		}
		stats := r.Channels[0].Stats()
		if c.mean != 0 && math.Abs(stats.Mean-c.mean) > 0.1 || c.greatest != 0 && math.Abs(stats.Max-c.greatest) > 0.01 {
			t.Errorf("%s: %+v", c.name, stats)
		}
		if got := eventsLabelled(r, signal.LabelShock); !slices.Equal(got, c.shocks) {
			t.Errorf("%s: shocks %+v", c.name, got)
		}
		if (len(r.Warnings) > 0) != strings.Contains(c.name, "restart") {
			t.Errorf("%s: warnings %q", c.name, r.Warnings)
		}
	}
	want := []signal.Event{{TimeSec: 5, Label: "200"}, {TimeSec: 5, Label: signal.LabelShock}}
	if got := openInput(t, "edf_number_text.edf", 0).Events; !slices.Equal(got, want) {
		t.Errorf("edf_number_text.edf: %+v", got)
	}
}

func TestAShockKeepsItsEnergyInEveryWrittenFormat(t *testing.T) {
	r := openInput(t, "zoll_1mV.json", 0)
	for _, kind := range []Kind{EDF, CSV, MAT, NPZ} {
		var written strings.Builder
		if _, err := Write(&written, kind, r); err != nil {
			t.Fatal(err)
		}
		path := filepath.Join(t.TempDir(), "written")
		if err := os.WriteFile(path, []byte(written.String()), 0o600); err != nil {
			t.Fatal(err)
		}
		if back, err := Open(t.Context(), path, Options{}); err != nil || !slices.Equal(back.Events, r.Events) {
			t.Errorf("kind %v: %v, %+v", kind, err, back)
		}
	}
	const list = "time_s,duration_s,label,rater,depth_mm,rate_per_min,energy_j\n50,0,shock,,,,150\n"
	var written strings.Builder
	if err := WriteEvents(&written, r.Events); err != nil || written.String() != list {
		t.Errorf("wrote %q, %v", written.String(), err)
	}
	for _, content := range []string{list, "time_s,label,energy_j\n50,shock,150\n", "time_s,energy_j\n50,150\n"} {
		if got, _, err := ReadEvents(t.Context(), tableFile(t, content)); err != nil || !slices.Equal(got, r.Events) {
			t.Errorf("%q: %+v, %v", content, got, err)
		}
	}
}
