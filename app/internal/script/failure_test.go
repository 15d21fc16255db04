package script

import (
	"bytes"
	"context"
	"errors"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
)

const returnPID = "return Result(measures={'pid': os.getpid()})"

func TestAFaultOfARunIsToldWithItsLineAndCostsNoInterpreter(t *testing.T) {
	path := newScript(t)
	pid := measure(t, run(t, load(t, path, withBody(returnPID)), nil), "pid")
	for line, words := range map[string]string{
		"1 / 0":                           "mine.py, line 4: ZeroDivisionError",
		"np.linalg.inv(np.zeros((2, 2)))": "Singular matrix",
		"raise ValueError('two\\nlines \\udc80' * 10**5)": "two lines",
		"raise KeyboardInterrupt":                         "KeyboardInterrupt",
		"run(case, x)":                                    "RecursionError",
		"sys.exit(3)":                                     "called exit(3)",
		"input('Go on? ')":                                "no keyboard",
		"import no_such_package":                          "ROSCOPE_PYTHON",
		"case['ppg'].samples -= 1":                        "change a copy",
		"case['ppg'].samples.flags.writeable = True":      "WRITEABLE",
		"case['ppg'] * 2":                                 "are its .samples",
		"case['ppg'].with_samples([1, 2])":                "keeps the rate",
		"case['ppg'].fs":                                  ".rate_hz",
		"case['ppg'].mean()":                              "are its .samples",
		"from . import helper":                            "by its plain name",
		"sys.stdout.close(); print()":                     "closed file",
		"return Result(np.array([1], 'datetime64[s]'))":   "not datetime64[s]",
		"range(x)":                                        "whole=True",

		"case['ecg']":                                                              "no channel with the role or name 'ecg'",
		"case[0]":                                                                  "by its role or name",
		"case.run('puls')":                                                         "there are pulse,",
		"case.run('pulse', mu=5)":                                                  "mu is 5",
		"case.run('pulse').signals['tidy']":                                        `pulse has no signal "tidy"; it has phase,`,
		"case.run('hemodynamics')":                                                 "needs a channel with the role abp",
		"np.empty(2**57)":                                                          "MemoryError",
		"return Result(time_s=[101, 102], state=[0])":                              "state has 1 values, and time_s has 2",
		"return Result([101, 102], np.zeros((2, 2)))":                              "has the shape (2, 2)",
		"return Result([101], ['yes'])":                                            "state must be an array or a list of numbers, not text",
		"return Result((t for t in [101]), [0])":                                   "not generator",
		"return Result([102, 101], 0)":                                             "must ascend",
		"return Result([101], 2, np.inf)":                                          "pulse_rate_per_min is +Inf",
		"return Result([101], 2, [1j])":                                            "complex",
		"return Result(range(10**12), 0)":                                          "too large",
		"return Result(np.broadcast_to(1.0, 2**40), 0)":                            "too large",
		"return Result(signals=[1, 2])":                                            "must be a dict",
		"return Result(signals={'a': Signal([1], 0)})":                             "rate_hz above 0",
		"return Result(spectra={'a': np.ones((2, 2))})":                            "must be a Spectra",
		"Spectra(np.ones((3, 2)), [101, 102], [0, 1, 2])":                          "pass power.T",
		"return Result(measures={'a': [1, 2]})":                                    "one number",
		"return Result(tables={'t': {'a': [1], 'b': []}})":                         "b has 0 values, and a has 1",
		"return Result(signals=dict.fromkeys('abc', np.broadcast_to(1.0, 2**27)))": "the result is too large",
	} {
		_, err := try(t, load(t, path, withBody(line)), nil)
		traceback := wantError(t, err, 4, words)
		if strings.Count(traceback, `File "`) != strings.Count(traceback, `File "`+path) {
			t.Errorf("%s: the traceback has frames that are not the user's:\n%s", line, traceback)
		}
	}
	_, err := try(t, load(t, path, withBody("pass")), nil)
	wantError(t, err, 0, "returned nothing")
	if got := measure(t, run(t, load(t, path, withBody("print()", returnPID)), nil), "pid"); got != pid {
		t.Errorf("the interpreter %g has been replaced by %g", pid, got)
	}
}

func TestAFaultOfLoadingIsToldWithItsLine(t *testing.T) {
	path := newScript(t)
	declare := func(arguments, parameters string) string {
		return "@method(" + arguments + ")\ndef run(" + parameters + "): pass"
	}
	for _, c := range []struct {
		text  string
		line  int
		words string
	}{
		{"\ndef run(:", 3, "SyntaxError"},
		{"if True:\npass", 3, "IndentationError"},
		{"undefined", 2, "NameError"},
		{"sys.exit()", 2, "called exit()"},
		{"def run(case): pass", 0, "there is no method in it"},
		{"@method\ndef a(case): pass\n@method()\ndef b(case): pass", 0, "several methods (a, b)"},
		{declare("['ppg']", "case"), 2, "@method(roles=['ppg'])"},
		{declare("roles=['pleth']", "case"), 0, `there is no role "pleth"`},
		{declare("a=0.5", "case, a"), 2, "a must be slider("},
		{declare("a=slider(0, 1, 0.5)", "case, a"), 2, "slider(default, least, greatest)"},
		{declare("a=slider(0, 0, 1, log=True)", "case, a"), 0, "must begin above 0"},
		{declare("a=slider(0.5, 0, 1, whole=True)", "case, a"), 0, "whole number"},
		{declare("a=choice('x', ['y', 'z'])", "case, a"), 2, "must list its default"},
		{declare("a=choice('x', ['x', 'X'])", "case, a"), 0, "a name of its own"},
		{declare("version=slider(0, 0, 1)", "case, version"), 0, "the name version is taken"},
		{declare("bridge_gaps_s=slider(0, 0, 1)", "case, **all"), 0, "is taken"},
	} {
		save(t, path, preamble+c.text)
		_, err := Load(t.Context(), path)
		wantError(t, err, c.line, c.words)
	}
	save(t, path, preamble+declare("a=slider(0, 0, 1)", "case, b"))
	_, err := Load(t.Context(), path)
	casetest.WantError(t, err, "def run(case, a)")

	save(t, path, "#\x00 \x00")
	_, err = Load(t.Context(), path)
	casetest.WantError(t, err, "save it as UTF-8")
	_, err = Load(t.Context(), filepath.Join(filepath.Dir(path), "absent.py"))
	casetest.WantError(t, err, "absent.py")
}

func TestAfterACrashTheNextRunWorks(t *testing.T) {
	m := load(t, newScript(t), withBody(
		"if x == 1: os._exit(7)",
		"if x == 2: import ctypes; ctypes.string_at(0)",
		"while x == 3: print('a\\n' * 10000)",
		"return Result(measures={'samples': len(case['ppg'])})"))
	for _, c := range []struct {
		x     float64
		line  int
		words string
	}{{1, 0, "Python ended without an answer (exit status 7)"}, {2, 5, "segmentation fault"}, {3, 0, "flood of output"}} {
		_, err := try(t, m, param.Values{"x": c.x})
		wantError(t, err, c.line, c.words)
	}
	if got, want := measure(t, run(t, m, nil), "samples"), len(minute.Channels[method.PPG][0].Samples); got != float64(want) {
		t.Errorf("the new interpreter has %g samples, want %d", got, want)
	}
}

func TestPrintingGoesToABoundedLogAndDisturbsNothing(t *testing.T) {
	var echo bytes.Buffer
	SetEcho(&echo)
	defer SetEcho(nil)
	path := newScript(t)
	m := load(t, path, withBody(
		"print('µ from print')",
		`os.write(1, b'\x1eroscope {"type":"result"}\n')`,
		"os.system('echo from a child')",
		"print('filler\\n' * int(x * 10000), end='no line break', file=sys.stderr)",
		"return Result(measures={'x': x})"))
	result := run(t, m, nil)
	want := "µ from print\n\x1eroscope {\"type\":\"result\"}\nfrom a child\nno line break"
	if got := Log(path); got != want || echo.String() != want || measure(t, result, "x") != 0 || len(result.Warnings) > 0 {
		t.Errorf("the log is %q, the echo %q, the warnings %q", got, echo.String(), result.Warnings)
	}

	result = run(t, m, param.Values{"x": 100})
	if len(result.Warnings) != 1 || !strings.Contains(result.Warnings[0], "printed 6.7 MiB") {
		t.Errorf("the warnings are %q", result.Warnings)
	}
	if got := Log(path); len(got) > 65<<10 || !strings.HasPrefix(got, "…\nfiller\n") || !strings.HasSuffix(got, "no line break") {
		t.Errorf("the log has %d bytes, from %.20q on", len(got), got)
	}
	if echo.Len() > 257<<10 || !strings.HasSuffix(echo.String(), "the rest is left out.\n") {
		t.Errorf("the echo has %d bytes", echo.Len())
	}
}

// awaitLog waits until a script has printed a word so many times.
func awaitLog(path, word string, count int) {
	for deadline := time.Now().Add(time.Minute); strings.Count(Log(path), word) < count && time.Now().Before(deadline); {
		time.Sleep(time.Millisecond)
	}
}

func TestAHangIsCancelledAndOnlyADeafOneCostsTheInterpreter(t *testing.T) {
	path := newScript(t)
	m := load(t, path, withBody(
		"if x == 5: import signal; signal.signal(signal.SIGINT, signal.SIG_IGN)",
		"if x: print('hanging')",
		"if x == 1: time.sleep(1000)",
		"while x == 2 or x == 5: pass",
		"while x == 3: case.run('pulse', mu=np.random.uniform(0.001, 0.01)).signals['clean']",
		"try: time.sleep(1000 * (x == 4))",
		"except BaseException: pass",
		returnPID))
	pid := measure(t, run(t, m, nil), "pid")
	for x := 1; x <= 5; x++ {
		ctx, cancel := context.WithCancel(t.Context())
		go func() {
			awaitLog(path, "hanging", x)
			cancel()
		}()
		if _, err := new(method.Session).Run(ctx, m, minute, param.Values{"x": float64(x)}, nil); !errors.Is(err, context.Canceled) {
			t.Fatalf("hang %d ended with %v", x, err)
		}
		if got := measure(t, run(t, m, nil), "pid"); (got == pid) != (x < 5) {
			t.Errorf("after hang %d the interpreter is %g, and it was %g", x, got, pid)
		}
	}
}

func TestADragNeverGetsAnotherRunsAnswer(t *testing.T) {
	m := load(t, newScript(t), withBody(
		"clean = case.run('pulse', mu=0.001 * (1 + x % 3)).signals['clean']",
		"time.sleep(0.001)",
		"return Result(signals={'clean': clean}, measures={'x': x, 'pid': os.getpid()})"))
	pid := measure(t, run(t, m, nil), "pid")
	var session method.Session
	for x := range 100 {
		ctx, cancel := context.WithTimeout(t.Context(), time.Duration(x)*50*time.Microsecond)
		if x%5 == 4 {
			ctx = t.Context()
		}
		result, err := session.Run(ctx, m, minute, param.Values{"x": float64(x)}, nil)
		if err != nil && !errors.Is(err, ctx.Err()) {
			t.Fatalf("run %d: %v", x, err)
		}
		if err == nil && (measure(t, result, "x") != float64(x) || measure(t, result, "pid") != pid) {
			t.Fatalf("run %d in the interpreter %g gave %v", x, pid, result.Measures)
		}
		cancel()
	}
}

func TestStopEndsARunAndALoad(t *testing.T) {
	path := newScript(t)
	m := load(t, path, withBody("print('hanging')", "while True: pass"))
	stopAfter := func(count int) {
		awaitLog(path, "hanging", count)
		Stop(path)
	}
	go stopAfter(1)
	_, err := try(t, m, nil)
	wantError(t, err, 0, "it was stopped")

	save(t, path, "print('hanging')\nwhile True: pass")
	go stopAfter(2)
	_, err = Load(t.Context(), path)
	wantError(t, err, 0, "it was stopped")
}
