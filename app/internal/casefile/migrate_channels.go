package casefile

import (
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/roscope/roscope/app/internal/casefile/edition"
	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/tomlfile"
	"github.com/roscope/roscope/dsp/signal"
)

// findSaved returns the index among channels of each entry that has the fingerprint of one, or
// edition.None.
func findSaved(entries []channelEntry, channels []signal.Channel) []int {
	found, fingerprints := edition.Unpaired(len(entries)), edition.Fingerprints(channels)
	sameSamples := func(saved, i int) bool { return entries[saved].Fingerprint == fingerprints[i] }
	edition.Pair(found, len(channels), func(saved, i int) bool {
		return sameSamples(saved, i) && entries[saved].label() == labelOf(channels[i])
	})
	edition.Pair(found, len(channels), sameSamples)
	return found
}

// correctChannels rewrites the source's channel entries for the current reading, and reports
// whether the file is the one that was saved, at least in part.
func (m *migration) correctChannels() (sameFile bool) {
	entries := slices.Clone(m.d.Sources[m.source].Channels)
	if len(entries) == 0 {
		return true // the entry then stands for whatever channels there are
	}
	formerOf, nowOf := m.findChannels(entries)
	if !slices.ContainsFunc(formerOf, func(i int) bool { return i != edition.None }) {
		m.changes.ShiftSec = 0 // it is of a reading that the case did not have
	}
	anyFound := slices.ContainsFunc(nowOf, func(now int) bool { return now != edition.None })
	trusted := m.inexact && (anyFound || !m.newer)
	var unproven []int
	if m.inexact {
		unproven = m.pairByName(entries, nowOf)
	}
	isList := len(m.current.Channels) == 0 && trusted
	if !anyFound && len(unproven) == 0 && !isList {
		return false
	}
	if trusted && len(unproven) > 0 {
		m.warnOfMarks()
	}
	for saved, now := range nowOf {
		entry := &entries[saved]
		if now == edition.None {
			// What is no channel any more, such as a column of times, goes quietly unless it was in use.
			entry.obsolete = !m.hasChanged(*entry, nowOf) && (entry.wasEmpty() || !m.inUse(saved))
			continue
		}
		ch := m.current.Channels[now]
		if formerOf[saved] != edition.None {
			m.rescale(saved, entry, edition.RescalingOf(m.former.Channels[formerOf[saved]], ch), ch.Unit)
		}
		entry.Name, entry.Unit = tomlfile.Text(ch.Name), tomlfile.Text(ch.Unit)
		if trusted || !slices.Contains(unproven, saved) {
			entry.Fingerprint = cases.Fingerprint(ch)
		}
	}
	for now, ch := range m.current.Channels {
		wasMissed := !slices.Contains(m.changes.Channels, now) || trusted && slices.Contains(formerOf, edition.None)
		if wasMissed && !slices.Contains(nowOf, now) {
			entries = append(entries, newChannelEntry(cases.Unedited(ch), ch))
		}
	}
	hadEvents := slices.ContainsFunc(m.d.Events, func(e eventEntry) bool { return e.Source == m.source+1 })
	if !hadEvents && slices.Contains(nowOf, edition.None) {
		m.former, m.changes.Events = &signal.Recording{}, nil // its events were taken for channels
	}
	m.d.Sources[m.source].Channels = entries
	return true
}

// hasChanged reports whether a channel that no entry has taken has the label of this one.
func (m *migration) hasChanged(entry channelEntry, nowOf []int) bool {
	for now, ch := range m.current.Channels {
		if labelOf(ch) == entry.label() && !slices.Contains(nowOf, now) {
			return true
		}
	}
	return false
}

// findChannels returns the index of each entry's channel in the former reading and in the current
// one, as far as its fingerprint tells.
func (m *migration) findChannels(entries []channelEntry) (formerOf, nowOf []int) {
	formerOf, nowOf = findSaved(entries, m.former.Channels), edition.Unpaired(len(entries))
	for saved, i := range formerOf {
		if i != edition.None {
			nowOf[saved] = m.changes.Channels[i]
		}
	}
	unchanged := findSaved(entries, m.current.Channels)
	edition.Pair(nowOf, len(m.current.Channels), func(saved, now int) bool { return unchanged[saved] == now })
	return formerOf, nowOf
}

var numberedColumn = regexp.MustCompile(`^Column \d+$`)

// pairByName finds the saved channels whose former samples cannot be had again: by their names or,
// if the table's header was not understood, by their order. It returns the entries that it paired.
func (m *migration) pairByName(entries []channelEntry, nowOf []int) (paired []int) {
	channels, before := m.current.Channels, slices.Clone(nowOf)
	if slices.ContainsFunc(entries, func(e channelEntry) bool { return numberedColumn.MatchString(string(e.Name)) }) {
		edition.PairInOrder(nowOf, len(channels), func(saved int) bool { return !entries[saved].wasEmpty() })
	}
	edition.Pair(nowOf, len(channels), func(saved, now int) bool { return string(entries[saved].Name) == channels[now].Name })
	for saved := range entries {
		if nowOf[saved] != before[saved] {
			paired = append(paired, saved)
		}
	}
	return paired
}

// warnOfMarks tells of samples that lie otherwise than they did, if anything was placed by them.
func (m *migration) warnOfMarks() {
	hasMarks := slices.ContainsFunc(m.d.Events, func(e eventEntry) bool { return e.Source == 0 })
	if hasMarks || len(m.d.Sources) > 1 {
		m.current.Warnings = append(m.current.Warnings, "its samples lie otherwise than when an earlier roscope saved the case; "+
			"see whether the marks and the alignment still fit")
	}
}

// panesOf returns the saved panes that show a saved channel as it is: by its ID, or by its role.
func (m *migration) panesOf(saved int) (panes []*paneEntry) {
	id := cases.Channel{Source: m.source, Index: saved}.ChannelID()
	roles := m.d.Sources[m.source].Channels[saved].Roles
	for name, layout := range m.d.Layouts {
		var specs []method.PaneSpec
		if declared, err := catalog.Find(name); err == nil {
			specs = declared.Panes
		}
		for i, pane := range layout {
			byRole := slices.ContainsFunc(specs, func(spec method.PaneSpec) bool {
				return spec.ID == pane.ID && slices.Contains(roles, string(spec.Role))
			})
			if pane.ID == id || byRole {
				panes = append(panes, &layout[i])
			}
		}
	}
	return panes
}

// wasEmpty reports whether all the samples in the entry's fingerprint were missing.
func (entry channelEntry) wasEmpty() bool { return strings.HasSuffix(entry.Fingerprint, "-00000000") }

// inUse reports whether a saved channel has a role, a setting or a pane.
func (m *migration) inUse(saved int) bool {
	e := m.d.Sources[m.source].Channels[saved]
	edited := e.NewName != nil || e.NewUnit != nil || e.Scale != nil || e.AddedPulse != nil
	return edited || len(e.Roles) > 0 || len(m.panesOf(saved)) > 0
}

// rescale follows a correction of a channel's values. If the user had calibrated the channel, its
// factor is changed so that it shows what it did. Otherwise the fixed ranges of its panes are.
func (m *migration) rescale(saved int, entry *channelEntry, r edition.Rescaling, unit string) {
	if math.Abs(r.Gain-1) < 1e-9 && math.Abs(r.Offset) < 1e-9 {
		return
	}
	scale := 1.0
	if entry.Scale != nil {
		scale = *entry.Scale
	}
	if math.Abs(scale) != 1 || entry.NewUnit != nil && string(*entry.NewUnit) != unit {
		entry.Scale = new(scale / r.Gain)
		if entry.NewUnit == nil {
			entry.NewUnit = new(entry.Unit)
		}
		r = edition.Rescaling{Gain: 1, Offset: r.Offset / r.Gain}
	}
	for _, pane := range m.panesOf(saved) {
		if !pane.STFT && pane.Low != pane.High {
			low, high := r.Gain*pane.Low+scale*r.Offset, r.Gain*pane.High+scale*r.Offset
			pane.Low, pane.High = min(low, high), max(low, high)
		}
	}
}
