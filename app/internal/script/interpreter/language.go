package interpreter

import (
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
)

// Language says how the helper of some kind of script is started.
type Language struct {
	// Name is for messages, as in "Python".
	Name string
	// Helper, which may be nil, is unpacked into a new private folder, in which the program starts.
	Helper fs.FS
	// Find returns the absolute paths of the programs to try for a script, in order. The first whose
	// helper greets is used. The error says what is missing.
	Find func(scriptPath string) ([]string, error)
	// Args, which may be nil, returns the program's arguments, given the private folder.
	Args func(folder string) []string
	// Env is added to roscope's environment.
	Env []string
	// Advice, which may be nil, says what to do if none of the programs greets.
	Advice func(programs []string) string
	// IsProgram says that a script is its own helper. It is sent no source, and is started anew when it has changed.
	IsProgram bool
	// Stack, which may be nil, finds in the last output of a crash where the script was, innermost first.
	Stack func(output string) []Frame
}

// Frame is a place in a source file.
type Frame struct {
	Path string
	Line int
}

// OnPath returns the programs of those names on the search path, in its order. It passes over relative
// entries, which would let the working folder supply a program.
func OnPath(names ...string) []string {
	var found []string
	for _, folder := range filepath.SplitList(os.Getenv("PATH")) {
		for _, name := range names {
			if path, isProgram := ProgramAt(filepath.Join(folder, name)); isProgram && !slices.Contains(found, path) {
				found = append(found, path)
			}
		}
	}
	return found
}

// ProgramAt reports whether an absolute path names a program, and returns it with any extension that Windows adds.
func ProgramAt(path string) (string, bool) {
	if !filepath.IsAbs(path) {
		return "", false
	}
	program, err := exec.LookPath(path)
	return program, err == nil
}

// Named returns the program that the user has named, by its path or by its name on the search path,
// and reports whether there is one.
func Named(name string) (string, bool) {
	if filepath.Base(name) != name {
		path, _ := filepath.Abs(name)
		return ProgramAt(path)
	}
	if found := OnPath(name); len(found) > 0 {
		return found[0], true
	}
	return "", false
}
