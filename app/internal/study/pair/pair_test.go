package pair_test

import (
	"fmt"
	"testing"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/app/internal/study/pair"
	"github.com/roscope/roscope/dsp/signal"
)

// made returns a case of 100 s with channels of those names, and events as label and time.
func made(events map[string][]float64, names ...string) *cases.Case {
	var channels []signal.Channel
	for _, name := range names {
		channels = append(channels, casetest.Sine(name, "", 60, 100))
	}
	c := cases.New(casetest.MadeSource("", channels...))
	for label, timesSec := range events {
		for _, sec := range timesSec {
			c.AddEvent(cases.Event{Event: signal.Event{TimeSec: sec, Label: label}, Source: cases.ByUser})
		}
	}
	return c
}

func TestTheCommonZeroIsOneThatBothHave(t *testing.T) {
	upper := made(map[string][]float64{"cpr-start": {5}, "drug#1": {10}, "shock": {20, 30}}, "ABP")
	for _, test := range []struct {
		own    string
		events map[string][]float64
		want   string
	}{
		{"", map[string][]float64{"cpr-start": {1}, "shock": {2}}, "shock"},
		{"shock#2", map[string][]float64{"shock": {2, 3}}, "shock#2"},
		{"shock#2", map[string][]float64{"shock": {2}}, "shock"},
		{"", map[string][]float64{"cpr-start": {1}, "rosc": {2}}, "cpr-start"},
		{"", map[string][]float64{"drug#1": {1}}, "drug#1#1"},
		{"", map[string][]float64{"rosc": {1}}, ""},
	} {
		upper.Time = cases.ParseTimeZero(test.own)
		if got := pair.CommonZero(upper, made(test.events, "ABP")).ZeroText(); got != test.want {
			t.Errorf("with %q above and %v below it is %q, want %q", test.own, test.events, got, test.want)
		}
	}
}

func TestTheLowerCaseShowsItsOwnChannelsInTheUppersPanes(t *testing.T) {
	upper, lower := made(nil, "ABP", "CVP", "Note", "Other"), made(nil, "Note", "RAP", "ART")
	upper.ShowRecording = true
	upper.SetLayout([]cases.Pane{
		{ID: "channel:1.1", Overlay: []string{"channel:1.2"}, Low: 5, High: 9}, {ID: "channel:1.4"}, {ID: "channel:1.3"},
	})
	layout := func() (text string) {
		for _, p := range pair.ShownLike(upper, lower).Layout() {
			text += fmt.Sprint(p.ID, p.Overlay, p.High, " ")
		}
		return text
	}
	if got, want := layout(), "channel:1.3[channel:1.2] 0 channel:1.1[] 0 "; got != want {
		t.Errorf("the panes are %q, want %q", got, want)
	}
	if len(lower.Layouts) > 0 || lower.ShowRecording || upper.Layout()[0].ID != "channel:1.1" {
		t.Error("a case has been changed")
	}
	lower.Layouts[cases.RecordingLayout] = []cases.Pane{{ID: "channel:1.2", High: 3}}
	if got := layout(); got != "channel:1.2[] 3 " {
		t.Errorf("panes of its own become %q", got)
	}
}

func TestOnlyACaseFileKeepsItsParameters(t *testing.T) {
	upper, lower := made(nil, "PPG"), made(nil, "PPG")
	upper.SetValues(upper.Values().With("mu", 0.004))
	if like := pair.ShownLike(upper, lower); like.Values()["mu"] != 0.004 || pair.Warnings(upper, like) != nil {
		t.Errorf("a recording has mu = %g", like.Values()["mu"])
	}
	lower.Path = "pig.roscope"
	if like := pair.ShownLike(upper, lower); like.Values()["mu"] != 0.002 || len(pair.Warnings(upper, like)) != 1 {
		t.Errorf("a case file has mu = %g, and the warnings %q", like.Values()["mu"], pair.Warnings(upper, like))
	}
}
