package summarytab

import (
	"fmt"
	"strings"

	"fyne.io/fyne/v2/container"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/study/groupsheet"
	"github.com/roscope/roscope/app/internal/summary"
	"github.com/roscope/roscope/app/internal/ui/kit"
)

const groupsHint = "Cases with the same group are averaged. The groups are kept in " + groupsheet.FileName +
	" in the study's folder, where a spreadsheet program can add columns such as weight."

// askGroups lets the user type each case's group, and notes those that differ in the folder's sheet.
func (t *Tabs) askGroups() {
	made := t.figures
	form := kit.NewForm()
	fields := make([]*kit.Field, len(made.cases))
	for i, c := range made.cases {
		fields[i] = t.window.NewField(c.Group)
		form.AddRow(c.Name, fields[i])
	}
	typed := map[string]string{} // by the case's name
	save := func() error {
		var entries []groupsheet.Entry
		for i, member := range made.input.Study {
			if group := strings.TrimSpace(fields[i].Text); group != made.cases[i].Group {
				typed[member.Name] = group
				entries = append(entries, groupsheet.Entry{
					Files: member.Files(),
					Cells: []cases.Field{{Name: groupsheet.GroupColumn, Value: group}},
				})
			}
		}
		if len(entries) == 0 {
			return nil
		}
		_, err := groupsheet.Note(t.window.Folder, entries...)
		return err
	}
	measure := func() { t.work.ComputeThen(func() { t.tellOverruled(typed) }) }
	content := container.NewBorder(nil, kit.Quiet(kit.Paragraph(groupsHint)), nil, nil, kit.Scrolling(form.Container))
	height := float32(min(560, 170+33*len(fields)))
	accept := kit.Button{Label: "Save", Check: save, Do: measure}
	t.window.Ask("The groups of the cases", 460, height, content, kit.Cancel, accept).Focus(fields[0])
}

// tellOverruled names the cases that have not taken the group that was typed for them.
func (t *Tabs) tellOverruled(typed map[string]string) {
	var lines []string
	for _, c := range t.figures.cases {
		if group, changed := typed[c.Name]; changed && wasRead(c) && !strings.EqualFold(group, c.Group) {
			lines = append(lines, fmt.Sprintf("%s stays in “%s”.", c.Name, c.Group))
		}
	}
	if len(lines) > 0 {
		t.window.Tell("Some cases keep their group", strings.Join(lines, "\n")+
			"\n\nA group that is saved with a case goes before "+groupsheet.FileName+". "+
			"Open the case, and choose File → Group and fields.")
	}
}

func wasRead(c summary.Case) bool { return len(c.Runs) > 0 }
