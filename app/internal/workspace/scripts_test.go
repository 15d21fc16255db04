package workspace_test

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/script"
	"github.com/roscope/roscope/app/internal/script/scripttest"
	"github.com/roscope/roscope/app/internal/trust"
	"github.com/roscope/roscope/app/internal/workspace"
)

const startSlider = "start=slider(60, 0, 180)"

// withScript returns a bench whose method is a casetest.Detector, and that script's path.
func withScript(t *testing.T, statement string) (*bench, string) {
	t.Helper()
	scripttest.NeedPython(t)
	b := withRecording(t)
	path := casetest.WriteFile(t, t.TempDir(), "mine.py", casetest.Detector(startSlider, statement))
	t.Cleanup(func() { script.Stop(path) })
	b.UseScript(path)
	b.Settle()
	return b, path
}

// rewrite saves the script as an editor does, by renaming, and waits for the panes to follow.
func (b *bench) rewrite(path, text string) {
	b.t.Helper()
	before := b.Case().Method
	casetest.Check(b.t, os.Rename(casetest.WriteFile(b.t, filepath.Dir(path), "new", text), path))
	b.Until(func() bool { return b.Case().Method != before && b.UpToDate() })
	b.Settle()
}

func firstPulseSec(r *method.Result) float64 {
	return r.Detection.State.Time(slices.IndexFunc(r.Detection.State.Samples, func(state float64) bool { return state > 0 }))
}

func (b *bench) expectPulseFrom(sec float64) {
	b.t.Helper()
	if o := b.Outcome(); !o.Complete() || !b.UpToDate() {
		b.t.Fatalf("there is no result: %v", o.Err)
	} else if got := firstPulseSec(o.Result); got != sec {
		b.t.Fatalf("the pulse begins at %g s, want %g", got, sec)
	}
}

func TestThePanesFollowASavedScript(t *testing.T) {
	b, path := withScript(t, "pass")
	b.expectPulseFrom(60)
	if s := b.Scores(); s.Err != nil || s.Live.Specificity.Total == 0 || b.Rivals()[0].Name != "pulse" {
		t.Errorf("the script's score is %+v, %v", s.Live.Specificity, s.Err)
	}
	b.save(filepath.Join(filepath.Dir(path), "pig.roscope"))
	b.rewrite(path, casetest.Detector("start=slider(70, 0, 180)", "pass"))
	b.expectPulseFrom(70) // an untouched slider follows its default
	if b.Unsaved() {
		t.Error("saving the script has made the case unsaved")
	}

	b.set("start", 100)
	b.rewrite(path, casetest.Detector("start=slider(80, 0, 180), more=slider(1, 0, 2)", "start += 1"))
	b.expectPulseFrom(101) // a moved one stays
	b.Undo()
	b.Settle()
	b.expectPulseFrom(81) // and Undo takes back the slider, not the file
	b.Redo()

	b.rewrite(path, casetest.Detector("start=slider(30, 0, 50)", "pass"))
	b.expectPulseFrom(30)
	if warnings := strings.Join(b.Outcome().Warnings(), " "); !strings.Contains(warnings, "start=100") {
		t.Errorf("the value that no longer fits is dropped in silence: %s", warnings)
	}
}

func TestAPinKeepsTheVersionThatItWasMadeWith(t *testing.T) {
	b, path := withScript(t, "pass")
	b.TogglePin()
	b.rewrite(path, casetest.Detector(startSlider, "start += 5"))
	b.expectPulseFrom(65)
	if pin, _ := b.Pin(); firstPulseSec(b.Outcome().Pinned) != 60 || !b.IsEarlierVersion(pin.Method) {
		t.Errorf("the pinned pulse begins at %g s", firstPulseSec(b.Outcome().Pinned))
	}
	b.SwapPin()
	b.Settle()
	b.expectPulseFrom(60)
	b.RunAgain()
	b.Settle()
	b.expectPulseFrom(65)
}

func TestAFailingScriptKeepsItsSlidersAndItsLastResult(t *testing.T) {
	b, path := withScript(t, "pass")
	b.set("start", 90)
	b.Settle()
	panes := len(b.Outcome().Panes)
	for _, mistake := range []string{"1 / 0", "if if", "import os; os._exit(3)"} {
		b.rewrite(path, casetest.Detector(startSlider, mistake))
		o := b.Outcome()
		if !o.OwnFailed() || o.LastGood == nil || o.Complete() || len(o.Panes) != panes || b.Case().Values()["start"] != 90 {
			t.Fatalf("%s: error %v, last good %v, %d of %d panes, %v", mistake, o.Err, o.LastGood != nil, len(o.Panes), panes, b.Case().Values())
		}
		if failure := (*script.Error)(nil); !strings.Contains(mistake, "exit") && (!errors.As(o.Err, &failure) || failure.Line != 8) {
			t.Errorf("%s: the error does not give line 8: %v", mistake, o.Err)
		}
	}
	b.rewrite(path, casetest.Detector(startSlider, "pass"))
	b.expectPulseFrom(90)
}

func TestAHangCanBeStopped(t *testing.T) {
	b, path := withScript(t, "while start == 13: pass")
	b.set("start", 13)
	b.Until(b.Overdue)
	b.Stop()
	b.Settle()
	if o := b.Outcome(); !errors.Is(o.Err, workspace.ErrStopped) || o.LastGood == nil || !b.UpToDate() {
		t.Fatalf("after Stop the error is %v", o.Err)
	}
	b.set("start", 14)
	b.Settle()
	b.expectPulseFrom(14)

	casetest.HasRun(t, path)
	casetest.WriteFile(t, filepath.Dir(path), "mine.py", casetest.Detector(startSlider, "pass")+"while True: pass\n")
	for !casetest.HasRun(t, path) {
		b.RunFor(20 * time.Millisecond)
	}
	b.Stop()
	b.Settle()
	if o := b.Outcome(); !errors.Is(o.Err, workspace.ErrStopped) || !b.UpToDate() {
		t.Fatalf("after stopping the loading the error is %v", o.Err)
	}
	b.rewrite(path, casetest.Detector(startSlider, "start += 1"))
	b.expectPulseFrom(15)
}

func TestACasesScriptWaitsForAgreementAndLosesNothing(t *testing.T) {
	author, path := withScript(t, "pass")
	author.set("start", 33)
	author.TogglePin()
	author.set("start", 44)
	casePath := filepath.Join(filepath.Dir(path), "pig.roscope")
	author.save(casePath)
	saved := string(casetest.Must(os.ReadFile(casePath)))
	// A changed script is loaded anew, whatever this process remembers of the author's.
	casetest.WriteFile(t, filepath.Dir(path), "mine.py", casetest.Detector(startSlider, "pass # changed"))
	casetest.HasRun(t, path)

	b := benchWith(t, read(t, casePath))
	for _, do := range []func(){b.SwapPin, b.RunAgain, func() { b.Undo() }, b.Stop, b.RunAgain} {
		do()
		b.RunFor(100 * time.Millisecond)
	}
	b.Settle()
	if casetest.HasRun(t, path) || b.Unagreed() != path || !errors.As(b.Outcome().Err, &trust.Error{}) || len(b.Outcome().Panes) == 0 {
		t.Fatalf("without agreement: waiting for %q, error %v, %d panes", b.Unagreed(), b.Outcome().Err, len(b.Outcome().Panes))
	}
	b.save(casePath)
	if again := string(casetest.Must(os.ReadFile(casePath))); again != saved {
		t.Errorf("saved without its script, the case has changed from\n%s\nto\n%s", saved, again)
	}

	casetest.Check(t, b.Agree(path, false))
	b.Settle()
	b.expectPulseFrom(44)
	if !casetest.HasRun(t, path) || b.Unagreed() != "" || firstPulseSec(b.Outcome().Pinned) != 33 || b.Unsaved() {
		t.Errorf("after agreeing: waiting for %q, unsaved %v", b.Unagreed(), b.Unsaved())
	}
}

func TestFinishedResultsNeedNoAgreementAndAreReadAgain(t *testing.T) {
	author, folder := withRecording(t), t.TempDir()
	path := casetest.WriteFile(t, folder, "mine.csv", "time_s,state\n10,0\n11,0\n12,1\n13,1\n")
	author.UseScript(path)
	author.Settle()
	author.save(filepath.Join(folder, "pig.roscope"))
	b := benchWith(t, read(t, filepath.Join(folder, "pig.roscope")))
	b.expectPulseFrom(12)
	b.rewrite(path, "time_s,state\n10,0\n11,1\n12,1\n13,1\n14,1\n")
	b.expectPulseFrom(11)
}

func TestAScriptThatIsSlowToLoadIsLoadedOnce(t *testing.T) {
	scripttest.NeedPython(t)
	b := withRecording(t)
	const slowImport = "import time\nwith open(__file__ + '.loads', 'a') as f: f.write('x')\ntime.sleep(1)\n"
	path := casetest.WriteFile(t, t.TempDir(), "mine.py", casetest.Detector(startSlider, "pass"))
	t.Cleanup(func() { script.Stop(path) })
	casetest.Must(script.Load(t.Context(), path)) // so that Python is running, and the next version begins at once
	casetest.WriteFile(t, filepath.Dir(path), "mine.py", slowImport+casetest.Detector(startSlider, "pass"))
	b.UseScript(path)
	first := b.Case().Method
	b.Until(func() bool { return b.Case().Method != first && b.UpToDate() })
	b.Settle()
	b.expectPulseFrom(60)
	if loads := len(casetest.Must(os.ReadFile(path + ".loads"))); loads != 1 {
		t.Errorf("the top level has run %d times", loads)
	}
}
