// Package twocases is the panel that shows the open case above another, in a window of their own.
package twocases

import (
	"github.com/roscope/roscope/app/internal/ui/action"
	"github.com/roscope/roscope/app/internal/ui/panel"
	"github.com/roscope/roscope/app/internal/ui/part/pairwindow"
)

// Add is the panel.
func Add(h *panel.Host) {
	pick := func() {
		h.PickFiles("Compare with which case?", func(paths []string) { pairwindow.OpenBelow(h, paths) })
	}
	h.Actions.Add(action.ViewWindow, func() []action.Action {
		return []action.Action{{Label: "Compare with another case…", Run: pick}}
	})
}
