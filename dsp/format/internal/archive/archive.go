// Package archive unpacks gzip, bzip2, zip and tar, and one inside another,
// into memory. They are told by their content, and nothing is written to disk.
package archive

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"
	"testing/fstest"

	"github.com/roscope/roscope/dsp/format/internal/source"
)

const (
	maxDepth   = 4 // of packing within packing
	maxMembers = 20_000
)

// An unpacker fills one Folder.
type unpacker struct {
	ctx       context.Context
	folder    *Folder
	allowance source.Allowance
	members   int
	// step is told how far into the outermost file the work is.
	step func(fraction float64) error
}

// Detect reports whether data is packed. A zip that is a document, such as an
// xlsx workbook or NumPy's .npz, is not.
func Detect(data []byte) bool {
	return isCompressed(data) || isTar(data) || isZip(data) && !isDocument(data) && !IsNPZ(data)
}

// Unpack returns the files in f, which must be packed.
func Unpack(ctx context.Context, f *source.File) (*Folder, error) {
	return unpackWithin(ctx, f, source.MaxUnpackedBytes(len(f.Data)))
}

func unpackWithin(ctx context.Context, f *source.File, limit int) (*Folder, error) {
	u := &unpacker{
		ctx: ctx, allowance: source.Allowance{Limit: limit},
		folder: &Folder{files: fstest.MapFS{}, read: map[string]bool{}},
		step:   func(fraction float64) error { return f.Step(ctx, fraction) },
	}
	if err := errors.Join(u.add(f.Name, f.Data, 0), ctx.Err()); err != nil {
		return nil, err
	}
	if len(u.folder.Names) == 0 {
		return nil, errors.New(strings.Join(append([]string{"the archive holds no file"}, u.folder.Warnings...), "; "))
	}
	return u.folder, nil
}

// add puts a file in the folder, or what it holds if it is packed.
func (u *unpacker) add(name string, data []byte, depth int) error {
	if !Detect(data) {
		u.folder.put(name, data)
		return nil
	}
	if depth == maxDepth {
		return fmt.Errorf("it is packed more than %d times over", maxDepth)
	}
	in := &input{data: data, step: func(float64) error { return u.ctx.Err() }}
	if depth == 0 {
		in.step = u.step
	}
	if isCompressed(data) {
		return u.decompress(name, in, depth)
	}
	// The outermost archive is the folder itself, and any other a folder in it.
	dir := strings.TrimSuffix(name, path.Ext(name))
	if !u.folder.Archive {
		dir, u.folder.Archive = "", true
	}
	members := zipMembers
	if isTar(data) {
		members = tarMembers
	}
	for m, err := range members(in) {
		if err != nil {
			u.folder.Warnings.Add("%s: %v", name, err)
			continue
		}
		if u.members++; u.members > maxMembers {
			return fmt.Errorf("it holds more than %d files", maxMembers)
		}
		m.name = path.Join(dir, cleanName(m.name))
		if err := u.addMember(m, depth+1); err != nil {
			u.folder.Warnings.Add("%s is left out: %v", m.name, err)
		}
		if err := u.ctx.Err(); err != nil {
			return err
		}
	}
	return nil
}

// A member is a file in an archive. Its size is a claim, used only to skip it.
// It may be opened more than once.
type member struct {
	name string
	size uint64
	open func() (io.Reader, error)
}

func (u *unpacker) addMember(m member, depth int) error {
	if err := u.allowance.Check(m.size); err != nil {
		return err
	}
	data, err := u.readAll(m.name, m.open)
	if err != nil {
		return err
	}
	return u.add(m.name, data, depth)
}

// cleanName turns any name into a path within the folder.
func cleanName(name string) string {
	name = path.Clean("/" + strings.ReplaceAll(source.Text([]byte(name)), `\`, "/"))
	if name == "/" {
		return "unnamed"
	}
	return name[1:]
}

// An input is packed data that reports progress as it is read, and fails once cancelled.
type input struct {
	data []byte
	step func(fraction float64) error
	// done counts the bytes read, in whatever order, and reported those told of.
	done, reported int
}

func (in *input) ReadAt(p []byte, offset int64) (int, error) {
	const every = 32 << 10
	n, err := bytes.NewReader(in.data).ReadAt(p, offset)
	if in.done += n; in.done >= in.reported+every {
		in.reported = in.done
		if err := in.step(min(1, float64(in.done)/float64(len(in.data)))); err != nil {
			return 0, err
		}
	}
	return n, err
}

// from returns the data from offset on.
func (in *input) from(offset int) *io.SectionReader {
	return io.NewSectionReader(in, int64(offset), int64(len(in.data)-offset))
}
