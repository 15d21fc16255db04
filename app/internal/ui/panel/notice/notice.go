// Package notice is the line above the panes. It tells why there is no result or
// else gives the first warning, and is hidden if there is neither.
package notice

import (
	"errors"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/ui/action"
	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/app/internal/ui/panel"
	"github.com/roscope/roscope/app/internal/workspace"
)

type notice struct {
	host  *panel.Host
	line  *fyne.Container
	tint  *canvas.Rectangle
	icon  *widget.Icon
	text  *widget.Label
	more  *kit.PushButton
	notes []string
}

// Add is the panel.
func Add(h *panel.Host) {
	n := &notice{host: h, tint: &canvas.Rectangle{}, icon: widget.NewIcon(theme.InfoIcon()), text: kit.Line("")}
	n.more = kit.FlatButton("", n.showAll)
	n.line = container.NewStack(n.tint, kit.Margins(0, 0, 10, 4, kit.Row(n.icon, n.text, n.more)))
	n.line.Hide()
	h.Place(panel.Notice, n.line)
	h.Listen(workspace.OutcomeChanged, n.update)
	h.Actions.Add(action.Help, func() []action.Action {
		return []action.Action{{Label: "Notes on the files and the result", Run: n.showAll}}
	})
}

func (n *notice) update() {
	o := n.host.Workspace.Outcome()
	n.notes = o.Warnings()
	background := kit.Colour(figure.Background)
	tint, icon := kit.Mix(background, kit.Colour(figure.Caution), 0.1), theme.InfoIcon()
	if len(o.Case.Channels) == 0 {
		n.notes = slices.Insert(n.notes, 0, "There are events here, but no signal. Add the recording under Channels.")
	} else if o.Err != nil && !o.OwnFailed() { // that has a banner of its own
		n.notes = slices.Insert(n.notes, 0, failure(o))
		tint, icon = kit.Mix(background, kit.Colour(figure.Bad), 0.3), theme.ErrorIcon()
	}
	kit.SetVisible(n.line, len(n.notes) > 0)
	if len(n.notes) == 0 {
		return
	}
	kit.SetIcon(n.icon, icon)
	kit.SetFill(n.tint, tint)
	kit.SetText(n.text, n.notes[0])
	kit.SetButtonText(n.more, kit.Count(len(n.notes), "note"))
}

// failure returns an outcome's error, with what the user can do about it.
func failure(o *workspace.Outcome) string {
	if errors.As(o.Err, &method.LackError{}) {
		return kit.Sentence(o.Err) + " Give a channel that role under Channels."
	}
	return kit.Sentence(o.Err)
}

func (n *notice) showAll() {
	if len(n.notes) == 0 {
		n.host.Tell("Notes", "There is nothing to note of the files or the result.")
	} else {
		n.host.Tell("Notes", strings.Join(n.notes, "\n\n"))
	}
}
