// Package undo is the panel with the actions Undo and Redo.
package undo

import (
	"fyne.io/fyne/v2"

	"github.com/roscope/roscope/app/internal/ui/action"
	"github.com/roscope/roscope/app/internal/ui/panel"
)

// Add is the panel.
func Add(h *panel.Host) {
	w := h.Workspace
	undo := func() { h.Announce("Undone: " + w.Undo()) }
	redo := func() { h.Announce("Redone: " + w.Redo()) }
	h.Actions.Add(action.EditUndo, func() []action.Action {
		return []action.Action{
			{Label: "Undo", Key: action.Ctrl(fyne.KeyZ), Disabled: !w.CanUndo(), Run: undo},
			{Label: "Redo", Key: action.CtrlShift(fyne.KeyZ), Disabled: !w.CanRedo(), Run: redo},
		}
	})
}
