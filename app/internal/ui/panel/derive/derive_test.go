package derive

import (
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/app/internal/ui/panel/channels"
	"github.com/roscope/roscope/app/internal/ui/panel/undo"
	"github.com/roscope/roscope/app/internal/ui/paneltest"
)

func field(u *paneltest.User) *formulaField {
	return paneltest.Find[*formulaField](u.TopDialog().Body())[0]
}

func typeFormula(u *paneltest.User, text string) {
	field(u).SetText(text)
	u.Settle()
}

func TestDerivingChangingAndRemoving(t *testing.T) {
	u := paneltest.WithCase(t, channels.Add, Add, undo.Add)
	last := func() int { return len(u.Workspace.Case().Channels) - 1 }
	u.Click("Derive…")
	typeFormula(u, "lowpass(ABP, 900)")
	u.ExpectDialog("half the channel's rate")
	marked := func(text *widget.RichText) bool { return strings.Contains(text.String(), "lowpass(ABP, »900«)") }
	if !slices.ContainsFunc(paneltest.Find[*widget.RichText](u.TopDialog().Body()), marked) {
		t.Error("the mistake is not marked")
	}
	field(u).TypedKey(&fyne.KeyEvent{Name: fyne.KeyReturn})
	if !u.Asking() || u.Workspace.CanUndo() {
		t.Fatal("a formula with a mistake was taken")
	}
	typeFormula(u, "0 * derivative(ABP) + 7")
	u.ExpectDialog("mean 7.000 mmHg/s")
	field(u).TypedKey(&fyne.KeyEvent{Name: fyne.KeyReturn})
	u.Settle()
	if !slices.Contains(u.PaneNames(), "Derived") {
		t.Fatalf("the panes are %q", u.PaneNames())
	}

	u.Pick("Derive a channel…")
	typeFormula(u, "Derived * 2")
	u.TopDialog().Confirm()
	paneltest.Find[*widget.List](u.Native.Content())[0].Select(last() - 1)
	paneltest.Find[*kit.Field](u.TopDialog().Body())[0].SetText("Seven")
	u.TopDialog().Confirm()
	if got := u.Workspace.Case().Channels[last()].Definition().Formula; got != "Seven * 2" {
		t.Errorf("after renaming, the other formula is %s", got)
	}

	paneltest.Find[*widget.List](u.Native.Content())[0].Select(last() - 1)
	u.Click("Remove")
	u.ExpectDialog("are changed: Derived 2")
	u.TopDialog().Confirm()
	if u.Workspace.Case().Channels[last()].Mistake() == nil {
		t.Error("the channel was not removed")
	}
	u.Pick("Undo")
	if got := u.Workspace.Case().Signal(last()).Stats().Mean; got != 14 {
		t.Errorf("after Undo the mean is %g", got)
	}
}

func TestTheListsInsertAtTheCaret(t *testing.T) {
	u := paneltest.WithCase(t, Add)
	u.Pick("Derive a channel…")
	lists := paneltest.Find[*widget.List](u.TopDialog().Body())
	lists[1].Select(0)
	lists[0].Select(0)
	field(u).TypedRune('9')
	name := u.Workspace.Case().Channels[0].Name
	if got := field(u).Text; got != "lowpass("+name+", 9)" {
		t.Errorf("the formula is %s", got)
	}
	field(u).TypedShortcut(&fyne.ShortcutSelectAll{})
	lists[1].Select(1)
	field(u).TypedRune('3')
	u.Settle()
	if got := field(u).Text; got != "highpass(lowpass("+name+", 9), 3)" {
		t.Errorf("around a selection, the formula is %s", got)
	}
}
