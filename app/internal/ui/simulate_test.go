package ui

import (
	"math"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"fyne.io/fyne/v2/test"

	"github.com/roscope/roscope/app/internal/casefile"
	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/testdata/shared"
)

// withSimulation returns a user on the Simulate tab of a case whose pulse is steady at 100 s.
func withSimulation(t *testing.T) *user {
	t.Helper()
	source, err := cases.Simulate(t.Context(), catalog.Simulators()[0], param.Values{
		"baseline_s": 0, "hands_off_s": 0, "cpr_s": 20, "cycle_s": 90, "post_rosc_s": 0, "rosc_delay_s": 10, "early_pulse_slowing": 0, "pulse_irregularity": 0,
	})
	if err != nil {
		t.Fatal(err)
	}
	u := newUser(t, t.TempDir())
	u.show(cases.New(source))
	u.timeline.SetCursor(100)
	u.openTab(simulateTabIndex)
	u.settle()
	return u
}

func TestADragRemakesTheCaseAsOneStep(t *testing.T) {
	u := withSimulation(t)
	first, row := u.c, u.simulate.params.rows["pulse_rate_per_min"]
	found := func() float64 { return u.outcome.result.Detection.RatePerMin.At(100) }
	before := found()
	row.slider.OnChanged(130)
	for _, perMin := range []float64{126, 122, 120} {
		row.slider.OnChanged(perMin)
	}
	if _, fit := u.settled(); fit || row.number.Text != "120" {
		t.Errorf("during the drag the old case passes for current, or the field says %s", row.number.Text)
	}
	row.slider.OnDone() // before any of it has been simulated
	u.until(func() bool { return u.outcome.c != first })
	if shown := u.outcome.c.Sources[0].SimulatorValues["pulse_rate_per_min"]; shown != 120 && u.current() {
		t.Errorf("the panes are of %g /min, and pass for current", shown)
	}
	u.settle()
	truth, _ := u.c.TrueLayer(cases.RatePaneID)
	trueRate := typed(math.Round(truth.Signal.At(100)), 3)
	if math.Abs(found()/before-120.0/145) > 0.03 || !u.current() || !strings.Contains(row.consequence.Text, trueRate) || !strings.Contains(u.simulate.trueRate.Text, trueRate) {
		t.Errorf("the rate went from %g to %g; it is truly %s, and said to be %q and %q", before, found(), trueRate, row.consequence.Text, u.simulate.trueRate.Text)
	}
	if u.pickItem("Undo"); !u.c.SameWork(first) || found() != before {
		t.Error("one undo did not take back the whole drag")
	}

	row.slider.OnChanged(60)
	u.undo()
	if u.settle(); !u.c.SameWork(first) || row.number.Text != "145" {
		t.Error("a remake came through after it was undone")
	}
}

func TestASlowRemakeDimsThePanesOnlyUntilItsResultComes(t *testing.T) {
	u := withSimulation(t)
	u.simulate.params.rows["pulse_rate_per_min"].slider.OnChanged(120)
	time.Sleep(2 * patience) // the viewer takes nothing in meanwhile, so any remake is slow
	if u.until(func() bool { return u.overdue || u.current() }); !u.overdue {
		t.Error("the old result was never out of date")
	}
	if u.settle(); u.overdue {
		t.Error("the new panes stay dimmed")
	}
}

func TestACaseThatCannotBeMadeLeavesTheOldOne(t *testing.T) {
	u := withSimulation(t)
	first := u.c
	u.remake("Change", "", remake{0, u.caseValues(0).With("cycle_s", 86400).With("shocks", 9)})
	u.settle()
	if u.expectDialog("would last"); u.c != first || !u.current() || u.caseValues(0)["shocks"] != 1 {
		t.Error("the failed remake left something behind")
	}
}

func TestAPulseAddedToARecordingMakesAMixture(t *testing.T) {
	u := newUser(t, t.TempDir())
	u.start(casefile.Request{Paths: []string{shared.Path(t, "data/animal-vf/excerpt.csv")}})
	u.settle()
	u.openTab(simulateTabIndex)
	u.timeline.SetCursor(30)
	test.Tap(u.simulate.add)
	u.simulate.params.rows["rate_per_min"].slider.OnChanged(132)
	u.settle()
	var layers []string
	for _, pane := range u.outcome.panes {
		for _, layer := range pane.Layers {
			layers = append(layers, layer.Name)
		}
	}
	rates := u.outcome.result.Detection.RatePerMin
	if rates.At(25) > 0 || !(math.Abs(rates.At(50)-132) < 5) || !strings.Contains(strings.Join(layers, ","), "added pulse") {
		t.Errorf("the rate is %g before the pulse and %g during it; the layers are %q", rates.At(25), rates.At(50), layers)
	}
	if u.saveTo(filepath.Join(t.TempDir(), "mixed.roscope"), nil); !strings.Contains(u.window.Title(), "(mixture)") {
		t.Errorf("the title is %q", u.window.Title())
	}
	test.Tap(u.simulate.add)
	if u.settle(); u.c.Origin() != "" || len(u.c.Events) > 0 || !u.unsaved() {
		t.Errorf("without the pulse the case is %q, with the events %v", u.c.Origin(), u.c.Events)
	}
}
