// Package appearance is the panel whose actions choose the colours, presentation mode and full screen.
package appearance

import (
	"fyne.io/fyne/v2"

	"github.com/roscope/roscope/app/internal/ui/action"
	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/app/internal/ui/panel"
)

// Add is the panel.
func Add(h *panel.Host) {
	choice := func(label string, a kit.Appearance) action.Action {
		return action.Action{Label: label, Checked: h.Settings.Appearance() == a, Run: func() { h.SetAppearance(a) }}
	}
	togglePresenting := func() { h.SetPresenting(!h.Presenting()) }
	toggleFullScreen := func() { h.Native.SetFullScreen(!h.Native.FullScreen()) }
	h.Actions.Add(action.ViewWindow, func() []action.Action {
		return []action.Action{
			action.Submenu("Appearance", []action.Action{
				choice("Dark", kit.Dark), choice("Light", kit.Light), choice("As the system", kit.AsSystem),
			}),
			{Label: "Presentation mode", Key: action.Plain(fyne.KeyF5), Checked: h.Presenting(), Run: togglePresenting},
			{Label: "Full screen", Key: action.Plain(fyne.KeyF11), Run: toggleFullScreen},
		}
	})
}
