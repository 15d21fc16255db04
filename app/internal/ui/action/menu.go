package action

import (
	"slices"

	"fyne.io/fyne/v2"
)

// MenuItems returns actions as Fyne's menu items, for a pop-up menu.
func (t *Table) MenuItems(actions []Action) []*fyne.MenuItem {
	items := make([]*fyne.MenuItem, len(actions))
	for i, a := range actions {
		items[i] = &fyne.MenuItem{
			Label:       a.Label,
			Shortcut:    a.Key.shortcut(),
			Checked:     a.Checked,
			Disabled:    a.Disabled,
			IsSeparator: a.IsSeparator(),
			IsQuit:      a.ID == Quit,
		}
		if a.Run != nil {
			items[i].Action = t.Guard(a.Run)
		}
		if len(a.Items) > 0 {
			items[i].ChildMenu = fyne.NewMenu("", t.MenuItems(a.Items)...)
		}
	}
	return items
}

// show gives Fyne a new menu bar if it would look different. That is slow, so
// otherwise the items that it has are only bound to the new actions.
func (t *Table) show(menus []Menu) {
	sameLook := slices.EqualFunc(t.menus, menus, func(a, b Menu) bool {
		return a.Title == b.Title && lookAlike(a.Actions, b.Actions)
	})
	t.menus = menus
	if sameLook {
		for i, menu := range menus {
			t.rebind(t.bar[i].Items, menu.Actions)
		}
		return
	}
	t.bar = nil
	for _, menu := range menus {
		t.bar = append(t.bar, fyne.NewMenu(menu.Title, t.MenuItems(menu.Actions)...))
	}
	t.window.SetMenus(fyne.NewMainMenu(t.bar...))
}

func lookAlike(a, b []Action) bool {
	return slices.EqualFunc(a, b, func(a, b Action) bool {
		return a.Label == b.Label && a.Key == b.Key && a.Checked == b.Checked && a.Disabled == b.Disabled &&
			lookAlike(a.Items, b.Items)
	})
}

func (t *Table) rebind(items []*fyne.MenuItem, actions []Action) {
	for i, a := range actions {
		if a.Run != nil {
			items[i].Action = t.Guard(a.Run)
		}
		if len(a.Items) > 0 {
			t.rebind(items[i].ChildMenu.Items, a.Items)
		}
	}
}
