package casefile

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/formula"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/tomlfile"
)

// A derivedEntry is a channel that a formula computes.
type derivedEntry struct {
	Name    tomlfile.Text `toml:"name"`
	Formula tomlfile.Text `toml:"formula"`
	Unit    tomlfile.Text `toml:"unit,omitempty"`
	Roles   []string      `toml:"roles,omitempty"`
}

func (e derivedEntry) definition() formula.Definition {
	return formula.Definition{Name: string(e.Name), Formula: string(e.Formula), Unit: string(e.Unit)}
}

func newDerivedEntries(c *cases.Case) (entries []derivedEntry) {
	for _, ch := range c.Channels[c.FileChannels():] {
		d := ch.Definition()
		entry := derivedEntry{Name: tomlfile.Text(d.Name), Formula: tomlfile.Text(d.Formula), Unit: tomlfile.Text(d.Unit)}
		for _, role := range ch.Roles {
			entry.Roles = append(entry.Roles, string(role))
		}
		entries = append(entries, entry)
	}
	return entries
}

// checkDerived returns the first fault of the entries. A mistake in a formula is none: the case
// opens with a warning, so that the formula can be mended.
func checkDerived(entries []derivedEntry) error {
	if len(entries) > cases.MaxDerived {
		return cases.ErrManyDerived
	}
	for i, entry := range entries {
		err := entry.definition().CheckLabel()
		for _, role := range entry.Roles {
			if err == nil {
				_, err = method.ParseRole(role)
			}
		}
		if err != nil {
			return fmt.Errorf("derived channel %d: %w", i+1, err)
		}
	}
	return nil
}

// restoreDerived adds the derived channels to a case that has all its sources. paneIDs is as
// restoreChannels leaves it. A derived channel takes its roles from the channels whose roles
// were only guessed.
func (d document) restoreDerived(c *cases.Case, paneIDs map[string]string) {
	var definitions []formula.Definition
	for _, entry := range d.Derived {
		definitions = append(definitions, entry.definition())
	}
	saved, now := d.savedChannels(c, paneIDs)
	first := len(c.Channels)
	c.RestoreDerived(definitions, saved, now)
	for n, entry := range d.Derived {
		ch := &c.Channels[first+n]
		addRoles(ch, entry.Roles)
		for i, other := range c.Channels[:first] {
			if guessed := len(d.Sources[other.Source].Channels) == 0; guessed && slices.Contains(ch.Roles, other.Role()) {
				c.SetRole(i, "")
			}
		}
	}
}

// savedChannels returns the names and units of the files' channels as the formulas knew them,
// and the index that each has in c, or −1. The recordings may have changed since.
func (d document) savedChannels(c *cases.Case, paneIDs map[string]string) (saved []cases.Channel, now []int) {
	indices := map[string]int{"": -1}
	for i, ch := range c.Channels {
		indices[ch.ChannelID()] = i
	}
	for source, s := range d.Sources {
		for index, entry := range s.Channels {
			ch := cases.Channel{
				Source: source, Index: index,
				Name: string(*cmp.Or(entry.NewName, &entry.Name)), Unit: string(*cmp.Or(entry.NewUnit, &entry.Unit)),
			}
			saved = append(saved, ch)
			now = append(now, indices[paneIDs[ch.ChannelID()]])
		}
		for i, ch := range c.Channels {
			if ch.Source == source && len(s.Channels) == 0 {
				saved = append(saved, ch)
				now = append(now, i)
			}
		}
	}
	return saved, now
}
