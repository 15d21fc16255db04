package format

import (
	"fmt"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/testdata/shared"
)

// outline has a line for each channel: its name, unit, rate, start, number of
// samples, and how many of these are missing.
func outline(r *signal.Recording) string {
	var lines []string
	for _, c := range r.Channels {
		lines = append(lines, fmt.Sprintf("%s [%s] %.5g Hz from %.6g: %d-%d", c.Name, c.Unit, c.RateHz, c.StartSec,
			len(c.Samples), c.Stats().Missing))
	}
	return strings.Join(lines, "; ")
}

// each repeats the end of a line of an outline for several names.
func each(rest string, names ...string) string {
	return strings.Join(names, " "+rest+"; ") + " " + rest
}

func openInput(t *testing.T, name string, rateHz float64) *signal.Recording {
	t.Helper()
	r, err := Open(t.Context(), shared.Path(t, "inputs/"+name), Options{RateHz: rateHz})
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// The right values are those of the README beside the files.
func TestInputsHaveTheRightTimeAxis(t *testing.T) {
	const tenSec, minute = "250 Hz from 0: 2500-0", "[] 50 Hz from 0: 3000-0"
	for _, c := range []struct {
		name          string
		rateHz        float64
		want, warning string
	}{
		{"monitor_bursts_125hz.csv", 0, "Pleth [] 125 Hz from 0: 7680-0", "evenly spaced"},
		{"stated_250hz_bursts.txt", 0, "Column 2 [] 250 Hz from 0: 7500-0", "evenly spaced"},
		{"opensignals_counter.txt", 0, each("[] 1000 Hz from 0: 10000-0", "I1", "I2", "O1", "O2", "ECG"), "wraps"},
		{"serial_log_counter.txt", 50, each(minute, "IR_RAW", "IR_AC"), "wraps"},
		{"micros_wrap.csv", 0, each("[] 50 Hz from 4264.97: 3000-0", "red", "ir"), "rolls over"},
		{"tick_counter.txt", 100, "Column 2 [] 100 Hz from 0: 3000-0", "one sample each"},
		{"tick_counter.txt", 0, "Column 2 [] 4659.8 Hz from 1.4: 3000-0", "states no unit"},
		{"biopac_millisec.txt", 0, "Pulse - PPG100C [Volts] 200 Hz from 0: 6000-0; ECG - ECG100C [mV] 200 Hz from 0: 6000-0", ""},
		{"polar_clock.txt", 0, each("[] 55 Hz from 0: 1650-0", "channel 0", "channel 1", "channel 2", "ambient"),
			"only repeats the time"},
		{"tdms_dt_one.tdms", 250, "ABP [] " + tenSec, ""},
		{"tdms_dt_one.tdms", 0, "ABP [] 1 Hz from 0: 2500-0", "knows none"},
		{"lvm_dt_one.lvm", 250, "ABP [] " + tenSec, ""},
		{"lvm_dt_one.lvm", 0, "ABP [] 1 Hz from 0: 2500-0", "knows none"},
		{"lvm_3000hz.lvm", 3000, "ABP [] 3000 Hz from 0: 12000-0", ""},
		{"lvm_3000hz.lvm", 2990, "ABP [] 3003 Hz from 0: 12000-0", "own rate"},
		{"lvm_two_rates_No.lvm", 0, "ECG [] 1000 Hz from 0: 5000-0; ABP [] 100 Hz from 0: 500-0", ""},
		{"lvm_channel_clock.lvm", 0, "ECG [] " + tenSec + "; ABP [] 250 Hz from 2.5: 2500-0", ""},
		{"lvm_absolute_x.lvm", 0, "ABP [] " + tenSec, ""},
		{"mat_time_ms_unnamed.mat", 0, "abp [] " + tenSec, "taken to be in ms"},
		{"tdms_time_msec.tdms", 0, "ABP [] " + tenSec, ""},
		{"xlsx_ss.xlsx", 0, "ABP [] " + tenSec, ""},
		{"mat_two_rates.mat", 0, "ecg [] " + tenSec + "; co2 [] 40 Hz from 0: 400-0", ""},
		{"timer.mat", 0, "hr [] 100 Hz from 0: 3000-0", "taken to be in ms"},
		{"labchart_minutes.txt", 0, "ECG [mV] 250 Hz from 432: 2500-0; ABP [mmHg] 250 Hz from 432: 2500-0", ""},
		{"e4_BVP.csv", 0, "BVP [] 64 Hz from 0: 3840-0", ""},
		{"zero_dropouts.csv", 0, "PPG [] 100 Hz from 0: 6000-12", "12 samples of exactly 0"},
		{"comma_in_name.csv", 0, each("[] 100 Hz from 0: 3000-0", "PPG[0,1]", "ECG"), ""},
		{"tdms_groups.tdms", 0, each("[mmHg] "+tenSec, "Baseline/ABP", "CPR/ABP"), ""},
		{"arduino_labels.txt", 50, each(minute, "Red", "IR"), ""},
		{"arduino_equals.txt", 50, each("[] 50 Hz from 2.15: 3000-0", "IR", "RED"), "row 1: left out"},
		{"arduino_monitor_stamps.txt", 0, each(minute, "Column 1", "Column 2"), "evenly"},
		{"labchart_simple.mat", 0, "ECG [V] " + tenSec + "; ABP [mmHg] " + tenSec, ""},
		{"tdms_two_scalers.tdms", 0, "ABP [mmHg] " + tenSec + "; Temperature [] " + tenSec, "scale is not applied"},
	} {
		t.Run(fmt.Sprint(c.name, " at ", c.rateHz), func(t *testing.T) {
			r := openInput(t, c.name, c.rateHz)
			warnings := strings.Join(r.Warnings, "\n")
			if got := outline(r); got != c.want || !strings.Contains(warnings, c.warning) || c.warning == "" && warnings != "" {
				t.Errorf("got %s\nwant %s\nwarnings %q, want %q", got, c.want, r.Warnings, c.warning)
			}
		})
	}
}

// The samples are compared with one column of the file, split at its separators.
func TestInputsKeepTheOrderOfTheirRows(t *testing.T) {
	for name, c := range map[string]struct{ skipLines, column, channel int }{
		"opensignals_counter.txt":    {3, 5, 4},
		"serial_log_counter.txt":     {1, 3, 0},
		"micros_wrap.csv":            {1, 2, 1},
		"stated_250hz_bursts.txt":    {2, 1, 0},
		"arduino_monitor_stamps.txt": {0, 2, 0},
		"biopac_millisec.txt":        {9, 1, 0},
		"e4_BVP.csv":                 {2, 0, 0},
	} {
		text, err := os.ReadFile(shared.Path(t, "inputs/"+name))
		if err != nil {
			t.Fatal(err)
		}
		var want []float64
		for _, line := range slices.Collect(strings.Lines(string(text)))[c.skipLines:] {
			value, err := strconv.ParseFloat(strings.Fields(strings.ReplaceAll(line, ",", " "))[c.column], 64)
			if err != nil {
				t.Fatal(err)
			}
			want = append(want, value)
		}
		if got := openInput(t, name, 50).Channels[c.channel]; !slices.Equal(got.Samples, want) {
			t.Errorf("%s: the samples of %s are not those of the file", name, got.Name)
		}
	}
}

func TestInputsHaveTheRightClock(t *testing.T) {
	for name, want := range map[string]string{
		"polar_clock.txt": "2024-03-14 12:00:00", "e4_BVP.csv": "2024-03-14 12:00:00", "lvm_absolute_x.lvm": "2024-03-01 10:00:00",
	} {
		if got := openInput(t, name, 0).Start.Format("2006-01-02 15:04:05.999"); got != want {
			t.Errorf("%s starts at %s", name, got)
		}
	}
}

func TestInputsHaveTheRightValues(t *testing.T) {
	for _, c := range []struct {
		name    string
		channel int
		mean    float64
	}{
		{"tdms_scale_group.tdms", 0, 80}, {"tdms_scale_no_count.tdms", 0, 80}, {"tdms_scale_advanced.tdms", 0, 80},
		{"arduino_monitor_stamps.txt", 0, 90_000}, {"arduino_monitor_stamps.txt", 1, 120_000},
	} {
		if got := openInput(t, c.name, 0).Channels[c.channel].Stats().Mean; !(math.Abs(got/c.mean-1) < 1e-3) {
			t.Errorf("%s: the mean is %v", c.name, got)
		}
	}
	if c := openInput(t, "xlsx_comma_text.xlsx", 0).Channels; c[0].Samples[99] != 1.299 || c[1].Samples[0] != 0.5 {
		t.Errorf("the cells 1.299 and 0,5 give %v and %v", c[0].Samples[99], c[1].Samples[0])
	}
	comments := []signal.Event{{TimeSec: 2, Label: "VF"}, {TimeSec: 6, Label: "shock"}}
	if got := openInput(t, "labchart_simple.mat", 0).Events; !slices.Equal(got, comments) {
		t.Errorf("LabChart's comments are %v", got)
	}
}

func TestInputListOfCompressions(t *testing.T) {
	r := openInput(t, "compression_list.csv", 0)
	compressions := eventsLabelled(r, signal.LabelCompression)
	if len(r.Channels) > 0 || len(compressions) != 150 || compressions[5].TimeSec != 8.027 {
		t.Fatalf("%d channels, and the events %.300s", len(r.Channels), fmt.Sprint(r.Events))
	}
	depthMM := 0.0 // the mean of the file's column is 1.98573 inches
	for _, e := range compressions {
		if depthMM += e.DepthMM / 150; e.RatePerMin != 110 {
			t.Fatalf("%+v", e)
		}
	}
	if perMin := 60 * 20 / (compressions[20].TimeSec - compressions[0].TimeSec); math.Abs(depthMM-50.4375) > 1e-3 ||
		math.Abs(perMin-110) > 0.1 {
		t.Errorf("%v mm at %v /min", depthMM, perMin)
	}
}
