package format

import (
	"context"
	"fmt"
	"io"

	"github.com/roscope/roscope/dsp/format/internal/table"
	"github.com/roscope/roscope/dsp/signal"
)

// ReadEvents reads an events file, also one that a spreadsheet has saved
// again, or any other table of moments or periods. The events keep the file's
// order. The warnings tell what was guessed or left out; a labelled row whose
// time cannot be read is an error.
func ReadEvents(ctx context.Context, path string) (events []signal.Event, warnings []string, err error) {
	list, err := readEvents(ctx, path)
	if err != nil {
		return nil, nil, fmt.Errorf("%s: %w", path, err)
	}
	return list.Events, list.Warnings, nil
}

func readEvents(ctx context.Context, path string) (*signal.Recording, error) {
	sheet, err := loadTable(ctx, path, Options{}, 0)
	if err != nil {
		return nil, err
	}
	return table.ReadEvents(ctx, sheet.File, sheet.Options)
}

// WriteEvents writes an events file: CSV with the columns time_s, duration_s,
// label and rater, and also depth_mm and rate_per_min if any event has either.
// If any has an energy, those two and energy_j follow.
// Text that a spreadsheet would run as a formula has an apostrophe put before
// it, which ReadEvents takes off.
func WriteEvents(w io.Writer, events []signal.Event) error { return table.WriteEvents(w, events) }
