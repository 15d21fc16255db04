package ui

import (
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"

	"github.com/roscope/roscope/app/internal/casefile"
	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/ui/action"
	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/app/internal/ui/panel"
	"github.com/roscope/roscope/app/internal/ui/paneltest"
	"github.com/roscope/roscope/app/internal/ui/part/loading"
)

func TestWithoutAFileItShowsThePulseReturning(t *testing.T) {
	u := paneltest.New(t, panels...)
	u.Start()
	want := []string{"TTI", "Band-passed PPG", "Compression-free PPG", "ABP", "AR spectrogram", "Baseline change", "Indicator"}
	events := u.Workspace.Case().Events
	roscSec := events[slices.IndexFunc(events, func(e cases.Event) bool { return e.Label == "rosc" })].TimeSec
	if view := u.Timeline.View(); !slices.Equal(u.PaneNames(), want) || roscSec < view.From || roscSec > view.To {
		t.Errorf("panes %q; view %v with ROSC at %g", u.PaneNames(), view, roscSec)
	}
	for _, text := range []string{"\nsimulated\n", "\nPulse detected", "\nPulse at"} {
		u.ExpectText(text)
	}
	if size := u.Native.Content().MinSize(); size.Width > 1280 || size.Height > 680 {
		t.Errorf("the window needs %v", size)
	}
}

func TestEveryMethodShowsItsSimulatedCase(t *testing.T) {
	u := paneltest.New(t, panels...)
	for _, m := range catalog.All() {
		loading.Start(u.Host, casefile.Request{Method: m})
		u.Settle()
		u.Native.Canvas().Capture()
		if o := u.Workspace.Outcome(); !o.Complete() || len(o.Panes) < 2 || u.Asking() {
			t.Errorf("%s: panes %q, want at least two; error %v, dialog %q", m.Name, u.PaneNames(), o.Err, u.DialogText())
		}
		for _, topic := range u.Inspection.Topics() {
			u.Inspection.Choose(topic.ID)
			u.Settle()
			if u.Asking() {
				t.Fatalf("%s, %s: %s", m.Name, topic.Title, u.DialogText())
			}
		}
	}
}

func TestEveryTabCanBeShownAndTakesTheKeysFromAButton(t *testing.T) {
	u := paneltest.WithCase(t, panels...)
	for _, tab := range u.Actions.In(action.ViewTabs) {
		if tab.Key == action.Plain(fyne.KeyF9) {
			continue
		}
		u.Native.Canvas().Focus(paneltest.Find[*kit.PushButton](u.Native.Content())[0])
		u.Pick(tab.Label)
		u.Native.Canvas().Capture()
		if !u.TabInView(tab.Label) || u.Native.Canvas().Focused() != nil {
			t.Errorf("%s is not in view, or a button keeps the keys", tab.Label)
		}
	}
}

func TestNoTwoActionsShareAKeyAndEveryIDHasAnAction(t *testing.T) {
	u := paneltest.WithCase(t, panels...)
	labels, present := map[action.Key]string{}, map[action.ID]bool{}
	for _, a := range u.Actions.All() {
		if other, taken := labels[a.Key]; taken && a.Key != (action.Key{}) {
			t.Errorf("%q and %q both have the key %v", other, a.Label, a.Key)
		}
		labels[a.Key] = a.Label
		present[a.ID] = true
	}
	for _, id := range []action.ID{
		action.Open, action.OpenLesson, action.AddFile, action.Save, action.Quit, action.ExportEvents, action.CopyCommand,
		action.EditEvent, action.PreviousEvent, action.NextEvent, action.NextWrong, action.WholeScore, action.Enlarge,
	} {
		if !present[id] {
			t.Errorf("no action has the ID %s", id)
		}
	}
}

func TestADragListsTheActionsOnlyAtItsFirstMove(t *testing.T) {
	listings := 0
	counter := func(h *panel.Host) {
		h.Actions.Add(action.Help, func() []action.Action {
			listings++
			return nil
		})
	}
	u := paneltest.WithCase(t, append(slices.Clone(panels), counter)...)
	slider := u.Slider("Step size μ")
	listings = 0
	for _, mu := range []float64{0.003, 0.004, 0.005, 0.006} {
		slider.OnChanged(mu)
		u.Settle()
	}
	if listings != 1 {
		t.Errorf("the actions were listed %d times, want once, for Undo", listings)
	}
	u.Pick("Undo")
}

// An action that panics, or that leaves the window without a result, fails here.
func TestEveryActionCanBeRun(t *testing.T) {
	u := paneltest.WithCase(t, panels...)
	opened := u.Workspace.Case()
	var matches []action.Match
	for _, m := range u.Actions.Search("") {
		opensOther := m.Path[0] == "Learn" || strings.HasPrefix(m.Path[len(m.Path)-1], "Open ")
		if !m.Disabled && m.ID != action.Quit && !opensOther && !strings.HasPrefix(m.Path[len(m.Path)-1], "Show s") {
			matches = append(matches, m)
		}
	}
	for _, m := range matches {
		u.Actions.Guard(m.Run)()
		u.Settle()
		if strings.Contains(u.DialogText(), "Internal error") {
			t.Errorf("%q %s: %s", m.Path, m.Label, u.DialogText())
		}
		u.DismissDialogs()
		for u.Workspace.CanUndo() {
			u.Workspace.Undo()
		}
		u.Settle()
	}
	if len(matches) < 100 || !u.Workspace.Case().SameWork(opened) || !u.Workspace.Outcome().Complete() {
		t.Errorf("after %d actions and their undoing, the case is another or has no result", len(matches))
	}
}
