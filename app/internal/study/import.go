package study

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/roscope/roscope/dsp/format"
	"github.com/roscope/roscope/dsp/signal"
)

// Times this close are the same, as a spreadsheet may have rounded them to milliseconds.
const sameTimeSec = 0.000501

func sameEvent(a, b signal.Event) bool {
	return a.Label == b.Label && a.Rater == b.Rater && math.Abs(a.TimeSec-b.TimeSec) < sameTimeSec && math.Abs(a.DurationSec-b.DurationSec) < sameTimeSec
}

// holds reports whether events in order of time have one like e.
func holds(events []signal.Event, e signal.Event) bool {
	index := func(sec float64) int {
		i, _ := slices.BinarySearchFunc(events, sec, func(e signal.Event, sec float64) int { return cmp.Compare(e.TimeSec, sec) })
		return i
	}
	return slices.ContainsFunc(events[index(e.TimeSec-sameTimeSec):index(e.TimeSec+sameTimeSec)], func(other signal.Event) bool { return sameEvent(e, other) })
}

// ImportEvents adds, as the user's own, the events that the case does not have
// yet, and returns how many those are.
func (c *Case) ImportEvents(events []signal.Event) (added int) {
	present := c.Recording().Events
	for _, e := range events {
		if !holds(present, e) {
			c.Events, added = append(c.Events, Event{e, ByUser}), added+1
		}
	}
	c.sortEvents()
	return added
}

// UseMarks imports an events file to score by. Each kind of mark that it has
// replaces the case's marks of that kind, as two versions of one protocol make
// no sense together; only exclusions add up. The warnings name the file.
func (c *Case) UseMarks(ctx context.Context, path string) (warnings []string, err error) {
	events, remarks, err := format.ReadEvents(ctx, path)
	if err != nil {
		return nil, err
	}
	slices.SortStableFunc(events, func(a, b signal.Event) int { return cmp.Compare(a.TimeSec, b.TimeSec) })
	for _, label := range protocolLabels {
		if !slices.ContainsFunc(events, func(e signal.Event) bool { return meaning(e.Label) == label }) {
			continue
		}
		before := len(c.Events)
		if c.Events = slices.DeleteFunc(c.Events, func(e Event) bool { return meaning(e.Label) == label && !holds(events, e.Event) }); len(c.Events) < before {
			remarks = append(remarks, fmt.Sprintf("its %s marks replace %d of %s", label, before-len(c.Events), c.Title()))
		}
	}
	if !slices.ContainsFunc(events, func(e signal.Event) bool {
		return slices.Contains(protocolLabels, meaning(e.Label)) || meaning(e.Label) == signal.LabelExclude
	}) {
		remarks = append(remarks, "it has no mark to score by ("+strings.Join(protocolLabels, ", ")+", exclude), so only those of "+c.Title()+" count")
	}
	c.ImportEvents(events)
	for _, remark := range remarks {
		warnings = append(warnings, path+": "+remark)
	}
	return warnings, nil
}
