package readertest

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/roscope/roscope/dsp/format/internal/source"
	"github.com/roscope/roscope/testdata/shared"
)

// Python runs Debian's Python, which has NumPy, SciPy and h5py, and returns what it prints.
// Without them the test is skipped, or fails when CI is set.
func Python(tb testing.TB, arguments ...string) string {
	tb.Helper()
	const python = "/usr/bin/python3"
	const hasAll = "from importlib.util import find_spec; assert find_spec('h5py') and find_spec('scipy')"
	if exec.Command(python, "-c", hasAll).Run() != nil {
		shared.Lacking(tb, "python3-scipy and python3-h5py")
	}
	for _, argument := range arguments {
		if strings.HasSuffix(argument, ".py") {
			_, _ = os.Stat(argument) // tells go test's cache that the result depends on the script
		}
	}
	command := exec.Command(python, append([]string{"-X", "utf8"}, arguments...)...)
	var messages bytes.Buffer
	command.Stderr = &messages
	output, err := command.Output()
	if err != nil {
		tb.Fatalf("Python: %v\n%s", err, &messages)
	}
	return string(output)
}

// Written runs a Python script with a folder as its first argument, and returns by name the files that it writes there.
func Written(tb testing.TB, script string, arguments ...string) map[string][]byte {
	tb.Helper()
	dir, files := tb.TempDir(), map[string][]byte{}
	Python(tb, append([]string{script, dir}, arguments...)...)
	entries, err := os.ReadDir(dir)
	for _, entry := range entries {
		if err == nil {
			files[entry.Name()], err = os.ReadFile(filepath.Join(dir, entry.Name()))
		}
	}
	if err != nil {
		tb.Fatal(err)
	}
	return files
}

// CheckAll is Check for each of the files, all of which must have their lines in want.
func CheckAll(t *testing.T, read Read, files map[string][]byte, want map[string][]string) {
	t.Helper()
	if len(files) != len(want) {
		t.Errorf("there are %d files and %d expectations", len(files), len(want))
	}
	for name, lines := range want {
		t.Run(name, func(t *testing.T) { Check(t, read, &source.File{Name: name, Data: files[name]}, lines...) })
	}
}
