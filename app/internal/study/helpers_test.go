package study

import (
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/signal"
)

// must is for steps that only fail if the test is wrong.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func near(a, b, tolerance float64) bool {
	return math.Abs(a-b) <= tolerance || math.IsNaN(a) && math.IsNaN(b)
}

// events reads marks such as "cpr-start 10, rosc 95 A, exclude 20+5".
func events(text string) []signal.Event {
	var all []signal.Event
	for mark := range strings.SplitSeq(text, ",") {
		if words := append(strings.Fields(mark), ""); len(words) > 2 {
			at, duration, _ := strings.Cut(words[1], "+")
			all = append(all, signal.Event{
				Label: words[0], Rater: words[2], TimeSec: must(strconv.ParseFloat(at, 64)), DurationSec: must(strconv.ParseFloat("0"+duration, 64)),
			})
		}
	}
	return all
}

// wave returns a sine at 25 Hz.
func wave(name, unit string, perMin, lengthSec float64) signal.Channel {
	c := signal.Channel{Name: name, Unit: unit, RateHz: 25, Samples: make([]float64, int(25*lengthSec))}
	for i := range c.Samples {
		c.Samples[i] = math.Sin(2 * math.Pi * perMin / 60 * c.Time(i))
	}
	return c
}

func madeSource(marks string, channels ...signal.Channel) Source {
	return Source{Path: "made.edf", Recording: &signal.Recording{Channels: channels, Events: events(marks)}}
}

// shortProtocol is three minutes of the simulated protocol.
var shortProtocol = param.Values{"baseline_s": 5, "hands_off_s": 10, "cpr_s": 70, "cycle_s": 90, "post_rosc_s": 5}

func simulated(tb testing.TB, preset string, values param.Values) *Case {
	tb.Helper()
	return New(must(Simulate(tb.Context(), must(catalog.FindSimulator(preset)), values)))
}

func scoreOf(tb testing.TB, c *Case) Score {
	tb.Helper()
	return must(new(Scorer).Score(tb.Context(), c, must(c.Run(tb.Context(), &method.Session{}))))
}

func check(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

func wantError(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("the error is %v, and should say %q", err, want)
	}
}

func open(tb testing.TB, paths ...string) *Case {
	tb.Helper()
	c, err := Open(tb.Context(), paths, OpenOptions{})
	check(tb, err)
	return c
}

func writeFile(t *testing.T, folder, name, content string) (path string) {
	t.Helper()
	path = filepath.Join(folder, name)
	check(t, os.WriteFile(path, []byte(content), 0o666))
	return path
}

func roles(c *Case) (all [][]method.Role) {
	for _, ch := range c.Channels {
		all = append(all, ch.Roles)
	}
	return all
}
