package ui

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/dsp/format"
	"github.com/roscope/roscope/dsp/signal"
)

// eventsTab lists the events, and has the buttons that mark them.
type eventsTab struct {
	viewer       *viewer
	content      *fyne.Container
	list         *widget.List
	empty        *widget.Label
	edit, remove *widget.Button
	shown        []cases.Event
	selected     int
}

func (v *viewer) newEventsTab() *eventsTab {
	t := &eventsTab{viewer: v, selected: -1, empty: quiet(paragraph(
		"No events yet. Place the cursor, or Shift+drag for an interval, and press a digit or a button above."))}
	var rater *field
	rater = v.newField(v.settings.rater(), func(name string) {
		v.settings.setRater(strings.TrimSpace(name))
		rater.show(v.settings.rater())
	})
	rater.PlaceHolder = "your name, for new marks"
	marks := container.NewGridWithColumns(3)
	for i, label := range knownLabels {
		marks.Add(widget.NewButton(fmt.Sprintf("%d  %s", i+1, label), v.onCase(func() { v.mark(label) })))
	}
	t.list = widget.NewList(func() int { return len(t.shown) },
		func() fyne.CanvasObject { return row(sized(78, 0, quiet(line(""))), line(""), nil) }, t.showEvent)
	t.list.HideSeparators = true
	t.list.OnSelected = func(i widget.ListItemID) {
		if i != t.selected {
			v.releaseKeys()
			v.selectEvent(i)
		}
	}
	t.edit, t.remove = iconButton(theme.DocumentCreateIcon(), v.editSelectedEvent), iconButton(theme.DeleteIcon(), v.deleteSelectedEvent)
	files := container.NewHBox(widget.NewButton("0  text…", func() { v.press("0") }),
		widget.NewButton("Import…", v.onCase(v.importEvents)), widget.NewButton("Export…", v.onCase(v.exportEvents)))
	top := container.NewVBox(row(widget.NewLabel("Rater"), rater, nil), marks, row(files, nil, container.NewHBox(t.edit, t.remove)), rule(), t.empty)
	t.content = container.NewPadded(container.NewBorder(top, nil, nil, nil, t.list))
	return t
}

func (t *eventsTab) object() fyne.CanvasObject { return t.content }

func (t *eventsTab) showEvent(i widget.ListItemID, o fyne.CanvasObject) {
	e, parts := t.shown[i], o.(*fyne.Container).Objects
	text := eventText(e.Event)
	if e.DurationSec > 0 {
		text += " (" + duration(e.DurationSec) + ")"
	}
	parts[0].(*widget.Label).SetText(text)
	parts[1].(*fyne.Container).Objects[0].(*widget.Label).SetText(figure.Clock(e.TimeSec, 2))
}

func (t *eventsTab) update() {
	v := t.viewer
	if !slices.Equal(t.shown, v.c.Events) {
		t.shown = v.c.Events
		t.list.Refresh()
	}
	if t.selected != v.marking.selected {
		if t.selected = v.marking.selected; t.selected < 0 {
			t.list.UnselectAll()
		} else {
			t.list.Select(t.selected)
		}
	}
	setVisible(t.empty, len(t.shown) == 0)
	setEnabled(t.edit, t.selected >= 0)
	setEnabled(t.remove, t.selected >= 0)
}

// scrollToCursor brings the events about the cursor into view.
func (t *eventsTab) scrollToCursor() {
	t.list.ScrollToBottom() // so that the event comes to lie at the top
	t.list.ScrollTo(max(0, t.viewer.firstEventFromCursor()-3))
}

func (v *viewer) importEvents() {
	v.pickOpen("Import events", func(paths []string) {
		v.runTask("Reading events", func(ctx context.Context, _ func(float64)) func() {
			var (
				all   []signal.Event
				notes []string
			)
			for _, path := range paths {
				events, warnings, err := format.ReadEvents(ctx, path)
				if err != nil {
					return func() { v.report("No events were imported", err) }
				}
				all, notes = append(all, events...), append(notes, warnings...)
			}
			return func() {
				added := 0
				v.marking.selected = -1
				v.edit("Import events", "", func(c *cases.Case) { added = c.ImportEvents(all) })
				news := fmt.Sprintf("Imported %s; the case had %d already", count(added, "event"), len(all)-added)
				if v.announce(news); len(notes) > 0 {
					v.tell(news, strings.Join(notes, "\n\n"))
				}
			}
		})
	})
}
