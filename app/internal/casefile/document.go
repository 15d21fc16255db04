package casefile

import (
	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/tomlfile"
	"github.com/roscope/roscope/dsp/format"
	"github.com/roscope/roscope/dsp/signal"
)

// A document is a case as its file holds it (docs/case-file.md). To save something more, give
// it an optional key here, fill that in newDocument, read it in restore.go, and compare it in
// cases.Case.SameWork. Older programs refuse a key that they do not know.
type document struct {
	caseHeader
	groupEntries
	// UnsavedOf is set in work kept for recovery, to the path of its case file.
	UnsavedOf  tomlfile.Text             `toml:"unsaved_of,omitempty"`
	Method     string                    `toml:"method"`
	View       viewEntry                 `toml:"view"`
	Sources    []sourceEntry             `toml:"source"`
	Derived    []derivedEntry            `toml:"derived,omitempty"`
	Events     []eventEntry              `toml:"event,omitempty"`
	Parameters map[string]parameterTable `toml:"parameters,omitempty"`
	Layouts    map[string][]paneEntry    `toml:"layout,omitempty"`
	reviewEntries
}

// caseHeader is all that every version of the format has in common.
type caseHeader struct {
	Format  string `toml:"format"`
	Version int    `toml:"version"`
}

type viewEntry struct {
	FromSec   float64 `toml:"from_s"`
	ToSec     float64 `toml:"to_s"`
	CursorSec float64 `toml:"cursor_s"`
	ShowTruth bool    `toml:"show_truth,omitempty"`
	Recording bool    `toml:"recording,omitempty"`
}

type sourceEntry struct {
	Path   tomlfile.Text `toml:"path,omitempty"`
	RateHz float64       `toml:"rate_hz,omitzero"`
	// Edition is the format.Edition by which the file was read.
	Edition   int                        `toml:"edition,omitzero"`
	Simulator string                     `toml:"simulator,omitempty"`
	OffsetSec float64                    `toml:"offset_s,omitzero"`
	DriftPPM  float64                    `toml:"drift_ppm,omitzero"`
	Aligned   bool                       `toml:"aligned,omitempty"`
	Table     format.TableOptions        `toml:"table,omitempty"`
	Values    map[string]tomlfile.Scalar `toml:"values,omitempty"`
	Channels  []channelEntry             `toml:"channel,omitempty"`
}

// A channelEntry tells which channel of the file it is, and then what the user changed.
type channelEntry struct {
	Name        tomlfile.Text              `toml:"name"`
	Unit        tomlfile.Text              `toml:"unit,omitempty"`
	Fingerprint string                     `toml:"fingerprint,omitempty"`
	NewName     *tomlfile.Text             `toml:"new_name"`
	NewUnit     *tomlfile.Text             `toml:"new_unit"`
	Scale       *float64                   `toml:"scale"`
	Roles       []string                   `toml:"roles,omitempty"`
	AddedPulse  map[string]tomlfile.Scalar `toml:"added_pulse,omitempty"`

	// obsolete is set by a migration, for a column that is no channel and is not missed.
	obsolete bool
}

type eventEntry struct {
	TimeSec     float64       `toml:"time_s"`
	DurationSec float64       `toml:"duration_s,omitzero"`
	Label       tomlfile.Text `toml:"label"`
	Rater       tomlfile.Text `toml:"rater,omitempty"`
	DepthMM     float64       `toml:"depth_mm,omitzero"`
	RatePerMin  float64       `toml:"rate_per_min,omitzero"`
	EnergyJ     float64       `toml:"energy_j,omitzero"`
	// Source counts from 1, and is 0 for the user's own.
	Source int `toml:"source,omitzero"`
}

type paneEntry struct {
	ID         string   `toml:"id"`
	STFT       bool     `toml:"stft,omitempty"`
	Weight     float64  `toml:"weight"`
	Low        float64  `toml:"low,omitzero"`
	High       float64  `toml:"high,omitzero"`
	Hz         bool     `toml:"hz,omitempty"`
	FloorDB    float64  `toml:"floor_db,omitzero"`
	CeilingDB  float64  `toml:"ceiling_db,omitzero"`
	Normalised bool     `toml:"normalised,omitempty"`
	Overlay    []string `toml:"overlay,omitempty"`
	Hidden     []string `toml:"hidden,omitempty"`
}

// newDocument returns all that is saved of a case. savedPath turns the path of a recording or a script
// into the one to write.
func newDocument(c *cases.Case, savedPath func(path string) string) document {
	d := document{
		caseHeader: caseHeader{Format: caseFormat, Version: caseVersion},
		Method:     savedName(c.Method, savedPath),
		View:       viewEntry{FromSec: c.View.FromSec, ToSec: c.View.ToSec, CursorSec: c.View.CursorSec, ShowTruth: c.ShowTruth},
		Parameters: newParameterTables(c, savedPath),
		Layouts:    map[string][]paneEntry{},
	}
	d.View.Recording = c.ShowRecording
	d.groupEntries = newGroupEntries(c)
	d.reviewEntries = newReviewEntries(c.Review, savedPath)
	for _, s := range c.Sources {
		d.Sources = append(d.Sources, newSourceEntry(s, savedPath))
	}
	d.Derived = newDerivedEntries(c)
	for i, ch := range c.Channels[:c.FileChannels()] {
		source := &d.Sources[ch.Source]
		source.Channels = append(source.Channels, newChannelEntry(ch, c.Original(i)))
	}
	for _, e := range c.Events {
		d.Events = append(d.Events, newEventEntry(e))
	}
	for name, layout := range c.Layouts {
		d.Layouts[name] = make([]paneEntry, len(layout))
		for i, pane := range layout {
			d.Layouts[name][i] = paneEntry(pane)
		}
	}
	return d
}

func newSourceEntry(s cases.Source, savedPath func(path string) string) sourceEntry {
	entry := sourceEntry{RateHz: s.RateHz, Table: s.Table, OffsetSec: s.OffsetSec, DriftPPM: s.DriftPPM, Aligned: s.Confirmed}
	if s.Simulator != nil {
		entry.Simulator = s.Simulator.Name
		entry.Values = tomlfile.FormatValues(s.Simulator.Params, s.SimulatorValues)
	} else {
		entry.Path = tomlfile.Text(savedPath(s.Path))
		entry.Edition = format.Edition
	}
	return entry
}

func newEventEntry(e cases.Event) eventEntry {
	return eventEntry{
		TimeSec:     e.TimeSec,
		DurationSec: e.DurationSec,
		Label:       tomlfile.Text(e.Label),
		Rater:       tomlfile.Text(e.Rater),
		DepthMM:     e.DepthMM,
		RatePerMin:  e.RatePerMin,
		EnergyJ:     e.EnergyJ,
		Source:      e.Source + 1,
	}
}

// event is the inverse of newEventEntry.
func (e eventEntry) event() cases.Event {
	return cases.Event{
		Event: signal.Event{
			TimeSec:     e.TimeSec,
			DurationSec: e.DurationSec,
			Label:       string(e.Label),
			Rater:       string(e.Rater),
			DepthMM:     e.DepthMM,
			RatePerMin:  e.RatePerMin,
			EnergyJ:     e.EnergyJ,
		},
		Source: e.Source - 1,
	}
}

func newChannelEntry(ch cases.Channel, original signal.Channel) channelEntry {
	entry := channelEntry{
		Name:        tomlfile.Text(original.Name),
		Unit:        tomlfile.Text(original.Unit),
		Fingerprint: cases.Fingerprint(original),
	}
	if ch.Name != original.Name {
		entry.NewName = new(tomlfile.Text(ch.Name))
	}
	if ch.Unit != original.Unit {
		entry.NewUnit = new(tomlfile.Text(ch.Unit))
	}
	if ch.Scale() != 1 {
		entry.Scale = new(ch.Scale())
	}
	if ch.PulseValues() != nil {
		entry.AddedPulse = tomlfile.FormatValues(cases.AddedPulseSpecs, ch.PulseValues())
	}
	for _, role := range ch.Roles {
		entry.Roles = append(entry.Roles, string(role))
	}
	return entry
}
