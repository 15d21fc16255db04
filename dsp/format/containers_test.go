package format

import (
	"errors"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/testdata/shared"
)

func TestExpectedHDF5(t *testing.T) {
	checkExpectedWith(t, "mat73/testhdf5_7.4_GLNX86.mat", Options{RateHz: 1})
	r := checkExpected(t, "hdf5/ecg_20_sec_100_Hz.h5", because("the sensor joins the name, and gives the channel its role",
		func(want *expectedFile, _ *signal.Recording) { want.Channels[0].Name += " (ECG)" }))
	if start := r.Start.Format("2006-01-02 15:04:05.000"); start != "2018-09-28 14:36:39.886" {
		t.Errorf("it starts at %s", start)
	}
}

// The five files hold one signal, so each is a check on the others.
func TestOnePPGInEachContainer(t *testing.T) {
	npy := shared.Path(t, "inputs/ppg.npy")
	if _, err := Open(t.Context(), npy, Options{}); !errors.Is(err, ErrNeedRate) {
		t.Errorf("without a rate: %v", err)
	}
	want, err := Open(t.Context(), npy, Options{RateHz: 100})
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"ppg.wav", "ppg.npz", "ppg.h5", "ppg_v73.mat"} {
		r := mustOpen(t, shared.Path(t, "inputs/"+name))
		c := r.Channels[0]
		if len(r.Channels) != 1 || c.Name != "ppg" || c.RateHz != 100 || len(c.Samples) != 3000 || len(r.Warnings) > 0 {
			t.Fatalf("%s: %d samples of %s at %v Hz, with the warnings %q", name, len(c.Samples), c.Name, c.RateHz, r.Warnings)
		}
		if likeness := stat.Correlation(c.Samples, want.Channels[0].Samples, nil); !(likeness > 0.999999) {
			t.Errorf("%s: its correlation with ppg.npy is %v", name, likeness)
		}
	}
}

func TestCapnoBase(t *testing.T) {
	// The counts are those of labels/co2/startinsp/x, as h5py reads them.
	for id, breaths := range map[string]int{"0009": 152, "0023": 174, "0103": 144, "0121": 72, "0148": 80, "0311": 95} {
		r := mustOpen(t, shared.Path(t, "capnobase/"+id+"_8min.mat"))
		var names []string
		for _, c := range r.Channels {
			if names = append(names, c.Name); c.RateHz != 300 || len(c.Samples) != 144001 {
				t.Errorf("%s: %s has %d samples at %v Hz", id, c.Name, len(c.Samples), c.RateHz)
			}
		}
		if !slices.Equal(names, []string{"co2", "ecg", "pleth"}) {
			t.Fatalf("%s: the channels are %q", id, names)
		}
		// meanAt averages a channel at so many samples after the events with a label.
		meanAt := func(c signal.Channel, label string, samples float64) (mean float64, count int) {
			var values []float64
			for _, e := range r.Events {
				if e.Label == label {
					count++
					values = append(values, c.At(e.TimeSec+samples/c.RateHz))
				}
			}
			return stat.Mean(slices.DeleteFunc(values, math.IsNaN), nil), count
		}
		before, count := meanAt(r.Channels[0], "breath", -60)
		if after, _ := meanAt(r.Channels[0], "breath", 120); count != breaths || !(after < before/2) {
			t.Errorf("%s: %d breaths, at which CO2 goes from %.3g to %.3g", id, count, before, after)
		}
		// One sample earlier or later must be lower, which shows that the marks count from 1.
		peak, _ := meanAt(r.Channels[1], "beat (ecg)", 0)
		early, _ := meanAt(r.Channels[1], "beat (ecg)", -1)
		late, _ := meanAt(r.Channels[1], "beat (ecg)", 1)
		pulse, _ := meanAt(r.Channels[2], "beat (pleth)", 0)
		if foot, _ := meanAt(r.Channels[2], "beat (pleth)", -30); !(peak > max(early, late) && pulse > foot) {
			t.Errorf("%s: at its beats the ECG is %.3g, %.3g, %.3g, and the pulse goes from %.3g to %.3g",
				id, early, peak, late, foot, pulse)
		}
	}
}

func TestUnreadFormatsSayHowToExport(t *testing.T) {
	if _, err := Open(t.Context(), shared.Path(t, "inputs/ppg.xdf"), Options{}); err == nil || !strings.Contains(err.Error(), "pyxdf") {
		t.Error(err)
	}
	for name, c := range map[string]struct{ content, want string }{
		"pig.ADICHT": {"\x01\x00\x02", "LabChart document, which roscope does not read; in LabChart"},
		"unnamed":    {"\x06\x00(C) CED 87", "Spike2 file, which roscope does not read; in Spike2"},
		"pig.smrx":   {"S64\x00", "Export As"},
		"text.smr":   {"x\n1\n2\n3\n", "states no sampling rate"},
	} {
		path := filepath.Join(t.TempDir(), name)
		if err := os.WriteFile(path, []byte(c.content), 0o600); err != nil {
			t.Fatal(err)
		}
		if _, err := Open(t.Context(), path, Options{}); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: %v", name, err)
		}
	}
}
