package lifepak

import (
	"cmp"
	"context"
	"io"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/roscope/roscope/dsp/format/internal/source"
)

// sibling is another file of the same patient.
type sibling struct {
	name string
	kind kind
}

// siblings returns the files beside f that have its patient and another kind.
// Anonymised cases share a patient, so the most similar names come first.
func siblings(f *source.File, own identity) (found []sibling) {
	if f.Dir == nil {
		return nil
	}
	folder := path.Dir(f.Name)
	entries, _ := fs.ReadDir(f.Dir, folder) // Read warns of what it then lacks.
	for _, entry := range entries {
		name := path.Join(folder, entry.Name())
		if !strings.EqualFold(path.Ext(name), ".xml") {
			continue
		}
		if id, ok := identify(head(f.Dir, name)); ok && id.patient == own.patient && id.kind != own.kind {
			found = append(found, sibling{name, id.kind})
		}
	}
	slices.SortStableFunc(found, func(a, b sibling) int {
		return cmp.Compare(commonPrefix(b.name, f.Name), commonPrefix(a.name, f.Name))
	})
	return found
}

// head returns as much of a file's beginning as can be read.
func head(dir fs.FS, name string) []byte {
	file, err := dir.Open(name)
	if err != nil {
		return nil
	}
	defer file.Close()
	data, _ := io.ReadAll(io.LimitReader(file, headBytes))
	return data
}

func commonPrefix(a, b string) (length int) {
	for length < min(len(a), len(b)) && a[length] == b[length] {
		length++
	}
	return length
}

func (s sibling) read(ctx context.Context, dir fs.FS) (*part, error) {
	data, err := source.ReadBeside(dir, s.name)
	if err != nil {
		return nil, err
	}
	return parse(ctx, &source.File{Data: data}, s.kind)
}
