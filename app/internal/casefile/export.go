package casefile

import (
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/fileset"
	"github.com/roscope/roscope/app/internal/safefile"
	"github.com/roscope/roscope/dsp/format"
	"github.com/roscope/roscope/dsp/signal"
)

// Write writes a file whole or not at all, and never over the case's recordings or its case file.
func Write(c *cases.Case, path string, write func(io.Writer) error) error {
	return WriteOfAll([]*cases.Case{c}, path, write)
}

// WriteOfAll is Write for a file that is made of several cases.
func WriteOfAll(all []*cases.Case, path string, write func(io.Writer) error) error {
	for _, c := range all {
		if err := spareRecordings(c, path); err != nil {
			return err
		}
		if safefile.Same(path, c.Path) {
			return fmt.Errorf("cannot write %s: it is the case file", path)
		}
	}
	return safefile.Write(path, write)
}

// Writer returns Write for one case.
func Writer(c *cases.Case) func(path string, write func(io.Writer) error) error {
	return func(path string, write func(io.Writer) error) error { return Write(c, path, write) }
}

// spareRecordings returns an error if path is one of the files that the case's recordings or
// its own methods are read from.
func spareRecordings(c *cases.Case, path string) error {
	for _, s := range c.Sources {
		if fileset.IsPartOf(path, s.Path) {
			return fmt.Errorf("cannot write %s: it is a recording of this case, and recordings are never written to", path)
		}
	}
	for _, m := range c.OwnFiles() {
		if safefile.Same(path, m.Path) {
			return fmt.Errorf("cannot write %s: it is a method of this case", path)
		}
	}
	return nil
}

// RecordingKind returns the format that a file's name asks for.
func RecordingKind(path string) (format.Kind, error) {
	switch strings.ToLower(filepath.Ext(path)) {
	case ".edf":
		return format.EDF, nil
	case ".csv":
		return format.CSV, nil
	case ".mat":
		return format.MAT, nil
	case ".npz":
		return format.NPZ, nil
	}
	return format.EDF, fmt.Errorf("%s: the name must end in .edf or .csv, or in .mat for MATLAB or .npz for NumPy", path)
}

// Export writes a recording made from the case in the format that the file's
// name asks for. The warnings tell what the format could not hold.
func Export(c *cases.Case, path string, r *signal.Recording) (warnings []string, err error) {
	kind, err := RecordingKind(path)
	if err != nil {
		return nil, err
	}
	err = Write(c, path, func(w io.Writer) (err error) {
		warnings, err = format.Write(w, kind, r)
		return err
	})
	return warnings, err
}
