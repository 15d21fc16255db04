package cases

import (
	"cmp"
	"slices"

	"github.com/roscope/roscope/dsp/signal"
)

// Event is an event on the case's clock.
type Event struct {
	signal.Event
	// Source is the source that it came from and moves with, or ByUser.
	Source int
}

// ByUser is the source of an event that was marked or imported in the case.
const ByUser = -1

// adoptEvents copies a source's events into the case, where they can be edited.
func (c *Case) adoptEvents(source int) {
	s := c.Sources[source]
	for _, e := range s.Recording.Events {
		if e.Label != signal.LabelCompression {
			c.Events = append(c.Events, Event{Event: s.Event(e), Source: source})
		}
	}
	c.SortEvents()
}

// SortEvents puts Events in order of time, and keeps the order of those at one time. Call it
// after changing Events other than through the methods of Case.
func (c *Case) SortEvents() {
	slices.SortStableFunc(c.Events, func(a, b Event) int { return cmp.Compare(a.TimeSec, b.TimeSec) })
}

// AddEvent inserts an event after all that are not later, and returns its index in Events.
func (c *Case) AddEvent(e Event) int {
	at := len(c.Events)
	for at > 0 && c.Events[at-1].TimeSec > e.TimeSec {
		at--
	}
	c.Events = slices.Insert(c.Events, at, e)
	return at
}

// RemoveEvent deletes event i.
func (c *Case) RemoveEvent(i int) { c.Events = slices.Delete(c.Events, i, i+1) }

// ChangeEvent replaces event i, which keeps its source, and returns its new index.
func (c *Case) ChangeEvent(i int, e signal.Event) int {
	source := c.Events[i].Source
	c.RemoveEvent(i)
	return c.AddEvent(Event{Event: e, Source: source})
}

// PlainEvents returns the events without their sources.
func (c *Case) PlainEvents() []signal.Event {
	events := make([]signal.Event, len(c.Events))
	for i, e := range c.Events {
		events[i] = e.Event
	}
	return events
}
