package study

import (
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/roscope/roscope/app/internal/method"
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

// Derived returns the signals that a result adds to the recording, for export.
func (c *Case) Derived(result *method.Result) []signal.Channel {
	var derived []signal.Channel
	seen := map[method.Identity]bool{}
	for i := range c.Channels {
		seen[method.Identify(c.Signal(i))] = true
	}
	for _, setting := range c.Layout() {
		pane, _ := c.Content(setting.ID, result)
		if channel, has := pane.Signal(); has && setting.ID != ratersID && !seen[method.Identify(channel)] {
			seen[method.Identify(channel)] = true
			derived = append(derived, channel)
		}
	}
	return derived
}
