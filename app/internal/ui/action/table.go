package action

import (
	"iter"
	"slices"

	"fyne.io/fyne/v2"
)

// Window is what a table needs of the window that it serves.
type Window struct {
	// HasCase reports whether a case is open.
	HasCase func() bool
	// Ready is called before each action. If it returns false, the action is not run.
	Ready func() bool
	// SetMenus shows a menu bar.
	SetMenus func(*fyne.MainMenu)
}

// Table holds the actions of one window, and keeps its menu bar up to date.
type Table struct {
	window Window
	lists  map[Group][]list
	// menus are the actions as they were last listed, and bar is what Fyne shows of them.
	menus []Menu
	bar   []*fyne.Menu
}

type list struct {
	actions   func() []Action
	needsCase bool
}

// Menu is one menu of the bar.
type Menu struct {
	Title   string
	Actions []Action
}

// NewTable returns an empty table.
func NewTable(window Window) *Table { return &Table{window: window, lists: map[Group][]list{}} }

// Add puts actions at the end of a group. The function is called whenever the
// menus may have changed, but only while a case is open.
func (t *Table) Add(group Group, actions func() []Action) {
	t.lists[group] = append(t.lists[group], list{actions: actions, needsCase: true})
}

// AddAlways is Add for actions that work without a case too.
func (t *Table) AddAlways(group Group, actions func() []Action) {
	t.lists[group] = append(t.lists[group], list{actions: actions})
}

// In returns the actions of a group as they are now.
func (t *Table) In(group Group) []Action {
	var all []Action
	for _, l := range t.lists[group] {
		if !l.needsCase || t.window.HasCase() {
			all = append(all, l.actions()...)
		}
	}
	return all
}

// Refresh lists the actions again. That happens by itself after each action and
// when the workspace offers other choices, so a panel calls it only when its
// own state has changed at another time.
func (t *Table) Refresh() {
	var menus []Menu
	for _, layout := range menuBar {
		menu := Menu{Title: layout.title}
		for _, group := range layout.groups {
			actions := t.In(group)
			if len(actions) > 0 && len(menu.Actions) > 0 {
				menu.Actions = append(menu.Actions, Separator)
			}
			menu.Actions = append(menu.Actions, actions...)
		}
		if len(menu.Actions) > 0 {
			menus = append(menus, menu)
		}
	}
	t.show(menus)
}

// Guard returns run as a button's callback, under the conditions of an action:
// it does nothing behind a dialog, and the menus are refreshed after it.
func (t *Table) Guard(run func()) func() {
	return func() {
		if t.window.Ready() {
			run()
			t.Refresh()
		}
	}
}

// Run runs the action of that ID, if it is in a menu and enabled.
func (t *Table) Run(id ID) {
	t.runFirst(func(a Action) bool { return a.ID == id })
}

// Runner returns Run(id) as a button's callback.
func (t *Table) Runner(id ID) func() { return func() { t.Run(id) } }

// Press runs the action that has that key, if there is one and it is enabled.
func (t *Table) Press(key Key) {
	t.runFirst(func(a Action) bool { return a.Key == key })
}

func (t *Table) runFirst(matches func(Action) bool) {
	for _, a := range t.All() {
		if matches(a) && !a.Disabled {
			t.Guard(a.Run)()
			return
		}
	}
}

// All yields every action that can be run, enabled or not, in the order of the
// menus. The path has the titles of the menu and submenus that lead to it.
func (t *Table) All() iter.Seq2[[]string, Action] {
	return func(yield func(path []string, a Action) bool) {
		for _, menu := range t.menus {
			if !walk([]string{menu.Title}, menu.Actions, yield) {
				return
			}
		}
	}
}

func walk(path []string, actions []Action, yield func([]string, Action) bool) (more bool) {
	for _, a := range actions {
		if a.Run != nil && !yield(path, a) {
			return false
		}
		if a.Items != nil && !walk(append(slices.Clip(path), a.Label), a.Items, yield) {
			return false
		}
	}
	return true
}
