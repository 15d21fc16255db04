package study

import (
	"cmp"
	"context"
	"errors"

	"github.com/roscope/roscope/app/internal/method"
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
	// Progress, if not nil, takes the fraction read of all files.
	Progress func(fraction float64)
}

// FileError is an error in reading the file at Path.
type FileError struct {
	Path string
	Err  error
}

func (e FileError) Error() string { return e.Err.Error() }

func (e FileError) Unwrap() error { return e.Err }

// Open reads files into one case.
func Open(ctx context.Context, paths []string, options OpenOptions) (*Case, error) {
	if len(paths) == 0 {
		return nil, errors.New("no file is named")
	}
	return Extend(ctx, nil, paths, options)
}

// Extend returns a copy of c, which may be nil, with more files added.
func Extend(ctx context.Context, c *Case, paths []string, options OpenOptions) (*Case, error) {
	if c != nil {
		c = c.Clone()
	}
	for i, path := range paths {
		hints, given := options.Tables[path]
		if !given {
			hints.RateHz = options.RateHz
		}
		if options.Progress != nil {
			hints.Progress = func(fraction float64) { options.Progress((float64(i) + fraction) / float64(len(paths))) }
		}
		source, err := Read(ctx, path, hints)
		if err != nil {
			return nil, FileError{path, err}
		}
		if i > 0 && i <= len(options.OffsetsSec) {
			source.OffsetSec = options.OffsetsSec[i-1]
		}
		if c == nil {
			c = New(source)
		} else {
			c.Add(source)
		}
	}
	return c, nil
}

// Request asks for a case, as a command line does.
type Request struct {
	// Paths is empty for the simulated case that shows Method at work.
	Paths   []string
	Options OpenOptions
	// Method is nil unless the user named one.
	Method *method.Method
	// Adjust, if not nil, sets roles and parameters once the case is open.
	Adjust func(*Case) error
}

// Open carries out the request.
func (r Request) Open(ctx context.Context) (c *Case, err error) {
	if len(r.Paths) > 0 {
		c, err = Open(ctx, r.Paths, r.Options)
	} else {
		c, err = Demo(ctx, cmp.Or(r.Method, method.All()[0]).Simulator)
	}
	if err != nil {
		return nil, err
	}
	if c.Method = cmp.Or(r.Method, c.Method); r.Adjust != nil {
		err = r.Adjust(c)
	}
	return c, err
}

// Demo returns the case of a simulator at its defaults.
func Demo(ctx context.Context, simulatorName string) (*Case, error) {
	simulator, err := method.FindSimulator(simulatorName)
	if err != nil {
		return nil, err
	}
	source, err := Simulate(ctx, simulator, nil)
	if err != nil {
		return nil, err
	}
	return New(source), nil
}
