package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// A pair is a line of a short list: a label, with an icon before it or a value
// after it. The aside stands muted before the value.
type pair struct {
	icon                fyne.Resource
	label, aside, value string
}

// pairs shows such a list, and reuses its widgets, for it changes at every frame of a drag.
type pairs struct {
	*fyne.Container
	rows []pairRow
}

type pairRow struct {
	icon                *widget.Icon
	label, aside, value *widget.Label
}

func newPairs() *pairs { return &pairs{Container: closeLines()} }

func (p *pairs) show(all []pair) {
	for len(p.rows) < len(all) {
		r := pairRow{widget.NewIcon(nil), paragraph(""), quiet(widget.NewLabel("")), heading("")}
		r.label.SizeName, r.value.SizeName = theme.SizeNameCaptionText, theme.SizeNameCaptionText
		p.rows = append(p.rows, r)
		p.Add(row(r.icon, r.label, container.NewHBox(r.aside, r.value)))
	}
	for i, r := range p.rows {
		if setVisible(p.Objects[i], i < len(all)); i >= len(all) {
			continue
		}
		icon := all[i].icon
		if setVisible(r.icon, icon != nil); icon != nil && (r.icon.Resource == nil || r.icon.Resource.Name() != icon.Name()) {
			r.icon.SetResource(icon)
		}
		setText(r.label, all[i].label)
		setText(r.aside, all[i].aside)
		setText(r.value, all[i].value)
		setVisible(r.aside, all[i].aside != "")
		setVisible(r.value, all[i].value != "")
	}
}
