// Package scripttest is for tests that run a real interpreter.
package scripttest

import (
	"os/exec"
	"sync"
	"testing"

	"github.com/roscope/roscope/app/internal/script/octave"
	"github.com/roscope/roscope/app/internal/script/python"
	"github.com/roscope/roscope/testdata/shared"
)

var findPython = sync.OnceValue(func() string {
	programs, _ := python.Language.Find("")
	for _, program := range programs {
		if exec.Command(program, "-c", "import numpy").Run() == nil {
			return program
		}
	}
	return ""
})

// NeedPython returns an interpreter that has NumPy. Without one the test is skipped, or fails under CI.
func NeedPython(tb testing.TB) string {
	tb.Helper()
	if findPython() == "" {
		shared.Lacking(tb, "Python with NumPy")
	}
	return findPython()
}

// NeedOctave skips the test if there is no Octave, or fails it under CI.
func NeedOctave(tb testing.TB) {
	tb.Helper()
	if _, err := octave.Language.Find(""); err != nil {
		shared.Lacking(tb, "Octave")
	}
}
