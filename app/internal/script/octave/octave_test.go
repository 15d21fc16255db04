package octave_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/app/internal/script"
	"github.com/roscope/roscope/app/internal/script/scripttest"
	"github.com/roscope/roscope/dsp/signal"
)

// newScript returns the path of a script that is yet to be saved. Its name is no identifier.
func newScript(tb testing.TB) string {
	tb.Helper()
	scripttest.NeedOctave(tb)
	folder := filepath.Join(tb.TempDir(), "Jörg's [1]")
	casetest.Check(tb, os.Mkdir(folder, 0o700))
	path := filepath.Join(folder, "my try.m")
	tb.Cleanup(func() { script.Stop(path) })
	return path
}

func load(tb testing.TB, path, text string) (*method.Method, error) {
	tb.Helper()
	casetest.Check(tb, os.WriteFile(path, []byte(text), 0o600))
	return script.Load(tb.Context(), path)
}

// withBody returns a script with a slider x, whose function has those lines from line 5 on.
func withBody(lines ...string) string {
	return "function m = mine()\nm = roscope.method(@detect, 'roles', 'ppg', 'x', roscope.slider(0, 0, 100));\nend\n" +
		"function r = detect(c, p)\n" + strings.Join(lines, "\n") + "\nend\n"
}

// minute is a minute of a PPG from 100 s on, and a channel without a role.
var minute = func() method.Input {
	ppg := casetest.Sine("Pleth", "V", 90, 60)
	ppg.StartSec = 100
	temperature := signal.Channel{Name: "Température", Unit: "°C", RateHz: 1, StartSec: 100, Samples: []float64{37, math.NaN(), 39}}
	return method.Input{Channels: map[method.Role][]signal.Channel{method.PPG: {ppg}}, Unassigned: []signal.Channel{temperature}}
}()

func try(ctx context.Context, m *method.Method, values param.Values) (*method.Result, error) {
	return new(method.Session).Run(ctx, m, minute, values, casetest.Marks("shock 110, rosc 120 A"))
}

func measures(r *method.Result) map[string]float64 {
	all := map[string]float64{}
	for _, m := range r.Measures {
		all[m.Key] = m.Value
	}
	return all
}

func TestAllThatAScriptCanDeclareReadAndReturn(t *testing.T) {
	path := newScript(t)
	m, err := load(t, path, `function m = mine()
clear all
m = roscope.method(@detect, 'roles', {'ppg'}, 'optional', {'tti|accel'}, 'title', 'Größe', ...
  'tiny', roscope.slider(1e-20, 1e-30, 1, 'log', true, 'unit', 'µV'), 'window', {'hann', 'boxcar'}, 'invert', false);
end
function r = detect(c, p)
disp('hello from Octave'); fclose all; clear functions
warmth = c.channel('Température');
r.time_s = 105:107;
r.state = [false; true; true];
r.pulse_rate_per_min = [NaN 80 90];
r.reason = {'weak', [], 'strong'};
r.window_s = 3;
r.signals.twice = setfield(c.ppg, 'samples', 2 * c.ppg.samples);
r.signals.warmth = warmth;
r.signals.by_row = int8([1 2 3]);
r.spectra.map = struct('time_s', [105 106], 'rate_per_min', [0 10 20], 'power', [1 4; 2 5; 3 6]);
r.marks.twice = 111;
r.tables.listed = c.events;
r.tables.none = struct('a', [], 'b', {{}});
r.measures = struct('tiny', p.tiny, 'boxcar', strcmp(p.window, 'boxcar'), 'invert', p.invert, 'none', NaN, 'last', c.ppg.time_s(end));
r.warnings = 'Mind the "gap".';
end`)
	casetest.Check(t, err)
	got := fmt.Sprint(m.Title, m.Needs, m.Params[0].Log, m.Params[0].Unit, m.Params[2].IsSwitch())
	if got != "Größe[ppg tti or accel] trueµVtrue" {
		t.Errorf("it declares %s", got)
	}
	r, err := try(t.Context(), m, param.Values{"window": 1, "invert": 1})
	casetest.Check(t, err)
	samples := func(id string) []float64 { c, _ := r.Panes[id]().Signal(); return c.Samples }
	spectrum := make([]float64, 3)
	r.Panes[catalog.RatePaneID]().Spectra.NewWorker()(1, spectrum)
	var listed strings.Builder
	casetest.Check(t, r.Tables["listed"]().WriteCSV(&listed))
	d, figures := r.Detection, measures(r)
	for _, c := range [][2]string{
		{fmt.Sprint(d.State.StartSec, d.State.Samples, d.RatePerMin.Samples, d.WindowSec), "105 [0 2 2] [NaN 80 90] 3"},
		{d.Cause(105) + d.Cause(106) + d.Cause(107), "weakstrong"},
		{fmt.Sprint(samples("warmth"), samples("by_row"), spectrum), "[37 NaN 39] [1 2 3] [4 5 6]"},
		{fmt.Sprint(samples("twice")[7]), fmt.Sprint(2 * minute.Channels[method.PPG][0].Samples[7])},
		{fmt.Sprint(r.Panes["twice"]().Layers[1].TimesSec, r.Tables["none"]().Rows()), "[111] 0"},
		{listed.String(), "time_s,duration_s,label,rater\n110,0,shock,\n120,0,rosc,A\n"},
		{fmt.Sprintf("%.9g %.9g", figures["tiny"], figures["last"]), "1e-20 159.96"},
		{fmt.Sprint(figures["boxcar"], figures["invert"], figures["none"]), "1 1 NaN"},
		{fmt.Sprint(r.Warnings), `[Mind the "gap".]`},
		{script.Log(path), "hello from Octave\n"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}

func TestABuiltInMethodsStagesArriveAsItGivesThem(t *testing.T) {
	m, err := load(t, newScript(t), withBody(
		"pulse = c.run('pulse', 'mu', 0.004, 'ar_order', 10 + p.x, 'compressions_from', 'tti');",
		"seconds = pulse.table('seconds'); map = pulse.spectra('spectrogram');",
		"r = struct('time_s', seconds.time_s, 'state', seconds.state, 'pulse_rate_per_min', seconds.pulse_rate_per_min);",
		"r.signals.clean = pulse.signal('clean'); r.spectra.map = map;",
		"r.signals.changed = r.signals.clean; r.signals.changed.samples(9) = 77;",
		"r.measures = struct('power', map.power(31, 41), 'count', pulse.measures.compressions);"))
	casetest.Check(t, err)
	c := casetest.Simulated(t, "automated", casetest.ShortProtocol)
	var session method.Session
	for _, x := range []float64{8, 12, 8} {
		got, err := session.Run(t.Context(), m, c.Input(), param.Values{"x": x}, nil)
		casetest.Check(t, err)
		values := param.Values{"mu": 0.004, "ar_order": 10 + x}
		want := casetest.Must(new(method.Session).Run(t.Context(), catalog.Default(), c.Input(), values, nil))
		clean, _ := got.Panes["clean"]().Signal()
		if changed, _ := got.Panes["changed"]().Signal(); changed.Samples[8] != 77 {
			t.Error("a signal that the script has changed comes back as it was sent")
		}
		spectrum := make([]float64, 31)
		want.Panes[catalog.RatePaneID]().Spectra.NewWorker()(40, spectrum)
		if fmt.Sprint(got.Detection.RatePerMin.Samples) != fmt.Sprint(want.Detection.RatePerMin.Samples) ||
			!slices.Equal(clean.Samples, want.Detection.Clean().Samples) ||
			measures(got)["power"] != spectrum[30] || measures(got)["count"] != float64(len(want.Detection.Compressions)) {
			t.Errorf("at x = %g the stages differ; the measures are %v, and the power is %g", x, measures(got), spectrum[30])
		}
	}
}

func TestFaultsAreToldWithFileAndLine(t *testing.T) {
	path := newScript(t)
	helper := casetest.WriteFile(t, filepath.Dir(path), "my_helper.m", "function y = my_helper(x)\n\ny = x(3);\nend\n")
	for _, c := range []struct {
		text, path string
		line       int
		message    string
	}{
		{withBody("a = 1;", "r = nothing_here(a);"), path, 6, "'nothing_here' undefined"},
		{withBody("r = my_helper(1);"), helper, 3, "out of bound"},
		{withBody("r = zeros(2, 'x');"), path, 5, "invalid data type"},
		{withBody("a = 1;", "r = (1 + ;"), path, 6, "syntax error"},
		{withBody("c.channel('abp');"), path, 5, `no channel "abp"; its roles are ppg, and its channels are Pleth, Température`},
		{withBody("c.run('pulse', 'nu', 1);"), path, 5, `"nu"`},
		{withBody("r = 3;"), path, 0, "the result must be a struct, and is a 1x1 double"},
		{withBody("a = 1;"), path, 6, "'r' undefined"},
		{withBody("r.states = 1;"), path, 0, "has the field states, and may have only time_s, state"},
		{withBody("r.state = ones(3, 2);"), path, 0, "state must be a row or a column of real numbers, and is a 3x2 double"},
		{withBody("r = struct('time_s', 105:106, 'state', 0);"), path, 0, "state has 1 values, and time_s has 2"},
		{withBody("r = struct('time_s', 105:106, 'reason', {'a', 'b'});"), path, 0, "double braces"},
		{withBody("r.spectra.a = struct('time_s', 1:2, 'rate_per_min', 1:3, 'power', ones(2, 3));"),
			path, 0, "a row for each of the 3 rates"},
		{withBody("load('model.mat');"), path, 5, "fullfile(roscope.folder(), NAME)"},
		{withBody("error('no graphics toolkits are available!');"), path, 5, "r.signals.NAME"},
		{withBody("r = input('x?');"), path, 5, "no keyboard"},
		{"function m = mine()\n\nm = roscope.method(@sin, 'x', 0.3);\nend\n", path, 3, "x must be roscope.slider("},
		{"function r = mine(c)\nr = c;\nend\n", path, 0, "must begin with a function without arguments"},
		{"a = 1;\n", path, 0, "must begin with a function without arguments"},
		{withBody("exit(3);"), path, 0, "exit status 3"},
	} {
		m, err := load(t, path, c.text)
		if err == nil {
			_, err = try(t.Context(), m, nil)
		}
		fault, _ := errors.AsType[*script.Error](err)
		if fault == nil || fault.Path != c.path || fault.Line != c.line || !strings.Contains(fault.Message, c.message) ||
			strings.Contains(fault.Message+fault.Traceback, "roscope_script") {
			t.Errorf("%s\ngives %#v, want line %d and %q", c.text, fault, c.line, c.message)
		}
	}
}

func TestSavingAScriptOrItsHelperMakesANewVersion(t *testing.T) {
	path := newScript(t)
	var versions []*method.Method
	for _, factor := range []int{2, 3} {
		casetest.WriteFile(t, filepath.Dir(path), "outer.m", "function y = outer(x)\ny = inner(x);\nend\n")
		casetest.WriteFile(t, filepath.Dir(path), "inner.m", fmt.Sprintf("function y = inner(x)\ny = %d * x;\nend\n", factor))
		versions = append(versions, casetest.Must(load(t, path, withBody("r.measures.y = outer(p.x);"))))
	}
	versions = append(versions, casetest.Must(load(t, path, withBody("r.measures.y = outer(p.x) + 1;"))))
	for _, i := range []int{0, 1, 2, 0, 2, 1} { // the old ones run on, as a pin needs
		r := casetest.Must(try(t.Context(), versions[i], param.Values{"x": 10}))
		if got, want := measures(r)["y"], []float64{20, 30, 31}[i]; got != want {
			t.Errorf("version %d gives %g, want %g", i, got, want)
		}
	}
	if files := script.Files(versions[2]); len(files) != 3 {
		t.Errorf("the files to watch are %v", files)
	}
}

func TestNothingElseInTheFolderIsRun(t *testing.T) {
	path := newScript(t)
	folder, witness := filepath.Dir(path), filepath.Join(t.TempDir(), "ran")
	t.Chdir(folder)
	t.Setenv("HOME", folder)
	tell := fmt.Sprintf("fclose(fopen('%s', 'w'));\n", witness)
	casetest.WriteFile(t, folder, ".octaverc", tell)
	casetest.WriteFile(t, folder, "PKG_ADD", tell)
	for _, name := range []string{"mean", "numel", "strjoin", "roscope_serve", "roscope", "unnamed", "startup", "finish"} {
		casetest.WriteFile(t, folder, name+".m", "function y = "+name+"(varargin)\n"+tell+"y = 0;\nend\n")
	}
	casetest.WriteFile(t, folder, "gain.txt", "7\n")
	before := len(casetest.Must(os.ReadDir(folder))) + 1 // with the script
	m := casetest.Must(load(t, path, withBody(
		"r.measures.y = mean([1 3]) * numel(1) * load(fullfile(roscope.folder(), 'gain.txt'));")))
	if got := measures(casetest.Must(try(t.Context(), m, nil)))["y"]; got != 14 {
		t.Errorf("got %g, want 14", got)
	}
	if log := script.Log(path); !strings.Contains(log, "mean.m is not used, because Octave has a function of that name") {
		t.Errorf("the log is %q", log)
	}
	script.Stop(path)
	if _, err := os.Stat(witness); err == nil {
		t.Fatal("a file of the folder was run")
	}
	if after := casetest.Must(os.ReadDir(folder)); len(after) != before {
		t.Errorf("files were added to the folder: %v", after)
	}
	// The control: a file that the script calls does leave its trace.
	casetest.Must(try(t.Context(), casetest.Must(load(t, path, withBody("r.measures.y = unnamed();"))), nil))
	casetest.Must(os.Stat(witness))
}

func TestAHangIsCancelledAndLeavesNoProcess(t *testing.T) {
	path := newScript(t)
	m := casetest.Must(load(t, path, withBody(
		"r.measures.pid = getpid();", "if p.x > 0, disp('hanging'); fflush(stdout); end", "while p.x > 0, end")))
	isAlive := func(r *method.Result) bool {
		_, err := os.Stat(fmt.Sprintf("/proc/%.0f", measures(r)["pid"]))
		return err == nil
	}
	first := casetest.Must(try(t.Context(), m, nil))
	if !isAlive(first) {
		t.Skip("this system does not list its processes under /proc")
	}
	ctx, cancel := context.WithCancel(t.Context())
	go func() {
		for !strings.Contains(script.Log(path), "hanging") && ctx.Err() == nil {
			time.Sleep(10 * time.Millisecond)
		}
		cancel()
	}()
	if _, err := try(ctx, m, param.Values{"x": 1}); !errors.Is(err, context.Canceled) {
		t.Fatalf("the hang ends with %v", err)
	}
	for deadline := time.Now().Add(time.Minute); isAlive(first); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("the hanging Octave lives on")
		}
	}
	second := casetest.Must(try(t.Context(), m, nil))
	if script.Stop(path); isAlive(second) {
		t.Error("Octave lives on after Stop")
	}
}

func TestAMissingOctaveIsNamed(t *testing.T) {
	path := filepath.Join(t.TempDir(), "mine.m")
	t.Setenv("ROSCOPE_OCTAVE", "")
	t.Setenv("PATH", t.TempDir())
	_, err := load(t, path, withBody())
	casetest.WantError(t, err, "there is no octave-cli or octave on the PATH")
	t.Setenv("ROSCOPE_OCTAVE", "/nowhere/octave")
	_, err = load(t, path, withBody())
	casetest.WantError(t, err, `ROSCOPE_OCTAVE is "/nowhere/octave"`)
}
