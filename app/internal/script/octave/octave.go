// Package octave has the helper that runs .m files, and finds the Octave to run it in.
//
// Octave runs what it finds in its working folder and in every folder on its path. So it starts in
// the helper's private folder, reads no start-up file, and is given copies of the user's files.
package octave

import (
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"os"

	"github.com/roscope/roscope/app/internal/script/interpreter"
)

//go:embed helper
var files embed.FS

// Language runs .m files.
var Language = &interpreter.Language{
	Name:   "Octave",
	Helper: helper(),
	Find:   func(string) ([]string, error) { return find() },
	Args: func(string) []string {
		return []string{"--norc", "--no-history", "--no-window-system", "--quiet", "--eval", "addpath(pwd()); roscope_serve()"}
	},
	Advice: func([]string) string { return "Scripts need GNU Octave 7 or later; name one in " + variable + "." },
}

const variable = "ROSCOPE_OCTAVE"

func helper() fs.FS {
	folder, _ := fs.Sub(files, "helper") // fails only for an invalid name
	return folder
}

// find returns the Octave that the user has named, or else all on the search path.
func find() ([]string, error) {
	if name := os.Getenv(variable); name != "" {
		if program, found := interpreter.Named(name); found {
			return []string{program}, nil
		}
		return nil, fmt.Errorf("%s is %q, and there is no such program. It must name GNU Octave, such as /usr/bin/octave-cli",
			variable, name)
	}
	programs := interpreter.OnPath("octave-cli", "octave")
	if len(programs) == 0 {
		return nil, errors.New("there is no octave-cli or octave on the PATH. Install GNU Octave 7 or later from octave.org " +
			"or with your system's packages, or name it in " + variable)
	}
	return programs, nil
}
