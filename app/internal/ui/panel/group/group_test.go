package group_test

import (
	"fmt"
	"testing"

	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/app/internal/ui/panel/group"
	"github.com/roscope/roscope/app/internal/ui/panel/undo"
	"github.com/roscope/roscope/app/internal/ui/paneltest"
)

// fill types into the dialog's fields from the first on, which is the group's. Each may bring more.
func fill(u *paneltest.User, texts ...string) {
	u.Pick("Group and fields")
	for i, text := range texts {
		all := paneltest.Find[*kit.Field](u.TopDialog().Body())
		for all[0] != u.Field("Group") {
			all = append(all[1:], all[0])
		}
		all[i].SetText(text)
	}
	u.Click("OK")
}

func TestTheDialogEditsInOneStep(t *testing.T) {
	u := paneltest.WithCase(t, group.Add, undo.Add)
	expect := func(want string, unsaved bool) {
		t.Helper()
		if c := u.Workspace.Case(); fmt.Sprint(c.Group, c.Fields) != want || u.Workspace.Unsaved() != unsaved {
			t.Errorf("the case has %q and %q, want %s; unsaved: %t", c.Group, c.Fields, want, u.Workspace.Unsaved())
		}
	}
	fill(u)
	if u.Workspace.CanUndo() {
		t.Error("changing nothing is a step")
	}
	fill(u, " drug ", "kg", "31", "sex", "f", "a", "", "b", "2")
	expect("drug[{kg 31} {sex f} {a } {b 2}]", true)
	fill(u, "drug", "", "")
	expect("drug[{sex f} {a } {b 2}]", true)
	u.Pick("Undo")
	u.Pick("Undo")
	expect("[]", false)

	fill(u, "drug", "", "31")
	u.ExpectDialog("has no name")
	expect("[]", false)
}

func TestTheDialogTellsOfTheFoldersSheet(t *testing.T) {
	folder := t.TempDir()
	casetest.WriteFile(t, folder, "groups.csv", "case,group\npig,control\n")
	u := paneltest.New(t, group.Add)
	u.Start(casetest.WriteFile(t, folder, "pig.csv", "time_s,ABP\n0,1\n1,2\n2,3\n"))
	u.Pick("Group and fields")
	u.ExpectDialog("puts this case in “control”")
}
