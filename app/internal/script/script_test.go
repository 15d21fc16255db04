package script

import (
	"errors"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/app/internal/script/scripttest"
	"github.com/roscope/roscope/dsp/signal"
)

// preamble takes up line 1 of a script.
const preamble = "import os, sys, time; import numpy as np; from roscope import *\n"

// newScript returns the path of a script that is yet to be saved. Its interpreters end with the test.
func newScript(tb testing.TB) string {
	tb.Helper()
	scripttest.NeedPython(tb)
	path := filepath.Join(tb.TempDir(), "mine.py")
	tb.Cleanup(func() { Stop(path) })
	return path
}

func save(tb testing.TB, path, text string) {
	tb.Helper()
	casetest.Check(tb, os.WriteFile(path, []byte(text), 0o600))
}

// load saves a script after the preamble, and loads it.
func load(tb testing.TB, path, text string) *method.Method {
	tb.Helper()
	save(tb, path, preamble+text)
	m, err := Load(tb.Context(), path)
	casetest.Check(tb, err)
	return m
}

// withBody returns a script with a slider x, whose function has those lines from line 4 on.
func withBody(lines ...string) string {
	return "@method(roles=['ppg'], x=slider(0, 0, 100))\ndef run(case, x):\n    " + strings.Join(lines, "\n    ") + "\n"
}

// minute is a minute of a PPG at 90 /min, from 100 s on, and a channel without a role.
var minute = func() method.Input {
	ppg := casetest.Sine("Pleth", "V", 90, 60)
	ppg.StartSec = 100
	temperature := signal.Channel{Name: "Temp", Unit: "°C", RateHz: 1, StartSec: 100, Samples: []float64{37, 38, math.NaN()}}
	return method.Input{Channels: map[method.Role][]signal.Channel{method.PPG: {ppg}}, Unassigned: []signal.Channel{temperature}}
}()

func try(tb testing.TB, m *method.Method, values param.Values) (*method.Result, error) {
	tb.Helper()
	return new(method.Session).Run(tb.Context(), m, minute, values, nil)
}

func run(tb testing.TB, m *method.Method, values param.Values) *method.Result {
	tb.Helper()
	result, err := try(tb, m, values)
	casetest.Check(tb, err)
	return result
}

func measure(tb testing.TB, r *method.Result, key string) float64 {
	tb.Helper()
	i := slices.IndexFunc(r.Measures, func(m method.Measure) bool { return m.Key == key })
	if i < 0 {
		tb.Fatalf("there is no measure %s in %v", key, r.Measures)
	}
	return r.Measures[i].Value
}

// wantError checks that err is an *Error of one line, at that line of the script, with some words.
// It returns the traceback.
func wantError(t *testing.T, err error, line int, words string) string {
	t.Helper()
	e, isError := errors.AsType[*Error](err)
	if !isError {
		t.Fatalf("got %v, want an *Error with %q", err, words)
	}
	if e.Line != line || !strings.Contains(e.Error(), words) || strings.Contains(e.Error(), "\n") {
		t.Errorf("got %q, want line %d and %q", e, line, words)
	}
	return e.Traceback
}

func TestAShortScriptIsAWholeDetector(t *testing.T) {
	path := newScript(t)
	save(t, path, `import numpy as np
from roscope import Result, method, slider

@method(roles=["ppg"], threshold=slider(0.3, 0, 1))     # default, least, greatest
def run(case, threshold):
    """Counts the crossings
    of zero."""
    ppg = case["ppg"]                                   # .samples (NumPy), .rate_hz, .start_s, .unit
    windows = ppg.samples.reshape(-1, int(2 * ppg.rate_hz))
    t = ppg.start_s + 2 * np.arange(1, len(windows) + 1)
    state = windows.std(axis=1) > threshold
    rate = 30 * np.abs(np.fft.rfft(windows)).argmax(axis=1)
    return Result(time_s=t, state=state, pulse_rate_per_min=rate)
`)
	m, err := Load(t.Context(), path)
	casetest.Check(t, err)
	if m.Name != "mine.py" || m.Path != path || m.Summary != "Counts the crossings of zero." {
		t.Errorf("the method is %q at %q: %q", m.Name, m.Path, m.Summary)
	}
	result := run(t, m, nil)
	if d := result.Detection; d.State.StartSec != 102 || d.State.RateHz != 0.5 || len(d.State.Samples) != 30 {
		t.Errorf("the states are %+v", d.State)
	}
	if got := result.Status(130).Text; got != "Pulse detected · 90 /min" {
		t.Errorf("the status is %q", got)
	}
	if got := measure(t, result, "detection_percent"); got != 100 {
		t.Errorf("a sine of 0.71 RMS is detected %g %% of the time at the threshold 0.3", got)
	}
	if got := measure(t, run(t, m, param.Values{"threshold": 0.8}), "detection_percent"); got != 0 {
		t.Errorf("a sine of 0.71 RMS is detected %g %% of the time at the threshold 0.8", got)
	}
}
