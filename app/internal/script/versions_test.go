package script

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/signal"
)

func TestAMethodKeepsItsSourceAndTheSameContentGivesTheSameMethod(t *testing.T) {
	path := newScript(t)
	one := load(t, path, withBody("return Result(measures={'v': 1 / (1 - x)})"))
	two := load(t, path, withBody("return Result(measures={'v': 2})"))
	if again, err := Load(t.Context(), path); err != nil || again != two || one == two {
		t.Errorf("loading again gives %p and %v; the versions are %p and %p", again, err, one, two)
	}
	Stop(path)
	for range 2 {
		if a, b := measure(t, run(t, one, nil), "v"), measure(t, run(t, two, nil), "v"); a != 1 || b != 2 {
			t.Errorf("the versions give %g and %g", a, b)
		}
	}
	_, err := try(t, one, param.Values{"x": 1})
	if traceback := wantError(t, err, 4, "ZeroDivisionError"); !strings.Contains(traceback, "1 / (1 - x)") {
		t.Errorf("the traceback does not show the version that ran:\n%s", traceback)
	}
	if load(t, path, withBody("return Result(measures={'v': 1 / (1 - x)})")) != one {
		t.Error("going back to the first text gives another method")
	}
}

func TestModulesBesideAScriptArePartOfItsVersion(t *testing.T) {
	path := newScript(t)
	folder := casetest.Must(filepath.EvalSymlinks(filepath.Dir(path)))
	casetest.Check(t, os.Mkdir(filepath.Join(folder, "tools"), 0o700))
	early := casetest.WriteFile(t, folder, "early.py", "A = 1")
	late := casetest.WriteFile(t, folder, "tools/late.py", "B = 10")
	text := "import early\n" + withBody("from tools import late", "return Result(measures={'v': early.A + late.B})")
	first := load(t, path, text)
	run(t, first, nil)
	if got := Files(first); !slices.Equal(got, []string{path, early, late}) {
		t.Errorf("the files are %q", got)
	}
	save(t, early, "A = 2")
	second := load(t, path, text)
	run(t, second, nil)
	save(t, late, "B = 20")
	third := load(t, path, text)
	for range 2 {
		for m, want := range map[*method.Method]float64{first: 11, second: 12, third: 22} {
			if got := measure(t, run(t, m, nil), "v"); got != want {
				t.Errorf("got %g, want %g", got, want)
			}
		}
		Stop(path)
	}

	save(t, early, "\nA = 1 / 0")
	_, err := Load(t.Context(), path)
	if traceback := wantError(t, err, 2, "early.py, line 2"); !strings.Contains(traceback, "import early") {
		t.Errorf("the traceback does not lead from the script:\n%s", traceback)
	}
	fresh := casetest.WriteFile(t, folder, "fresh.py", "")
	save(t, path, "from fresh import absent")
	if _, err = Load(t.Context(), path); err == nil || !slices.Equal(Files(first), []string{path, fresh}) {
		t.Errorf("after %v the files are %q", err, Files(first))
	}
	if litter, _ := filepath.Glob(filepath.Join(folder, "__pycache__")); len(litter) > 0 {
		t.Errorf("there is %s", litter)
	}
}

func TestAScriptInAnyUsualEncodingKeepsItsText(t *testing.T) {
	path := newScript(t)
	text := preamble + "@method(title='µV')\ndef run(case): pass\n"
	for _, saved := range []string{"\ufeff" + text, strings.ReplaceAll(text, "µ", "\xb5"), strings.ReplaceAll(text, "\n", "\r\n")} {
		save(t, path, saved)
		if m, err := Load(t.Context(), path); err != nil || m.Title != "µV" {
			t.Errorf("%q gives %+v and %v", saved, m, err)
		}
	}
}

func TestSavingCostsNoTransferEvenWithBridgedGaps(t *testing.T) {
	path := newScript(t)
	ppg := minute.Channels[method.PPG][0]
	ppg.Samples = slices.Clone(ppg.Samples)
	ppg.Samples[100] = math.NaN()
	in := method.Input{Channels: map[method.Role][]signal.Channel{method.PPG: {ppg}}}
	// The script keeps every array that it has seen, so that no address is used twice.
	text := withBody(
		"seen = sys.__dict__.setdefault('seen', {})",
		"seen[case['ppg'].samples.ctypes.data] = case['ppg']",
		"return Result(measures={'arrays': len(seen), 'missing': np.isnan(case['ppg']).sum()})")
	var session method.Session
	for _, c := range []struct {
		comment                    string
		bridgeSec, arrays, missing float64
	}{{"# one", 0.1, 1, 0}, {"# one", 0.2, 1, 0}, {"# two", 0.1, 1, 0}, {"# two", 0, 2, 1}} {
		result, err := session.Run(t.Context(), load(t, path, text+c.comment), in, param.Values{"bridge_gaps_s": c.bridgeSec}, nil)
		casetest.Check(t, err)
		if measure(t, result, "arrays") != c.arrays || measure(t, result, "missing") != c.missing {
			t.Errorf("%+v: %v", c, result.Measures)
		}
	}
}

func TestSeveralSessionsRunAtOnceEachOnItsOwnInput(t *testing.T) {
	m := load(t, newScript(t), withBody("return Result(measures={'v': case['ppg'].samples[0] + x})"))
	var group sync.WaitGroup
	for first := range 3 {
		group.Go(func() {
			ppg := signal.Channel{RateHz: 100, Samples: []float64{float64(1000 * first), 1}}
			in := method.Input{Channels: map[method.Role][]signal.Channel{method.PPG: {ppg}}}
			var session method.Session
			for x := range 20 {
				result, err := session.Run(t.Context(), m, in, param.Values{"x": float64(x)}, nil)
				if err != nil || result.Measures[0].Value != float64(1000*first+x) {
					t.Errorf("input %d at %d gives %+v and %v", first, x, result, err)
				}
			}
		})
	}
	group.Wait()
}
