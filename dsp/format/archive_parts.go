package format

import (
	"context"
	"errors"
	"fmt"
	"path"
	"slices"
	"time"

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

// empaticaFiles are the tables in an export of the Empatica E4.
var empaticaFiles = []string{"ACC.csv", "BVP.csv", "EDA.csv", "HR.csv", "IBI.csv", "TEMP.csv", "tags.csv"}

// empaticaParts returns the other files of the export that a table belongs to, if it is an E4's.
func empaticaParts(folder *archive.Folder, table string) (parts []string) {
	dir := path.Dir(table)
	if !slices.Contains(empaticaFiles, path.Base(table)) || !slices.Contains(folder.Names, path.Join(dir, "BVP.csv")) {
		return nil
	}
	for _, file := range empaticaFiles {
		if name := path.Join(dir, file); name != table && slices.Contains(folder.Names, name) {
			parts = append(parts, name)
		}
	}
	return parts
}

// addParts adds the tables of further sensors to r, and tells of those that cannot be read.
func addParts(ctx context.Context, r *signal.Recording, outer *source.File, folder *archive.Folder, parts []string,
	options Options) (failures []error) {
	for _, name := range parts {
		if path.Base(path.Dir(name)) == "meta" {
			continue
		}
		part, err := readFile(ctx, member(ctx, outer, folder, name), options)
		if errors.Is(err, errEmpty) { // no button was pressed, or no beat was found
			continue
		}
		if err != nil {
			failures = append(failures, fmt.Errorf("%s is left out: %w", name, err))
			continue
		}
		shiftTo(r.Start, part)
		r.Channels, r.Events = append(r.Channels, part.Channels...), append(r.Events, part.Events...)
		for _, warning := range part.Warnings {
			r.Warnings = append(r.Warnings, name+": "+warning)
		}
	}
	return failures
}

// shiftTo makes the times of a part count from start, if both have a clock.
func shiftTo(start time.Time, part *signal.Recording) {
	if start.IsZero() || part.Start.IsZero() {
		return
	}
	sec := part.Start.Sub(start).Seconds()
	for i := range part.Channels {
		part.Channels[i].StartSec += sec
	}
	for i := range part.Events {
		part.Events[i].TimeSec += sec
	}
}
