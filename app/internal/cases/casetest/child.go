package casetest

import (
	"bufio"
	"errors"
	"os"
	"os/exec"
	"testing"
)

// ChildVariable names the environment variable that is set in a process of StartChild.
const ChildVariable = "ROSCOPE_TEST_CHILD"

// StartChild runs the calling test in another process, with ChildVariable set to value.
func StartChild(t *testing.T, value string) (lines *bufio.Scanner, kill func()) {
	t.Helper()
	child := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^"+t.Name()+"$", "-test.timeout=1m")
	child.Env = append(os.Environ(), ChildVariable+"="+value)
	reader, writer, err := os.Pipe()
	Check(t, err)
	t.Cleanup(func() { reader.Close() })
	child.Stdout = writer
	Check(t, errors.Join(child.Start(), writer.Close()))
	return bufio.NewScanner(reader), func() {
		Check(t, child.Process.Kill())
		_ = child.Wait() // it reports the kill
	}
}
