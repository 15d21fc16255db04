package cases

import (
	"slices"

	"github.com/roscope/roscope/dsp/signal"
)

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
	if slices.EqualFunc(old.Recording.Channels, s.Recording.Channels, func(a, b signal.Channel) bool { return a.Name == b.Name && a.Unit == b.Unit }) {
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
