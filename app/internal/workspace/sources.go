package workspace

import (
	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/method"
)

// Sources and channels are given by their places in the case's Sources and Channels.

// SetRole makes role, which may be "", the only role of a channel.
func (w *Workspace) SetRole(channel int, role method.Role) {
	w.Edit("Change role", func(c *cases.Case) { c.SetRole(channel, role) })
}

// DescribeChannel gives a file's channel a name, a unit, and a factor on the file's values.
func (w *Workspace) DescribeChannel(channel int, name, unit string, scale float64) {
	w.Edit("Change channel", func(c *cases.Case) {
		c.Describe(channel, name, unit)
		c.SetScale(channel, scale)
	})
}

// AddFiles takes what casefile.Extend has made of the case, and shows the recording with the new channels.
func (w *Workspace) AddFiles(extended *cases.Case) {
	firstNew, firstDerived := len(w.Case().Sources), len(w.Case().Channels)-w.Case().FileChannels()
	isNew := func(ch cases.Channel) bool {
		return ch.Source >= firstNew || ch.IsDerived() && ch.Index >= firstDerived
	}
	w.Edit("Add file", func(c *cases.Case) {
		*c = *extended.Clone()
		c.ShowRecording = true
		if _, arranged := c.Layouts[cases.RecordingLayout]; arranged {
			c.SetLayout(append(c.Layout(), c.ChannelPanes(isNew)...))
		}
	})
}

// PlaceSources gives sources the clocks that were found for them, as one step.
func (w *Workspace) PlaceSources(placements []cases.Placement) {
	w.Edit("Align files", func(c *cases.Case) {
		for _, p := range placements {
			c.SetClock(p.Source, p.Clock)
		}
	})
}

// RemoveSource takes out a source other than the first, with its channels, events and panes.
func (w *Workspace) RemoveSource(source int) {
	w.Edit("Remove file", func(c *cases.Case) { c.Remove(source) })
}

// ReplaceSource puts another reading of a file in the place of the old one.
func (w *Workspace) ReplaceSource(source int, reread cases.Source) {
	w.Edit("Read file again", func(c *cases.Case) { c.Replace(source, reread) })
}

// SetClock moves a source, with its events, on the time axis.
func (w *Workspace) SetClock(source int, clock cases.Clock) {
	w.Edit("Shift file", func(c *cases.Case) { c.SetClock(source, clock) })
}

// ShiftSource makes a source that much later. It passes over the first, which
// sets the clock, and over one that the case no longer has.
func (w *Workspace) ShiftSource(source int, bySec float64) {
	if source > 0 && source < len(w.Case().Sources) {
		clock := w.Case().Sources[source].Clock
		clock.OffsetSec = RoundTime(clock.OffsetSec + bySec)
		w.SetClock(source, clock)
	}
}
