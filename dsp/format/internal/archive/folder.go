package archive

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strings"
	"testing/fstest"

	"github.com/roscope/roscope/dsp/format/internal/source"
)

// A Folder holds unpacked files and notes which of them are read, so that the
// others can be named to the user.
type Folder struct {
	// Names are the paths of the files, in the archive's order.
	Names []string
	// Archive is false for a single file that was merely compressed.
	Archive  bool
	Warnings source.Warnings

	files fstest.MapFS
	read  map[string]bool
}

func (d *Folder) put(name string, data []byte) {
	suffix := path.Ext(name)
	if stem := strings.TrimSuffix(name, suffix); d.files[name] != nil {
		for n := len(d.Names); d.files[name] != nil; n++ {
			name = fmt.Sprintf("%s (%d)%s", stem, n+1, suffix)
		}
	}
	d.Names, d.files[name] = append(d.Names, name), &fstest.MapFile{Data: data}
}

// File returns one of the files, with its own folder as Dir.
func (d *Folder) File(name string) *source.File {
	dir, _ := fs.Sub(d, path.Dir(name)) // the names are valid
	return &source.File{Name: path.Base(name), Data: d.files[name].Data, Dir: dir}
}

// Open implements fs.FS. A glance at a file this way does not count as reading it.
func (d *Folder) Open(name string) (fs.File, error) { return d.files.Open(name) }

// ReadFile implements fs.ReadFileFS.
func (d *Folder) ReadFile(name string) ([]byte, error) {
	d.read[name] = true
	return d.files.ReadFile(name)
}

// TakeUnread returns the files that were not given to fs.ReadFile since the last call.
func (d *Folder) TakeUnread() []string {
	defer clear(d.read)
	return slices.DeleteFunc(slices.Clone(d.Names), func(name string) bool { return d.read[name] })
}

// Beside shows dir as if its compressed files were unpacked too, for a record
// whose files were compressed one by one. It adds to the folder's warnings.
func (d *Folder) Beside(ctx context.Context, dir fs.FS) fs.FS { return &unpackedDir{ctx, dir, d} }

type unpackedDir struct {
	ctx    context.Context
	dir    fs.FS
	folder *Folder
}

// stored returns the name under which dir has a file.
func (u *unpackedDir) stored(name string) string {
	for _, suffix := range append([]string{""}, compressedSuffixes...) {
		if _, err := fs.Stat(u.dir, name+suffix); !errors.Is(err, fs.ErrNotExist) {
			return name + suffix
		}
	}
	return name
}

func (u *unpackedDir) Stat(name string) (fs.FileInfo, error) { return fs.Stat(u.dir, u.stored(name)) }

func (u *unpackedDir) Open(name string) (fs.File, error) {
	stored := u.stored(name)
	if stored == name {
		return u.dir.Open(name)
	}
	data, err := source.ReadBeside(u.dir, stored)
	if err != nil {
		return nil, err
	}
	unpacked, err := Unpack(u.ctx, &source.File{Name: stored, Data: data})
	if err != nil {
		return nil, fmt.Errorf("%s: %w", stored, err)
	}
	for _, warning := range unpacked.Warnings {
		if !slices.Contains(u.folder.Warnings, warning) {
			u.folder.Warnings.Add("%s", warning)
		}
	}
	return unpacked.Open(name)
}

func (u *unpackedDir) ReadDir(name string) ([]fs.DirEntry, error) {
	entries, err := fs.ReadDir(u.dir, name)
	for i, entry := range entries {
		if plain := plainName(entry.Name()); plain != entry.Name() && u.stored(path.Join(name, plain)) == path.Join(name, entry.Name()) {
			entries[i] = renamedEntry{entry, plain}
		}
	}
	return entries, err
}

type renamedEntry struct {
	fs.DirEntry
	name string
}

func (e renamedEntry) Name() string { return e.name }
