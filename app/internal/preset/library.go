package preset

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/method"
)

// Library is a folder of presets, each a file that --params reads.
type Library struct{ Folder string }

// Saved is a preset of a library.
type Saved struct {
	Preset
	Path string
}

// List loads the presets of the built-in methods and of m, which may be a user's file, in order of
// name. A file that gives no name goes by its own. The error tells of the files that cannot be read.
func (l Library) List(m *method.Method) ([]Saved, error) {
	entries, err := os.ReadDir(l.Folder)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	var all []Saved
	for _, entry := range entries {
		stem, isTOML := strings.CutSuffix(entry.Name(), ".toml")
		if !isTOML || entry.IsDir() || strings.HasPrefix(stem, ".") {
			continue
		}
		path := filepath.Join(l.Folder, entry.Name())
		preset, failure := read(path, catalog.Default(), m)
		if errors.As(failure, &otherFileError{}) {
			continue
		}
		if failure == nil {
			preset.Name = cmp.Or(preset.Name, stem)
			all = append(all, Saved{Preset: preset, Path: path})
		}
		err = errors.Join(err, failure)
	}
	slices.SortStableFunc(all, func(a, b Saved) int {
		return strings.Compare(strings.ToLower(a.Name), strings.ToLower(b.Name))
	})
	return all, err
}

// Find loads the method's preset of that name, and reports whether there is one.
func (l Library) Find(m *method.Method, name string) (Saved, bool) {
	all, _ := l.List(m) // a file that cannot be read has no name
	for _, saved := range all {
		if saved.Method == m && saved.Name == tidyName(name) {
			return saved, true
		}
	}
	return Saved{}, false
}

// tidyName returns a name as it is stored: valid UTF-8, without space around it.
func tidyName(name string) string { return strings.TrimSpace(strings.ToValidUTF8(name, "\uFFFD")) }

// Save stores a preset under its name, which may be any text. It replaces the
// method's preset of that name, and no other file.
func (l Library) Save(p Preset) (Saved, error) {
	p.Name = tidyName(p.Name)
	if p.Name == "" {
		return Saved{}, errors.New("a preset needs a name")
	}
	if err := os.MkdirAll(l.Folder, 0o777); err != nil {
		return Saved{}, err
	}
	saved, exists := l.Find(p.Method, p.Name)
	saved.Preset = p
	if !exists {
		saved.Path = l.freePath(p)
	}
	return saved, p.Write(saved.Path)
}

var unsafeInName = regexp.MustCompile(`[^a-z0-9]+`)

// freePath returns a path in the library that no file has yet, with a name that every system
// allows. It begins with the method's name, so it is never one that Windows reserves.
func (l Library) freePath(p Preset) string {
	const maxStemBytes = 60
	stem := unsafeInName.ReplaceAllString(strings.ToLower(p.Method.Name+" "+p.Name), "-")
	stem = filepath.Join(l.Folder, strings.TrimSuffix(stem[:min(len(stem), maxStemBytes)], "-"))
	path := stem + ".toml"
	for n := 2; ; n++ {
		if _, err := os.Lstat(path); err != nil {
			return path
		}
		path = fmt.Sprintf("%s-%d.toml", stem, n)
	}
}

// Delete removes the preset's file.
func (s Saved) Delete() error { return os.Remove(s.Path) }
