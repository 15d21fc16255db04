// Package script makes a method of a user's file: a script, finished results, or a program that speaks the
// protocol of docs/script-protocol.md. It runs whatever it is asked to load, so the caller must check trust first.
//
//	wire         the messages
//	process      a program that cannot outlive roscope
//	interpreter  the pool of running helpers, the conversation with them, and their logs
//	host         a case's channels and the built-in methods' signals, served by name
//	answer       a declaration as a method.Method, and a result as a method.Result
//	python       the Python package roscope, and how its interpreter is found
//	octave       the helper for .m files, and how Octave is found
//	results      a CSV file of finished results as a method
//	notebook     the same case and built-in methods, served to a Python that has started roscope
package script

import (
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/safefile"
	"github.com/roscope/roscope/app/internal/script/answer"
	"github.com/roscope/roscope/app/internal/script/interpreter"
	"github.com/roscope/roscope/app/internal/script/octave"
	"github.com/roscope/roscope/app/internal/script/python"
	"github.com/roscope/roscope/app/internal/script/results"
)

// Error is a failure of a script, in loading or in a run. It is returned as a pointer.
type Error = interpreter.Error

// resultsExtension is that of finished results, which are no code.
const resultsExtension = ".csv"

// languages has, by extension, the kinds of file that are code.
var languages = map[string]*interpreter.Language{
	".py":     python.Language,
	".m":      octave.Language,
	".method": program,
}

// program runs a file that is its own helper.
var program = &interpreter.Language{
	Name:      "The program",
	IsProgram: true,
	Find: func(path string) ([]string, error) {
		if _, isProgram := interpreter.ProgramAt(path); !isProgram {
			return nil, errors.New("the file may not be executed; allow that with chmod +x")
		}
		return []string{path}, nil
	},
}

func extension(name string) string { return strings.ToLower(filepath.Ext(name)) }

// IsFile reports whether a method's name is that of a user's file, by its extension.
func IsFile(name string) bool { return IsCode(name) || extension(name) == resultsExtension }

// IsCode reports whether loading a file would run it.
func IsCode(path string) bool { return languages[extension(path)] != nil }

// keptVersions is how many versions of one script Load remembers.
const keptVersions = 32

// version is a source that has loaded, with its method.
type version struct {
	source *interpreter.Source
	method *method.Method
}

// versions has by path those that Load has returned, the latest last, and the source that has failed since, if any.
var versions = struct {
	sync.Mutex
	of     map[string][]version
	failed map[string]*interpreter.Source
}{of: map[string][]version{}, failed: map[string]*interpreter.Source{}}

// Load returns the method in a file, whose top level it runs. The method's Name is the file's base name, and
// it keeps running the source that it was loaded from. While the file and the modules that it has imported
// have the same content, Load returns the same pointer and runs nothing. A fault of the script is an *Error.
func Load(ctx context.Context, path string) (*method.Method, error) {
	path = safefile.Absolute(path)
	if extension(path) == resultsExtension {
		m, err := results.Load(path)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", filepath.Base(path), err)
		}
		return m, nil
	}
	language := languages[extension(path)]
	if language == nil {
		return nil, fmt.Errorf("%s is no kind of file that can be a method", filepath.Base(path))
	}
	if m := settle(path, nil); m != nil {
		return m, nil
	}
	source, err := interpreter.NewSource(path, language)
	if err != nil {
		return nil, err
	}
	m, err := declare(ctx, path, source)
	if err != nil {
		versions.Lock()
		defer versions.Unlock()
		versions.failed[path] = source
		return nil, err
	}
	return settle(path, &version{source: source, method: m}), nil
}

// declare runs a source's top level, and returns its method.
func declare(ctx context.Context, path string, source *interpreter.Source) (*method.Method, error) {
	declaration, err := source.Declare(ctx)
	if err != nil {
		return nil, err
	}
	m, err := answer.Method(path, declaration)
	if err != nil {
		return nil, &Error{Path: path, Message: err.Error()}
	}
	m.Start = func(in method.Input) method.Runner { return runner(source, m, in) }
	return m, nil
}

// settle makes the known version that is on disk the latest, and returns its method. If there is none it
// does so with loaded, which may be nil. So two calls of Load at once agree.
func settle(path string, loaded *version) *method.Method {
	versions.Lock()
	defer versions.Unlock()
	known := versions.of[path]
	for i, v := range slices.Backward(known) {
		if v.source.IsCurrent() {
			loaded, known = &v, slices.Delete(known, i, i+1)
			break
		}
	}
	if loaded == nil {
		return nil
	}
	versions.of[path] = append(slices.Delete(known, 0, max(0, len(known)+1-keptVersions)), *loaded)
	delete(versions.failed, path)
	return loaded.method
}

// Files returns the files to watch for a method of Load: the one at its Path, and the user's modules that
// the latest version of that has imported so far, even if it has failed to load. A run may add to them.
// For a built-in method it returns nil.
func Files(m *method.Method) []string {
	if m.Path == "" {
		return nil
	}
	versions.Lock()
	defer versions.Unlock()
	if source := versions.failed[m.Path]; source != nil {
		return source.Files()
	}
	if known := versions.of[m.Path]; len(known) > 0 {
		return known[len(known)-1].source.Files()
	}
	return []string{m.Path}
}

// Log returns the last 64 KiB of what the script at a path has printed.
func Log(path string) string { return interpreter.Log(safefile.Absolute(path)) }

// SetEcho has the first 256 KiB of what scripts print from here on written to w. Nil ends that.
func SetEcho(w io.Writer) { interpreter.SetEcho(w) }

// Stop ends the interpreters of a script, and waits until they are gone. A run in one of them
// fails with an *Error. The script's methods stay usable: the next run starts another.
func Stop(path string) {
	path = safefile.Absolute(path)
	interpreter.Stop(func(other string) bool { return other == path })
}

// StopAll is Stop for every script.
func StopAll() { interpreter.Stop(func(string) bool { return true }) }
