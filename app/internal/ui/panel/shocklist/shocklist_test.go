package shocklist_test

import (
	"math"
	"strings"
	"testing"

	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/app/internal/ui/panel/shocklist"
	"github.com/roscope/roscope/app/internal/ui/paneltest"
	"github.com/roscope/roscope/dsp/signal"
)

func TestListFollowsTheCaseAndLeadsToAShock(t *testing.T) {
	u := paneltest.WithCase(t, shocklist.Add)
	u.Pick("List of shocks")
	content := u.OtherWindow("Shocks").Content()
	expect := func(wanted ...string) {
		t.Helper()
		u.Settle()
		for _, want := range wanted {
			if text := paneltest.TextOf(content); !strings.Contains(text, want) {
				t.Fatalf("the list lacks %q:\n%s", want, text)
			}
		}
	}
	expect("1.  2:15.0", "Simulated data")
	if text := paneltest.TextOf(content); strings.Contains(text, "No ECG") || strings.Contains(text, "before: unknown") {
		t.Errorf("something is missing:\n%s", text)
	}

	u.Workspace.Edit("Add a shock", func(c *cases.Case) {
		c.AddEvent(cases.Event{Event: signal.Event{TimeSec: 50, Label: signal.LabelShock, EnergyJ: 150}, Source: cases.ByUser})
		c.Time = cases.TimeChoice{Label: signal.LabelShock, Number: 1}
	})
	expect("1.  0:00.0  ·  150 J", "Pause before: 0.0 s", "2.  1:25.0")
	paneltest.Find[*widget.List](content)[0].Select(1)
	if sec := u.Timeline.Cursor(); math.Abs(sec-135) > 0.01 {
		t.Errorf("a click on the second shock goes to %g s", sec)
	}
	test.Tap(paneltest.Find[*kit.PushButton](content)[0])
	if copied := u.App.Clipboard().Content(); !strings.Contains(copied, "\n1\t50\t150\t0\t0\t") {
		t.Errorf("Copy gives %q", copied)
	}

	u.Workspace.Edit("Take the roles away", func(c *cases.Case) {
		for i := range c.Channels {
			c.Channels[i].Roles = nil
		}
	})
	expect("No ECG: no channel has the role ecg", "unknown (no signal of compressions)", "no pauses without the compressions")
	u.Workspace.Edit("Delete the events", func(c *cases.Case) { c.Events = nil })
	expect("no event labelled")
}
