package kit

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"
)

// Fact is one line of a FactList. All but the label may be left out.
type Fact struct {
	// Icon stands before the label, and Value in bold at the right.
	Icon         fyne.Resource
	Label, Value string
	// Aside stands muted before the value.
	Aside string
}

// FactList is a short list of labelled values, such as a score. It reuses its
// widgets, so it may change at every frame of a drag.
type FactList struct {
	*fyne.Container
	rows []factRow
}

type factRow struct {
	icon                *widget.Icon
	label, aside, value *widget.Label
}

// NewFactList returns an empty list. Put its Container in the layout.
func NewFactList() *FactList { return &FactList{Container: CloseLines()} }

// SetFacts replaces what the list shows.
func (l *FactList) SetFacts(facts []Fact) {
	for len(l.rows) < len(facts) {
		r := factRow{
			icon:  widget.NewIcon(nil),
			label: Small(Paragraph("")),
			aside: Quiet(widget.NewLabel("")),
			value: Small(Heading("")),
		}
		l.rows = append(l.rows, r)
		l.Add(Row(r.icon, r.label, container.NewHBox(r.aside, r.value)))
	}
	for i, r := range l.rows {
		SetVisible(l.Objects[i], i < len(facts))
		if i < len(facts) {
			r.show(facts[i])
		}
	}
}

func (r factRow) show(f Fact) {
	SetVisible(r.icon, f.Icon != nil)
	if f.Icon != nil {
		SetIcon(r.icon, f.Icon)
	}
	SetText(r.label, f.Label)
	SetText(r.aside, f.Aside)
	SetText(r.value, f.Value)
	SetVisible(r.aside, f.Aside != "")
	SetVisible(r.value, f.Value != "")
}
