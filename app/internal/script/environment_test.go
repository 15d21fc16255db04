//go:build unix

package script

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/app/internal/script/scripttest"
	"github.com/roscope/roscope/dsp/signal"
)

// useOnly makes a search path the only way to find Python.
func useOnly(t *testing.T, searchPath ...string) {
	t.Helper()
	t.Setenv("PATH", strings.Join(searchPath, string(os.PathListSeparator)))
	for _, name := range []string{"ROSCOPE_PYTHON", "VIRTUAL_ENV", "CONDA_PREFIX", "PYTHONPATH"} {
		t.Setenv(name, "")
	}
}

// newPython returns a folder whose bin/python3 runs the real one with some flags, and sets WHICH to a name.
func newPython(t *testing.T, name, flags string) (folder string) {
	t.Helper()
	executable, err := exec.Command(scripttest.NeedPython(t), "-c", "import sys; print(sys.executable, end='')").Output()
	casetest.Check(t, err)
	folder = t.TempDir()
	casetest.Check(t, os.Mkdir(filepath.Join(folder, "bin"), 0o700))
	text := "#!/bin/sh\necho a banner\nWHICH=" + name + " exec '" + string(executable) + "' " + flags + " \"$@\"\n"
	casetest.Check(t, os.WriteFile(filepath.Join(folder, "bin", "python3"), []byte(text), 0o700))
	return folder
}

func TestTheInterpreterIsTheNamedThenTheActiveThenTheFirstWithNumPy(t *testing.T) {
	path := newScript(t)
	bare, onPath := newPython(t, "bare", "-S")+"/bin", newPython(t, "path", "")+"/bin" // -S hides NumPy
	conda, venv, named := newPython(t, "conda", ""), newPython(t, "venv", ""), newPython(t, "named", "")
	useOnly(t, bare)
	save(t, path, preamble)
	_, err := Load(t.Context(), path)
	wantError(t, err, 0, bare+"/python3: it has no NumPy). Scripts need Python 3.9")
	wantError(t, err, 0, bare+"/python3 -m pip install numpy")

	for _, c := range [][3]string{
		{"PATH", bare + ":" + onPath, "path"},
		{"CONDA_PREFIX", conda, "conda"},
		{"VIRTUAL_ENV", venv, "venv"},
		{"ROSCOPE_PYTHON", named + "/bin/python3", "named"},
	} {
		t.Setenv(c[0], c[1])
		if got := run(t, load(t, path, withBody("return Result(warnings=os.environ['WHICH'])")), nil).Warnings[0]; got != c[2] {
			t.Errorf("with %s set, the interpreter is %s", c[0], got)
		}
		Stop(path)
	}
}

func TestAMissingInterpreterIsNamed(t *testing.T) {
	path := newScript(t)
	save(t, path, preamble)
	working := newPython(t, "here", "")
	t.Chdir(working)
	useOnly(t, "bin", "", ".") // the working folder supplies no program
	broken := casetest.WriteFile(t, working, "broken", "#!/bin/sh\necho no such version >&2\nexit 9\n")
	casetest.Check(t, os.Chmod(broken, 0o700))
	for _, c := range [][3]string{
		{"CONDA_PREFIX", t.TempDir(), "there is no python3 or python on the PATH. Install"},
		{"VIRTUAL_ENV", t.TempDir(), "has no Python. Deactivate it"},
		{"ROSCOPE_PYTHON", "python3 -u", `ROSCOPE_PYTHON is "python3 -u", and there is no such program`},
		{"ROSCOPE_PYTHON", "./broken", "broken: exit status 9, no such version"},
	} {
		t.Setenv(c[0], c[1])
		_, err := Load(t.Context(), path)
		wantError(t, err, 0, c[2])
	}
}

func TestNothingIsImportedByAccidentAndNothingIsLeft(t *testing.T) {
	path := filepath.Join(filepath.Dir(newScript(t)), "a 'µ' $name.py")
	working, temporary := t.TempDir(), t.TempDir()
	for _, folder := range []string{working, filepath.Dir(path)} {
		for _, name := range []string{"numpy", "roscope", "sitecustomize", "json", "fractions"} {
			casetest.WriteFile(t, folder, name+".py", "import os; os._exit(1)")
		}
	}
	casetest.WriteFile(t, working, "stray.py", "")
	casetest.WriteFile(t, filepath.Dir(path), "weights.txt", "42")
	t.Chdir(working)
	t.Setenv("PYTHONPATH", ".:")
	t.Setenv("TMPDIR", temporary)
	t.Setenv("HOME", filepath.Join(working, "absent"))
	m := load(t, path, withBody(
		"import fractions, importlib.util, roscope",
		"assert importlib.util.find_spec('stray') is None",
		"assert os.stat(os.path.dirname(roscope.__path__[0])).st_mode & 0o777 == 0o700",
		"return Result(measures={'weight': np.loadtxt('weights.txt')})"))
	if got := measure(t, run(t, m, nil), "weight"); got != 42 {
		t.Errorf("the file beside the script holds %g", got)
	}
	during := casetest.Must(os.ReadDir(temporary))
	StopAll()
	if after := casetest.Must(os.ReadDir(temporary)); len(during) != 1 || len(after) != 0 {
		t.Errorf("the temporary folder has %v during the run, and %v after it", during, after)
	}
}

func TestAScriptMayUseProcessesAndThreads(t *testing.T) {
	m := load(t, newScript(t), "def square(v): return v * v\n"+withBody(
		"import multiprocessing, concurrent.futures as futures",
		"with multiprocessing.get_context('spawn').Pool(1) as pool: total = sum(pool.map(square, [3, 4]))",
		"with futures.ThreadPoolExecutor(4) as pool: runs = list(pool.map(lambda n: case.run('pulse', ar_order=n).state, range(4, 12)))",
		"os.fork()",
		"return Result(measures={'v': total + len(runs) + x})"))
	for x := range 2 {
		if got := measure(t, run(t, m, param.Values{"x": float64(x)}), "v"); got != float64(33+x) {
			t.Errorf("run %d gives %g", x, got)
		}
	}
}

// The protocol's page shows a whole helper, as its only block of shell code.
func TestTheProtocolsExampleIsAMethod(t *testing.T) {
	page := string(casetest.Must(os.ReadFile("../../../docs/script-protocol.md")))
	_, example, _ := strings.Cut(page, "```sh\n#!")
	example, _, _ = strings.Cut(example, "```")
	path := casetest.WriteFile(t, t.TempDir(), "always.method", "#!"+example)
	defer Stop(path)
	_, err := Load(t.Context(), path)
	wantError(t, err, 0, "chmod +x")
	casetest.Check(t, os.Chmod(path, 0o700))
	for _, rate := range []string{"72", "96"} {
		save(t, path, "#!"+strings.ReplaceAll(example, "72", rate))
		m, err := Load(t.Context(), path)
		casetest.Check(t, err)
		in := method.Input{Unassigned: []signal.Channel{casetest.Sine("any", "", 60, 10)}}
		result, err := new(method.Session).Run(t.Context(), m, in, nil, nil)
		casetest.Check(t, err)
		if got := result.Status(6).Text; got != "Pulse detected · "+rate+" /min" {
			t.Errorf("the status is %q", got)
		}
	}
}
