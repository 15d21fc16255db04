// Package times is the panel whose actions choose how times are written: as
// elapsed, as the time of day, or from an event.
package times

import (
	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/ui/action"
	"github.com/roscope/roscope/app/internal/ui/panel"
	"github.com/roscope/roscope/app/internal/workspace"
)

// maxListed is how many events the menu names. Any other can be selected first.
const maxListed = 16

// Add is the panel.
func Add(h *panel.Host) {
	h.Actions.Add(action.TimeBases, func() []action.Action { return actions(h) })
	h.Actions.Add(action.ViewWindow, func() []action.Action {
		return []action.Action{action.Submenu("Time", h.Actions.In(action.TimeBases))}
	})
}

func actions(h *panel.Host) []action.Action {
	w, c := h.Workspace, h.Workspace.Case()
	choose := func(choice cases.TimeChoice) { h.Report("The times stay as they are", w.SetTime(choice)) }
	item := func(label string, choice cases.TimeChoice) action.Action {
		base, err := c.TimebaseOf(choice)
		return action.Action{Label: label, Checked: err == nil && base == c.Timebase(), Run: func() { choose(choice) }}
	}
	all := []action.Action{
		item("Elapsed time", cases.TimeChoice{}),
		item("Clock time", cases.TimeChoice{Clock: true}),
		{
			Label:    "Time from the selected event",
			Disabled: w.SelectedEvent() == workspace.NoEvent,
			Run:      func() { choose(w.Case().TimeFromEvent(w.SelectedEvent())) },
		},
		action.Separator,
	}
	for _, i := range landmarks(c) {
		base, _ := c.TimebaseOf(c.TimeFromEvent(i)) // the event is there
		all = append(all, item("Time "+base.Caption, c.TimeFromEvent(i)))
	}
	return all
}

// landmarks returns the first events that a study may count from: all shocks and
// marks, and the first of each kind that a file has logged with a meaning.
func landmarks(c *cases.Case) []int {
	var found []int
	logged := map[string]bool{}
	for i, rank := range c.Ranks() {
		e := c.Events[i]
		if len(found) < maxListed && (rank > cases.Logged || rank == cases.Logged && !logged[e.Label]) {
			found = append(found, i)
			logged[e.Label] = true
		}
	}
	return found
}
