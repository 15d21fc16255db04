package events

import (
	"context"
	"fmt"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"

	"github.com/roscope/roscope/app/internal/ui/action"
	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/app/internal/ui/panel"
	"github.com/roscope/roscope/app/internal/workspace"
	"github.com/roscope/roscope/dsp/format"
	"github.com/roscope/roscope/dsp/signal"
)

// A marker does what the user asks of events, by menu, key or button.
type marker struct {
	host   *panel.Host
	filter *filter
}

func (m marker) addActions() {
	table := m.host.Actions
	table.Add(action.EventsMark, m.markActions)
	table.Add(action.EventsEdit, func() []action.Action {
		none := m.host.Workspace.SelectedEvent() == workspace.NoEvent
		enter, del := action.Plain(fyne.KeyReturn), action.Plain(fyne.KeyDelete)
		return []action.Action{
			{ID: action.EditEvent, Label: "Edit the selected event…", Key: enter, Disabled: none, Run: m.editSelected},
			{Label: "Delete the selected event", Key: del, Disabled: none, Run: m.deleteSelected},
		}
	})
	table.Add(action.EventsFiles, func() []action.Action {
		return []action.Action{{Label: "Import events…", Run: m.importFiles}}
	})
	table.Add(action.GoFind, func() []action.Action {
		return []action.Action{
			{ID: action.PreviousEvent, Label: "Previous event", Key: action.Ctrl(fyne.KeyLeft), Run: func() { m.step(-1) }},
			{ID: action.NextEvent, Label: "Next event", Key: action.Ctrl(fyne.KeyRight), Run: func() { m.step(1) }},
		}
	})
}

func (m marker) markActions() []action.Action {
	var actions []action.Action
	for i, label := range workspace.MarkLabels() {
		digit := fyne.KeyName(strconv.Itoa(i + 1))
		actions = append(actions, action.Action{Label: "Mark " + label, Key: action.Plain(digit), Run: func() { m.mark(label) }})
	}
	return append(actions, action.Action{Label: "Mark with a text…", Key: action.Plain("0"), Run: m.markWithText})
}

// eventHere returns an event over the selected time or, without any, at the cursor.
func (m marker) eventHere(label string) signal.Event {
	timeline := m.host.Timeline
	e := signal.Event{TimeSec: workspace.RoundTime(timeline.Cursor()), Label: label, Rater: m.host.Settings.Rater()}
	if selection := timeline.Selection(); selection.Length() > 0 {
		e.TimeSec = workspace.RoundTime(selection.From)
		e.DurationSec = workspace.RoundTime(selection.Length())
	}
	return e
}

func (m marker) mark(label string) {
	e := m.eventHere(label)
	if lacksDuration := label == signal.LabelExclude && e.DurationSec == 0; lacksDuration {
		askEvent(m.host, "Exclude from scores and measures", e, m.add)
	} else {
		m.add(e)
	}
}

func (m marker) markWithText() { askEvent(m.host, "Mark an event", m.eventHere(""), m.add) }

func (m marker) add(e signal.Event) {
	m.host.Timeline.Select(0, 0)
	m.host.Workspace.AddEvent(e)
	m.host.Timeline.GoTo(e.TimeSec)
}

func (m marker) editSelected() {
	w := m.host.Workspace
	if i := w.SelectedEvent(); i != workspace.NoEvent {
		askEvent(m.host, "Edit the event", w.Case().Events[i].Event, func(e signal.Event) { w.ChangeEvent(i, e) })
	}
}

func (m marker) deleteSelected() {
	if i := m.host.Workspace.SelectedEvent(); i != workspace.NoEvent {
		m.host.Workspace.DeleteEvent(i)
	}
}

func (m marker) step(direction int) {
	if i, found := m.host.Workspace.AdjacentEvent(direction, m.filter.accepts); found {
		m.host.SelectEvent(i)
	} else {
		m.host.Announce("No further " + m.filter.subject())
	}
}

// importFiles imports the events of all the files that the user picks, or of none.
func (m marker) importFiles() {
	h := m.host
	h.PickFiles("Import events", func(paths []string) {
		h.RunTask("Reading events", func(ctx context.Context, _ func(float64)) func() {
			events, warnings, err := readEvents(ctx, paths)
			return func() {
				if h.Report("No events were imported", err) {
					return
				}
				added := h.Workspace.ImportEvents(events)
				news := fmt.Sprintf("Imported %s; the case had %d already", kit.Count(added, "event"), len(events)-added)
				h.Announce(news)
				if len(warnings) > 0 {
					h.Tell(news, strings.Join(warnings, "\n\n"))
				}
			}
		})
	})
}

func readEvents(ctx context.Context, paths []string) (all []signal.Event, allWarnings []string, err error) {
	for _, path := range paths {
		events, warnings, err := format.ReadEvents(ctx, path)
		if err != nil {
			return nil, nil, err
		}
		all = append(all, events...)
		allWarnings = append(allWarnings, warnings...)
	}
	return all, allWarnings, nil
}
