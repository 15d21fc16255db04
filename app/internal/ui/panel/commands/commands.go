// Package commands is the panel that shows the table of actions itself: as a list
// of the keys, and as a search by name.
package commands

import (
	"fyne.io/fyne/v2"

	"github.com/roscope/roscope/app/internal/ui/action"
	"github.com/roscope/roscope/app/internal/ui/panel"
)

const searchID action.ID = "search"

// Add is the panel.
func Add(h *panel.Host) {
	h.Actions.AddAlways(action.Help, func() []action.Action {
		return []action.Action{
			{ID: searchID, Label: "Search the menus…", Key: action.Ctrl(fyne.KeyK), Run: func() { showSearch(h) }},
		}
	})
	h.Actions.Add(action.Help, func() []action.Action {
		return []action.Action{{Label: "Keys and mouse", Key: action.Plain("?"), Run: func() { showKeys(h) }}}
	})
}
