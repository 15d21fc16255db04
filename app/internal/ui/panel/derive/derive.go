// Package derive is the dialog in which a channel is made from others by a formula, or changed or removed.
package derive

import (
	"fmt"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/ui/action"
	"github.com/roscope/roscope/app/internal/ui/panel"
)

// Add is the panel.
func Add(h *panel.Host) {
	h.Actions.Add(action.EditCase, func() []action.Action {
		c := h.Workspace.Case()
		var existing []action.Action
		for i := c.FileChannels(); i < len(c.Channels); i++ {
			label := fmt.Sprintf("%d: %s…", i+1, c.Channels[i].Name)
			existing = append(existing, action.Action{ID: action.EditDerived(i), Label: label, Run: func() { ask(h, i) }})
		}
		add := func() { ask(h, cases.NewChannel) }
		return []action.Action{
			{ID: action.Derive, Label: "Derive a channel…", Disabled: len(c.Channels) == 0, Run: add},
			action.Submenu("Change a derived channel", existing),
		}
	})
}
