package workspace_test

import (
	"context"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/app/internal/workspace"
	"github.com/roscope/roscope/dsp/signal"
)

func TestADragEndsOnItsLastValueAndIsOneStep(t *testing.T) {
	b := withRecording(t)
	before := b.Outcome().Result.Detection.State.Samples
	for _, mu := range []float64{0.003, 0.005, 0.01, 0.02} {
		b.SetParam(b.spec("mu"), mu)
		if b.UpToDate() {
			t.Fatal("the old result is passed off as that of the case")
		}
	}
	b.EndDrag()
	b.expectFreshResult()
	if floats.Same(b.Outcome().Result.Detection.State.Samples, before) {
		t.Error("the states have not changed")
	}
	if label := b.Undo(); label != "Change Step size μ" || b.Unsaved() || b.CanUndo() {
		t.Errorf("after undoing %q, μ is %g", label, b.Case().Values()["mu"])
	}
}

func TestOnlyTheFirstMoveOfADragChangesTheChoices(t *testing.T) {
	b := withRecording(t)
	move := func(mu float64) workspace.Change { return b.heard(func() { b.SetParam(b.spec("mu"), mu) }) }
	if move(0.003)&workspace.ChoicesChanged == 0 {
		t.Error("Undo has become possible, and no listener has heard")
	}
	want := workspace.CaseChanged | workspace.OutcomeChanged | workspace.ScoresChanged | workspace.ProgressChanged
	if got := move(0.004); got != want {
		t.Errorf("the second move announced %b, want %b", got, want)
	}
	if got := move(0.004); got != 0 {
		t.Errorf("a move to the same value announced %b", got)
	}
	if b.heard(func() { b.TogglePane("clean", true) })&workspace.ChoicesChanged == 0 {
		t.Error("a new pane has changed no choice")
	}
}

func TestTheOutcomeOfAnotherCaseIsOverdueAtOnce(t *testing.T) {
	b := withRecording(t)
	b.Open(workspace.Loaded{Case: b.Case().Clone()})
	if !b.Overdue() {
		t.Error("the old outcome passes for that of the new case")
	}
	b.expectFreshResult()
}

// heldMethod returns a method whose runs end only when they are given a turn.
func heldMethod(turns <-chan struct{}) *method.Method {
	run := func(ctx context.Context, _ param.Values, _ []signal.Event) (*method.Result, error) {
		<-turns
		return &method.Result{}, ctx.Err()
	}
	return &method.Method{
		Name:   "held",
		Needs:  []method.Need{{Roles: []method.Role{method.PPG}}},
		Params: param.Specs{{Name: "level", Max: 9}},
		Panes:  []method.PaneSpec{{ID: "ppg", Role: method.PPG, Weight: 1}},
		Start:  func(method.Input) method.Runner { return run },
	}
}

func TestASlowMethodFirstShowsTheChannelsAndLaterIsOverdue(t *testing.T) {
	b, turns := withRecording(t), make(chan struct{})
	defer close(turns)
	b.SetMethod(heldMethod(turns))
	b.Until(func() bool { return b.Outcome().Pending })
	if o := b.Outcome(); b.UpToDate() || o.Complete() || len(o.Panes) != 1 || len(o.Panes[0].Layers) == 0 {
		t.Errorf("the pending outcome has the panes %+v", o.Panes)
	}
	turns <- struct{}{}
	b.Settle()

	began := time.Now()
	b.set("level", 1)
	b.Until(b.Overdue)
	if b.Outcome().Pending || time.Since(began) < workspace.OverdueAfter/2 {
		t.Error("a parameter's change has replaced or dimmed the old outcome at once")
	}
	turns <- struct{}{}
	b.Settle()
	if b.Overdue() || !b.UpToDate() {
		t.Error("the new outcome is still out of date")
	}
}

func TestAPanickingMethodIsReportedAndCostsNoWork(t *testing.T) {
	b := withRecording(t)
	b.set("mu", 0.004)
	broken := heldMethod(nil)
	broken.Start = func(method.Input) method.Runner { panic("on purpose") }
	b.SetMethod(broken)
	b.Settle()
	b.Undo()
	b.expectFreshResult()
	if len(b.problems) != 1 || b.Case().Values()["mu"] != 0.004 {
		t.Errorf("problems %v; μ is %g", b.problems, b.Case().Values()["mu"])
	}
}

func TestWhatIsPreparedIsAdoptedBeforeItIsAnnounced(t *testing.T) {
	b := newBench(t, t.TempDir())
	var adopted *workspace.Outcome
	b.Prepare(func(_ context.Context, o *workspace.Outcome) func() {
		return func() { adopted = o }
	})
	announced := 0
	b.Listen(func(change workspace.Change) {
		if change&workspace.OutcomeChanged != 0 && adopted == b.Outcome() {
			announced++
		} else if adopted != b.Outcome() {
			t.Error("a listener has seen an outcome that was not prepared")
		}
	})
	b.Open(workspace.Loaded{Case: read(t, writeRecording(t, "pig.edf", 1))})
	b.Settle()
	if announced == 0 {
		t.Error("no outcome was announced")
	}
}

func TestAPinnedSettingStaysAsItWas(t *testing.T) {
	b := withRecording(t)
	before := b.Scores().Live
	b.TogglePin()
	if !b.Unsaved() || !b.CanUndo() {
		t.Error("the pin is not work to be saved")
	}
	b.set("ar_order", 6)
	b.Settle()
	if s := b.Scores(); !s.HasPinned || s.Pinned.Sensitivity != before.Sensitivity || s.Live.Sensitivity == before.Sensitivity {
		t.Errorf("sensitivity %v before, %v for A, %v live", before.Sensitivity, s.Pinned.Sensitivity, s.Live.Sensitivity)
	}
	panes := b.Outcome().Panes
	indicator := panes[len(panes)-1]
	if indicator.Setting.ID != cases.IndicatorID || len(indicator.Layers) != 3 || len(indicator.Layers[2].TimesSec) == 0 {
		t.Errorf("the indicator has %d layers, want A, the live states and the seconds that differ", len(indicator.Layers))
	}

	b.SwapPin()
	if pin, _ := b.Pin(); b.Case().Values()["ar_order"] != 18 || pin.Describe() != "pulse with ar_order=6." {
		t.Errorf("after the swap A is %s", pin.Describe())
	}
	b.CompareWith(b.Rivals()[0])
	if pin, _ := b.Pin(); b.Case().Method.Name != "pulse-robust" || pin.Describe() != "pulse at its defaults." {
		t.Errorf("%s is compared with %s", b.Case().Method.Name, pin.Describe())
	}
	b.TogglePin()
	b.Settle()
	if b.Outcome().Pinned != nil || b.Scores().HasPinned {
		t.Error("the pinned result remains")
	}
}
