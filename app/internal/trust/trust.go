// Package trust remembers the scripts that the user has agreed to run. A script is a program with
// all the user's rights, so one that only a case file names must not run before that.
package trust

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/roscope/roscope/app/internal/safefile"
)

// Error says that the script at Path was not run, since the user has not agreed.
type Error struct{ Path string }

func (e Error) Error() string {
	return fmt.Sprintf("the case names the script %q, which is a program and runs only if you agree: "+
		"read it, and then open the case in the window or give a command --trust", e.Path)
}

// Store is the list of those scripts, in a file with a line for each. A store without
// a Folder has none, and can keep none.
type Store struct{ Folder string }

// Users returns the store in the user's folder of settings.
func Users() Store {
	config, err := os.UserConfigDir()
	if err != nil || !filepath.IsAbs(config) {
		return Store{} // any other folder might be written by others
	}
	return Store{Folder: filepath.Join(config, "roscope")}
}

func (s Store) file() string { return filepath.Join(s.Folder, "agreed-scripts.txt") }

// entries returns the lines of the list. One that cannot be read is empty.
func (s Store) entries() []string {
	if s.Folder == "" {
		return nil
	}
	const maxBytes = 1 << 20
	return strings.FieldsFunc(string(safefile.Head(s.file(), maxBytes)), func(r rune) bool { return r == '\n' || r == '\r' })
}

// entryOf returns the line that stands for a script: its path in quotes, with the links to its folder followed.
// For a link, the line also tells where that leads. Both count: the name chooses the interpreter and the
// folder where the script looks for its data, and a link can be pointed elsewhere.
func entryOf(path string) (string, error) {
	path = safefile.Absolute(path)
	folder, errFolder := filepath.EvalSymlinks(filepath.Dir(path))
	target, errTarget := filepath.EvalSymlinks(path)
	named := filepath.Join(folder, filepath.Base(path))
	entry := strconv.Quote(named)
	if target != named {
		entry += " -> " + strconv.Quote(target)
	}
	return entry, cmp.Or(errFolder, errTarget)
}

// Covers reports whether agreeing to the script at one path is agreeing to that at another.
func Covers(agreed, other string) bool {
	a, errA := entryOf(agreed)
	b, errB := entryOf(other)
	return errA == nil && errB == nil && a == b
}

// Has reports whether the user has agreed to the script at path.
func (s Store) Has(path string) bool {
	entry, err := entryOf(path)
	return err == nil && slices.Contains(s.entries(), entry)
}

// Add notes that the user agrees to the script at path, whatever it may come to hold.
func (s Store) Add(path string) error {
	if s.Folder == "" {
		return errors.New("there is no folder for your settings")
	}
	entry, err := entryOf(path)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(s.Folder, 0o777); err != nil {
		return err
	}
	entries := slices.Compact(slices.Sorted(slices.Values(append(s.entries(), entry))))
	return safefile.Write(s.file(), func(w io.Writer) error {
		_, err := fmt.Fprintln(w, strings.Join(entries, "\n"))
		return err
	})
}

// Clear takes back all agreements.
func (s Store) Clear() error {
	if s.Folder == "" {
		return nil
	}
	if err := os.Remove(s.file()); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}
