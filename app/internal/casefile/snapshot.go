package casefile

import (
	"cmp"
	"context"
	"path/filepath"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/safefile"
	"github.com/roscope/roscope/app/internal/tomlfile"
)

// Snapshot is unsaved work in the form of a case file that may lie anywhere: its paths
// are absolute, and it remembers the case file that the work belongs to.
type Snapshot struct{ document document }

// NewSnapshot returns the snapshot of a case, or why a case file cannot hold it.
func NewSnapshot(c *cases.Case) (Snapshot, error) {
	d := newDocument(c, safefile.Absolute)
	if c.Path != "" {
		d.UnsavedOf = tomlfile.Text(safefile.Absolute(c.Path))
	}
	return Snapshot{document: d}, d.check()
}

// ReadSnapshot reads a snapshot, but none of its recordings. The error does not name the file.
func ReadSnapshot(path string) (Snapshot, error) {
	d, err := readDocument(path)
	return Snapshot{document: d}, err
}

// Write writes the snapshot to path, whole or not at all.
func (s Snapshot) Write(path string) error { return safefile.Write(path, s.document.write) }

// CasePath returns the case file that the work was opened from or last saved to, or "".
func (s Snapshot) CasePath() string { return string(s.document.UnsavedOf) }

// Title names the work by its case file, or else by its first source.
func (s Snapshot) Title() string {
	first := s.document.Sources[0]
	return filepath.Base(cmp.Or(s.CasePath(), string(first.Path), "simulated "+first.Simulator))
}

// Restore reads the recordings and returns the case, with an empty Path. A recording
// that has moved is looked for beside casePath.
func (s Snapshot) Restore(ctx context.Context, casePath string, options OpenOptions) (*cases.Case, error) {
	return s.document.restore(ctx, casePath, options)
}
