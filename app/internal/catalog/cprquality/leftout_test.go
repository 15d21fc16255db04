package cprquality

import (
	"fmt"
	"strings"
	"testing"

	"github.com/roscope/roscope/app/internal/catalog/internal/methodtest"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/dsp/signal"
)

func TestTheTimeLeftOutIsShownEverywhere(t *testing.T) {
	var in method.Input
	for _, sec := range []float64{0.25, 0.75, 1.25, 1.75, 100.25, 100.75, 101.25, 101.75} {
		in.Marks = append(in.Marks, signal.Event{TimeSec: sec})
	}
	events := []signal.Event{{TimeSec: 10, Label: "rosc"}, {TimeSec: 70, Label: "arrest"}, {TimeSec: 95, Label: "shock", EnergyJ: 150}}
	result := methodtest.RunWhole(t, Method, in, nil, events)
	methodtest.CheckMeasures(t, result,
		methodtest.Near("left_out_s", 60, 1e-9),
		methodtest.Near("left_out_after_rosc_s", 60, 1e-9),
		methodtest.Near("left_out_no_signal_s", 0, 0),
		methodtest.Near("pre_shock_pause_s", 25, 1e-9))
	for name, want := range map[string]string{"left-out": "10,70,60,after rosc\n", "shocks": "95,25,5,150\n"} {
		var text strings.Builder
		if err := result.Tables[name]().WriteCSV(&text); err != nil || !strings.HasSuffix(text.String(), want) {
			t.Errorf("the table %s is %q, %v", name, text.String(), err)
		}
	}
	if status := result.Status(40).Text; status != "Left out: after rosc" || !methodtest.Warns(result, "60.0 s after rosc") {
		t.Errorf("the status is %q, and the warnings are %q", status, result.Warnings)
	}
	pane := result.Panes["pauses"]()
	lengths, _ := pane.Signal()
	if got := fmt.Sprint(lengths.At(1), lengths.At(5), lengths.At(40), lengths.At(99)); got != "0 38 NaN 38" {
		t.Errorf("the pane of the pauses reads %s", got)
	}
	ticks := pane.Layers[2]
	if ticks.Name != "left out: after rosc" || ticks.TimesSec[0] != 10 || ticks.TimesSec[len(ticks.TimesSec)-1] < 69.8 {
		t.Errorf("the pane marks %q at %v", ticks.Name, ticks.TimesSec)
	}

	result = methodtest.RunWhole(t, Method, in, nil, []signal.Event{events[0], events[2]})
	if !methodtest.Warns(result, "The shock at 1:35 follows a rosc") {
		t.Errorf("without the arrest the warnings are %q", result.Warnings)
	}
}
