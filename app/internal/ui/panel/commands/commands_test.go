package commands_test

import (
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/app/internal/ui/action"
	"github.com/roscope/roscope/app/internal/ui/panel/commands"
	"github.com/roscope/roscope/app/internal/ui/panel/files"
	"github.com/roscope/roscope/app/internal/ui/panel/navigate"
	"github.com/roscope/roscope/app/internal/ui/panel/stack"
	"github.com/roscope/roscope/app/internal/ui/panel/undo"
	"github.com/roscope/roscope/app/internal/ui/paneltest"
)

var ctrlK = action.Ctrl(fyne.KeyK)

func TestTheKeyHelpListsEveryKeyOfTheMenus(t *testing.T) {
	u := paneltest.WithCase(t, commands.Add, navigate.Add, undo.Add)
	u.Keys("?")
	for _, line := range []string{"Ctrl+Shift+Z\n", "PgDn\n", "A page on\n", "Search the menus\n", "Shift+drag\n"} {
		u.ExpectDialog(strings.Replace(line, "Ctrl", action.CtrlName(), 1))
	}
}

func TestSearchRunsTheHighlightedAction(t *testing.T) {
	u := paneltest.WithCase(t, commands.Add, stack.Add)
	u.Actions.Press(ctrlK)
	query := u.Type("hide ppg")
	u.ExpectDialog("Panes › Band-passed PPG")
	for _, key := range []fyne.KeyName{fyne.KeyPageDown, fyne.KeyUp, fyne.KeyDown, fyne.KeyReturn} {
		query.TypedKey(&fyne.KeyEvent{Name: key})
	}
	u.Settle()
	names := u.PaneNames()
	if u.Asking() || slices.Contains(names, "Compression-free PPG") || !slices.Contains(names, "Band-passed PPG") {
		t.Errorf("the panes are %q; dialog %q", names, u.DialogText())
	}
}

func TestSearchStaysOpenForWhatCannotBeRun(t *testing.T) {
	u := paneltest.WithCase(t, commands.Add, undo.Add, navigate.Add)
	u.Actions.Press(ctrlK)
	u.Answer("undo")
	u.ExpectDialog("cannot be done")
	u.Answer("xyzzy")
	u.ExpectDialog("nothing to run")
	u.Type("whole case")
	paneltest.Find[*widget.List](u.TopDialog().Body())[0].Select(0) // a click on the row that is highlighted already
	if u.Asking() || u.Timeline.View() != u.Timeline.Span() {
		t.Errorf("the view is %v; dialog %q", u.Timeline.View(), u.DialogText())
	}
}

func TestSearchWorksBeforeACaseIsOpen(t *testing.T) {
	u := paneltest.New(t, files.Add, commands.Add)
	u.Actions.Press(ctrlK)
	u.Answer("simulated manual")
	if c := u.Workspace.Case(); c == nil || c.Title() != "Manual CPR" {
		t.Errorf("no case was opened; dialog %q", u.DialogText())
	}
}
