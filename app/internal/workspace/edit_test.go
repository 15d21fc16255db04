package workspace_test

import (
	"slices"
	"testing"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/app/internal/workspace"
	"github.com/roscope/roscope/dsp/signal"
)

func (b *bench) selectedLabel() string {
	if b.SelectedEvent() == workspace.NoEvent {
		return ""
	}
	return b.Case().Events[b.SelectedEvent()].Label
}

func TestTheSelectionNeverPassesToAnotherEvent(t *testing.T) {
	for _, c := range []struct {
		what, want string
		do         func(*bench)
	}{
		{"a parameter", "note", func(b *bench) { b.set("mu", 0.004) }},
		{"a role", "note", func(b *bench) { b.SetRole(0, "") }},
		{"a move past other events", "note", func(b *bench) { b.MoveEvent(b.SelectedEvent(), 0.5, 0) }},
		{"a new mark", "other", func(b *bench) { b.AddEvent(signal.Event{Label: "other"}) }},
		{"a deletion", "", func(b *bench) { b.DeleteEvent(0) }},
		{"an import", "", func(b *bench) { b.ImportEvents([]signal.Event{{Label: "other"}}) }},
		{"a file's shift", "", func(b *bench) { b.ShiftSource(1, 10) }},
		{"a file's removal", "", func(b *bench) { b.RemoveSource(1) }},
		{"an undo", "", func(b *bench) { b.Undo() }},
		{"another case", "", func(b *bench) { b.Open(workspace.Loaded{Case: casetest.ThreeSources()}) }},
	} {
		b := benchWith(t, casetest.ThreeSources())
		b.AddEvent(signal.Event{TimeSec: 3, Label: "note"})
		c.do(b)
		if got := b.selectedLabel(); got != c.want {
			t.Errorf("after %s, %q is selected, want %q", c.what, got, c.want)
		}
	}
}

func TestEachOfSeveralEventsAtOneTimeHasItsTurn(t *testing.T) {
	b := benchWith(t, cases.New(casetest.MadeSource("a 1, b 5, c 5, d 9", casetest.Sine("PPG", "V", 60, 20))))
	walk := func(direction int) (labels []string) {
		all := func(cases.Event) bool { return true }
		for i, found := b.AdjacentEvent(direction, all); found; i, found = b.AdjacentEvent(direction, all) {
			b.SelectEvent(i)
			b.SetView(cases.View{ToSec: 20, CursorSec: b.Case().Events[i].TimeSec})
			labels = append(labels, b.selectedLabel())
		}
		return labels
	}
	b.SetView(cases.View{ToSec: 20, CursorSec: 3})
	if on, back := walk(1), walk(-1); !slices.Equal(on, []string{"b", "c", "d"}) || !slices.Equal(back, []string{"c", "b", "a"}) {
		t.Errorf("stepped on through %q, and back through %q", on, back)
	}
}

func TestMarksChangeTheScore(t *testing.T) {
	b := withRecording(t)
	counted := func() int {
		b.Settle()
		return b.Scores().Live.Specificity.Total
	}
	before := counted()
	b.AddEvent(signal.Event{TimeSec: 30, DurationSec: 20, Label: signal.LabelExclude})
	if got := counted(); got != before-20 {
		t.Errorf("%d seconds count with 20 s excluded, of %d before", got, before)
	}
	b.DeleteEvent(b.SelectedEvent())
	if got := counted(); got != before {
		t.Errorf("%d seconds count again, of %d before", got, before)
	}
}

func TestAPaneOfAnOldOutcomeIsFoundInTheNewLayout(t *testing.T) {
	b := withRecording(t)
	old := b.Outcome().Panes
	b.HidePane(old[0])
	b.EditPane(old[3], "Scale pane", func(p *cases.Pane) { p.High = 77 })
	b.EditPane(old[0], "Scale pane", func(p *cases.Pane) { p.High = 55 })
	for _, pane := range b.Case().Layout() {
		if pane.ID == old[0].Setting.ID || (pane.High != 0) != (pane.ID == old[3].Setting.ID) {
			t.Errorf("the layout has %+v", pane)
		}
	}
	b.ResetPanes()
	b.Settle()
	if len(b.Outcome().Panes) != len(old) {
		t.Errorf("%d panes after the reset, of %d", len(b.Outcome().Panes), len(old))
	}
}

func TestACaseWithoutAViewOpensWhereItsMethodsSignalBegins(t *testing.T) {
	ppg := casetest.Sine("PPG", "V", 60, 300)
	ppg.StartSec = 1000
	b := benchWith(t, cases.New(casetest.MadeSource("note 1", casetest.Sine("ECG", "mV", 60, 20), ppg)))
	if want := (cases.View{FromSec: 1000, ToSec: 1090, CursorSec: 1030}); b.View() != want {
		t.Errorf("the view is %+v, want %+v", b.View(), want)
	}
}
