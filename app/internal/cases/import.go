package cases

import (
	"cmp"
	"math"
	"slices"

	"github.com/roscope/roscope/dsp/signal"
)

// Times this close are the same, as a spreadsheet may have rounded them to milliseconds.
const sameTimeSec = 0.000501

func SameEvent(a, b signal.Event) bool {
	return a.Label == b.Label && a.Rater == b.Rater && math.Abs(a.TimeSec-b.TimeSec) < sameTimeSec && math.Abs(a.DurationSec-b.DurationSec) < sameTimeSec
}

// HasEvent reports whether events in order of time have one like e.
func HasEvent(events []signal.Event, e signal.Event) bool {
	index := func(sec float64) int {
		i, _ := slices.BinarySearchFunc(events, sec, func(e signal.Event, sec float64) int { return cmp.Compare(e.TimeSec, sec) })
		return i
	}
	return slices.ContainsFunc(events[index(e.TimeSec-sameTimeSec):index(e.TimeSec+sameTimeSec)], func(other signal.Event) bool { return SameEvent(e, other) })
}

// ImportEvents adds, as the user's own, the events that the case does not have
// yet, and returns how many those are.
func (c *Case) ImportEvents(events []signal.Event) (added int) {
	present := c.Recording().Events
	for _, e := range events {
		if !HasEvent(present, e) {
			c.Events, added = append(c.Events, Event{Event: e, Source: ByUser}), added+1
		}
	}
	c.SortEvents()
	return added
}
