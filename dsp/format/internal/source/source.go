// Package source is what every reader is given: the bytes of a file, the
// files beside it, the user's hints and a way to report progress.
package source

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
)

// Limits on what one file may hold. They are far above real recordings, and
// keep a damaged header or a wild time stamp from deciding an allocation.
const (
	MaxChannels = 4096
	// MaxSamples counts all channels together, the missing samples included.
	MaxSamples = 200_000_000
	// MaxUnpackedBytes bounds compressed content.
	MaxUnpackedBytes = 1 << 30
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
	// Progress, if not nil, takes the fraction read.
	Progress func(fraction float64)
}

// Step reports that a fraction of the file is read. It returns an error once
// the reading is cancelled. Readers call it every few milliseconds of work.
func (f *File) Step(ctx context.Context, fraction float64) error {
	if f.Progress != nil {
		f.Progress(fraction)
	}
	return ctx.Err()
}

// CheckSamples refuses a total number of samples above MaxSamples. The count
// is a float so that the product of a header's fields cannot overflow.
func CheckSamples(total float64) error {
	if !(total >= 0 && total <= MaxSamples) {
		return fmt.Errorf("it would take %.3g samples, and the limit is %d million", total, MaxSamples/1_000_000)
	}
	return nil
}
