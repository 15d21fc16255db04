// Package shocklist is the panel that lists the case's shocks in a window of their
// own, each with its energy, its pauses, and the ECG before and after it.
package shocklist

import (
	"fyne.io/fyne/v2"

	"github.com/roscope/roscope/app/internal/ui/action"
	"github.com/roscope/roscope/app/internal/ui/panel"
	"github.com/roscope/roscope/app/internal/workspace"
)

// Add is the panel.
func Add(h *panel.Host) {
	var open *window
	h.Listen(workspace.CaseChanged, func() {
		if open != nil {
			open.update()
		}
	})
	show := func() {
		if open != nil {
			open.Native.RequestFocus()
			return
		}
		open = newWindow(h)
		open.Native.SetOnClosed(func() {
			open.listing.Stop()
			open = nil
		})
	}
	h.Actions.Add(action.EventsFilter, func() []action.Action {
		return []action.Action{{Label: "List of shocks", Key: action.Ctrl(fyne.KeyL), Run: show}}
	})
}
