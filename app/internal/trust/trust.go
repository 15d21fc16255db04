// Package trust remembers the scripts that the user has agreed to run. A script is a program with
// all the user's rights, so one that only a case file names must not run before that.
package trust

import (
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

// Store is the list of those scripts, in a file with one quoted path a line. A store without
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

// List returns the paths that the user has agreed to. A list that cannot be read is empty.
func (s Store) List() (paths []string) {
	if s.Folder == "" {
		return nil
	}
	const maxBytes = 1 << 20
	for line := range strings.Lines(string(safefile.Head(s.file(), maxBytes))) {
		if path, err := strconv.Unquote(strings.TrimSpace(line)); err == nil {
			paths = append(paths, path)
		}
	}
	return paths
}

// Has reports whether the user has agreed to the file that path leads to. Links are followed, so
// one that is later pointed elsewhere loses the agreement.
func (s Store) Has(path string) bool {
	target, err := filepath.EvalSymlinks(safefile.Absolute(path))
	return err == nil && slices.Contains(s.List(), target)
}

// Add notes that the user agrees to the file that path leads to, whatever it may come to hold.
func (s Store) Add(path string) error {
	if s.Folder == "" {
		return errors.New("there is no folder for your settings")
	}
	target, err := filepath.EvalSymlinks(safefile.Absolute(path))
	if err != nil {
		return err
	}
	if err := os.MkdirAll(s.Folder, 0o777); err != nil {
		return err
	}
	paths := slices.Compact(slices.Sorted(slices.Values(append(s.List(), target))))
	return safefile.Write(s.file(), func(w io.Writer) error {
		for _, path := range paths {
			if _, err := fmt.Fprintln(w, strconv.Quote(path)); err != nil {
				return err
			}
		}
		return nil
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
