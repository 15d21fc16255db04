package casefile

import (
	"context"
	"maps"
	"math"
	"os"
	"slices"

	"github.com/roscope/roscope/app/internal/casefile/edition"
	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/app/internal/tomlfile"
	"github.com/roscope/roscope/dsp/format"
	"github.com/roscope/roscope/dsp/signal"
)

// A case file describes its recordings as they were read when it was saved, and a correction to
// a reader may have changed their channels and events since. So a recording that was saved with
// an earlier format.Edition is read a second time, as that edition read it. If the saved
// fingerprints fit that reading, it is the same file, and the document is rewritten into what it
// would say had the file always been read right. Whatever does not fit is left as it is, for
// restoreChannels to warn of.

// A migration brings one source of a document up to the current edition.
type migration struct {
	d      *document
	source int
	// former is the recording as the saved edition read it, and changes lead from it to current.
	former, current *signal.Recording
	changes         edition.Changes
	// inexact says that the reader may not have repeated all its faults, so that a saved channel
	// may differ from former though the file is the same.
	inexact bool
	// newer says that the file was written after the case file.
	newer bool
}

// savedEdition returns the edition by which a source was read, or 0 for one that states nothing
// of its reading, as in a case file written by hand.
func (d document) savedEdition(source int) int {
	s := d.Sources[source]
	hasFingerprints := slices.ContainsFunc(s.Channels, func(ch channelEntry) bool { return ch.Fingerprint != "" })
	hasEvents := slices.ContainsFunc(d.Events, func(e eventEntry) bool { return e.Source == source+1 })
	if s.Edition == 0 && (hasFingerprints || hasEvents) {
		return 1
	}
	return s.Edition
}

// savedValues returns the values with which a simulator makes the channels that were saved. The first
// release's CPR cases had neither RAP and CO2 nor the switch for them, so for those it is off.
func (s sourceEntry) savedValues() map[string]tomlfile.Scalar {
	const name = "rap_and_co2"
	simulator, err := catalog.FindSimulator(s.Simulator)
	if err != nil || !slices.ContainsFunc(simulator.Params, func(spec param.Spec) bool { return spec.Name == name }) {
		return s.Values
	}
	isAdded := func(ch channelEntry) bool { return ch.Name == "RAP" || ch.Name == "CO2" }
	if len(s.Channels) == 0 || slices.ContainsFunc(s.Channels, isAdded) {
		return s.Values
	}
	values := map[string]tomlfile.Scalar{name: "false"}
	maps.Copy(values, s.Values)
	return values
}

// readFormer reads a source as an earlier edition did. It returns nil if there is no such reading.
func readFormer(ctx context.Context, s cases.Source, savedEdition int) *signal.Recording {
	if s.Simulator != nil || savedEdition < 1 || savedEdition >= format.Edition {
		return nil
	}
	former, err := format.Open(ctx, s.Path, format.Options{RateHz: s.RateHz, Table: s.Table, Edition: savedEdition})
	if err != nil {
		former = &signal.Recording{Channels: s.Recording.Channels, Events: s.Recording.Events, Warnings: []string{err.Error()}}
	}
	return former
}

// migrated returns the document as it is for today's reading of its sources, to whose warnings
// it may add. d is not changed.
func (d document) migrated(ctx context.Context, casePath string, sources []cases.Source) (document, error) {
	d.Sources, d.Events, d.Layouts = slices.Clone(d.Sources), slices.Clone(d.Events), maps.Clone(d.Layouts)
	for name, layout := range d.Layouts {
		d.Layouts[name] = slices.Clone(layout)
	}
	for i, s := range sources {
		former := readFormer(ctx, s, d.savedEdition(i))
		if former == nil {
			continue
		}
		m := migration{
			d: &d, source: i, former: former, current: s.Recording, changes: edition.Compare(former, s.Recording),
			inexact: len(former.Warnings) > 0, newer: writtenAfter(s.Path, casePath),
		}
		if m.correctChannels() {
			m.correctEvents()
			m.keepPlaces()
		}
	}
	return d, ctx.Err()
}

// writtenAfter reports whether a file was changed later than another, or may have been.
func writtenAfter(path, other string) bool {
	info, err := os.Stat(path)
	otherInfo, otherErr := os.Stat(other)
	return err != nil || otherErr != nil || info.ModTime().After(otherInfo.ModTime())
}

func (s sourceEntry) clock() cases.Clock {
	return cases.Clock{OffsetSec: s.OffsetSec, DriftPPM: s.DriftPPM, Confirmed: s.Aligned}
}

// correctEvents gives the source's saved events the times, the energies and the device as rater, as
// the current reading has them, and adds those that the former one missed. An event that the user
// moved stays where it is, one that was only renamed keeps its label, and one that was deleted
// does not come back.
func (m migration) correctEvents() {
	const sameSec = 1e-5 // aligning a source rounds the times of its events
	clock := m.d.Sources[m.source].clock()
	claimed := make([]bool, len(m.former.Events))
	formerOf := edition.Unpaired(len(m.d.Events))
	for _, byLabel := range []bool{true, false} {
		for n, saved := range m.d.Events {
			if saved.Source != m.source+1 || formerOf[n] != edition.None {
				continue
			}
			i, _ := slices.BinarySearchFunc(m.former.Events, saved.TimeSec-sameSec, func(e signal.Event, sec float64) int {
				return int(math.Copysign(1, clock.ToCase(e.TimeSec)-sec))
			})
			for ; i < len(claimed) && clock.ToCase(m.former.Events[i].TimeSec) <= saved.TimeSec+sameSec; i++ {
				label := m.former.Events[i].Label
				if !claimed[i] && label != signal.LabelCompression && (!byLabel || label == string(saved.Label)) {
					formerOf[n], claimed[i] = i, true
					break
				}
			}
		}
	}
	shiftSec := clock.ToCase(m.changes.ShiftSec) - clock.OffsetSec
	for n, i := range formerOf {
		saved := &m.d.Events[n]
		switch {
		case i != edition.None && m.changes.Events[i] != edition.None:
			now := m.current.Events[m.changes.Events[i]]
			saved.TimeSec += clock.ToCase(now.TimeSec) - clock.ToCase(m.former.Events[i].TimeSec)
			saved.EnergyJ = now.EnergyJ
			if now.IsGuess() && saved.Rater == "" && string(saved.Label) == now.Label {
				saved.Rater = signal.RaterDevice
			}
		case saved.Source == m.source+1:
			saved.TimeSec += shiftSec // it stays on its sample
		}
	}
	known := make([]bool, len(m.current.Events))
	for _, now := range m.changes.Events {
		if now != edition.None {
			known[now] = true
		}
	}
	for i, e := range m.current.Events {
		if !known[i] && e.Label != signal.LabelCompression {
			m.d.Events = append(m.d.Events, newEventEntry(cases.Event{Event: clock.Event(e), Source: m.source}))
		}
	}
}

// keepPlaces keeps everything on the samples that it was on, if the whole recording has moved.
// The first source sets the case's clock, so all else follows it. A later one that was aligned
// stays where the user put it.
func (m migration) keepPlaces() {
	d := m.d
	clock := d.Sources[m.source].clock()
	shiftSec := clock.ToCase(m.changes.ShiftSec) - clock.OffsetSec
	if shiftSec == 0 {
		return
	}
	// move moves a source with its events or, for cases.ByUser, the user's own.
	move := func(source int, sec float64) {
		if source != cases.ByUser {
			d.Sources[source].OffsetSec += sec
		}
		for n := range d.Events {
			if d.Events[n].Source == source+1 {
				d.Events[n].TimeSec += sec
			}
		}
	}
	if m.source > 0 {
		if clock != (cases.Clock{}) {
			move(m.source, -shiftSec)
		}
		return
	}
	move(cases.ByUser, shiftSec)
	for source := 1; source < len(d.Sources); source++ {
		if d.Sources[source].clock() != (cases.Clock{}) {
			move(source, shiftSec)
		}
	}
	if d.View.FromSec < d.View.ToSec {
		d.View.FromSec += shiftSec
		d.View.ToSec += shiftSec
		d.View.CursorSec += shiftSec
	}
}
