package events_test

import (
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/app/internal/ui/panel/events"
	"github.com/roscope/roscope/app/internal/ui/panel/scores"
	"github.com/roscope/roscope/app/internal/ui/panel/tune"
	"github.com/roscope/roscope/app/internal/ui/paneltest"
	"github.com/roscope/roscope/dsp/signal"
)

func TestMarkingByKeyChangesTheScore(t *testing.T) {
	u := paneltest.WithCase(t, events.Add, scores.Add)
	w := u.Workspace
	counted := func() int { return w.Scores().Live.Specificity.Total }
	before := counted()
	u.Settings.SetRater("B")
	u.Timeline.Select(60, 80)
	u.Keys("6")
	if e := w.Case().Events[w.SelectedEvent()]; e.Label != "exclude" || e.Rater != "B" || counted() != before-20 {
		t.Errorf("marked %+v; %d seconds count, of %d before", e, counted(), before)
	}
	u.Keys(fyne.KeyDelete)
	u.Timeline.SetCursor(200)
	u.Keys("4")
	if counted() != before || len(u.PaneNames()) != 8 || w.Scores().Live.Returns[0].Raters != 2 {
		t.Errorf("with a second rater's ROSC: panes %q, score %+v", u.PaneNames(), w.Scores().Live)
	}
	u.Timeline.SetCursor(0)
	u.Keys("n")
	if u.Timeline.Cursor() != w.Scores().Live.WrongSec[0] {
		t.Errorf("the next wrong second is at %g", u.Timeline.Cursor())
	}
}

func TestTheTabOpensAtTheCursor(t *testing.T) {
	u := paneltest.WithCase(t, tune.Add, events.Add)
	var notes []signal.Event
	for sec := range 200 {
		notes = append(notes, signal.Event{TimeSec: float64(sec), Label: "note"})
	}
	u.Workspace.ImportEvents(notes)
	u.Timeline.GoTo(100)
	u.ShowTab("Events")
	list := paneltest.Find[*widget.List](u.Native.Content())[0]
	inMiddle := list.GetScrollOffset()
	list.ScrollToBottom()
	if share := inMiddle / list.GetScrollOffset(); !(share > 0.4 && share < 0.6) {
		t.Errorf("the list is scrolled by %.2f of its length, want about half", share)
	}
}

func TestAShockShowsAndTakesItsEnergy(t *testing.T) {
	u := paneltest.WithCase(t, events.Add)
	w := u.Workspace
	w.AddEvent(signal.Event{TimeSec: 1, Label: signal.LabelShock, EnergyJ: 150})
	u.ShowTab("Events")
	u.ExpectText("shock 150 J")
	u.Keys(fyne.KeyReturn)
	u.Field("Energy (J)").SetText("200")
	u.Click("Apply")
	if e := w.Case().Events[w.SelectedEvent()]; e.Label != signal.LabelShock || e.EnergyJ != 200 {
		t.Errorf("the event is %+v", e)
	}
}
