// Package events is the tab that lists the case's events, with the actions that
// mark, edit, import and step through them.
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

const emptyHint = "No events yet. Place the cursor, or Shift+drag for an interval, and press a digit or a button above."

type tab struct {
	host         *panel.Host
	list         *widget.List
	empty        *widget.Label
	edit, remove *widget.Button
	// shown and selected are what the list shows.
	shown    []cases.Event
	selected int
}

// Add is the panel.
func Add(h *panel.Host) {
	m := marker{host: h}
	m.addActions()
	t := &tab{
		host:     h,
		empty:    kit.Quiet(kit.Paragraph(emptyHint)),
		edit:     kit.IconButton(theme.DocumentCreateIcon(), m.editSelected),
		remove:   kit.IconButton(theme.DeleteIcon(), m.deleteSelected),
		selected: workspace.NoEvent,
	}
	t.list = widget.NewList(func() int { return len(t.shown) }, newRow, t.showRow)
	t.list.HideSeparators = true
	t.list.OnSelected = t.rowSelected

	marks := container.NewGridWithColumns(3)
	for i, label := range workspace.MarkLabels() {
		marks.Add(widget.NewButton(fmt.Sprintf("%d  %s", i+1, label), h.Actions.Guard(func() { m.mark(label) })))
	}
	more := container.NewHBox(
		widget.NewButton("0  text…", h.Actions.Guard(m.markWithText)),
		widget.NewButton("Import…", h.Actions.Guard(m.importFiles)),
		widget.NewButton("Export…", h.Actions.Runner(action.ExportEvents)))
	top := container.NewVBox(
		kit.Row(widget.NewLabel("Rater"), raterField(h), nil),
		marks,
		kit.Row(more, nil, container.NewHBox(t.edit, t.remove)),
		kit.Rule(),
		t.empty)
	content := container.NewPadded(container.NewBorder(top, nil, nil, nil, t.list))
	h.AddTab(panel.Tab{Title: "Events", Content: content, Update: t.update, Selected: t.scrollToCursor})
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
	return kit.Row(kit.Sized(78, 0, kit.Quiet(kit.Line(""))), kit.Line(""), nil)
}

func (t *tab) showRow(i widget.ListItemID, row fyne.CanvasObject) {
	e := t.shown[i]
	text := figure.EventText(e.Event)
	if e.DurationSec > 0 {
		text += " (" + kit.Duration(e.DurationSec) + ")"
	}
	parts := row.(*fyne.Container).Objects // the middle, then the left end
	parts[0].(*widget.Label).SetText(text)
	parts[1].(*fyne.Container).Objects[0].(*widget.Label).SetText(figure.Clock(e.TimeSec, 2))
}

// rowSelected is also called when update selects a row, which it passes over.
func (t *tab) rowSelected(i widget.ListItemID) {
	if i != t.selected {
		t.host.ReleaseKeys()
		t.host.SelectEvent(i)
	}
}

func (t *tab) update() {
	w := t.host.Workspace
	if events := w.Case().Events; !slices.Equal(t.shown, events) {
		t.shown = events
		t.list.Refresh()
	}
	hasSelection := w.SelectedEvent() != workspace.NoEvent
	if t.selected != w.SelectedEvent() {
		t.selected = w.SelectedEvent()
		if hasSelection {
			t.list.Select(t.selected)
		} else {
			t.list.UnselectAll()
		}
	}
	kit.SetVisible(t.empty, len(t.shown) == 0)
	kit.SetEnabled(t.edit, hasSelection)
	kit.SetEnabled(t.remove, hasSelection)
}

// scrollToCursor brings the events about the cursor into view.
func (t *tab) scrollToCursor() {
	const rowsBefore = 3
	t.list.ScrollToBottom() // so that the row comes to lie at the top
	t.list.ScrollTo(max(0, t.host.Workspace.FirstEventFromCursor()-rowsBefore))
}
