package format

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/roscope/roscope/dsp/format/internal/archive"
	"github.com/roscope/roscope/dsp/format/internal/edf"
	"github.com/roscope/roscope/dsp/format/internal/source"
	"github.com/roscope/roscope/dsp/format/internal/unread"
	"github.com/roscope/roscope/dsp/format/internal/wfdb"
	"github.com/roscope/roscope/dsp/signal"
)

// unpackingShare is how much of the progress goes to unpacking.
const unpackingShare = 0.5

// partOf maps the progress of one step to its part of the whole, never going back.
func partOf(progress func(float64), from, to float64) func(float64) {
	if progress == nil {
		return nil
	}
	reached := 0.0
	return func(fraction float64) {
		reached = max(reached, fraction)
		progress(from + (to-from)*reached)
	}
}

// member returns one of the files unpacked from outer. A file that was merely
// compressed stays among the files beside outer.
func member(ctx context.Context, outer *source.File, folder *archive.Folder, name string) *source.File {
	file := folder.File(name)
	file.RateHz, file.Progress = outer.RateHz, outer.Progress
	file.FirstEdition = outer.FirstEdition
	if !folder.Archive {
		file.Dir = folder.Beside(ctx, outer.Dir)
	}
	return file
}

// readUnpacked reads the first of the candidates that can be read, and names
// every file that is no part of that recording.
func readUnpacked(ctx context.Context, outer *source.File, folder *archive.Folder, options Options) (*signal.Recording, error) {
	names, err := candidates(ctx, folder)
	if err != nil {
		return nil, err
	}
	const tries = 8
	var failures []error
	for _, name := range names[:min(len(names), tries)] {
		folder.TakeUnread()
		recording, err := readFile(ctx, member(ctx, outer, folder, name), options)
		if err == nil {
			parts := append(phyphoxParts(folder, name), empaticaParts(folder, name)...)
			failures = append(failures, addParts(ctx, recording, outer, folder, parts, options)...)
			recording.Warnings = slices.Concat(folder.Warnings, leftOut(folder, name, parts, failures), recording.Warnings)
			return recording, ctx.Err()
		}
		if folder.Archive {
			err = fmt.Errorf("%s: %w", name, err)
		}
		if failures = append(failures, err); errors.Is(err, ErrNeedRate) || ctx.Err() != nil {
			break
		}
	}
	return nil, withDamage(cmp.Or(ctx.Err(), failures[0]), folder)
}

func leftOut(folder *archive.Folder, read string, parts []string, failures []error) (warnings source.Warnings) {
	for _, err := range failures {
		warnings.Add("%v", err)
	}
	others := slices.DeleteFunc(folder.TakeUnread(), func(name string) bool { return name == read || slices.Contains(parts, name) })
	if len(others) > 0 {
		slices.SortStableFunc(others, func(a, b string) int { return cmp.Compare(clutter(a), clutter(b)) })
		warnings.Add("%s is read from the archive; unpack it to open its other files: %s", read, source.List(others))
	}
	return warnings
}

// withDamage adds what went wrong in unpacking, which is often the real cause.
func withDamage(err error, folder *archive.Folder) error {
	if len(folder.Warnings) == 0 {
		return err
	}
	return fmt.Errorf("%w (%s)", err, strings.Join(folder.Warnings, "; "))
}

// How likely a file is to be an archive's recording, from most to least.
const (
	joinsSegments = iota
	standardFormat
	instrumentFormat // after WFDB, whose signal files may be MATLAB files
	tableFormat
	containerFormat // after tables, since a saved case may name an archive that has both
	unreadFormat    // its message says how to export
	noRecording
)

// candidates returns the files that may be the recording: by format, then
// those nearest the top, then the largest.
func candidates(ctx context.Context, folder *archive.Folder) ([]string, error) {
	if len(folder.Names) == 1 {
		return folder.Names, nil
	}
	ranks := map[string][]int{}
	var names []string
	for _, name := range folder.Names {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		file := folder.File(name)
		if kind := kindOf(file); kind != noRecording && clutter(name) == 0 {
			names, ranks[name] = append(names, name), []int{kind, strings.Count(name, "/"), -len(file.Data)}
		}
	}
	if len(names) == 0 {
		return nil, withDamage(fmt.Errorf("no file in the archive is a recording that roscope reads: %s", source.List(folder.Names)), folder)
	}
	slices.SortStableFunc(names, func(a, b string) int { return slices.Compare(ranks[a], ranks[b]) })
	return names, nil
}

func kindOf(file *source.File) int {
	knows := func(r reader) bool { return r.detect(file) }
	switch {
	case len(file.Data) == 0:
		return noRecording
	case wfdb.JoinsSegments(file):
		return joinsSegments
	case wfdb.IsHeader(file), edf.Detect(file):
		return standardFormat
	case slices.ContainsFunc(instrumentReaders(), knows):
		return instrumentFormat
	case unread.Detect(file):
		return unreadFormat
	case slices.ContainsFunc(containerReaders(), knows):
		return containerFormat
	case slices.ContainsFunc(tableReaders(), knows):
		return tableFormat
	}
	return noRecording
}

// clutter is 1 for a file that is by its name a remark on the data, 2 for one
// that an operating system left, and otherwise 0.
func clutter(name string) int {
	base := strings.ToLower(path.Base(name))
	switch {
	case strings.Contains("/"+name, "/__MACOSX/"), strings.HasPrefix(base, "."), base == "thumbs.db", base == "desktop.ini":
		return 2
	case slices.Contains([]string{"readme", "license", "licence"}, strings.TrimSuffix(base, path.Ext(base))):
		return 1
	}
	return 0
}
