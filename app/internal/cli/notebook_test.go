package cli

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/app/internal/script/scripttest"
	"github.com/roscope/roscope/testdata/shared"
)

// asProgram, in the environment, makes the tests' executable the roscope program, for Python to start.
const asProgram = "ROSCOPE_TEST_AS_PROGRAM"

func init() {
	if os.Getenv(asProgram) != "" {
		os.Exit(Program{Version: "test", Stdout: os.Stdout, Stderr: os.Stderr}.Run(context.Background(), os.Args[1:]))
	}
}

// inNotebook runs Python in the working folder, into which the module has been written.
func inNotebook(t *testing.T, args ...string) {
	t.Helper()
	python := exec.CommandContext(t.Context(), scripttest.NeedPython(t), args...)
	python.Env = append(os.Environ(), asProgram+"=1", "ROSCOPE_PROGRAM=", "PYTHONPATH="+casetest.Must(os.Getwd()))
	if output, err := python.CombinedOutput(); err != nil {
		t.Errorf("Python: %v\n%s", err, output)
	}
}

func TestTheModuleInANotebook(t *testing.T) {
	if exec.Command(scripttest.NeedPython(t), "-c", "import scipy").Run() != nil {
		shared.Lacking(t, "SciPy")
	}
	tests := casetest.Must(os.ReadFile("testdata/notebook.py"))
	treadmill := casetest.Must(filepath.Abs(shared.Path(t, "data/treadmill/DATA_01_TYPE01.mat")))
	inFolderWith(t, map[string]string{
		"notebook.py": string(tests),
		"named.roscope": "format = \"roscope case\"\nversion = 2\nmethod = \"named.py\"\n[[source]]\npath = \"pig.edf\"\n" +
			"[parameters.pulse]\nmu = 0.02\n",
	})
	succeed(t, "examples", ".", "--module-only")
	succeed(t, "simulate", "--set", "baseline_s=5",
		"--set", "hands_off_s=10", "--set", "cpr_s=60", "--set", "post_rosc_s=5", "-o", "pig.edf")
	inNotebook(t, "notebook.py", casetest.Must(os.Executable()), treadmill)
}

func TestExamplesReplacesOnlyItsOwnModule(t *testing.T) {
	inFolderWith(t, map[string]string{"roscope": "a program"})
	if _, stderr := expectExit(t, 1, "examples", ".", "--module-only"); !strings.Contains(stderr, "something else has that name") {
		t.Errorf("the error is %q", stderr)
	}
	succeed(t, "examples", "work")
	putFile(t, "work/minimal.py", "my work")
	putFile(t, "work/roscope/_wire.py", "outdated")
	stdout := succeed(t, "examples", "work").stdout
	read := func(path string) string { return string(casetest.Must(os.ReadFile(path))) }
	if read("roscope") != "a program" || read("work/minimal.py") != "my work" || read("work/roscope/_wire.py") == "outdated" ||
		!strings.HasPrefix(stdout, "kept "+filepath.Join("work", "minimal.py")) || strings.Count(stdout, "\n") != 2 {
		t.Errorf("the wrong files were replaced; it printed\n%s", stdout)
	}
}
