package pulse

import (
	"testing"

	"github.com/roscope/roscope/dsp/signal"
)

func TestTheCycleOfROSCIsFoundInAnySpelling(t *testing.T) {
	events := []signal.Event{{TimeSec: 10, Label: "Shock"}, {TimeSec: 20, Label: "ROSC"}, {TimeSec: 30, Label: "CPR stop"}}
	if fromSec, toSec, marked := roscCycle(events); fromSec != 10 || toSec != 30 || !marked {
		t.Errorf("it is from %g to %g s, and marked: %t", fromSec, toSec, marked)
	}
}
