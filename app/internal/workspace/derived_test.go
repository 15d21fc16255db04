package workspace_test

import (
	"slices"
	"testing"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/app/internal/formula"
	"github.com/roscope/roscope/app/internal/method"
)

func TestADerivedPPGFollowsTheSimulationAndNoSlider(t *testing.T) {
	b := withSimulation(t)
	i := len(b.Case().Channels)
	casetest.Check(t, b.Derive(cases.NewChannel, formula.Definition{Name: "Smooth", Formula: "lowpass(PPG, 12)"}))
	if !slices.ContainsFunc(b.Case().Layout(), func(p cases.Pane) bool { return p.ID == b.Case().Channels[i].ChannelID() }) {
		t.Error("it has no pane")
	}
	b.SetRole(i, method.PPG)
	samples := method.Identify(b.Case().Signal(i))
	b.set("mu", 0.003)
	if method.Identify(b.Case().Signal(i)) != samples {
		t.Error("a slider has computed it again")
	}
	found := func() float64 {
		b.expectFreshResult()
		return b.Outcome().Result.Detection.RatePerMin.At(100)
	}
	before := found()
	b.setSimulated(pulseRate, 120)
	after := found()
	b.SetRole(0, method.PPG)
	if recorded := found(); !casetest.Near(after, recorded, 1) || !(after < before-15) {
		t.Errorf("the rate went from %g to %g /min, and is %g in the PPG itself", before, after, recorded)
	}
}
