package ui

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
)

// menus is the menu bar as it was last built.
type menus struct {
	all []*fyne.Menu
	// outline is their labels and ticks, to tell whether they must be built again.
	outline string
}

// anytime returns a menu item that works even without a case, but not behind a dialog.
func (v *viewer) anytime(label string, do func()) *fyne.MenuItem {
	return fyne.NewMenuItem(label, func() {
		if len(v.modals) == 0 {
			if _, editing := v.window.Canvas().Focused().(*field); editing {
				v.window.Canvas().Unfocus() // what was typed counts
			}
			do()
			v.updateMenus()
		}
	})
}

// item returns a menu item that works on the open case.
func (v *viewer) item(label string, do func()) *fyne.MenuItem {
	return v.anytime(label, func() {
		if v.c != nil {
			do()
		}
	})
}

// onCase returns do as a button's action, under the same conditions as an item's.
func (v *viewer) onCase(do func()) func() { return v.item("", do).Action }

// key gives an item a key. Fyne handles those with a modifier; namedKey and typedRune the others.
func key(modifier fyne.KeyModifier, name fyne.KeyName, item *fyne.MenuItem) *fyne.MenuItem {
	item.Shortcut = &desktop.CustomShortcut{KeyName: name, Modifier: modifier}
	return item
}

func checked(is bool, item *fyne.MenuItem) *fyne.MenuItem {
	item.Checked = is
	return item
}

func enabled(is bool, item *fyne.MenuItem) *fyne.MenuItem {
	item.Disabled = !is
	return item
}

func separator() *fyne.MenuItem { return fyne.NewMenuItemSeparator() }

func submenu(label string, items []*fyne.MenuItem) *fyne.MenuItem {
	if len(items) == 0 {
		return &fyne.MenuItem{Label: label, Disabled: true}
	}
	return &fyne.MenuItem{Label: label, ChildMenu: fyne.NewMenu("", items...)}
}

// updateMenus builds the menu bar again if it would look different, and else
// just hands the new actions to the old items.
func (v *viewer) updateMenus() {
	all := v.allMenus()
	var (
		outline strings.Builder
		actions []func()
	)
	eachItem(all, func(item *fyne.MenuItem) {
		fmt.Fprintln(&outline, strconv.Quote(item.Label), item.Checked, item.Disabled)
		actions = append(actions, item.Action)
	})
	if outline.String() != v.menus.outline {
		v.menus = menus{all, outline.String()}
		v.window.SetMainMenu(fyne.NewMainMenu(all...))
		return
	}
	eachItem(v.menus.all, func(item *fyne.MenuItem) { item.Action, actions = actions[0], actions[1:] })
}

func eachItem(all []*fyne.Menu, visit func(*fyne.MenuItem)) {
	for _, menu := range all {
		for _, item := range menu.Items {
			if visit(item); item.ChildMenu != nil {
				eachItem([]*fyne.Menu{item.ChildMenu}, visit)
			}
		}
	}
}

func (v *viewer) press(name fyne.KeyName) {
	var action func()
	eachItem(v.menus.all, func(item *fyne.MenuItem) {
		if s, has := item.Shortcut.(*desktop.CustomShortcut); has && s.Modifier == 0 && s.KeyName == name && !item.Disabled {
			action = item.Action
		}
	})
	if action != nil {
		action()
	}
}

// namedKey takes the keys that have a name. Those that type a character come as
// runes, so that + and ? work on every keyboard layout.
func (v *viewer) namedKey(e *fyne.KeyEvent) {
	switch {
	case e.Name == fyne.KeyEnter:
		v.press(fyne.KeyReturn)
	case len(e.Name) > 1:
		if slices.Contains([]fyne.KeyName{fyne.KeyEscape, fyne.KeySpace}, e.Name) {
			v.window.Canvas().Unfocus()
		}
		v.press(e.Name)
	}
}

func (v *viewer) typedRune(r rune) {
	if r == '=' { // + without Shift
		r = '+'
	}
	v.press(fyne.KeyName(unicode.ToUpper(r)))
}
