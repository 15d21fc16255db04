// Package python has the Python package roscope, and finds the interpreter to run it in.
package python

import (
	"embed"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"github.com/roscope/roscope/app/internal/script/interpreter"
)

// Files has the folder roscope, which is the package, and start.py, which serves scripts with it.
//
//go:embed start.py roscope/*.py roscope/py.typed
var Files embed.FS

// Language runs .py files.
var Language = &interpreter.Language{
	Name:   "Python",
	Helper: Files,
	Find:   func(string) ([]string, error) { return find() },
	Args:   func(folder string) []string { return []string{filepath.Join(folder, "start.py")} },
	// A plot's window would block the run, so Matplotlib gets no screen.
	Env:    []string{"PYTHONDONTWRITEBYTECODE=1", "PYTHONIOENCODING=utf-8:backslashreplace", "PYTHONINSPECT=", "MPLBACKEND=agg"},
	Advice: advice,
	Stack:  stack,
}

const variable = "ROSCOPE_PYTHON"

// find returns the interpreter that the user has named, or else that of the active
// environment, or else all on the search path.
func find() ([]string, error) {
	if name := os.Getenv(variable); name != "" {
		if program, found := interpreter.Named(name); found {
			return []string{program}, nil
		}
		return nil, fmt.Errorf("%s is %q, and there is no such program. It must name a Python interpreter, such as /usr/bin/python3",
			variable, name)
	}
	for _, environment := range []string{"VIRTUAL_ENV", "CONDA_PREFIX"} {
		folder := os.Getenv(environment)
		if folder == "" {
			continue
		}
		for _, place := range []string{"bin/python3", "bin/python", "Scripts/python.exe", "python.exe"} {
			if program, found := interpreter.ProgramAt(filepath.Join(folder, filepath.FromSlash(place))); found {
				return []string{program}, nil
			}
		}
		if environment == "VIRTUAL_ENV" { // a conda environment may be for something else
			return nil, fmt.Errorf("the active virtual environment, %s, has no Python. Deactivate it, or name an interpreter in %s",
				folder, variable)
		}
	}
	programs := interpreter.OnPath("python3", "python")
	if len(programs) == 0 {
		return nil, errors.New("there is no python3 or python on the PATH. Install Python 3.9 or later from python.org " +
			"or with your system's packages, and then NumPy; or name an interpreter in " + variable)
	}
	return programs, nil
}

func advice(programs []string) string {
	return fmt.Sprintf("Scripts need Python 3.9 or later with NumPy 1.20 or later. "+
		"Get NumPy with \"%s -m pip install numpy\", or name another interpreter in %s.", programs[0], variable)
}

var framePattern = regexp.MustCompile(`(?m)^  File "(.*)", line (\d+) in `)

// stack reads what the module faulthandler prints of the thread that crashed.
func stack(output string) []interpreter.Frame {
	_, dump, _ := strings.Cut(output, "Current thread ")
	dump, _, _ = strings.Cut(dump, "\n\n")
	var frames []interpreter.Frame
	for _, match := range framePattern.FindAllStringSubmatch(dump, -1) {
		line, _ := strconv.Atoi(match[2])
		frames = append(frames, interpreter.Frame{Path: unescape(match[1]), Line: line})
	}
	return frames
}

var escapePattern = regexp.MustCompile(`\\(x[89a-f][0-9a-f]|u[0-9a-f]{4}|U[0-9a-f]{8})`)

// unescape undoes how faulthandler writes the letters beyond ASCII.
func unescape(path string) string {
	return escapePattern.ReplaceAllStringFunc(path, func(escape string) string {
		code, _ := strconv.ParseInt(escape[2:], 16, 32)
		return string(rune(code))
	})
}
