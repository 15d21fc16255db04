package casefile

import (
	"context"
	"errors"
	"fmt"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/script"
	"github.com/roscope/roscope/dsp/format"
)

// OpenOptions are what the user says of the files to open.
type OpenOptions struct {
	// RateHz is for the files that state no rate.
	RateHz float64
	// OffsetsSec are added to the times of the second file, the third, and so on.
	OffsetsSec []float64
	// Tables corrects, by path, what is guessed of a table, and may give its rate.
	Tables map[string]format.Options
	// Moved gives the new place of a case file's recording, by the Path of its MissingError.
	Moved map[string]string
	// Progress, if not nil, takes the fraction read of all files.
	Progress func(fraction float64)
}

// ErrNoFile is the error for an empty list of paths.
var ErrNoFile = errors.New("no file is named")

// Open reads recordings and case files into one case. An error in reading one is a
// cases.FileError.
func Open(ctx context.Context, paths []string, options OpenOptions) (*cases.Case, error) {
	if len(paths) == 0 {
		return nil, ErrNoFile
	}
	return Extend(ctx, nil, paths, options)
}

// Extend returns a copy of c, which may be nil, with more files added. A case
// file that is not the first brings its recordings, channels and events only.
func Extend(ctx context.Context, c *cases.Case, paths []string, options OpenOptions) (*cases.Case, error) {
	if c != nil {
		c = c.Clone()
	}
	progress := options.Progress
	for i, path := range paths {
		options.Progress = stepProgress(progress, i, len(paths))
		part, err := openFile(ctx, path, options)
		if err != nil {
			return nil, cases.FileError{Path: path, Err: err}
		}
		var offsetSec float64
		if i > 0 && i <= len(options.OffsetsSec) {
			offsetSec = options.OffsetsSec[i-1]
		}
		if c == nil {
			c = part
		} else {
			c.Merge(part, offsetSec)
		}
		err = cases.CheckSize(c.Sources)
		if len(c.Channels)-c.FileChannels() > cases.MaxDerived {
			err = cases.ErrManyDerived
		}
		if err != nil {
			return nil, cases.FileError{Path: path, Err: fmt.Errorf("%s: %w", path, err)}
		}
	}
	return c, nil
}

// openFile returns the case of one recording or case file.
func openFile(ctx context.Context, path string, options OpenOptions) (*cases.Case, error) {
	if IsCaseFile(path) {
		return openCaseFile(ctx, path, options)
	}
	hints, given := options.Tables[path]
	if !given {
		hints.RateHz = options.RateHz
	}
	hints.Progress = options.Progress
	source, err := cases.Read(ctx, path, hints)
	if err != nil && ctx.Err() == nil && script.IsCode(path) {
		return nil, fmt.Errorf("%s is a script and no recording: to run it, name it as the method", path)
	}
	if err != nil {
		return nil, err
	}
	return cases.New(source), nil
}

// stepProgress returns a function that reports the progress of step i, of n equal steps, as
// progress of the whole. It is nil if progress is nil.
func stepProgress(progress func(fraction float64), i, n int) func(float64) {
	if progress == nil {
		return nil
	}
	return func(fraction float64) { progress((float64(i) + fraction) / float64(n)) }
}
