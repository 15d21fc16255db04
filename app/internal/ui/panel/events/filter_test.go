package events_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/roscope/roscope/app/internal/ui/panel/events"
	"github.com/roscope/roscope/app/internal/ui/paneltest"
	"github.com/roscope/roscope/dsp/signal"
)

// withChatter returns a user whose case has two shocks among a device's prompts.
func withChatter(t *testing.T) *paneltest.User {
	t.Helper()
	u := paneltest.WithCase(t, events.Add)
	u.Workspace.ImportEvents([]signal.Event{
		{TimeSec: 5, Label: "NIBP: 80/40"},
		{TimeSec: 7, Label: "Push harder"},
		{TimeSec: 150, Label: "NIBP: 60/30"},
		{TimeSec: 200, Label: signal.LabelShock, EnergyJ: 360},
	})
	u.Settle()
	u.ShowTab("Events")
	return u
}

// stepThrough returns the times at which Next event stops, from the start of the case on.
func stepThrough(u *paneltest.User) (timesSec []float64) {
	u.Timeline.GoTo(0)
	for {
		before := u.Timeline.Cursor()
		if u.Pick("Next event"); u.Timeline.Cursor() == before {
			return timesSec
		}
		timesSec = append(timesSec, u.Timeline.Cursor())
	}
}

func TestSteppingKeepsToOneKind(t *testing.T) {
	u := withChatter(t)
	u.Pick("Only shock (2)")
	if got := stepThrough(u); !slices.Equal(got, []float64{135, 200}) || strings.Contains(u.Text(), "NIBP") {
		t.Errorf("the steps are %v, and the window says:\n%s", got, u.Text())
	}
	u.Pick("Only nibp (2)")
	if got := stepThrough(u); !slices.Equal(got, []float64{5, 150}) {
		t.Errorf("the steps are %v", got)
	}
}

func TestTheSearchTakesWordsInAnyOrderAndCase(t *testing.T) {
	u := withChatter(t)
	u.Pick("Search the events")
	u.Type("HARDER push")
	if got := stepThrough(u); !slices.Equal(got, []float64{7}) {
		t.Errorf("the steps are %v", got)
	}
}

func TestAHiddenKindIsSkippedButNotDeleted(t *testing.T) {
	u := withChatter(t)
	count := len(u.Workspace.Case().Events)
	u.Pick("Hide nibp (2)")
	got := stepThrough(u)
	if slices.Contains(got, 5) || !slices.Contains(got, 7) || len(u.Workspace.Case().Events) != count {
		t.Errorf("the steps are %v, with %d of %d events left", got, len(u.Workspace.Case().Events), count)
	}
	u.Pick("Hide nothing")
	if got := stepThrough(u); !slices.Contains(got, 5) {
		t.Errorf("with nothing hidden the steps are %v", got)
	}
}
