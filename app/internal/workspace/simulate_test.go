package workspace_test

import (
	"math"
	"strings"
	"testing"
	"time"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/app/internal/workspace"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/testdata/shared"
)

// withSimulation returns a bench with a simulated case whose pulse is steady at 100 s.
func withSimulation(t *testing.T) *bench {
	t.Helper()
	return benchWith(t, casetest.Simulated(t, "automated", param.Values{
		"baseline_s": 0, "hands_off_s": 0, "cpr_s": 20, "cycle_s": 90, "post_rosc_s": 0,
		"rosc_delay_s": 10, "early_pulse_slowing": 0, "pulse_irregularity": 0,
	}))
}

func (b *bench) setSimulated(name string, value float64) {
	b.SetSimulationParam(0, casetest.Must(b.Case().Sources[0].Simulator.Params.Find(name)), value)
}

const pulseRate = "pulse_rate_per_min"

func TestADragSimulatesTheCaseAgainAsOneStep(t *testing.T) {
	b := withSimulation(t)
	found := func() float64 { return b.Outcome().Result.Detection.RatePerMin.At(100) }
	first, before := b.Case(), found()
	for _, perMin := range []float64{130, 126, 122, 120} {
		b.setSimulated(pulseRate, perMin)
	}
	if b.UpToDate() || b.SimulationValues(0)[pulseRate] != 120 {
		t.Error("during the drag the old case passes for up to date, or the slider has not its last value")
	}
	b.EndDrag() // before any of it has been simulated
	b.Until(func() bool { return b.Outcome().Case != first })
	if shown := b.Outcome().Case.Sources[0].SimulatorValues[pulseRate]; shown != 120 && b.UpToDate() {
		t.Errorf("the outcome is of %g /min, and passes for up to date", shown)
	}
	b.expectFreshResult()
	if !(math.Abs(found()/before-120.0/145) <= 0.03) {
		t.Errorf("the rate went from %g to %g", before, found())
	}

	b.Undo()
	b.Settle()
	if !b.Case().SameWork(first) || found() != before {
		t.Error("one undo did not take back the whole drag")
	}
	b.setSimulated(pulseRate, 60)
	b.Undo()
	b.Settle()
	if !b.Case().SameWork(first) || b.SimulationValues(0)[pulseRate] != 145 {
		t.Error("a simulation came through after it was undone")
	}
}

func TestLaterMovesOfASimulationsSliderChangeNoChoices(t *testing.T) {
	b := withSimulation(t)
	b.heard(func() { b.setSimulated(pulseRate, 130) })
	if b.heard(func() { b.setSimulated(pulseRate, 120) })&workspace.ChoicesChanged != 0 {
		t.Error("the menus would be listed again")
	}
}

func TestASlowSimulationIsOverdueOnlyUntilItsResultComes(t *testing.T) {
	b := withSimulation(t)
	b.setSimulated(pulseRate, 120)
	time.Sleep(2 * workspace.OverdueAfter) // nothing is delivered meanwhile, so any simulation is slow
	b.Until(func() bool { return b.Overdue() || b.UpToDate() })
	if !b.Overdue() {
		t.Error("the old result was never out of date")
	}
	b.expectFreshResult()
}

func TestACaseThatCannotBeSimulatedLeavesTheOldOne(t *testing.T) {
	b := benchWith(t, casetest.Simulated(t, "automated", casetest.ShortProtocol.With("shocks", 9)))
	first := b.Case()
	b.setSimulated("cycle_s", 86400)
	b.Settle()
	if len(b.problems) != 1 || !strings.Contains(b.problems[0].Err.Error(), "would last") {
		t.Errorf("reported %v", b.problems)
	}
	if b.Case() != first || !b.UpToDate() || b.SimulationValues(0)["cycle_s"] == 86400 {
		t.Error("the failed simulation left something behind")
	}
}

func TestAPulseAddedToARecordingMakesAMixture(t *testing.T) {
	b := benchWith(t, read(t, shared.Path(t, "data/animal-vf/excerpt.csv")))
	b.SetView(cases.View{ToSec: 60, CursorSec: 30})
	if !b.CanAddPulse() || !b.TogglePulse() {
		t.Fatal("no pulse is added")
	}
	ppg, _ := b.Case().PulseChannel()
	b.SetSimulationParam(workspace.AddedPulse, casetest.Must(b.Case().PulseSpecs(ppg).Find("rate_per_min")), 132)
	b.Settle()
	rates := b.Outcome().Result.Detection.RatePerMin
	if rates.At(25) > 0 || !(math.Abs(rates.At(50)-132) < 5) {
		t.Errorf("the rate is %g before the pulse and %g during it", rates.At(25), rates.At(50))
	}
	if c := b.Case(); c.Origin() != signal.Mixture || !c.ShowTruth || b.FileStem() != "excerpt-mixture" {
		t.Errorf("the case is %q, and would be saved as %s", c.Origin(), b.FileStem())
	}
	if b.heard(func() { b.TogglePulse() })&workspace.ChoicesChanged == 0 {
		t.Error("the menus would keep the pulse's tick")
	}
	if c := b.Case(); c.Origin() != signal.Recorded || len(c.Events) > 0 {
		t.Errorf("without the pulse the case is %q, with the events %v", c.Origin(), c.Events)
	}
}
