// Package about is the panel whose actions say what the method and the program are.
package about

import (
	"fmt"

	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/app/internal/ui/action"
	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/app/internal/ui/panel"
)

// Add is the panel.
func Add(h *panel.Host) {
	h.Actions.Add(action.Help, func() []action.Action {
		return []action.Action{
			{Label: "About this method", Run: func() { aboutMethod(h) }},
			{Label: "About roscope", Run: func() { aboutProgram(h) }},
		}
	})
}

func aboutMethod(h *panel.Host) {
	m := h.Workspace.Case().Method
	h.Tell(m.Title, fmt.Sprintf("%s\n\nSource: %s\n\nOn the command line it is --method %s.", m.Summary, m.Source, m.Name))
}

func aboutProgram(h *panel.Host) {
	const text = "A signal viewer for resuscitation research.\n" + kit.Disclaimer + ". No result has been validated clinically."
	icon := kit.Sized(64, 64, widget.NewIcon(h.App.Icon()))
	h.Ask("roscope "+h.Version, 460, 0, kit.Row(icon, kit.Paragraph(text), nil), kit.Close)
}
