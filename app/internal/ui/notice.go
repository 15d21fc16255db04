package ui

import (
	"errors"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
)

// notice is the line above the panes for a failure, or for the first of the warnings.
type notice struct {
	*fyne.Container
	viewer *viewer
	tint   *canvas.Rectangle
	icon   *widget.Icon
	text   *widget.Label
	more   *widget.Button
	all    []string
}

func (v *viewer) newNotice() *notice {
	n := &notice{viewer: v, tint: &canvas.Rectangle{}, icon: widget.NewIcon(theme.InfoIcon()), text: line("")}
	n.more = &widget.Button{Importance: widget.LowImportance, OnTapped: n.showAll}
	n.Container = container.NewStack(n.tint, container.New(layout.NewCustomPaddedLayout(0, 0, 10, 4), row(n.icon, n.text, n.more)))
	n.Hide()
	return n
}

func (n *notice) show() {
	tint, icon := mix(shade(figure.Background), shade(figure.Caution), 0.1), theme.InfoIcon()
	n.all = n.viewer.warnings()
	if err := n.viewer.outcome.err; err != nil {
		text := sentence(err)
		if len(n.viewer.outcome.c.Channels) == 0 {
			text = "There are events here, but no signal. Add the recording under Channels."
		} else if errors.As(err, &method.LackError{}) {
			text += " Give a channel that role under Channels."
		}
		n.all, tint, icon = slices.Insert(n.all, 0, text), mix(shade(figure.Background), shade(figure.Bad), 0.3), theme.ErrorIcon()
	}
	if setVisible(n.Container, len(n.all) > 0); len(n.all) == 0 {
		return
	}
	if n.icon.Resource.Name() != icon.Name() {
		n.icon.SetResource(icon)
	}
	setFill(n.tint, tint)
	setText(n.text, n.all[0])
	setLabel(n.more, count(len(n.all), "note"))
}

func (n *notice) showAll() {
	if len(n.all) == 0 {
		n.viewer.tell("Notes", "There is nothing to note of the files or the result.")
		return
	}
	n.viewer.tell("Notes", strings.Join(n.all, "\n\n"))
}
