package ui

import (
	"fmt"
	"math"
	"path/filepath"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
)

// toolbar is the strip along the top: files, method, title, transport and the answer at the cursor.
type toolbar struct {
	*fyne.Container
	viewer *viewer
	// spare is what the menus have too, and a projector has no room for.
	spare              []fyne.CanvasObject
	method, play, zoom *widget.Button
	title, origin      *widget.Label
	cursor, total      *widget.Label
	answer             *widget.Label
	answerPatch        *canvas.Rectangle
}

func (v *viewer) newToolbar() *toolbar {
	t := &toolbar{
		viewer: v, title: bold(line("")), origin: heading(""), cursor: bold(line("")), total: line(""), answer: bold(line("")), answerPatch: patch(),
		method: v.menuButton("", v.methodItems), zoom: v.menuButton("", v.zoomItems), play: iconButton(theme.MediaPlayIcon(), v.togglePlay),
	}
	t.origin.Importance, t.total.Importance, t.zoom.Importance = widget.WarningImportance, widget.LowImportance, widget.LowImportance
	t.cursor.Alignment, t.answer.Alignment, t.method.Alignment = fyne.TextAlignTrailing, fyne.TextAlignCenter, widget.ButtonAlignLeading
	files := container.NewHBox(
		widget.NewButton(" Open ", v.chooseFiles), widget.NewButton(" Save ", v.onCase(func() { v.save(nil) })), v.menuButton(" Export", v.exportItems))
	previous, next := iconButton(theme.MediaSkipPreviousIcon(), func() { v.stepEvent(-1) }), iconButton(theme.MediaSkipNextIcon(), func() { v.stepEvent(1) })
	total := sized(72, 0, t.total)
	t.spare = []fyne.CanvasObject{files, previous, next, total}
	right := container.NewHBox(
		previous, t.play, next, closeRow(sized(88, 0, t.cursor), total), sized(84, 0, t.zoom),
		sized(sideWidth-14, 0, container.NewStack(t.answerPatch, t.answer)),
	)
	t.Container = container.New(layout.NewCustomPaddedLayout(4, 5, 8, 8),
		row(container.NewHBox(files, t.method, t.origin), t.title, right))
	return t
}

func closeRow(objects ...fyne.CanvasObject) *fyne.Container {
	return container.New(layout.NewCustomPaddedHBoxLayout(-6), objects...)
}

// menuButton returns a button that drops a menu.
func (sh *shell) menuButton(label string, items func() []*fyne.MenuItem) *widget.Button {
	b := &widget.Button{Text: label, Icon: theme.MenuDropDownIcon(), IconPlacement: widget.ButtonIconTrailingText}
	b.OnTapped = func() {
		if all := items(); len(all) > 0 {
			widget.ShowPopUpMenuAtRelativePosition(fyne.NewMenu("", all...), sh.window.Canvas(), fyne.NewPos(0, b.Size().Height), b)
		}
	}
	return b
}

// menuButton is the shell's, for items that need a case.
func (v *viewer) menuButton(label string, items func() []*fyne.MenuItem) *widget.Button {
	return v.shell.menuButton(label, func() []*fyne.MenuItem {
		if v.c == nil {
			return nil
		}
		return items()
	})
}

func setLabel(b *widget.Button, text string) {
	if b.Text != text {
		b.SetText(text)
	}
}

func (t *toolbar) showCase() {
	v := t.viewer
	title := v.c.Title()
	if v.c.Path != "" {
		title = filepath.Base(v.c.Path)
	} else if more := len(v.c.Sources) - 1; more > 0 {
		title += fmt.Sprintf(" and %d more", more)
	}
	if v.unsaved() {
		title = "• " + title // in front, for a long title is cut short
	}
	setText(t.title, title)
	setText(t.origin, string(v.c.Origin()))
	setLabel(t.method, " "+v.c.Method.Title)
	for _, o := range t.spare {
		setVisible(o, !v.presenting)
	}
	if v.c.Origin() != "" {
		title += " (" + string(v.c.Origin()) + ")"
	}
	if title += " – roscope"; v.window.Title() != title {
		v.window.SetTitle(title)
	}
}

func (t *toolbar) showCursor() {
	v := t.viewer
	setText(t.cursor, figure.Clock(v.timeline.Cursor(), 2))
	setText(t.total, "/ "+figure.Clock(v.timeline.Span().To, 0))
	setLabel(t.zoom, duration(v.timeline.View().Length()))
	status := method.Status{Hue: figure.Muted}
	switch o := v.outcome; {
	case o == nil:
	case o.pending || v.overdue:
		status.Text = "Computing…"
	case o.err != nil:
		status.Text = "No result"
	case o.result.Status != nil:
		status = o.result.Status(v.timeline.Cursor())
	}
	tint := mix(shade(figure.Panel), shade(status.Hue), 0.3)
	if status.Hue == figure.Muted {
		tint = mix(shade(figure.Panel), tint, 0.4)
	}
	setText(t.answer, status.Text)
	setFill(t.answerPatch, tint)
}

// duration writes the length of a view.
func duration(sec float64) string {
	switch {
	case sec < 0.9995:
		return typed(1000*sec, 3) + " ms"
	case sec < 119.5:
		return typed(math.Round(10*sec)/10, 3) + " s"
	case sec < 7170:
		return typed(math.Round(sec/6)/10, 3) + " min"
	}
	return typed(math.Round(sec/360)/10, 3) + " h"
}
