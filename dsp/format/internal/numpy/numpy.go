// Package numpy reads NumPy's .npy files, which hold one array, and reads and
// writes .npz files, which are a zip of them. Package arrays tells which arrays
// are signals. Pickled Python objects are never loaded.
package numpy

import (
	"archive/zip"
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"

	"github.com/roscope/roscope/dsp/format/internal/archive"
	"github.com/roscope/roscope/dsp/format/internal/arrays"
	"github.com/roscope/roscope/dsp/format/internal/bundle"
	"github.com/roscope/roscope/dsp/format/internal/source"
	"github.com/roscope/roscope/dsp/signal"
)

const (
	magic      = "\x93NUMPY"
	extension  = ".npy"
	whySkipped = "only vectors and matrices of real numbers or texts are read, and no Python objects " +
		"(save a dict with numpy.savez(file, **d))"
)

// prefixStyle names a bundle's values as ppg, ppg_fs and so on.
var prefixStyle = bundle.Style{Separator: "_"}

// Detect reports whether f is an .npy or an .npz file.
func Detect(f *source.File) bool {
	return bytes.HasPrefix(f.Data, []byte(magic)) || archive.IsNPZ(f.Data)
}

// Read returns the signals among the arrays. The array of an .npy file is named after the file.
func Read(ctx context.Context, f *source.File) (*signal.Recording, error) {
	set := arrays.New(f)
	var err error
	if bytes.HasPrefix(f.Data, []byte(magic)) {
		err = addArray(set, "", cmp.Or(strings.TrimSuffix(f.Name, path.Ext(f.Name)), "array"), "", f.Data)
	} else {
		err = addMembers(ctx, set, f)
	}
	if err != nil {
		return nil, err
	}
	if len(set.Variables) == 0 && len(set.Skipped) > 0 {
		return nil, fmt.Errorf("%s cannot be read: %s", source.List(set.Skipped), whySkipped)
	}
	if err := bundle.Restore(set, prefixStyle); err != nil {
		return nil, err
	}
	return set.Signals(whySkipped)
}

// addMembers adds the arrays of an .npz file. A damaged one costs a warning, if there are others.
func addMembers(ctx context.Context, set *arrays.Set, f *source.File) error {
	r, err := zip.NewReader(bytes.NewReader(f.Data), int64(len(f.Data)))
	if err != nil {
		return err
	}
	allowance := source.Allowance{Limit: max(len(f.Data), source.MaxUnpackedBytes(len(f.Data)))}
	var firstDamage error
	for i, member := range r.File {
		name := strings.TrimSuffix(source.Text([]byte(member.Name)), extension)
		data, err := allowance.Unpack(ctx, func() (io.Reader, error) { return member.Open() })
		if err == nil {
			scope, own := path.Split(name)
			err = addArray(set, scope, own, name+".", data)
		}
		if errors.Is(err, source.ErrTooLarge) {
			return fmt.Errorf("%s: %w", name, err)
		}
		if stop := f.Step(ctx, float64(i+1)/float64(len(r.File))); stop != nil {
			return stop
		}
		if err != nil {
			set.Warn("%s is left out: %v", name, err)
			firstDamage = cmp.Or(firstDamage, fmt.Errorf("%s: %w", name, err))
		}
	}
	if len(set.Variables) == 0 {
		return firstDamage
	}
	return nil
}
