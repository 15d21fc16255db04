// Package format reads and writes recordings. A file is recognised by its
// content, not by its name.
package format

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/roscope/roscope/dsp/format/internal/source"
	"github.com/roscope/roscope/dsp/signal"
)

// ErrNeedRate is wrapped by Open's error for a file that states no sampling
// rate. Open it again with Options.RateHz.
var ErrNeedRate = source.ErrNeedRate

// Options are what the user knows of a file. The zero value guesses all.
type Options struct {
	// RateHz is the sampling rate of a file that states none.
	RateHz float64
	// Table corrects what is guessed of a table's layout.
	Table TableOptions
	// Progress, if not nil, is called with the fraction read, from 0 to 1.
	Progress func(fraction float64)
}

// A reader is one file format. Its errors give the place and the cause, and
// Open adds the file's name.
type reader struct {
	detect func(*source.File) bool
	read   func(context.Context, *source.File, Options) (*signal.Recording, error)
}

// plain makes the reader of a format that needs no more than the file.
func plain(detect func(*source.File) bool, read func(context.Context, *source.File) (*signal.Recording, error)) reader {
	return reader{detect, func(ctx context.Context, f *source.File, _ Options) (*signal.Recording, error) {
		return read(ctx, f)
	}}
}

// Open reads the recording at path. What could be read only in part, or by a
// guess, is told in the recording's Warnings.
func Open(ctx context.Context, path string, options Options) (*signal.Recording, error) {
	recording, err := open(ctx, path, options)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	slices.SortStableFunc(recording.Events, func(a, b signal.Event) int { return cmp.Compare(a.TimeSec, b.TimeSec) })
	return recording, nil
}

func open(ctx context.Context, path string, options Options) (*signal.Recording, error) {
	file, err := load(ctx, path, options)
	if err != nil {
		return nil, err
	}
	for _, r := range slices.Concat(standardReaders(), instrumentReaders(), tableReaders()) {
		if r.detect(file) {
			return r.read(ctx, file, options)
		}
	}
	return nil, errors.New("the content is in no format that roscope reads")
}

// load reads the file at path into memory.
func load(ctx context.Context, path string, options Options) (*source.File, error) {
	data, err := os.ReadFile(path)
	if pathErr := (*fs.PathError)(nil); errors.As(err, &pathErr) {
		return nil, pathErr.Err
	}
	return &source.File{
		Name: filepath.Base(path), Data: data, Dir: os.DirFS(filepath.Dir(path)),
		RateHz: options.RateHz, Progress: options.Progress,
	}, cmp.Or(err, ctx.Err())
}
