package stack

import (
	"cmp"
	"fmt"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/scene"
	"github.com/roscope/roscope/app/internal/ui/action"
)

// heightStep is the factor by which Taller and Shorter change a pane's weight.
const heightStep = 1.5

func (s *stack) popUpMenu(pane int, at fyne.Position) {
	actions := slices.Concat(s.paneActions(pane), []action.Action{action.Separator}, s.showActions())
	widget.ShowPopUpMenuAtPosition(fyne.NewMenu("", s.host.Actions.MenuItems(actions)...), s.host.Native.Canvas(), at)
}

// showActions returns the menus of all that can be put in a pane.
func (s *stack) showActions() []action.Action {
	c := s.workspace.Case()
	layout := c.LayoutFor(s.workspace.ShownResult())
	toggle := func(offer cases.Offer, stft bool) action.Action {
		return action.Action{
			Label:   offer.Title,
			Checked: slices.ContainsFunc(layout, func(p cases.Pane) bool { return p.ID == offer.ID && p.STFT == stft }),
			Run:     func() { s.workspace.TogglePane(offer.ID, stft) },
		}
	}
	var signals, spectrograms, guests []action.Action
	for _, m := range catalog.All() {
		if c.CanRun(m) && (m != c.Method || c.ShowRecording) {
			var panes []action.Action
			for _, offer := range cases.GuestOffers(m) {
				panes = append(panes, toggle(offer, false))
			}
			guests = append(guests, action.Submenu(m.Title, panes))
		}
	}
	for _, offer := range c.Offers(s.workspace.ShownResult()) {
		signal := toggle(offer, false)
		if i := slices.IndexFunc(c.Channels, func(ch cases.Channel) bool { return ch.ChannelID() == offer.ID }); i >= 0 {
			signal.Checked = s.workspace.ChannelShown(i)
			signal.Run = func() { s.workspace.ToggleChannel(i) }
		}
		signals = append(signals, signal)
		if offer.HasSTFT {
			spectrograms = append(spectrograms, toggle(offer, true))
		}
	}
	return []action.Action{
		action.Submenu("Show signal", signals),
		action.Submenu("Show spectrogram (STFT) of", spectrograms),
		action.Submenu("Show from a method", guests),
		{Label: "Reset the panes", Run: s.workspace.ResetPanes},
	}
}

// paneMenus returns a submenu for each pane on screen.
func (s *stack) paneMenus() []action.Action {
	var menus []action.Action
	if o := s.workspace.Outcome(); o != nil {
		for i, pane := range o.Panes {
			menus = append(menus, action.Submenu(pane.Name(), s.paneActions(i)))
		}
	}
	return menus
}

// paneActions returns the menu of the pane at that place on screen.
func (s *stack) paneActions(i int) []action.Action {
	w, panes := s.workspace, s.workspace.Outcome().Panes
	pane := withoutContent(panes[i])
	edit := func(undoLabel string, change func(*cases.Pane)) func() {
		return func() { w.EditPane(pane, undoLabel, change) }
	}
	resize := func(factor float64) func() {
		return edit("Resize pane", func(p *cases.Pane) { p.Weight = cmp.Or(p.Weight, 1) * factor })
	}
	move := func(label string, to int) action.Action {
		target := withoutContent(panes[max(0, min(to, len(panes)-1))])
		return action.Action{Label: label, Disabled: to < 0 || to >= len(panes), Run: func() { w.MovePane(pane, target) }}
	}

	actions := []action.Action{
		{Label: "Range…", Run: func() { s.askRange(pane) }},
		{Label: "Automatic range", Run: edit("Scale pane", func(p *cases.Pane) {
			p.Low, p.High = 0, 0
			p.FloorDB, p.CeilingDB = 0, 0
		})},
	}
	if panes[i].TakesOverlay() {
		actions = append(actions, action.Submenu("Overlay", s.overlayActions(panes[i])))
	}
	if panes[i].Spectra != nil {
		toggleHz := edit("Change axis", func(p *cases.Pane) { p.Hz = !p.Hz })
		toggleNormalised := edit("Normalise", func(p *cases.Pane) { p.Normalised = !p.Normalised })
		actions = append(actions,
			action.Action{Label: "In Hz", Checked: pane.Setting.Hz, Run: toggleHz},
			action.Action{Label: "Each spectrum against its own peak", Checked: pane.Setting.Normalised, Run: toggleNormalised})
	}
	return append(actions,
		move("Move up", i-1),
		move("Move down", i+1),
		action.Action{Label: "Taller", Run: resize(heightStep)},
		action.Action{Label: "Shorter", Run: resize(1 / heightStep)},
		action.Action{Label: "Hide " + panes[i].Name(), Run: func() { w.HidePane(pane) }})
}

// overlayActions returns an action for each channel that is laid over a pane, or could be.
func (s *stack) overlayActions(shown scene.Shown) []action.Action {
	pane := withoutContent(shown)
	var actions []action.Action
	for i, ch := range s.workspace.Case().Channels {
		overlaid := slices.Contains(pane.Setting.Overlay, ch.ChannelID())
		if overlaid || !slices.Contains(shown.Channels, i) {
			actions = append(actions, action.Action{
				Label:   fmt.Sprintf("%d: %s", i+1, ch.Name),
				Checked: overlaid,
				Run:     func() { s.workspace.ToggleOverlay(pane, i) },
			})
		}
	}
	return actions
}

// withoutContent returns what finds a pane in the layout. A menu outlives many
// outcomes, and must not keep the signals of the first in memory.
func withoutContent(pane scene.Shown) scene.Shown {
	return scene.Shown{Setting: pane.Setting, Place: pane.Place}
}
