// Package events is the tab that lists, searches and filters the case's events, with
// the actions that mark, edit, hide, import and step through them.
package events

import (
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/ui/action"
	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/app/internal/ui/panel"
	"github.com/roscope/roscope/app/internal/workspace"
)

const (
	title = "Events"

	emptyHint   = "No events yet. Place the cursor, or Shift+drag for an interval, and press a digit or a button above."
	noMatchHint = "No event fits the search and the kind, or all that do are hidden."
)

type tab struct {
	host         *panel.Host
	filter       *filter
	list         *widget.List
	empty        *widget.Label
	edit, remove *kit.PushButton
	// listed are the places in shown.Events of the list's rows.
	shown  *cases.Case
	listed []int
	// selected is the event whose row the list has selected.
	selected int
}

// Add is the panel.
func Add(h *panel.Host) {
	t := &tab{host: h, empty: kit.Quiet(kit.Paragraph(emptyHint)), selected: workspace.NoEvent}
	t.filter = newFilter(h, func() {
		t.shown = nil
		h.Redraw()
	})
	m := marker{host: h, filter: t.filter}
	m.addActions()
	t.edit = kit.IconButton(theme.DocumentCreateIcon(), m.editSelected)
	t.remove = kit.IconButton(theme.DeleteIcon(), m.deleteSelected)
	t.list = widget.NewList(func() int { return len(t.listed) }, newRow, t.showRow)
	t.list.HideSeparators = true
	t.list.OnSelected = t.rowSelected

	marks := container.NewGridWithColumns(3)
	for i, label := range workspace.MarkLabels() {
		marks.Add(kit.NewPushButton(fmt.Sprintf("%d  %s", i+1, label), h.Actions.Guard(func() { m.mark(label) })))
	}
	marks.Add(kit.NewPushButton("0  text…", h.Actions.Guard(m.markWithText)))
	more := container.NewHBox(
		kit.NewPushButton("Import…", h.Actions.Guard(m.importFiles)),
		kit.NewPushButton("Export…", h.Actions.Runner(action.ExportEvents)))
	top := container.NewVBox(
		kit.Row(widget.NewLabel("Rater"), raterField(h), nil),
		marks,
		kit.Row(more, nil, container.NewHBox(t.edit, t.remove)),
		kit.Rule(),
		t.filter.Container,
		t.empty)
	content := container.NewPadded(container.NewBorder(top, nil, nil, nil, t.list))
	h.AddTab(panel.Tab{Title: title, Content: content, Update: t.update, Selected: t.scrollToCursor})
}

func raterField(h *panel.Host) *kit.Field {
	var field *kit.Field
	field = h.NewLiveField(h.Settings.Rater(), func(name string) {
		h.Settings.SetRater(strings.TrimSpace(name))
		field.Display(h.Settings.Rater())
	})
	field.PlaceHolder = "your name, for new marks"
	return field
}

func newRow() fyne.CanvasObject {
	return kit.Row(kit.Sized(82, 0, kit.Quiet(kit.Line(""))), kit.Line(""), nil)
}

func (t *tab) showRow(row widget.ListItemID, o fyne.CanvasObject) {
	if t.shown == nil {
		return // the list is about to be filled again
	}
	e := t.shown.Events[t.listed[row]]
	text := figure.EventText(e.Event)
	if e.DurationSec > 0 {
		text += " (" + kit.Duration(e.DurationSec) + ")"
	}
	parts := o.(*fyne.Container).Objects // the middle, then the left end
	label := parts[0].(*widget.Label)
	label.TextStyle.Bold = e.IsMark()
	label.SetText(text)
	parts[1].(*fyne.Container).Objects[0].(*widget.Label).SetText(t.host.Timebase().Format(e.TimeSec, 2))
}

// rowSelected is also called when update selects a row, which it passes over.
func (t *tab) rowSelected(row widget.ListItemID) {
	if t.listed[row] != t.selected {
		t.host.ReleaseKeys()
		t.host.SelectEvent(t.listed[row])
	}
}

func (t *tab) update() {
	w, c := t.host.Workspace, t.host.Workspace.Case()
	relisted := t.shown == nil || t.shown != c && !sameListing(t.shown, c)
	t.shown = c
	if relisted {
		t.listed = t.listed[:0]
		for i, e := range c.Events {
			if t.filter.accepts(e) {
				t.listed = append(t.listed, i)
			}
		}
		t.list.Refresh()
	}
	if relisted || t.selected != w.SelectedEvent() {
		t.selected = w.SelectedEvent()
		if row, listed := slices.BinarySearch(t.listed, t.selected); listed {
			t.list.Select(row)
		} else {
			t.list.UnselectAll()
		}
	}
	t.filter.update()
	kit.SetVisible(t.filter.Container, len(c.Events) > 0)
	kit.SetVisible(t.empty, len(t.listed) == 0)
	if len(c.Events) == 0 {
		kit.SetText(t.empty, emptyHint)
	} else {
		kit.SetText(t.empty, noMatchHint)
	}
	kit.SetEnabled(t.edit, t.selected != workspace.NoEvent)
	kit.SetEnabled(t.remove, t.selected != workspace.NoEvent)
}

func sameListing(a, b *cases.Case) bool {
	return slices.Equal(a.Events, b.Events) && slices.Equal(a.HiddenKinds, b.HiddenKinds) && a.Timebase() == b.Timebase()
}

// scrollToCursor brings the events about the cursor into view.
func (t *tab) scrollToCursor() {
	const rowsBefore = 3
	row, _ := slices.BinarySearch(t.listed, t.host.Workspace.FirstEventFromCursor())
	t.list.ScrollToBottom() // so that the row comes to lie at the top
	t.list.ScrollTo(max(0, row-rowsBefore))
}
