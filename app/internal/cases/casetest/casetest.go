// Package casetest makes small cases and results for the tests of the packages that work on cases.
package casetest

import (
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/signal"
)

// Must returns value, and panics on an error. It is for steps that fail only if the test is
// wrong.
func Must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// Near reports whether two numbers are within tolerance, or both NaN.
func Near(a, b, tolerance float64) bool {
	return math.Abs(a-b) <= tolerance || math.IsNaN(a) && math.IsNaN(b)
}

// Marks reads a list such as "cpr-start 10, rosc 95 A, exclude 20+5". Each mark is a label, a
// time with an optional duration, and an optional rater.
func Marks(text string) []signal.Event {
	var all []signal.Event
	for mark := range strings.SplitSeq(text, ",") {
		words := strings.Fields(mark)
		if len(words) < 2 {
			continue
		}
		at, duration, _ := strings.Cut(words[1], "+")
		all = append(all, signal.Event{
			Label:       words[0],
			TimeSec:     Must(strconv.ParseFloat(at, 64)),
			DurationSec: Must(strconv.ParseFloat("0"+duration, 64)),
			Rater:       strings.Join(words[2:], " "),
		})
	}
	return all
}

// Sine returns a sine of amplitude 1, sampled at 25 Hz.
func Sine(name, unit string, perMin, lengthSec float64) signal.Channel {
	c := signal.Channel{Name: name, Unit: unit, RateHz: 25, Samples: make([]float64, int(25*lengthSec))}
	for i := range c.Samples {
		c.Samples[i] = math.Sin(2 * math.Pi * perMin / 60 * c.Time(i))
	}
	return c
}

// MadeSource returns a source with some channels, and with marks in the form that Marks reads.
func MadeSource(marks string, channels ...signal.Channel) cases.Source {
	return cases.Source{Path: "made.edf", Recording: &signal.Recording{Channels: channels, Events: Marks(marks)}}
}

// ShortProtocol is three minutes of the simulated protocol.
var ShortProtocol = param.Values{"baseline_s": 5, "hands_off_s": 10, "cpr_s": 70, "cycle_s": 90, "post_rosc_s": 5}

// Simulated returns the case of the simulator of that name.
func Simulated(tb testing.TB, preset string, values param.Values) *cases.Case {
	tb.Helper()
	return cases.New(Must(cases.Simulate(tb.Context(), Must(catalog.FindSimulator(preset)), values)))
}

// Check ends the test if there is an error.
func Check(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

// WantError fails the test unless there is an error whose message contains want.
func WantError(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("the error is %v, and should say %q", err, want)
	}
}

// WriteFile writes a file into folder and returns its path.
func WriteFile(t *testing.T, folder, name, content string) (path string) {
	t.Helper()
	path = filepath.Join(folder, name)
	Check(t, os.WriteFile(path, []byte(content), 0o666))
	return path
}

// Roles returns the roles of each channel.
func Roles(c *cases.Case) (all [][]method.Role) {
	for _, ch := range c.Channels {
		all = append(all, ch.Roles)
	}
	return all
}

// ThreeSources returns a case with the channels PPG, TTI; Pleth, ABP; ECG, ECG, and a few
// events.
func ThreeSources() *cases.Case {
	c := cases.New(MadeSource("cpr-start 1", Sine("PPG", "V", 60, 20), Sine("TTI", "Ohm", 100, 20)))
	c.Add(MadeSource("shock 2+4, compression 3", Sine("Pleth", "", 60, 20), Sine("ABP", "mmHg", 60, 20)))
	c.Add(MadeSource("rosc 4", Sine("ECG", "mV", 60, 20), Sine("ECG", "uV", 60, 20)))
	return c
}

// Detected returns a result with a state for each second from 0 on; "-" is none.
// The pulse rate of state 2 is 120 /min, and that of state 3 is 140.
func Detected(states string) *method.Result {
	d := &method.Detection{State: signal.Channel{RateHz: 1}, RatePerMin: signal.Channel{RateHz: 1}, WindowSec: 5}
	none := func() signal.Channel { return signal.Channel{} }
	d.Filtered, d.Clean, d.Envelope = none, none, none
	for _, digit := range strings.ReplaceAll(states, " ", "") {
		state, perMin := math.NaN(), math.NaN()
		if digit != '-' {
			state = float64(digit - '0')
		}
		if state >= 2 {
			perMin = 80 + 20*state
		}
		d.State.Samples = append(d.State.Samples, state)
		d.RatePerMin.Samples = append(d.RatePerMin.Samples, perMin)
	}
	return &method.Result{Detection: d}
}
