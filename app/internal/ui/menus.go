package ui

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/method"
)

// Every action is a menu item, and the keys are looked up in the menus, so
// neither can lack what the other has.

const (
	ctrl      = fyne.KeyModifierShortcutDefault
	ctrlShift = ctrl | fyne.KeyModifierShift
)

func (v *viewer) allMenus() []*fyne.Menu {
	quit := key(ctrl, fyne.KeyQ, v.anytime("Quit", v.quit))
	quit.IsQuit = true
	open := key(ctrl, fyne.KeyO, v.anytime("Open…", v.chooseFiles))
	recent, simulated := submenu("Open recent", v.recentItems()), submenu("Open a simulated case", v.simulatorItems())
	folder := v.anytime("Open a folder as a study…", v.chooseStudy)
	if v.c == nil {
		return []*fyne.Menu{fyne.NewMenu("File", open, recent, simulated, folder, separator(), quit)}
	}
	return []*fyne.Menu{
		fyne.NewMenu("File",
			open, recent, simulated,
			key(ctrlShift, fyne.KeyO, v.item("Add a file to the case…", v.chooseFilesToAdd)),
			submenu("Files of the case", v.sourcesItems()),
			folder, v.item("Open a lesson…", v.chooseLesson), separator(),
			key(ctrl, fyne.KeyS, v.item("Save", func() { v.save(nil) })),
			key(ctrlShift, fyne.KeyS, v.item("Save as…", func() { v.saveAs(nil) })),
			submenu("Export", v.exportItems()), separator(), quit),
		fyne.NewMenu("Edit", v.editItems()...),
		fyne.NewMenu("View", v.viewItems()...),
		fyne.NewMenu("Go", v.goItems()...),
		fyne.NewMenu("Panes", v.panesItems()...),
		fyne.NewMenu("Events", v.eventItems()...),
		fyne.NewMenu("Method", slices.Concat(v.methodItems(), []*fyne.MenuItem{separator()}, v.tuningItems())...),
		fyne.NewMenu("Learn", v.lessonItems()...),
		fyne.NewMenu("Help",
			key(0, "?", v.item("Keys and mouse", v.showKeys)),
			v.item("Notes on the files and the result", v.notice.showAll),
			v.item("About this method", v.aboutMethod),
			v.item("About roscope", v.about)),
	}
}

func (v *viewer) editItems() []*fyne.MenuItem {
	undoes, redoes := v.history.Labels()
	undo := enabled(undoes != "", v.item("Undo", v.undo))
	undo.Shortcut = &fyne.ShortcutUndo{}
	return slices.Concat([]*fyne.MenuItem{
		undo, key(ctrlShift, fyne.KeyZ, enabled(redoes != "", v.item("Redo", v.redo))), separator(),
		key(ctrlShift, fyne.KeyC, v.item("Copy as command", v.copyCommand)),
		v.item("Copy the explanation", v.copyExplanation), separator(),
	}, v.simulateItems())
}

func (v *viewer) viewItems() []*fyne.MenuItem {
	items := []*fyne.MenuItem{
		key(0, "+", v.item("Zoom in", func() { v.zoom(1 / keyZoom) })),
		key(0, "-", v.item("Zoom out", func() { v.zoom(keyZoom) })),
		key(0, "F", v.item("Fit the whole case", func() { v.showInterval(v.timeline.Span()) })),
		key(0, "Z", v.item("Zoom to the selection", v.zoomToSelection)),
		key(0, fyne.KeyBackspace, v.item("Back to the last view", v.timeline.Back)), separator(),
		key(0, "S", v.item("Select from the cursor…", v.selectFromCursor)),
		key(0, fyne.KeyEscape, v.item("Select nothing", v.selectNothing)), separator(),
	}
	for i, name := range tabNames {
		items = append(items, key(ctrl, fyne.KeyName(fmt.Sprint(i+1)), v.item(name, func() { v.openTab(i) })))
	}
	var appearances []*fyne.MenuItem
	for i, name := range []string{darkAppearance, lightAppearance, systemAppearance} {
		appearances = append(appearances, checked(v.settings.appearance() == name, v.item([...]string{"Dark", "Light", "As the system"}[i], func() {
			v.settings.setAppearance(name)
			v.applyTheme()
		})))
	}
	return append(items,
		key(0, fyne.KeyF9, checked(v.side.Visible(), v.item("Side panel", v.toggleSide))), separator(),
		submenu("Appearance", appearances),
		key(0, fyne.KeyF5, checked(v.presenting, v.item("Presentation mode", func() {
			v.presenting = !v.presenting
			v.applyTheme()
		}))),
		key(0, fyne.KeyF11, v.item("Full screen", func() { v.window.SetFullScreen(!v.window.FullScreen()) })),
	)
}

func (v *viewer) goItems() []*fyne.MenuItem {
	t := v.timeline
	return []*fyne.MenuItem{
		key(0, fyne.KeySpace, v.item("Play or pause", v.togglePlay)), submenu("Speed", v.speedItems()), separator(),
		key(0, "G", v.item("Go to a time…", v.askGoTo)),
		key(0, ",", v.item("Cursor a second back", func() { t.GoTo(t.Cursor() - 1) })),
		key(0, ".", v.item("Cursor a second on", func() { t.GoTo(t.Cursor() + 1) })),
		key(0, fyne.KeyLeft, v.item("A quarter page back", func() { v.pan(-0.25) })),
		key(0, fyne.KeyRight, v.item("A quarter page on", func() { v.pan(0.25) })),
		key(0, fyne.KeyPageUp, v.item("A page back", func() { v.pan(-1) })),
		key(0, fyne.KeyPageDown, v.item("A page on", func() { v.pan(1) })),
		key(0, fyne.KeyHome, v.item("To the start", func() { t.GoTo(t.Span().From) })),
		key(0, fyne.KeyEnd, v.item("To the end", func() { t.GoTo(t.Span().To) })), separator(),
		key(ctrl, fyne.KeyLeft, v.item("Previous event", func() { v.stepEvent(-1) })),
		key(ctrl, fyne.KeyRight, v.item("Next event", func() { v.stepEvent(1) })),
		key(0, "B", v.item("Previous wrong second", func() { v.stepWrong(true) })),
		key(0, "N", v.item("Next wrong second", func() { v.stepWrong(false) })),
		key(0, "D", v.item("Next second that differs from A", v.stepDifference)),
	}
}

func (v *viewer) panesItems() []*fyne.MenuItem {
	items := append(v.showItems(), separator())
	for i := 0; v.outcome != nil && i < len(v.outcome.panes); i++ {
		items = append(items, submenu(paneName(v.outcome.panes[i]), v.paneItems(i)))
	}
	return items
}

// methodItems lists the methods, each with the channels that it lacks.
func (v *viewer) methodItems() []*fyne.MenuItem {
	var items []*fyne.MenuItem
	input := v.c.Input()
	for _, m := range catalog.All() {
		var lacking []string
		for _, need := range m.Lacks(input) {
			lacking = append(lacking, need.String())
		}
		label := m.Title
		if len(lacking) > 0 {
			label += "  (lacks " + strings.Join(lacking, "; ") + ")"
		}
		items = append(items, checked(m == v.c.Method, v.item(label, func() { v.setMethod(m) })))
	}
	return items
}

func (v *viewer) setMethod(m *method.Method) {
	if m != v.c.Method {
		v.edit("Change method", "", func(c *cases.Case) { c.Method = m })
	}
}

func (v *viewer) simulatorItems() []*fyne.MenuItem {
	var items []*fyne.MenuItem
	for _, s := range catalog.Simulators() {
		items = append(items, v.anytime(s.Title, func() { v.openSimulated(s) }))
	}
	return items
}

func (v *viewer) recentItems() []*fyne.MenuItem {
	var items []*fyne.MenuItem
	for _, paths := range v.settings.recent() {
		label := filepath.Join(filepath.Base(filepath.Dir(paths[0])), filepath.Base(paths[0]))
		if len(paths) > 1 {
			label += fmt.Sprintf(" and %d more", len(paths)-1)
		}
		items = append(items, v.anytime(label, func() { v.open(paths) }))
	}
	return items
}
