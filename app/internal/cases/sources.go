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
	c.adoptChannels(len(c.Sources) - 1)
	c.adoptEvents(len(c.Sources) - 1)
}

// adoptChannels appends the channels of a source, each with its guessed role if no other
// source has that role.
func (c *Case) adoptChannels(source int) {
	s := c.Sources[source]
	taken := c.Input().Channels
	for i, role := range method.GuessRoles(s.Recording.Channels) {
		channel := Unedited(s.Recording.Channels[i])
		channel.Source, channel.Index = source, i
		if role != "" && len(taken[role]) == 0 {
			channel.Roles = []method.Role{role}
		}
		c.Channels = append(c.Channels, channel)
	}
}

// Merge adds the sources of another case, offsetSec later. Their channels keep
// the roles that are still free, and the other's own events go with its first source.
func (c *Case) Merge(other *Case, offsetSec float64) {
	first := len(c.Sources)
	taken := c.Input().Channels
	for _, s := range other.Sources {
		s.OffsetSec += offsetSec
		c.Sources = append(c.Sources, s)
	}
	for _, ch := range other.Channels {
		ch.Source += first
		ch.Roles = slices.DeleteFunc(slices.Clone(ch.Roles), func(role method.Role) bool { return len(taken[role]) > 0 })
		c.Channels = append(c.Channels, ch)
	}
	for _, e := range other.Events {
		e.TimeSec += offsetSec
		e.Source = first + max(0, e.Source)
		c.Events = append(c.Events, e)
	}
	c.SortEvents()
}

// Remove takes out a source other than the first, with its channels, its events
// and their panes.
func (c *Case) Remove(source int) {
	c.RenamePanes(func(id string) string { return idWithoutSource(id, source) })
	c.Sources = slices.Delete(c.Sources, source, source+1)
	c.Channels = slices.DeleteFunc(c.Channels, func(ch Channel) bool { return ch.Source == source })
	c.Events = slices.DeleteFunc(c.Events, func(e Event) bool { return e.Source == source })
	for i := range c.Channels {
		if c.Channels[i].Source > source {
			c.Channels[i].Source--
		}
	}
	for i := range c.Events {
		if c.Events[i].Source > source {
			c.Events[i].Source--
		}
	}
}

// Replace puts another reading of a file, or another run of a simulator, in the
// place of a source. The clock and the user's own events stay. So do the
// channels' settings if the channels are the same; else they are guessed afresh.
func (c *Case) Replace(source int, s Source) {
	old := c.Sources[source]
	s.Clock = old.Clock
	c.Sources[source] = s
	if !slices.Equal(old.Recording.Events, s.Recording.Events) {
		c.Events = slices.DeleteFunc(c.Events, func(e Event) bool { return e.Source == source })
		c.adoptEvents(source)
	}
	sameLabel := func(a, b signal.Channel) bool { return a.Name == b.Name && a.Unit == b.Unit }
	if slices.EqualFunc(old.Recording.Channels, s.Recording.Channels, sameLabel) {
		for i, ch := range c.Channels {
			if ch.Source == source {
				c.Mix(i, ch.PulseValues())
			}
		}
		return
	}
	if i, mixed := c.mixedChannel(); mixed && c.Channels[i].Source == source {
		c.markAddedPulse(nil)
	}
	c.Channels = slices.DeleteFunc(c.Channels, func(ch Channel) bool { return ch.Source == source })
	c.adoptChannels(source)
	slices.SortStableFunc(c.Channels, func(a, b Channel) int { return a.Source - b.Source })
}
