package ui

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
)

const noRole = "no role"

// channelsTab lists the files of the case, and their channels with their roles.
type channelsTab struct {
	viewer  *viewer
	content *fyne.Container
	sources *fyne.Container
	list    *widget.List
	shown   *cases.Case
	rows    map[fyne.CanvasObject]*channelRow
}

type channelRow struct {
	channel    int
	inPane     *checkBox
	name, info *widget.Label
	role       *choice
}

func (v *viewer) newChannelsTab() *channelsTab {
	t := &channelsTab{viewer: v, sources: container.NewVBox(), rows: map[fyne.CanvasObject]*channelRow{}}
	t.list = widget.NewList(func() int {
		if t.shown == nil {
			return 0
		}
		return len(t.shown.Channels)
	}, t.newRow, t.showRow)
	t.list.OnSelected = func(i widget.ListItemID) {
		t.list.UnselectAll()
		v.askChannel(i)
	}
	add := widget.NewButtonWithIcon("Add a file…", theme.ContentAddIcon(), v.onCase(v.chooseFilesToAdd))
	top := container.NewVBox(t.sources, container.NewHBox(add), rule(), quiet(paragraph("Tick a channel to give it a pane. Click it to rename, scale or invert it.")))
	t.content = container.NewPadded(container.NewBorder(top, nil, nil, nil, t.list))
	return t
}

func (t *channelsTab) object() fyne.CanvasObject { return t.content }

func (t *channelsTab) update() {
	v := t.viewer
	if t.shown == v.c {
		return
	}
	same := t.shown != nil && slices.EqualFunc(t.shown.Sources, v.c.Sources, func(a, b cases.Source) bool { return a.Recording == b.Recording && a.Clock == b.Clock })
	t.shown = v.c
	t.list.Refresh()
	if !same {
		var cards []fyne.CanvasObject
		for i := range v.c.Sources {
			cards = append(cards, v.sourceCard(i))
		}
		fill(t.sources, cards...)
		t.content.Refresh()
	}
}

func (t *channelsTab) newRow() fyne.CanvasObject {
	v, r := t.viewer, &channelRow{name: bold(line("")), info: quiet(line(""))}
	names := []string{noRole}
	for _, role := range method.Roles() {
		names = append(names, string(role))
	}
	r.inPane = v.newCheck("", func() { v.togglePane(v.c.Channels[r.channel].ChannelID(), false) })
	r.role = v.newChoice(names, noRole, func(i int) {
		v.edit("Change role", "", func(c *cases.Case) { c.SetRole(r.channel, slices.Insert(method.Roles(), 0, "")[i]) })
	})
	o := row(r.inPane, closeLines(r.name, r.info), container.NewCenter(sized(94, 0, r.role)))
	t.rows[o] = r
	return o
}

func (t *channelsTab) showRow(i widget.ListItemID, o fyne.CanvasObject) {
	r, channel, s := t.rows[o], t.shown.Channels[i], t.shown.Signal(i)
	r.channel = i
	info := []string{typed(s.RateHz, 5) + " Hz"}
	if s.Unit != "" {
		info = append(info, figure.Unit(s.Unit))
	}
	if channel.Scale() != 1 {
		info = append(info, "× "+typed(channel.Scale(), 4))
	}
	if len(t.shown.Sources) > 1 {
		info = append(info, fmt.Sprintf("file %d", channel.Source+1))
	}
	setText(r.name, fmt.Sprintf("%d  %s", i+1, s.Name))
	setText(r.info, strings.Join(info, " · "))
	tick(r.inPane, slices.ContainsFunc(t.shown.Layout(), func(p cases.Pane) bool { return p.ID == channel.ChannelID() && !p.STFT }))
	if channel.Role() == "" {
		choose(r.role, noRole)
	} else {
		choose(r.role, string(channel.Role()))
	}
}

// askChannel lets the user rename a channel, give it a unit, scale it and invert it.
func (v *viewer) askChannel(i int) {
	channel := v.c.Channels[i]
	name, unit, factor := v.newField(channel.Name, nil), v.newField(channel.Unit, nil), v.newField(typed(math.Abs(channel.Scale()), 15), nil)
	invert := v.newCheck("Turn it upside down", nil)
	invert.Checked = channel.Scale() < 0
	f := newForm()
	f.add("Name", name)
	f.add("Unit", unit)
	f.add("Multiply by", factor)
	f.add("", invert)
	var scale float64
	v.ask(fmt.Sprintf("Channel %d", i+1), 400, 0, container.NewVBox(f.Container, quiet(paragraph("This changes the case, never the file."))), cancelButton, button{label: "Apply",
		check: func() (err error) {
			if scale, err = param.ParseNumber(factor.Text); invert.Checked {
				scale = -scale
			}
			switch {
			case err != nil:
				return err
			case math.Abs(scale) < 1e-30 || math.Abs(scale) > 1e30:
				return errors.New("the factor must be between 1e-30 and 1e30")
			case strings.TrimSpace(name.Text) == "":
				return errors.New("a channel must have a name")
			}
			return nil
		},
		do: func() {
			v.edit("Change channel", "", func(c *cases.Case) {
				c.Channels[i].Name, c.Channels[i].Unit = strings.TrimSpace(name.Text), strings.TrimSpace(unit.Text)
				c.SetScale(i, scale)
			})
		},
	}).focus(name)
}
