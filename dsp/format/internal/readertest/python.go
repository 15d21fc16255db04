package readertest

import (
	"bytes"
	"os/exec"
	"testing"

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
	command := exec.Command(python, append([]string{"-X", "utf8"}, arguments...)...)
	var messages bytes.Buffer
	command.Stderr = &messages
	output, err := command.Output()
	if err != nil {
		tb.Fatalf("Python: %v\n%s", err, &messages)
	}
	return string(output)
}
