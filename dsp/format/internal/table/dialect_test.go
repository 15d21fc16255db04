package table

import (
	"fmt"
	"strings"
	"testing"

	"github.com/roscope/roscope/dsp/format/internal/source"
	"github.com/roscope/roscope/dsp/signal"
)

// lines returns n lines, each made from its number.
func lines(n int, line func(i int) string) string {
	var text strings.Builder
	for i := range n {
		text.WriteString(line(i) + "\n")
	}
	return text.String()
}

// red and infrared are two whole-numbered signals that neither rise nor repeat soon.
func red(i int) int      { return 9000 + i*37%101 }
func infrared(i int) int { return 12000 + i*53%103 }

// summary gives each channel's name, unit, rate, start, length and first two
// samples, then the number of events and the first, then the clock.
func summary(r *signal.Recording) string {
	var parts []string
	for _, c := range r.Channels {
		parts = append(parts, fmt.Sprintf("%s [%s] %.5g Hz %.6g s %d-%d %v",
			c.Name, c.Unit, c.RateHz, c.StartSec, len(c.Samples), c.Stats().Missing, c.Samples[:min(2, len(c.Samples))]))
	}
	if len(r.Events) > 0 {
		parts = append(parts, fmt.Sprintf("%d events %.5v", len(r.Events),
			[]float64{r.Events[0].TimeSec, r.Events[0].DepthMM, r.Events[0].RatePerMin}),
			r.Events[0].Label)
	}
	if !r.Start.IsZero() {
		parts = append(parts, r.Start.Format("2006-01-02 15:04:05.999"))
	}
	return strings.Join(parts, "; ")
}

// A reading is a text, the rate that the user gives, and the summary or a part of the error.
type reading struct {
	text   string
	rateHz float64
	want   string
}

// checkReadings takes each key as the file's name. The guesses of the preview,
// given as options, must read the file in the same way.
func checkReadings(t *testing.T, readings map[string]reading) {
	t.Helper()
	for name, c := range readings {
		t.Run(name, func(t *testing.T) {
			file := &source.File{Name: name, Data: []byte(c.text), RateHz: c.rateHz}
			r, err := Read(t.Context(), file, Options{})
			if cause, isError := strings.CutPrefix(c.want, "!"); isError {
				if err == nil || !strings.Contains(err.Error(), cause) {
					t.Errorf("the error is %v, want %s", err, cause)
				}
				return
			}
			if err != nil {
				t.Fatal(err)
			}
			if got := summary(r); got != c.want {
				t.Fatalf("got %s\nwant %s\n%q", got, c.want, r.Warnings)
			}
			_, options, _ := Preview(t.Context(), file, Options{})
			if r, err = Read(t.Context(), file, options); err != nil || summary(r) != c.want {
				t.Errorf("with %+v: %.300s, %v", options, fmt.Sprint(r), err)
			}
		})
	}
}

// pair is the summary of red and infrared under two names, with 300 samples.
func pair(redName, infraredName, rateAndStart string) string {
	return fmt.Sprintf("%s %s 300-0 [9000 9037]; %s %[2]s 300-0 [12000 12053]", redName, rateAndStart, infraredName)
}

// rows prints the row's number, red and infrared, which a format picks by index.
func rows(format string) string {
	return lines(300, func(i int) string { return fmt.Sprintf(format, i, red(i), infrared(i)) })
}

// stamped prints a stamp, and then red and infrared.
func stamped(format string, stamp func(i int) string) string {
	return lines(300, func(i int) string { return stamp(i) + fmt.Sprintf(format, red(i), infrared(i)) })
}

func TestBIOPACText(t *testing.T) {
	const head = "pig.acq\n0.5 msec/sample\n2 channels\nPulse, left\nVolts\nTimer\nmV\n"
	both := pair("Pulse, left [Volts]", "Timer [mV]", "2000 Hz 0 s")
	minutes := func(zero float64) func(int) string { return scaled("%.6g", zero, 0.0005/60) }
	checkReadings(t, map[string]reading{
		"minutes": {head + "min\tCH1\tCH2\t\n\t300\t300\t\n" + stamped("\t%d\t%d\t", minutes(0)), 0, both},
		"late, so rounded": {head + "min\tCH1\tCH2\t\n" + stamped("\t%d\t%d\t", minutes(20)), 0,
			pair("Pulse, left [Volts]", "Timer [mV]", "2000 Hz 1200 s")},
		"no times": {head + "CH1\tCH40\t\n300\t300\t\n" + rows("%[2]d\t%[3]d\t"), 0, both},
		"no times or counts": {head + "CH1,CH40,\n" + lines(9000, func(int) string { return "1,2," }), 0,
			strings.NewReplacer("300", "9000", "9000 9037", "1 1", "12000 12053", "2 2").Replace(both)},
		"Student Lab": {strings.Replace(head, "\n", "\nRecording on: 2025-02-21 11:05:38.634\n", 1) +
			"sec,CH1,CH2,\n,300 samples,300 samples,\n" +
			stamped(",%d,%d,", scaled("%.4f", 0, 0.0005)), 0, both + "; 2025-02-21 11:05:38.634"},
		"decimal commas": {strings.ReplaceAll(head+"sec\tCH1\tCH2\r\n"+stamped("\t%d\t%d\r", scaled("%.4f", 0, 0.0005)), "0.",
			"0,"), 0, both},
		"cut off":       {head[:50], 0, "!line 5: the BIOPAC export ends within the names"},
		"wild count":    {strings.Replace(head, "2 ch", "99999999 ch", 1), 0, "!line 3: a BIOPAC export must have"},
		"too few names": {strings.Replace(head, "2 ch", "1 ch", 1) + "CH1\n1\n", 0, `!line 6: "Timer" stands where`},
	})
}

func TestOpenSignals(t *testing.T) {
	file := func(devices string) string {
		return "# OpenSignals Text File Format. Version 1\n# {" + devices + "}\n# EndOfHeader\n"
	}
	device := func(position int, sensors, columns string) string {
		return fmt.Sprintf(`"%d": {"position": %[1]d, "sampling rate": 100, "date": "2020-2-4", "time": "9:3:59.5", `+
			`"sensor": [%s], "label": [%s], "column": ["nSeq", %[3]s]}`, position, sensors, columns)
	}
	counter := func(i int) string { return fmt.Sprint((i + 5) % 16) }
	const clock = "; 2020-02-04 09:03:59.5"
	lossy := lines(302, func(i int) string {
		return map[bool]string{false: counter(i) + "\t7\t8"}[i == 42 || i == 43]
	})
	checkReadings(t, map[string]reading{
		"two of a sensor": {file(device(0, `"XYZ", "XYZ"`, `"CH1", "CH2"`)) + stamped("\t%d\t%d\t", counter), 0,
			pair("ACC CH1 []", "ACC CH2 []", "100 Hz 0 s") + clock},
		"two devices": {file(device(1, `"RAW"`, `"A1"`)+", "+device(0, `"ECGBIT"`, `"A1"`)) + rows("%[1]d\t%[2]d\t%[1]d\t%[3]d"), 0,
			pair("ECG (device 1) []", "A1 (device 2) []", "100 Hz 0 s") + clock},
		"lost at a wrap": {file(device(0, `"ECG", "BVP"`, `"A1", "A2"`)) + lossy, 0,
			"ECG [] 100 Hz 0 s 302-2 [7 7]; BVP [] 100 Hz 0 s 302-2 [8 8]" + clock},
		"damaged": {file(`"a": {"column": 7}`) + "1\t2\n", 0, "!line 2: the OpenSignals header is damaged"},
		"no rate": {file(`"a": {"column": ["x"]}`) + "1\t2\n", 0, "!has 1 columns at 0 Hz"},
	})
}

func TestEmpatica(t *testing.T) {
	const start, clock = "1710417600.000000", "; 2024-03-14 12:00:00"
	checkReadings(t, map[string]reading{
		"ACC.csv": {start + ", " + start + ", " + start + "\n32.0, 32.0, 32.0\n-16,0,64\n32,1,60\n", 0,
			"ACC X [g] 32 Hz 0 s 2-0 [-0.25 0.5]; ACC Y [g] 32 Hz 0 s 2-0 [0 0.015625]; ACC Z [g] 32 Hz 0 s 2-0 [1 0.9375]" + clock},
		"s2_TEMP.csv": {"2024-03-14 12:00:00\n4.0\n31.5\n31.6\n", 0, "TEMP [°C] 4 Hz 0 s 2-0 [31.5 31.6]" + clock},
		"renamed.csv": {start + "\n64\n1\n2\n", 0, "BVP [] 64 Hz 0 s 2-0 [1 2]" + clock},
		"either.csv":  {start + "\n4\n1\n2\n", 0, "Column 1 [] 4 Hz 0 s 2-0 [1 2]" + clock},
		"EDA.csv":     {"\n" + start + ";\n \n4;\n0,5;\n2;\n", 0, "EDA [µS] 4 Hz 0 s 2-0 [0.5 2]" + clock},
		"IBI.csv":     {start + ", IBI\n14.5,0.75\n15.25,0.75\n", 0, "2 events [14.5 0 0]; beat (IBI 0.75 s)" + clock},
		"tags.csv":    {start + "\n1710417700.25\n", 0, "2 events [0 0 0]; tag" + clock},
	})
}

func TestSerialLogs(t *testing.T) {
	both := pair("Red []", "IR []", "50 Hz 0 s")
	noon := func(format string) func(int) string { return scaled(format, 0, 0.02) }
	checkReadings(t, map[string]reading{
		"spaces":      {rows("Red: %[2]d IR: %[3]d"), 50, both},
		"tabs":        {rows("Red = %[2]d\tIR = %[3]d\r"), 50, both},
		"brackets":    {rows(" Red[%[2]d] IR[%[3]d]"), 50, both},
		"bare words":  {rows("Red %[2]d IR %[3]d"), 50, both},
		"a line each": {rows(">Red:%[2]d\n>IR:%[3]d\n"), 50, both},
		"no rate":     {rows("Red:%[2]d,IR:%[3]d"), 0, "!states no sampling rate"},
		"boot and cuts": {"R:12001\nets Jun  8 2016 00:22:57\nload:0x3fff0018,len:4\nSample rate: 50 Hz\n" +
			rows("Red:%[2]d,IR:%[3]d") + "Red:9000,IR:12", 0, both},
		"units": {rows("Sensor 1: %[2]d mV, Sensor 2: %[3]d m/s^2"), 50,
			pair("Sensor 1 [mV]", "Sensor 2 [m/s^2]", "50 Hz 0 s")},
		"one label":     {rows("PPG: %[2]d, %[3]d"), 50, pair("PPG 1 []", "PPG 2 []", "50 Hz 0 s")},
		"a tight list":  {rows("PPG:%[2]d,%[3]d"), 50, pair("PPG 1 []", "PPG 2 []", "50 Hz 0 s")},
		"a padded list": {rows("PPG:%06[2]d,%06[3]d"), 50, pair("PPG 1 []", "PPG 2 []", "50 Hz 0 s")},
		"decimal commas": {lines(20, func(i int) string { return fmt.Sprintf("Red=5,%02d,IR=7,5", 5*i%7) }), 50,
			"Red [] 50 Hz 0 s 20-0 [5 5.05]; IR [] 50 Hz 0 s 20-0 [7.5 7.5]"},
		"thousands marks": {lines(20, func(i int) string { return fmt.Sprintf("IR: 1,200,%03d Red: 9,500", 10*i) }), 50,
			"IR [] 50 Hz 0 s 20-0 [1.2e+06 1.20001e+06]; Red [] 50 Hz 0 s 20-0 [9500 9500]"},
		"its own millis": {stamped(" Red=%d IR=%d", scaled("millis=%.0f", 0, 20)), 0, both},
		"ESP-IDF":        {stamped("Red=%d, IR=%d\x1b[0m", scaled("\x1b[0;32mI (%.0f) max30102: ", 0, 20)), 0, both},
		"names and stamps": {"12:00:00.000 -> Red,IR\n" + stamped("%d,%d", noon("12:00:%06.3f -> ")), 0,
			both + "; 1970-01-01 12:00:00"},
		"a terminal": {stamped("%d,%d", noon("[2024-03-14 12:00:%06.3f] ")), 0,
			pair("Column 1 []", "Column 2 []", "50 Hz 0 s") + "; 2024-03-14 12:00:00"},
		"a remark": {strings.Replace(rows("Red=%[2]d, IR=%[3]d"), "12053\n", "12053 No finger?\n", 1), 50,
			both + "; 1 events [0.02 0 0]; No finger?"},
		"axes on two lines": {lines(20, func(int) string { return "Acceleration X: 1, Y: 2 m/s^2\nRotation X: 3, Y: nan rad/s\n" }), 50,
			"Acceleration X [] 50 Hz 0 s 20-0 [1 1]; Acceleration Y [m/s^2] 50 Hz 0 s 20-0 [2 2]; " +
				"Rotation X [] 50 Hz 0 s 20-0 [3 3]; Rotation Y [rad/s] 50 Hz 0 s 20-20 [NaN NaN]"},
		"labels in a table": {"time_s,label\n" + lines(40, func(i int) string { return fmt.Sprint(i*i, ",shock: 200") }), 0,
			"40 events [0 0 0]; shock: 200"},
	})
}
