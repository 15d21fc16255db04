package ui

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/widgets"
)

// knownLabels are marked with the digits from 1.
var knownLabels = []string{signal.LabelCPRStart, signal.LabelCPRStop, signal.LabelShock, signal.LabelROSC, signal.LabelArrest, signal.LabelExclude}

// marking is the state of the events on the panes.
type marking struct {
	// selected counts in the case's events, or is −1.
	selected int
	// events holds the event of each marker, or −1 for a moment that the score found.
	events []int
}

func eventText(e signal.Event) string {
	text := strings.Join(strings.Fields(e.Label), " ")
	if e.Rater != "" {
		text += " · " + e.Rater
	}
	return text
}

func (v *viewer) connectMarkers() {
	v.stack.OnMarkerTap = func(marker int, double bool) {
		if v.selectEvent(v.marking.events[marker]); double {
			v.editSelectedEvent()
		}
	}
	v.stack.OnMarkerMoved = func(marker int, to widgets.Interval) {
		i := v.marking.events[marker]
		if i < 0 {
			v.showMarkers()
			return
		}
		e := v.c.Events[i].Event
		e.TimeSec, e.DurationSec = milliseconds(to.From), milliseconds(to.Length())
		v.edit("Move event", "", func(c *cases.Case) { v.marking.selected = c.ChangeEvent(i, e) })
	}
}

// milliseconds rounds a time that the mouse gave.
func milliseconds(sec float64) float64 { return math.Round(1000*sec) / 1000 }

func (v *viewer) showMarkers() {
	type entry struct {
		widgets.Marker
		event int
	}
	var all []entry
	var known []widgets.Marker
	for i, e := range v.c.Events {
		m := widgets.Marker{
			Interval: widgets.Interval{From: e.TimeSec, To: e.TimeSec + e.DurationSec},
			Label:    eventText(e.Event), Colour: shade(figure.EventHue(e.Label)), Selected: i == v.marking.selected,
		}
		if all = append(all, entry{m, i}); slices.Contains(knownLabels, e.Label) {
			known = append(known, m)
		}
	}
	moment := func(label string, sec float64) {
		if !math.IsNaN(sec) {
			all = append(all, entry{widgets.Marker{Interval: widgets.Interval{From: sec, To: sec}, Label: label, Colour: shade(figure.Violet)}, -1})
		}
	}
	if s := v.score; s.of != nil && s.of.c.Sources[0].Recording == v.c.Sources[0].Recording {
		for _, r := range s.live.Returns {
			if moment("TI, steady detection", r.DetectedSec); r.Raters > 1 {
				moment("TC, raters' median", r.MarkedSec)
			}
		}
	}
	slices.SortStableFunc(all, func(a, b entry) int { return cmp.Compare(a.From, b.From) })
	markers := make([]widgets.Marker, len(all))
	v.marking.events = make([]int, len(all))
	for i, e := range all {
		markers[i], v.marking.events[i] = e.Marker, e.event
	}
	v.stack.SetMarkers(markers)
	if o := v.outcome; o != nil {
		v.overview.Set(o.widgetPane(o.overview[0]), o.widgetPane(o.overview[1]), known)
	}
}

func (v *viewer) eventItems() []*fyne.MenuItem {
	var items []*fyne.MenuItem
	for i, label := range knownLabels {
		items = append(items, key(0, fyne.KeyName(fmt.Sprint(i+1)), v.item("Mark "+label, func() { v.mark(label) })))
	}
	selected := v.marking.selected >= 0
	return append(items,
		key(0, "0", v.item("Mark with a text…", func() { v.askEvent("Mark an event", v.eventHere(""), v.addEvent) })), separator(),
		key(0, fyne.KeyReturn, enabled(selected, v.item("Edit the selected event…", v.editSelectedEvent))),
		key(0, fyne.KeyDelete, enabled(selected, v.item("Delete the selected event", v.deleteSelectedEvent))), separator(),
		v.item("Import events…", v.importEvents), v.item("Export events…", v.exportEvents))
}

// eventHere returns an event over the selection or, without one, at the cursor.
func (v *viewer) eventHere(label string) signal.Event {
	e := signal.Event{TimeSec: milliseconds(v.timeline.Cursor()), Label: label, Rater: v.settings.rater()}
	if s := v.timeline.Selection(); s.Length() > 0 {
		e.TimeSec, e.DurationSec = milliseconds(s.From), milliseconds(s.Length())
	}
	return e
}

func (v *viewer) mark(label string) {
	e := v.eventHere(label)
	if label == signal.LabelExclude && e.DurationSec == 0 {
		v.askEvent("Exclude from the score", e, v.addEvent)
		return
	}
	v.addEvent(e)
}

func (v *viewer) addEvent(e signal.Event) {
	v.timeline.Select(0, 0)
	v.edit("Mark "+e.Label, "", func(c *cases.Case) { v.marking.selected = c.AddEvent(cases.Event{Event: e, Source: cases.ByUser}) })
	v.timeline.GoTo(e.TimeSec)
}

func (v *viewer) selectEvent(i int) {
	if v.marking.selected = i; i >= 0 {
		v.timeline.GoTo(v.c.Events[i].TimeSec)
	}
	v.showMarkers()
	v.updateTab()
	v.updateMenus()
}

func (v *viewer) selectNothing() {
	v.timeline.Select(0, 0)
	v.selectEvent(-1)
}

// stepEvent goes to the next event after the cursor, or with −1 the last before it.
func (v *viewer) stepEvent(direction int) {
	if v.c == nil {
		return
	}
	events, cursor := v.c.Events, v.timeline.Cursor()
	next := v.marking.selected + direction // of several at one time, each has its turn
	if i := v.marking.selected; i < 0 || events[i].TimeSec != cursor {
		next = v.firstEventFromCursor() + min(direction, 0)
	}
	if next >= 0 && next < len(events) {
		v.selectEvent(next)
	} else {
		v.announce("No further event")
	}
}

func (v *viewer) firstEventFromCursor() int {
	i, _ := slices.BinarySearchFunc(v.c.Events, v.timeline.Cursor(), func(e cases.Event, sec float64) int { return cmp.Compare(e.TimeSec, sec) })
	return i
}

func (v *viewer) deleteSelectedEvent() {
	if i := v.marking.selected; i >= 0 {
		v.marking.selected = -1
		v.edit("Delete event", "", func(c *cases.Case) { c.RemoveEvent(i) })
	}
}

func (v *viewer) editSelectedEvent() {
	if i := v.marking.selected; i >= 0 {
		v.askEvent("Edit the event", v.c.Events[i].Event, func(e signal.Event) {
			v.edit("Edit event", "", func(c *cases.Case) { v.marking.selected = c.ChangeEvent(i, e) })
		})
	}
}

func (v *viewer) askEvent(title string, e signal.Event, take func(signal.Event)) {
	label, rater := v.newField(e.Label, nil), v.newField(e.Rater, nil)
	at, lasts := v.newField(figure.Clock(e.TimeSec, 3), nil), v.newField(typed(e.DurationSec, 9), nil)
	f := newForm()
	f.add("Label", label)
	f.add("Time", at)
	f.add("Duration (s)", lasts)
	f.add("Rater", rater)
	read := func(f *field, sec *float64) (err error) {
		if f.Text != f.shown { // an untouched time keeps all its digits
			*sec, err = figure.ParseClock(f.Text)
		}
		return err
	}
	dialog := v.ask(title, 400, 0, f.Container, cancelButton, button{label: "Apply", do: func() { take(e) }, check: func() error {
		e.Label, e.Rater = strings.TrimSpace(label.Text), strings.TrimSpace(rater.Text)
		switch err := cmp.Or(read(at, &e.TimeSec), read(lasts, &e.DurationSec)); {
		case err != nil:
			return err
		case e.Label == "":
			return errors.New("an event must have a label")
		case e.DurationSec < 0 || e.DurationSec == 0 && e.Label == signal.LabelExclude:
			return errors.New("the duration must be above 0")
		case math.Abs(e.TimeSec)+e.DurationSec > 1e10:
			return errors.New("that time is far outside the case")
		}
		return nil
	}})
	if dialog.focus(label); e.Label == signal.LabelExclude {
		dialog.focus(lasts)
	}
}
