package cases

import (
	"cmp"
	"math"
	"slices"

	"github.com/roscope/roscope/dsp/signal"
)

// Times this close are the same, as a spreadsheet may have rounded them to milliseconds.
const sameTimeSec = 0.000501

// SameEvent reports whether two events have one label and rater, and the same time and
// duration to within half a millisecond.
func SameEvent(a, b signal.Event) bool {
	return a.Label == b.Label && a.Rater == b.Rater &&
		math.Abs(a.TimeSec-b.TimeSec) < sameTimeSec &&
		math.Abs(a.DurationSec-b.DurationSec) < sameTimeSec
}

// HasEvent reports whether events, which must be in order of time, have the SameEvent as e.
func HasEvent(events []signal.Event, e signal.Event) bool {
	firstFrom := func(sec float64) int {
		i, _ := slices.BinarySearchFunc(events, sec, func(e signal.Event, sec float64) int { return cmp.Compare(e.TimeSec, sec) })
		return i
	}
	nearby := events[firstFrom(e.TimeSec-sameTimeSec):firstFrom(e.TimeSec+sameTimeSec)]
	return slices.ContainsFunc(nearby, func(other signal.Event) bool { return SameEvent(e, other) })
}

// ImportEvents adds, as the user's own, the events that the case does not have
// yet, and returns how many those are.
func (c *Case) ImportEvents(events []signal.Event) (added int) {
	present := c.Recording().Events
	for _, e := range events {
		if !HasEvent(present, e) {
			c.Events = append(c.Events, Event{Event: e, Source: ByUser})
			added++
		}
	}
	c.SortEvents()
	return added
}
