package heading

import "testing"

func TestStatedRate(t *testing.T) {
	for line, want := range map[string]float64{
		"%Sample Rate = 250.0 Hz": 250, "# Sampling Rate (Hz):= 1000.00": 1000, "Sample Rate 512,5 hertz": 512.5, "fs=2 kHz": 2000,
		"sampling_rate_hz: 128": 128, "0.5 msec/sample": 2000, "Sampling period: 8 ms": 125, "256 Hz": 256,
		"Epoch Period (hh:mm:ss) 00:00:00": 0, "Epoch length: 2 s": 0.5, "500 samples per second": 500,
		"date format M/d/yyyy at 30 Hz Filter Normal": 30,
		"Low-pass filter 40 Hz":                       0, "Heart rate: 72": 0, "Baud rate 115200": 0, "Sample rate: 0": 0,
		"Rate 72 bpm": 0, "Sample time 12:00:00": 0,
	} {
		if got := StatedRate(line); got != want {
			t.Errorf("%q gives %v Hz, want %v", line, got, want)
		}
	}
}

func TestTimeHeadings(t *testing.T) {
	for text, want := range map[string]string{"milliSec": "ms", "time_usec": "us", "Time (msec)": "ms", "Second": "s", "timer": ""} {
		if h := Read(text, ""); h.Time != Surely || h.StatedTimeUnit() != want {
			t.Errorf("%q gives %+v in %q", text, h, h.StatedTimeUnit())
		}
	}
}
