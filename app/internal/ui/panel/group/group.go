// Package group is the dialog in which a case gets its group and its fields.
package group

import (
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/study/groupsheet"
	"github.com/roscope/roscope/app/internal/ui/action"
	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/app/internal/ui/panel"
)

const (
	title = "Group and fields"
	hint  = "A study averages the cases of each group. Fields are other facts, which its table lists. To delete one, empty its row."
	// fewestRows is how many rows of fields the dialog begins with.
	fewestRows = 3
)

// Add is the panel.
func Add(h *panel.Host) {
	h.Actions.Add(action.FileSave, func() []action.Action {
		return []action.Action{{Label: title + "…", Run: func() { ask(h) }}}
	})
}

// A fieldList has a row for each field, and always an empty one at its end.
type fieldList struct {
	*fyne.Container
	window *kit.Window
	rows   []fieldRow
}

type fieldRow struct{ name, value *kit.Field }

func ask(h *panel.Host) {
	c := h.Workspace.Case()
	group := h.NewField(c.Group)
	group.PlaceHolder = "such as control"
	form := kit.NewForm()
	form.AddRow("Group", group)

	list := &fieldList{Container: container.NewGridWithColumns(2, kit.Heading("Field"), kit.Heading("Value")), window: h.Window}
	for _, f := range c.Fields {
		list.addRow(f)
	}
	for range max(1, fewestRows-len(c.Fields)) {
		list.addRow(cases.Field{})
	}
	list.rows[0].name.PlaceHolder = "such as weight_kg"

	notes := kit.Quiet(kit.Paragraph(hint + sheetNote(c)))
	content := container.NewBorder(form.Container, notes, nil, nil, kit.Scrolling(list.Container))
	accept := kit.Button{Label: "OK", Check: func() error { return h.Workspace.SetGroup(group.Text, list.fields()) }}
	h.Ask(title, 480, 380, content, kit.Cancel, accept).Focus(group)
}

// sheetNote tells of the group that the sheet beside the case gives it, if that is not its own.
func sheetNote(c *cases.Case) string {
	bare := c.Clone()
	bare.Group = ""
	if given, _ := groupsheet.Completed(bare); given.Group != "" && given.Group != c.Group {
		return fmt.Sprintf(" The folder's %s puts this case in “%s”. A group given here comes first.",
			groupsheet.FileName, given.Group)
	}
	return ""
}

func (l *fieldList) addRow(f cases.Field) {
	row := fieldRow{name: l.window.NewField(f.Name), value: l.window.NewField(f.Value)}
	l.rows = append(l.rows, row)
	row.name.OnChanged = func(string) {
		if row == l.rows[len(l.rows)-1] {
			l.addRow(cases.Field{})
			kit.Relayout(l.window.TopDialog().Body())
		}
	}
	l.Add(row.name)
	l.Add(row.value)
}

func (l *fieldList) fields() (fields []cases.Field) {
	for _, row := range l.rows {
		fields = append(fields, cases.Field{Name: row.name.Text, Value: row.value.Text})
	}
	return fields
}
