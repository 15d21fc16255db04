// Package source is what every reader is given: the bytes of a file, the
// files beside it, the user's hints and a way to report progress.
package source

import (
	"context"
	"errors"
	"io/fs"
)

// ErrNeedRate is wrapped by the error for a file that states no sampling rate.
var ErrNeedRate = errors.New("the file states no sampling rate")

// File is one file, already unpacked.
type File struct {
	// Name is the file's name within Dir.
	Name string
	Data []byte
	// Dir is the folder, on disk or in an archive, that holds the file.
	Dir fs.FS
	// RateHz is the rate that the user gave for a file that states none, or 0.
	RateHz float64
	// FirstEdition asks for the file as the first release read it, with the faults that have been
	// corrected since. It serves to recognise the channels and events in a case saved back then.
	FirstEdition bool
	// Progress, if not nil, takes the fraction read.
	Progress func(fraction float64)
}

// Step reports that a fraction of the file is read. It returns an error once
// the reading is cancelled or out of memory. Readers call it every few milliseconds of work.
func (f *File) Step(ctx context.Context, fraction float64) error {
	if f.Progress != nil {
		f.Progress(fraction)
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	return Afford(0)
}

// StepCells is Step for a table that has filled so many cells, empty ones included.
func (f *File) StepCells(ctx context.Context, fraction float64, cells int) error {
	if err := CheckFilled(float64(cells), len(f.Data)); err != nil {
		return err
	}
	return f.Step(ctx, fraction)
}
