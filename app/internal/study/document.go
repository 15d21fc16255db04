package study

import (
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"math"
	"reflect"
	"slices"

	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/format"
	"github.com/roscope/roscope/dsp/signal"
)

// A document is a case as its file holds it (docs/case-file.md). To save
// something more, give it an optional key here, fill that in Case.document and
// read it in restore.go. Older programs refuse a key that they do not know.
type document struct {
	caseHeader
	// UnsavedOf is set in work kept for recovery, to the path of its case file.
	UnsavedOf  text                         `toml:"unsaved_of,omitempty"`
	Method     string                       `toml:"method"`
	View       viewEntry                    `toml:"view"`
	Sources    []sourceEntry                `toml:"source"`
	Events     []eventEntry                 `toml:"event,omitempty"`
	Parameters map[string]map[string]Scalar `toml:"parameters,omitempty"`
	Layouts    map[string][]paneEntry       `toml:"layout,omitempty"`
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
}

type sourceEntry struct {
	Path      text                `toml:"path,omitempty"`
	RateHz    float64             `toml:"rate_hz,omitzero"`
	Simulator string              `toml:"simulator,omitempty"`
	OffsetSec float64             `toml:"offset_s,omitzero"`
	DriftPPM  float64             `toml:"drift_ppm,omitzero"`
	Table     format.TableOptions `toml:"table,omitempty"`
	Values    map[string]Scalar   `toml:"values,omitempty"`
	Channels  []channelEntry      `toml:"channel,omitempty"`
}

// A channelEntry tells which channel of the file it is, and then what the user changed.
type channelEntry struct {
	Name        text              `toml:"name"`
	Unit        text              `toml:"unit,omitempty"`
	Fingerprint string            `toml:"fingerprint,omitempty"`
	NewName     *text             `toml:"new_name"`
	NewUnit     *text             `toml:"new_unit"`
	Scale       *float64          `toml:"scale"`
	Roles       []string          `toml:"roles,omitempty"`
	AddedPulse  map[string]Scalar `toml:"added_pulse,omitempty"`
}

type eventEntry struct {
	TimeSec     float64 `toml:"time_s"`
	DurationSec float64 `toml:"duration_s,omitzero"`
	Label       text    `toml:"label"`
	Rater       text    `toml:"rater,omitempty"`
	DepthMM     float64 `toml:"depth_mm,omitzero"`
	RatePerMin  float64 `toml:"rate_per_min,omitzero"`
	// Source counts from 1, and is 0 for the user's own.
	Source int `toml:"source,omitzero"`
}

type paneEntry struct {
	ID         string  `toml:"id"`
	STFT       bool    `toml:"stft,omitempty"`
	Weight     float64 `toml:"weight"`
	Low        float64 `toml:"low,omitzero"`
	High       float64 `toml:"high,omitzero"`
	Hz         bool    `toml:"hz,omitempty"`
	FloorDB    float64 `toml:"floor_db,omitzero"`
	CeilingDB  float64 `toml:"ceiling_db,omitzero"`
	Normalised bool    `toml:"normalised,omitempty"`
}

// document returns all that is saved of the case, with each recording's path as locate gives it.
func (c *Case) document(locate func(path string) string) document {
	d := document{
		caseHeader: caseHeader{caseFormat, caseVersion}, Method: c.Method.Name,
		View:       viewEntry{c.View.FromSec, c.View.ToSec, c.View.CursorSec, c.ShowTruth},
		Parameters: map[string]map[string]Scalar{}, Layouts: map[string][]paneEntry{},
	}
	for _, s := range c.Sources {
		entry := sourceEntry{RateHz: s.RateHz, Table: s.Table, OffsetSec: s.OffsetSec, DriftPPM: s.DriftPPM}
		if s.Simulator != nil {
			entry.Simulator, entry.Values = s.Simulator.Name, scalars(s.Simulator.Params, s.SimulatorValues)
		} else {
			entry.Path = text(locate(s.Path))
		}
		d.Sources = append(d.Sources, entry)
	}
	for i, ch := range c.Channels {
		d.Sources[ch.Source].Channels = append(d.Sources[ch.Source].Channels, newChannelEntry(ch, c.original(i)))
	}
	for _, e := range c.Events {
		d.Events = append(d.Events, eventEntry{e.TimeSec, e.DurationSec, text(e.Label), text(e.Rater), e.DepthMM, e.RatePerMin, e.Source + 1})
	}
	for _, m := range catalog.All() {
		if m == c.Method || len(m.Params.Changes(c.Params[m.Name])) > 0 {
			d.Parameters[m.Name] = scalars(m.Params, c.Params[m.Name])
		}
	}
	for name, layout := range c.Layouts {
		d.Layouts[name] = make([]paneEntry, len(layout))
		for i, pane := range layout {
			d.Layouts[name][i] = paneEntry(pane)
		}
	}
	return d
}

func newChannelEntry(ch Channel, original signal.Channel) channelEntry {
	entry := channelEntry{Name: text(original.Name), Unit: text(original.Unit), Fingerprint: fingerprint(original)}
	if ch.Name != original.Name {
		entry.NewName = new(text(ch.Name))
	}
	if ch.Unit != original.Unit {
		entry.NewUnit = new(text(ch.Unit))
	}
	if ch.scale != 1 {
		entry.Scale = new(ch.scale)
	}
	if ch.added != nil {
		entry.AddedPulse = scalars(pulseSpecs, ch.added.values)
	}
	for _, role := range ch.Roles {
		entry.Roles = append(entry.Roles, string(role))
	}
	return entry
}

// scalars returns every parameter, so that a file means the same if a default changes.
func scalars(specs param.Specs, values param.Values) map[string]Scalar {
	all, values := map[string]Scalar{}, specs.Complete(values)
	for _, spec := range specs {
		all[spec.Name] = Scalar(spec.Format(values[spec.Name]))
	}
	return all
}

// fingerprint tells one channel's samples from another's, by their number and
// some hundreds of them. Single precision hides how a processor rounds.
func fingerprint(c signal.Channel) string {
	const taken = 512
	var bits []byte
	for i := 0; i < len(c.Samples); i += max(1, len(c.Samples)/taken) {
		if v := c.Samples[i]; !math.IsNaN(v) {
			bits = binary.LittleEndian.AppendUint32(bits, math.Float32bits(float32(v+0)))
		}
	}
	return fmt.Sprintf("%d-%08x", len(c.Samples), crc32.ChecksumIEEE(bits))
}

// SameWork reports whether saving either case would keep the same work. The
// view, ShowTruth and Path make no difference, and nil is like no case.
func (c *Case) SameWork(other *Case) bool {
	if c == other || c == nil || other == nil {
		return c == other
	}
	a, b := *c, *other
	a.View, a.ShowTruth = b.View, b.ShowTruth
	a.Events, b.Events = nil, nil // there may be very many, and they need no reflection
	return slices.Equal(c.Events, other.Events) && reflect.DeepEqual(a.document(absolute), b.document(absolute))
}
