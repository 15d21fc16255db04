package figuredialog

import (
	"cmp"
	"slices"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/widgets"
)

// TimeZero is a way to count a figure's time.
type TimeZero struct {
	name string
	// base returns the time base for a figure of that part of the case.
	base func(part widgets.Interval) figure.Timebase
}

// TimeZeros returns the ways that a case offers, the window's own first. Of its events, the
// selected one is offered, and then the shocks and marks that are nearest to the view.
func TimeZeros(c *cases.Case, selectedEvent int, view widgets.Interval) []TimeZero {
	const maxEvents = 14
	fixed := func(name string, base figure.Timebase) TimeZero {
		return TimeZero{name, func(widgets.Interval) figure.Timebase { return base }}
	}
	zeros := []TimeZero{
		fixed("As in the window", c.Timebase()),
		fixed("Elapsed time", figure.Timebase{}),
		{"From the figure's start", func(part widgets.Interval) figure.Timebase { return figure.Timebase{ZeroSec: part.From} }},
	}
	if base, err := c.TimebaseOf(cases.TimeChoice{Clock: true}); err == nil {
		zeros = append(zeros, fixed("Clock time", base))
	}
	var events []int
	ranks := c.Ranks()
	for i, e := range c.Events {
		if e.Label != "" && (i == selectedEvent || ranks[i] > cases.Chatter && !e.IsGuess() && !c.Hides(e)) {
			events = append(events, i)
		}
	}
	distanceSec := func(i int) float64 {
		if i == selectedEvent {
			return -1
		}
		return max(0, view.From-c.Events[i].TimeSec, c.Events[i].TimeSec-view.To)
	}
	slices.SortStableFunc(events, func(a, b int) int { return cmp.Compare(distanceSec(a), distanceSec(b)) })
	for _, i := range slices.Sorted(slices.Values(events[:min(maxEvents, len(events))])) {
		if base, err := c.TimebaseOf(c.TimeFromEvent(i)); err == nil {
			zeros = append(zeros, fixed("Time "+base.Caption, base))
		}
	}
	return zeros
}
