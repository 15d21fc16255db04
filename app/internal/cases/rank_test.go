package cases_test

import (
	"fmt"
	"maps"
	"testing"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/dsp/signal"
)

func TestAPersonsCommentInAFileIsNoChatter(t *testing.T) {
	chart := casetest.MadeSource("", casetest.Sine("ABP", "mmHg", 10, 600))
	chart.Recording.Events = []signal.Event{{Label: "Adrenaline 1 mg"}, {Label: "Adrenaline 2 mg"}, {Label: "ok", Rater: "A"}}
	for i := range 30 {
		chart.Recording.Events = append(chart.Recording.Events, signal.Event{TimeSec: float64(i), Label: fmt.Sprintf("NIBP: %d/40", 80+i)})
	}
	defibrillator := casetest.MadeSource("", casetest.Sine("ECG", "mV", 10, 600))
	defibrillator.Recording.Events = []signal.Event{
		{Label: "Power on"}, {Label: signal.LabelCPRStart, Rater: signal.RaterDevice}, {Label: signal.LabelShock},
	}
	c := cases.New(chart)
	c.Add(defibrillator)

	got := map[string]cases.Rank{}
	for _, k := range c.Kinds() {
		got[k.Kind] = k.Rank
	}
	want := map[string]cases.Rank{
		"adrenaline": cases.Logged, "ok": cases.Marked, "nibp": cases.Chatter,
		"power on": cases.Chatter, "cpr-start": cases.Logged, "shock": cases.Shock,
	}
	if !maps.Equal(got, want) {
		t.Errorf("the ranks are %v, want %v", got, want)
	}
}
