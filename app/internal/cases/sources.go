package cases

import (
	"slices"

	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/dsp/signal"
)

// Add adds a source with its channels and events. Its channels get the roles
// that they fit and that are still free.
func (c *Case) Add(s Source) {
	c.Sources = append(c.Sources, s)
	c.changeChannels(func() { c.adoptChannels(len(c.Sources)-1, 0) })
	c.adoptEvents(len(c.Sources) - 1)
}

// adoptChannels appends the channels of a source from the index first on, each with its guessed
// role if no channel had that role before.
func (c *Case) adoptChannels(source, first int) {
	s := c.Sources[source]
	taken := c.takenRoles()
	for i, role := range method.GuessRoles(s.Recording.Channels) {
		if i < first {
			continue
		}
		channel := Unedited(s.Recording.Channels[i])
		channel.Source, channel.Index = source, i
		if role != "" && !taken[role] {
			channel.Roles = []method.Role{role}
		}
		c.Channels = append(c.Channels, channel)
	}
}

// takenRoles returns the roles that some channel has.
func (c *Case) takenRoles() map[method.Role]bool {
	taken := map[method.Role]bool{}
	for _, ch := range c.Channels {
		for _, role := range ch.Roles {
			taken[role] = true
		}
	}
	return taken
}

// Merge adds the sources and derived channels of another case, offsetSec later. Its channels keep
// the roles that are still free, and the other's own events go with its first source.
func (c *Case) Merge(other *Case, offsetSec float64) {
	first := len(c.Sources)
	taken := c.takenRoles()
	for _, s := range other.Sources {
		s.OffsetSec += offsetSec
		c.Sources = append(c.Sources, s)
	}
	other = other.Clone()
	other.notePlaces()
	c.changeChannels(func() {
		for _, ch := range other.Channels {
			if !ch.IsDerived() {
				ch.Source += first
			}
			ch.Roles = slices.DeleteFunc(slices.Clone(ch.Roles), func(role method.Role) bool { return taken[role] })
			c.Channels = append(c.Channels, ch)
		}
	})
	for _, e := range other.Events {
		e.TimeSec += offsetSec
		e.Source = first + max(0, e.Source)
		c.Events = append(c.Events, e)
	}
	c.SortEvents()
}

// Remove takes out a source other than the first, with its channels, its events
// and their panes. The formulas that use its channels stay, each with a Mistake.
func (c *Case) Remove(source int) {
	c.RenamePanes(func(id string) string { return idWithoutSource(id, source) })
	c.Sources = slices.Delete(c.Sources, source, source+1)
	c.changeChannels(func() {
		c.Channels = slices.DeleteFunc(c.Channels, func(ch Channel) bool { return ch.Source == source })
		for i := range c.Channels {
			if c.Channels[i].Source > source {
				c.Channels[i].Source--
			}
		}
	})
	c.Events = slices.DeleteFunc(c.Events, func(e Event) bool { return e.Source == source })
	for i := range c.Events {
		if c.Events[i].Source > source {
			c.Events[i].Source--
		}
	}
}

// Replace puts another reading of a file, or another run of a simulator, in the
// place of a source. The clock and the user's own events stay. So do the
// channels' settings if the channels are the same, or if a simulator has only gained or
// lost its last ones; else they are guessed afresh.
func (c *Case) Replace(source int, s Source) {
	old := c.Sources[source]
	s.Clock = old.Clock
	c.Sources[source] = s
	if !slices.Equal(old.Recording.Events, s.Recording.Events) {
		c.Events = slices.DeleteFunc(c.Events, func(e Event) bool { return e.Source == source })
		c.adoptEvents(source)
	}
	sameLabel := func(a, b signal.Channel) bool { return a.Name == b.Name && a.Unit == b.Unit }
	before, after := old.Recording.Channels, s.Recording.Channels
	shared := min(len(before), len(after))
	resized := len(before) != len(after)
	if slices.EqualFunc(before[:shared], after[:shared], sameLabel) && (!resized || s.Simulator != nil) {
		if resized {
			c.changeChannels(func() { c.keepChannels(source, shared) })
		}
		for i, ch := range c.Channels {
			if ch.Source == source {
				c.mix(i, ch.PulseValues())
			}
		}
		c.recompute()
		return
	}
	if i, mixed := c.mixedChannel(); mixed && c.Channels[i].Source == source {
		c.markAddedPulse(nil)
	}
	c.changeChannels(func() { c.readoptChannels(source, old.Recording.Channels) })
}

// keepChannels keeps the first n channels of a source, drops the others with their panes, and
// adopts those that its recording has after them.
func (c *Case) keepChannels(source, n int) {
	dropped := map[string]bool{}
	c.Channels = slices.DeleteFunc(c.Channels, func(ch Channel) bool {
		dropped[ch.ChannelID()] = ch.Source == source && ch.Index >= n
		return dropped[ch.ChannelID()]
	})
	c.RenamePanes(func(id string) string {
		if dropped[id] {
			return ""
		}
		return id
	})
	c.adoptChannels(source, n)
}

// readoptChannels replaces the channels of a source by those that it has now. To a formula, one
// is the same as before if the file gives that name to it alone, in both readings.
func (c *Case) readoptChannels(source int, old []signal.Channel) {
	places := map[int]place{}
	for _, ch := range c.Channels {
		if ch.Source == source {
			places[ch.Index] = ch.former
		}
	}
	c.Channels = slices.DeleteFunc(c.Channels, func(ch Channel) bool { return ch.Source == source })
	first := len(c.Channels)
	c.adoptChannels(source, 0)
	now := soleNames(c.Sources[source].Recording.Channels)
	for name, was := range soleNames(old) {
		if index, still := now[name]; still {
			c.Channels[first+index].former = places[was]
		}
	}
}

// soleNames returns the index of each channel that shares its name with no other.
func soleNames(channels []signal.Channel) map[string]int {
	indices, seen := map[string]int{}, map[string]bool{}
	for i, ch := range channels {
		indices[ch.Name] = i
		if seen[ch.Name] {
			delete(indices, ch.Name)
		}
		seen[ch.Name] = true
	}
	return indices
}
