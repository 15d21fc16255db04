// Package channels is the tab that lists the case's files with their clocks, and
// its channels with their roles.
package channels

import (
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/ui/action"
	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/app/internal/ui/panel"
	"github.com/roscope/roscope/app/internal/workspace"
)

type tab struct {
	host    *panel.Host
	content *fyne.Container
	cards   *fyne.Container
	list    *widget.List
	rows    map[fyne.CanvasObject]*row
	// shown is the case as the tab last showed it, or nil.
	shown *cases.Case
	// ticked is the outcome whose panes the ticks are of.
	ticked *workspace.Outcome
}

// A row shows one channel. The list reuses it for others as it scrolls.
type row struct {
	channel    int
	inPane     *kit.Check
	name, info *widget.Label
	role       *kit.Choice
}

// Add is the panel.
func Add(h *panel.Host) {
	t := &tab{host: h, cards: container.NewVBox(), rows: map[fyne.CanvasObject]*row{}}
	t.list = widget.NewList(t.channelCount, t.newRow, t.showRow)
	t.list.OnSelected = func(channel widget.ListItemID) {
		t.list.UnselectAll()
		if t.shown.Channels[channel].IsDerived() {
			h.Actions.Run(action.EditDerived(channel))
		} else {
			askDescription(h, channel)
		}
	}
	add := kit.NewIconTextButton("Add a file…", theme.ContentAddIcon(), h.Actions.Runner(action.AddFile))
	derive := kit.NewIconTextButton("Derive…", theme.ContentAddIcon(), h.Actions.Runner(action.Derive))
	hint := kit.Quiet(kit.Paragraph("Tick a channel to show it. Click it to change its name, scale or formula."))
	top := container.NewVBox(t.cards, container.NewHBox(add, derive), kit.Rule(), hint)
	t.content = container.NewPadded(container.NewBorder(top, nil, nil, nil, t.list))
	h.AddTab(panel.Tab{Title: panel.ChannelsTab, Content: t.content, Update: t.update})
	h.Actions.Add(action.FileOpen, func() []action.Action {
		return []action.Action{action.Submenu("Files of the case", sourceMenus(h))}
	})
}

func (t *tab) update() {
	before, c := t.shown, t.host.Workspace.Case()
	if before == c && t.ticked == t.host.Workspace.Outcome() {
		return
	}
	t.shown = c
	t.ticked = t.host.Workspace.Outcome()
	t.list.Refresh()
	sameCard := func(a, b cases.Source) bool { return a.Recording == b.Recording && a.Clock == b.Clock }
	if before != nil && slices.EqualFunc(before.Sources, c.Sources, sameCard) {
		return
	}
	var cards []fyne.CanvasObject
	for i := range c.Sources {
		cards = append(cards, source{host: t.host, index: i}.card())
	}
	kit.Fill(t.cards, cards...)
	t.content.Refresh()
}

func (t *tab) channelCount() int {
	if t.shown == nil {
		return 0
	}
	return len(t.shown.Channels)
}

func roleName(role method.Role) string {
	if role == "" {
		return "no role"
	}
	return string(role)
}

func (t *tab) newRow() fyne.CanvasObject {
	w := t.host.Workspace
	roles := slices.Insert(method.Roles(), 0, "")
	names := make([]string, len(roles))
	for i, role := range roles {
		names[i] = roleName(role)
	}
	r := &row{name: kit.Bold(kit.Line("")), info: kit.Quiet(kit.Line(""))}
	r.inPane = t.host.NewCheck("", func() { w.ToggleChannel(r.channel) })
	r.role = t.host.NewChoice(names, names[0], func(i int) { w.SetRole(r.channel, roles[i]) })
	o := kit.Row(r.inPane, kit.CloseLines(r.name, r.info), container.NewCenter(kit.Sized(94, 0, r.role)))
	t.rows[o] = r
	return o
}

func (t *tab) showRow(i widget.ListItemID, o fyne.CanvasObject) {
	r, channel := t.rows[o], t.shown.Channels[i]
	r.channel = i
	kit.SetText(r.name, fmt.Sprintf("%d  %s", i+1, channel.Name))
	kit.SetText(r.info, describe(t.shown, i))
	r.inPane.Display(t.host.Workspace.ChannelShown(i))
	r.role.Display(roleName(channel.Role()))
}

// describe returns a channel's rate and unit and, where they are news, its scale and file, or its formula.
func describe(c *cases.Case, i int) string {
	channel := c.Channels[i]
	if channel.Mistake() != nil {
		return "No samples: click to mend"
	}
	parts := []string{kit.Plain(c.Signal(i).RateHz, 5) + " Hz"}
	if channel.Unit != "" {
		parts = append(parts, figure.Unit(channel.Unit))
	}
	if channel.Scale() != 1 {
		parts = append(parts, "× "+kit.Plain(channel.Scale(), 4))
	}
	if channel.IsDerived() {
		parts = append(parts, "= "+strings.Join(strings.Fields(channel.Definition().Formula), " "))
	} else if len(c.Sources) > 1 {
		parts = append(parts, fmt.Sprintf("file %d", channel.Source+1))
	}
	return strings.Join(parts, " · ")
}
