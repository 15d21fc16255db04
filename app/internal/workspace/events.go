package workspace

import (
	"cmp"
	"math"
	"slices"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/dsp/signal"
)

// NoEvent is the SelectedEvent while none is selected.
const NoEvent = -1

// MarkLabels returns the labels that have a meaning for the score or a method, in the order of their keys 1, 2, ….
func MarkLabels() []string {
	return []string{
		signal.LabelCPRStart, signal.LabelCPRStop, signal.LabelShock, signal.LabelROSC, signal.LabelArrest,
		signal.LabelExclude, signal.LabelKeep,
	}
}

// RoundTime rounds a time that the mouse gave to a millisecond.
func RoundTime(sec float64) float64 { return math.Round(1000*sec) / 1000 }

// SelectedEvent returns the place of the selected event in the case's Events, or
// NoEvent. An edit of other events, an undo or a redo ends the selection.
func (w *Workspace) SelectedEvent() int { return w.selected }

// SelectEvent selects the event at that place, or with NoEvent none.
func (w *Workspace) SelectEvent(i int) {
	w.selected = i
	w.notify(SelectionChanged)
}

// AddEvent adds an event of the user's own, and selects it.
func (w *Workspace) AddEvent(e signal.Event) {
	w.editEvents("Mark "+e.Label, func(c *cases.Case) int {
		c.SetHidden(false, cases.Event{Event: e}.Kind()) // or the new mark would not show
		return c.AddEvent(cases.Event{Event: e, Source: cases.ByUser})
	})
}

// ChangeEvent replaces event i, and selects it in its new place.
func (w *Workspace) ChangeEvent(i int, e signal.Event) {
	w.editEvents("Edit event", func(c *cases.Case) int { return c.ChangeEvent(i, e) })
}

// MoveEvent is ChangeEvent for the times alone, which it rounds.
func (w *Workspace) MoveEvent(i int, timeSec, durationSec float64) {
	e := w.Case().Events[i].Event
	e.TimeSec = RoundTime(timeSec)
	e.DurationSec = RoundTime(durationSec)
	w.editEvents("Move event", func(c *cases.Case) int { return c.ChangeEvent(i, e) })
}

// DeleteEvent deletes event i.
func (w *Workspace) DeleteEvent(i int) {
	w.Edit("Delete event", func(c *cases.Case) { c.RemoveEvent(i) })
}

// ImportEvents adds those of the events that the case lacks, and returns how many they are.
func (w *Workspace) ImportEvents(events []signal.Event) (added int) {
	w.Edit("Import events", func(c *cases.Case) { added = c.ImportEvents(events) })
	return added
}

// editEvents is Edit for a change that returns the event to select.
func (w *Workspace) editEvents(label string, change func(*cases.Case) (selected int)) {
	var selected int
	c := w.edited(label, "", func(c *cases.Case) { selected = change(c) })
	w.setCaseSelecting(c, selected, ChoicesChanged)
}

// FirstEventFromCursor returns the place of the first event that is not before
// the cursor, which is the number of events if there is none.
func (w *Workspace) FirstEventFromCursor() int {
	i, _ := slices.BinarySearchFunc(w.Case().Events, w.View().CursorSec, func(e cases.Event, sec float64) int {
		return cmp.Compare(e.TimeSec, sec)
	})
	return i
}

// AdjacentEvent returns the place of the next wanted event from the cursor on or, with a
// direction of −1, of the last before it, and reports whether there is one. From a
// selected event at the cursor it goes one further, so that each of several events
// at one time has its turn.
func (w *Workspace) AdjacentEvent(direction int, wanted func(cases.Event) bool) (i int, found bool) {
	events := w.Case().Events
	if w.selected != NoEvent && events[w.selected].TimeSec == w.View().CursorSec {
		i = w.selected + direction
	} else {
		i = w.FirstEventFromCursor() + min(direction, 0)
	}
	for ; i >= 0 && i < len(events); i += direction {
		if wanted(events[i]) {
			return i, true
		}
	}
	return NoEvent, false
}
