package study

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/roscope/roscope/app/internal/safefile"
	"github.com/roscope/roscope/dsp/format"
	"github.com/roscope/roscope/dsp/signal"
)

// Write writes a file whole or not at all, and never over the case's recordings or its case file.
func (c *Case) Write(path string, write func(io.Writer) error) error {
	if err := c.spareRecordings(path); err != nil {
		return err
	}
	if safefile.Same(path, c.Path) {
		return fmt.Errorf("cannot write %s: it is the case file", path)
	}
	return safefile.Write(path, write)
}

func (c *Case) spareRecordings(path string) error {
	for _, s := range c.Sources {
		if isPartOf(path, s.Path) {
			return fmt.Errorf("cannot write %s: it is a recording of this case, and recordings are never written to", path)
		}
	}
	return nil
}

// isPartOf reports whether path is the recording, or another file that is read with it.
func isPartOf(path, recording string) bool {
	if _, err := os.Stat(path); err != nil || recording == "" {
		return false
	}
	return slices.ContainsFunc(filesOf(recording), func(part string) bool { return safefile.Same(path, part) })
}

// RecordingKind returns the format that a file's name asks for.
func RecordingKind(path string) (format.Kind, error) {
	switch strings.ToLower(filepath.Ext(path)) {
	case ".edf":
		return format.EDF, nil
	case ".csv":
		return format.CSV, nil
	}
	return format.EDF, fmt.Errorf("%s: the name must end in .edf or .csv", path)
}

// Export writes a recording made from the case as EDF+ or CSV, by the name of
// the file. The warnings tell what the format could not hold.
func (c *Case) Export(path string, r *signal.Recording) (warnings []string, err error) {
	kind, err := RecordingKind(path)
	if err != nil {
		return nil, err
	}
	err = c.Write(path, func(w io.Writer) (err error) {
		warnings, err = format.Write(w, kind, r)
		return err
	})
	return warnings, err
}
