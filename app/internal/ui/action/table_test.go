package action_test

import (
	"slices"
	"testing"

	"fyne.io/fyne/v2"

	"github.com/roscope/roscope/app/internal/ui/action"
)

// A desk is a table with a window that records what it is given.
type desk struct {
	*action.Table
	hasCase, blocked bool
	bars             []*fyne.MainMenu
	ran              []string
}

func newDesk() *desk {
	d := &desk{hasCase: true}
	d.Table = action.NewTable(action.Window{
		HasCase:  func() bool { return d.hasCase },
		Ready:    func() bool { return !d.blocked },
		SetMenus: func(bar *fyne.MainMenu) { d.bars = append(d.bars, bar) },
	})
	return d
}

func (d *desk) named(label string) action.Action {
	return action.Action{Label: label, Run: func() { d.ran = append(d.ran, label) }}
}

func fixed(actions ...action.Action) func() []action.Action {
	return func() []action.Action { return actions }
}

// outline returns the titles and labels of the last menu bar, with "-" for a line.
func (d *desk) outline() (labels []string) {
	for _, menu := range d.bars[len(d.bars)-1].Items {
		labels = append(labels, menu.Label+":")
		for _, item := range menu.Items {
			if item.IsSeparator {
				labels = append(labels, "-")
			} else {
				labels = append(labels, item.Label)
			}
		}
	}
	return labels
}

func TestGroupsMakeTheMenus(t *testing.T) {
	d := newDesk()
	d.Add(action.Help, fixed(d.named("About")))
	d.AddAlways(action.FileQuit, fixed(d.named("Quit")))
	d.Add(action.FileSave, fixed(d.named("Save")))
	d.AddAlways(action.FileOpen, fixed(d.named("Open")))
	d.Add(action.FileOpen, fixed(d.named("Add")))
	d.Refresh()
	if want := []string{"File:", "Open", "Add", "-", "Save", "-", "Quit", "Help:", "About"}; !slices.Equal(d.outline(), want) {
		t.Errorf("the menus are %q, want %q", d.outline(), want)
	}
	d.hasCase = false
	d.Refresh()
	if want := []string{"File:", "Open", "-", "Quit"}; !slices.Equal(d.outline(), want) {
		t.Errorf("without a case the menus are %q, want %q", d.outline(), want)
	}
}

func TestAnActionRunsByKeyIDOrItemUnlessDisabledOrBlocked(t *testing.T) {
	d := newDesk()
	save, undo := d.named("Save"), d.named("Undo")
	save.ID, save.Key = action.Save, action.Plain("S")
	undo.Key, undo.Disabled = action.Plain("U"), true
	d.Add(action.FileSave, fixed(action.Submenu("More", []action.Action{undo, save})))
	d.Refresh()
	tryAll := func() {
		d.Press(action.Plain("S"))
		d.Press(action.Ctrl("S"))
		d.Press(action.Plain("U"))
		d.Run(action.Save)
		d.bars[0].Items[0].Items[0].ChildMenu.Items[1].Action()
	}
	tryAll()
	d.blocked = true
	tryAll()
	if want := []string{"Save", "Save", "Save"}; !slices.Equal(d.ran, want) {
		t.Errorf("ran %q, want %q", d.ran, want)
	}
}

func TestTheBarIsBuiltAgainOnlyIfItLooksDifferent(t *testing.T) {
	d := newDesk()
	var (
		ticked bool
		deed   = "old"
	)
	d.Add(action.Help, func() []action.Action {
		a := d.named(deed)
		a.Label, a.Checked = "Item", ticked
		return []action.Action{a}
	})
	d.Refresh()
	deed = "new"
	d.Refresh()
	d.bars[0].Items[0].Items[0].Action()
	if len(d.bars) != 1 || !slices.Equal(d.ran, []string{"new"}) {
		t.Errorf("%d bars were built, and the item ran %q", len(d.bars), d.ran)
	}
	ticked = true
	d.Refresh()
	if len(d.bars) != 2 || !d.bars[1].Items[0].Items[0].Checked {
		t.Error("the tick is not shown")
	}
}

func TestSearchFindsWordsInLabelsAndPaths(t *testing.T) {
	d := newDesk()
	twice, disabled := d.named("Copy as command"), d.named("Figure of merit")
	twice.ID, disabled.Disabled = action.CopyCommand, true
	d.Add(action.FileSave, fixed(
		disabled,
		d.named("Configure"),
		action.Submenu("Export", []action.Action{d.named("The view as a figure…"), d.named("A report…")}),
		twice))
	d.Add(action.EditCopy, fixed(d.named("Figures"), twice))
	d.Refresh()
	for query, want := range map[string][]string{
		"fig":       {"Figures", "The view as a figure…", "Configure", "Figure of merit"},
		" FIG  exp": {"The view as a figure…"},
		"export":    {"The view as a figure…", "A report…"},
		"command":   {"Copy as command"},
		"edit comm": {"Copy as command"},
		"figment":   nil,
		"":          {"Configure", "The view as a figure…", "A report…", "Copy as command", "Figures", "Figure of merit"},
	} {
		var got []string
		for _, match := range d.Search(query) {
			got = append(got, match.Label)
		}
		if !slices.Equal(got, want) {
			t.Errorf("%q finds %q, want %q", query, got, want)
		}
	}
}
