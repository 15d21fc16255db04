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

	"github.com/roscope/roscope/dsp/format/internal/archive"
	"github.com/roscope/roscope/dsp/format/internal/plausible"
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
	// Edition, if not 0, asks for the values and times that an earlier Edition gave, so that
	// what was saved of that reading can be recognised. If the recording then has Warnings,
	// the reader may not have repeated all the faults of that edition.
	Edition int
}

// Edition numbers the way in which files are read. It rises when a correction changes the
// channels or events of a file that could be opened before.
const Edition = 2

func (o Options) firstEdition() bool { return o.Edition == 1 }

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

// fixedReaders lists, in the order in which they are tried, the formats that leave no layout to guess.
func fixedReaders() []reader {
	return slices.Concat(standardReaders(), instrumentReaders(), containerReaders())
}

// Open reads the recording at path, which may be packed with gzip, bzip2, zip
// or tar. What could be read only in part, or by a guess, is told in the
// recording's Warnings. If the runtime has a memory limit (GOMEMLIMIT), a file
// that would not fit within it is refused.
func Open(ctx context.Context, path string, options Options) (*signal.Recording, error) {
	recording, err := open(ctx, path, options)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	if !options.firstEdition() {
		plausible.Check(recording)
	}
	slices.SortStableFunc(recording.Events, func(a, b signal.Event) int { return cmp.Compare(a.TimeSec, b.TimeSec) })
	if options.Progress != nil {
		options.Progress(1)
	}
	return recording, nil
}

func open(ctx context.Context, path string, options Options) (*signal.Recording, error) {
	file, folder, err := loadAll(ctx, path, options)
	if err != nil {
		return nil, err
	}
	if folder == nil {
		return readFile(ctx, file, options)
	}
	return readUnpacked(ctx, file, folder, options)
}

// repeatable marks a reader that repeats all the faults of the first edition, if asked to.
func repeatable(r reader) reader {
	return reader{r.detect, func(ctx context.Context, f *source.File, options Options) (*signal.Recording, error) {
		recording, err := r.read(ctx, f, options)
		if err == nil && f.FirstEdition {
			recording.Warnings = nil
		}
		return recording, err
	}}
}

// readFile hands a file to the first reader that knows it.
func readFile(ctx context.Context, file *source.File, options Options) (recording *signal.Recording, err error) {
	defer func() { // a fault in one reader must not take the user's open case with it
		if cause := recover(); cause != nil {
			recording, err = nil, fmt.Errorf("its content made the reader fail, which is a fault in roscope: %v", cause)
		}
	}()
	if len(file.Data) == 0 {
		return nil, errEmpty
	}
	for _, r := range slices.Concat(fixedReaders(), tableReaders()) {
		if r.detect(file) {
			if recording, err = r.read(ctx, file, options); err != nil {
				return nil, err
			}
			return recording, cmp.Or(source.CheckChannels(len(recording.Channels)), source.CheckEvents(len(recording.Events)))
		}
	}
	if filepath.Ext(file.Name) == ".dat" {
		return nil, fmt.Errorf("%w; if it is a WFDB signal file, put its .hea file beside it", errUnknownFormat)
	}
	return nil, errUnknownFormat
}

var (
	errEmpty         = errors.New("the file is empty")
	errUnknownFormat = errors.New("the content is in no format that roscope reads")
)

// load returns the file at path, unpacked. Of an archive, that is the file
// most likely to be its recording.
func load(ctx context.Context, path string, options Options) (*source.File, error) {
	file, folder, err := loadAll(ctx, path, options)
	if err != nil || folder == nil {
		return file, err
	}
	names, err := candidates(ctx, folder)
	if err != nil {
		return nil, err
	}
	return member(ctx, file, folder, names[0]), nil
}

// loadAll reads the file at path into memory and, if it is packed, what it holds.
func loadAll(ctx context.Context, path string, options Options) (*source.File, *archive.Folder, error) {
	data, err := readWhole(ctx, path)
	if pathErr := (*fs.PathError)(nil); errors.As(err, &pathErr) {
		err = pathErr.Err // Open names the file
	}
	if err != nil {
		return nil, nil, err
	}
	file := &source.File{
		Name: filepath.Base(path), Data: data, Dir: os.DirFS(filepath.Dir(path)),
		RateHz: options.RateHz, FirstEdition: options.firstEdition(), Progress: options.Progress,
	}
	if !archive.Detect(data) {
		return file, nil, nil
	}
	file.Progress = partOf(options.Progress, 0, unpackingShare)
	folder, err := archive.Unpack(ctx, file)
	file.Data, file.Progress = nil, partOf(options.Progress, unpackingShare, 1)
	return file, folder, err
}

func readWhole(ctx context.Context, path string) ([]byte, error) {
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return nil, err
	case info.IsDir():
		return nil, errors.New("this is a folder; name a recording in it")
	case !info.Mode().IsRegular():
		return nil, errors.New("this is a pipe or a device; save its content as a file first")
	}
	if err := source.CheckSize(info); err != nil {
		return nil, err
	}
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	return source.ReadSized(ctx, f, int(info.Size()))
}
