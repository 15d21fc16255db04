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

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/app/internal/tomlfile"
	"github.com/roscope/roscope/dsp/format"
	"github.com/roscope/roscope/dsp/signal"
)

// MissingError says that a case file's recording is no longer at Path. Open the
// case again with its new place in OpenOptions.Moved.
type MissingError struct{ Path string }

func (e MissingError) Error() string {
	return fmt.Sprintf("its recording %s is missing: put it back or beside the case file, or correct its path in the case file", e.Path)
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

// restore makes the case of a checked document that lies at casePath.
func (d document) restore(ctx context.Context, casePath string, options OpenOptions) (*cases.Case, error) {
	sources := make([]cases.Source, len(d.Sources))
	for i, entry := range d.Sources {
		var err error
		if sources[i], err = entry.open(ctx, casePath, options.Moved, share(options.Progress, i, len(sources))); err != nil {
			return nil, err
		}
		if err := cases.CheckSize(sources[:i+1]); err != nil {
			return nil, err
		}
	}
	return d.assemble(sources)
}

func (s sourceEntry) open(ctx context.Context, casePath string, moved map[string]string, progress func(float64)) (cases.Source, error) {
	if s.Simulator != "" {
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
	hints, path := format.Options{RateHz: s.RateHz, Table: s.Table, Progress: progress}, s.resolve(casePath)
	if _, err := os.Stat(path); moved[path] != "" || !errors.Is(err, fs.ErrNotExist) {
		return cases.Read(ctx, cmp.Or(moved[path], path), hints)
	}
	// It may lie beside the case file, or have moved with another recording.
	// Such a guess counts only if the samples are the same.
	folders := []string{baseFolder(casePath)}
	for _, other := range slices.Sorted(maps.Values(moved)) {
		folders = append(folders, filepath.Dir(other))
	}
	for _, folder := range folders {
		if found, err := cases.Read(ctx, filepath.Join(folder, filepath.Base(path)), hints); err == nil {
			if _, changes := matchChannels(s.Channels, found.Recording.Channels); len(changes) == 0 {
				found.Recording.Warnings = append(found.Recording.Warnings, fmt.Sprintf("it is no longer in %s, and was found in %s", filepath.Dir(path), folder))
				return found, nil
			}
		}
	}
	return cases.Source{}, cmp.Or(ctx.Err(), error(MissingError{Path: path}))
}

// methods returns the document's method and the parameters of all methods.
func (d document) methods() (*method.Method, map[string]param.Values, error) {
	params := map[string]param.Values{}
	for _, name := range slices.Sorted(maps.Keys(d.Parameters)) {
		m, err := catalog.Find(name)
		if err == nil {
			params[name], err = tomlfile.ParseValues(m.Params, d.Parameters[name])
		}
		if err != nil {
			return nil, nil, fmt.Errorf("parameters.%s: %w", name, err)
		}
	}
	m, err := catalog.Find(cmp.Or(d.Method, catalog.Default().Name))
	return m, params, err
}

// assemble sets up the sources, which it takes over, as the document says.
func (d document) assemble(sources []cases.Source) (c *cases.Case, err error) {
	c = &cases.Case{Layouts: map[string][]cases.Pane{}, ShowTruth: d.View.ShowTruth}
	if c.Method, c.Params, err = d.methods(); err != nil {
		return nil, err
	}
	if v := d.View; cases.Finite(v.FromSec, v.ToSec, v.CursorSec) && v.FromSec <= v.ToSec {
		c.View = cases.View{FromSec: v.FromSec, ToSec: v.ToSec, CursorSec: v.CursorSec}
	}
	paneIDs := map[string]string{}
	for i, s := range sources {
		s.Clock = cases.Clock{OffsetSec: d.Sources[i].OffsetSec, DriftPPM: d.Sources[i].DriftPPM}
		c.Add(s)
		restoreChannels(c, i, d.Sources[i].Channels, paneIDs)
	}
	// A saved case lists each source's channels, and no events means that all were
	// deleted. One written by hand with neither keeps the recordings' own.
	c.Events = slices.DeleteFunc(c.Events, func(e cases.Event) bool {
		return len(d.Events) > 0 || len(d.Sources[e.Source].Channels) > 0 || len(sources[e.Source].Recording.Channels) == 0
	})
	for _, e := range d.Events {
		c.Events = append(c.Events, cases.Event{Event: signal.Event{
			TimeSec: e.TimeSec, DurationSec: e.DurationSec, Label: string(e.Label), Rater: string(e.Rater), DepthMM: e.DepthMM, RatePerMin: e.RatePerMin,
		}, Source: e.Source - 1})
	}
	c.SortEvents()
	for name, entries := range d.Layouts {
		c.Layouts[name] = []cases.Pane{}
		for _, entry := range entries {
			if id, ofChannel := paneIDs[entry.ID]; ofChannel {
				entry.ID = id
			}
			if entry.Weight = cmp.Or(entry.Weight, 1); entry.ID != "" {
				c.Layouts[name] = append(c.Layouts[name], cases.Pane(entry))
			}
		}
	}
	return c, nil
}
