package casefile

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/roscope/roscope/app/internal/casefile/edition"
	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/tomlfile"
	"github.com/roscope/roscope/dsp/format"
	"github.com/roscope/roscope/dsp/signal"
)

// MissingError says that a case file's recording is no longer at Path. Open the
// case again with its new place in OpenOptions.Moved.
type MissingError struct{ Path string }

func (e MissingError) Error() string {
	return "its recording " + e.Path +
		" is missing: put it back or beside the case file, or correct its path in the case file"
}

// openCaseFile reads a case file and its recordings. Its errors name the file.
func openCaseFile(ctx context.Context, path string, options OpenOptions) (*cases.Case, error) {
	d, err := readDocument(path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	c, err := d.restore(ctx, path, options)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	c.Path = path
	return c, nil
}

// restore reads the recordings of a checked document that lies at casePath, and returns its case.
func (d document) restore(ctx context.Context, casePath string, options OpenOptions) (*cases.Case, error) {
	var sources []cases.Source
	for i, entry := range d.Sources {
		entry.Edition = d.savedEdition(i)
		entry.Values = entry.savedValues()
		source, err := entry.open(ctx, casePath, options.Moved, stepProgress(options.Progress, i, len(d.Sources)))
		if err != nil {
			return nil, err
		}
		sources = append(sources, source)
		if err := cases.CheckSize(sources); err != nil {
			return nil, err
		}
	}
	d, err := d.migrated(ctx, casePath, sources)
	if err != nil {
		return nil, err
	}
	return d.assemble(sources, casePath)
}

// open reads or simulates the source. moved is as OpenOptions.Moved.
func (s sourceEntry) open(
	ctx context.Context, casePath string, moved map[string]string, progress func(float64),
) (cases.Source, error) {
	if s.Simulator != "" {
		return s.simulate(ctx)
	}
	options := format.Options{RateHz: s.RateHz, Table: s.Table, Progress: progress}
	path := s.recordingPath(casePath)
	if _, err := os.Stat(path); moved[path] != "" || !errors.Is(err, fs.ErrNotExist) {
		return cases.Read(ctx, cmp.Or(moved[path], path), options)
	}
	// It may lie beside the case file, or have moved with another recording.
	folders := []string{baseFolder(casePath)}
	for _, other := range slices.Sorted(maps.Values(moved)) {
		folders = append(folders, filepath.Dir(other))
	}
	return s.search(ctx, path, folders, options)
}

func (s sourceEntry) simulate(ctx context.Context) (cases.Source, error) {
	simulator, err := catalog.FindSimulator(s.Simulator)
	if err != nil {
		return cases.Source{}, err
	}
	values, err := tomlfile.ParseValues(simulator.Params, s.Values)
	if err != nil {
		return cases.Source{}, fmt.Errorf("simulator %s: %w", s.Simulator, err)
	}
	return cases.Simulate(ctx, simulator, values)
}

// search looks in folders for the recording that is missing at path. It takes the first file
// of that name with the very channels that were saved, and else fails with a MissingError.
func (s sourceEntry) search(ctx context.Context, path string, folders []string, options format.Options) (cases.Source, error) {
	for _, folder := range folders {
		found, err := cases.Read(ctx, filepath.Join(folder, filepath.Base(path)), options)
		if err != nil {
			continue
		}
		if s.describes(ctx, found) {
			warning := fmt.Sprintf("it is no longer in %s, and was found in %s", filepath.Dir(path), folder)
			found.Recording.Warnings = append(found.Recording.Warnings, warning)
			return found, nil
		}
	}
	if ctx.Err() != nil {
		return cases.Source{}, ctx.Err()
	}
	return cases.Source{}, MissingError{Path: path}
}

// describes reports whether a recording has the saved channels, as it is read today or was read then.
func (s sourceEntry) describes(ctx context.Context, found cases.Source) bool {
	if _, changes := matchChannels(s.Channels, found.Recording.Channels); len(changes) == 0 {
		return true
	}
	former := readFormer(ctx, found, s.Edition)
	hasAll := func(channels []signal.Channel) bool {
		return !slices.Contains(findSaved(s.Channels, channels), edition.None)
	}
	return former != nil && (hasAll(former.Channels) || hasAll(found.Recording.Channels))
}

// assemble returns the case that the document makes of its sources, one for each entry. It
// may add warnings to their recordings.
func (d document) assemble(sources []cases.Source, casePath string) (*cases.Case, error) {
	c, err := d.methods(casePath)
	if err != nil {
		return nil, err
	}
	c.ShowTruth, c.ShowRecording = d.View.ShowTruth, d.View.Recording
	c.Group, c.Fields = string(d.Group), d.fields()
	if c.Review, err = d.review(casePath); err != nil {
		return nil, err
	}
	if v := d.View; cases.Finite(v.FromSec, v.ToSec, v.CursorSec) && v.FromSec <= v.ToSec {
		c.View = cases.View{FromSec: v.FromSec, ToSec: v.ToSec, CursorSec: v.CursorSec}
	}
	paneIDs := map[string]string{}
	for i, s := range sources {
		entry := d.Sources[i]
		s.Clock = entry.clock()
		c.Add(s)
		restoreChannels(c, i, entry.Channels, paneIDs)
	}
	d.restoreDerived(c, paneIDs)
	d.restoreEvents(c)
	c.Layouts = d.layouts()
	c.RenamePanes(func(saved string) string {
		if id, ofChannel := paneIDs[saved]; ofChannel {
			return id
		}
		return saved
	})
	return c, nil
}

// restoreEvents replaces the events that c has from its recordings by the saved ones.
//
// A saved case lists each source's channels, and if it lists no events, all were deleted. A
// file written by hand that lists neither keeps the recordings' own events.
func (d document) restoreEvents(c *cases.Case) {
	c.Events = slices.DeleteFunc(c.Events, func(e cases.Event) bool {
		listsChannels := len(d.Sources[e.Source].Channels) > 0
		hasNoneToList := len(c.Sources[e.Source].Recording.Channels) == 0
		return len(d.Events) > 0 || listsChannels || hasNoneToList
	})
	for _, entry := range d.Events {
		c.Events = append(c.Events, entry.event())
	}
	c.SortEvents()
}

// layouts returns the panes of each method and of the recording, under the IDs that they were saved with.
func (d document) layouts() map[string][]cases.Pane {
	layouts := map[string][]cases.Pane{}
	for name, entries := range d.Layouts {
		layout := []cases.Pane{}
		for _, entry := range entries {
			entry.Weight = cmp.Or(entry.Weight, 1)
			layout = append(layout, cases.Pane(entry))
		}
		layouts[name] = layout
	}
	return layouts
}
