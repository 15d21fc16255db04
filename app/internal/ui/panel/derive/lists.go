package derive

import (
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/formula"
	"github.com/roscope/roscope/app/internal/ui/kit"
)

// An item is something that a click puts into the formula.
type item struct {
	text, help string
	insert     func()
}

// channelList lists the channels but the one that is being changed.
func channelList(c *cases.Case, changing int, field *formulaField) fyne.CanvasObject {
	var items []item
	for i, ch := range c.Channels {
		if i == changing {
			continue
		}
		help := kit.Plain(c.Signal(i).RateHz, 5) + " Hz"
		if ch.Unit != "" {
			help += " · " + figure.Unit(ch.Unit)
		}
		switch {
		case ch.Mistake() != nil:
			help = "no samples"
		case ch.IsDerived():
			help += " · derived"
		case len(c.Sources) > 1:
			help += fmt.Sprintf(" · file %d", ch.Source+1)
		}
		insert := func() { field.insertChannel(c.FormulaName(i)) }
		items = append(items, item{text: fmt.Sprintf("%d  %s", i+1, ch.Name), help: help, insert: insert})
	}
	return newList("Channels: click to insert", items)
}

func functionList(field *formulaField) fyne.CanvasObject {
	var items []item
	for _, f := range formula.Functions() {
		items = append(items, item{text: f.Usage(), help: f.Help, insert: func() { field.insertCall(f) }})
	}
	return newList("Functions, besides + - * / ^", items)
}

func newList(title string, items []item) fyne.CanvasObject {
	type row struct{ text, help *widget.Label }
	rows := map[fyne.CanvasObject]row{}
	list := widget.NewList(
		func() int { return len(items) },
		func() fyne.CanvasObject {
			r := row{text: widget.NewLabel(""), help: kit.Quiet(kit.Line(""))}
			r.help.Alignment = fyne.TextAlignTrailing
			o := kit.Row(r.text, r.help, nil)
			rows[o] = r
			return o
		},
		func(i widget.ListItemID, o fyne.CanvasObject) {
			kit.SetText(rows[o].text, items[i].text)
			kit.SetText(rows[o].help, items[i].help)
			kit.Relayout(o)
		},
	)
	list.OnSelected = func(i widget.ListItemID) {
		list.UnselectAll()
		items[i].insert()
	}
	return container.NewBorder(kit.Quiet(kit.Line(title)), nil, nil, nil, list)
}
