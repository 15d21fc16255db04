package format

import (
	"context"
	"fmt"
	"path"
	"slices"

	"github.com/roscope/roscope/dsp/format/internal/archive"
	"github.com/roscope/roscope/dsp/format/internal/source"
	"github.com/roscope/roscope/dsp/signal"
)

// phyphoxParts returns the other files of the export that a table belongs to,
// if it is one of the phyphox app's: a table for each sensor, all on one time
// axis, and a folder that describes the phone.
func phyphoxParts(folder *archive.Folder, table string) (parts []string) {
	dir := path.Dir(table)
	if !slices.Contains(folder.Names, path.Join(dir, "meta", "device.csv")) {
		return nil
	}
	for _, name := range folder.Names {
		inExport := path.Dir(name) == dir || path.Dir(name) == path.Join(dir, "meta")
		if inExport && name != table && path.Ext(name) == ".csv" && clutter(name) == 0 {
			parts = append(parts, name)
		}
	}
	return parts
}

// addParts adds the tables of further sensors to r, and tells of those that cannot be read.
func addParts(ctx context.Context, r *signal.Recording, outer *source.File, folder *archive.Folder, parts []string, options Options) (failures []error) {
	for _, name := range parts {
		if path.Base(path.Dir(name)) == "meta" {
			continue
		}
		part, err := readFile(ctx, member(ctx, outer, folder, name), options)
		if err != nil {
			failures = append(failures, fmt.Errorf("%s is left out: %w", name, err))
			continue
		}
		r.Channels, r.Events = append(r.Channels, part.Channels...), append(r.Events, part.Events...)
		for _, warning := range part.Warnings {
			r.Warnings = append(r.Warnings, name+": "+warning)
		}
	}
	return failures
}
