package workspace_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/roscope/roscope/app/internal/casefile"
	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/app/internal/workspace"
)

func TestWhatIsEditedWhileSavingStaysUnsaved(t *testing.T) {
	b, path := withRecording(t), filepath.Join(t.TempDir(), "pig.roscope")
	b.set("mu", 0.004)
	err := b.startSaving(path)
	b.set("mu", 0.008)
	b.Settle()
	if *err != nil || b.Case().Path != path || !b.Unsaved() || read(t, path).Values()["mu"] != 0.004 {
		t.Errorf("error %v; the case has the path %q, and is unsaved: %v", *err, b.Case().Path, b.Unsaved())
	}
	b.Undo()
	if b.Unsaved() || b.Case().Path != path {
		t.Error("back at what was saved, the case is unsaved or has lost its path")
	}
}

func TestACaseOpenedWhileSavingDoesNotGetThePath(t *testing.T) {
	b, path := withRecording(t), filepath.Join(t.TempDir(), "pig.roscope")
	b.startSaving(path)
	b.Open(workspace.Loaded{Case: casetest.ThreeSources()})
	b.Settle()
	if b.Case().Path != "" || read(t, path).Title() != "pig.edf" {
		t.Errorf("the other case has the path %q", b.Case().Path)
	}
}

func TestAFailedSaveLeavesTheWorkUnsaved(t *testing.T) {
	b := withRecording(t)
	b.set("mu", 0.004)
	err := b.startSaving(b.Case().Sources[0].Path)
	b.Settle()
	casetest.WantError(t, *err, "never written to")
	if !b.Unsaved() || b.Case().Path != "" {
		t.Error("the case passes for saved")
	}
}

// awaitSafetyCopy returns the text of the safety copy once it has that text in it or, with "", once there is none.
func (b *bench) awaitSafetyCopy(want string) (content string) {
	b.t.Helper()
	for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); b.RunFor(50 * time.Millisecond) {
		b.Settle()
		paths := casetest.Must(filepath.Glob(filepath.Join(b.folder, "*", "*"+casefile.Extension)))
		if want == "" && len(paths) == 0 {
			return ""
		}
		if want != "" && len(paths) == 1 {
			if content = string(casetest.Must(os.ReadFile(paths[0]))); strings.Contains(content, want) {
				return content
			}
		}
	}
	b.t.Fatalf("waited in vain for a safety copy with %q; the last said:\n%s", want, content)
	return ""
}

func TestTheSafetyCopyFollowsTheUnsavedWork(t *testing.T) {
	b := withRecording(t)
	b.set("mu", 0.004)
	b.awaitSafetyCopy("mu = 0.004")
	b.save(filepath.Join(t.TempDir(), "pig.roscope"))
	b.awaitSafetyCopy("")
	b.set("mu", 0.008)
	b.awaitSafetyCopy("mu = 0.008")

	b.set("mu", 0.016) // whose copy is not yet written when the workspace closes
	closed := false
	b.Close(func() { closed = true })
	b.Until(func() bool { return closed })
	b.RunFor(time.Second)
	b.awaitSafetyCopy("")
}

func TestLeftWorkIsBroughtBackAndKeptAgain(t *testing.T) {
	first := withRecording(t)
	casetest.Check(t, first.SetGroup("drug", []cases.Field{{Name: "kg", Value: "31"}}))
	first.set("mu", 0.004)
	left := first.awaitSafetyCopy("mu = 0.004")
	// The same file without a running program's lock is what a kill leaves.
	folder := t.TempDir()
	casetest.Check(t, os.Mkdir(filepath.Join(folder, "unsaved-1"), 0o700))
	casetest.WriteFile(t, filepath.Join(folder, "unsaved-1"), "case.roscope", left)

	b := newBench(t, folder)
	leftover := casetest.Must(b.Leftovers())[0]
	b.Recover(leftover, casetest.Must(leftover.Open(t.Context(), casefile.OpenOptions{})))
	if remaining := casetest.Must(b.Leftovers()); !b.Unsaved() || len(remaining) > 0 || len(b.problems) > 0 {
		t.Errorf("unsaved: %v; still offered: %v; problems: %v", b.Unsaved(), remaining, b.problems)
	}
	if c := b.Case(); c.Group != "drug" || len(c.Fields) != 1 {
		t.Errorf("it has the group %q and the fields %q", c.Group, c.Fields)
	}
	b.awaitSafetyCopy("mu = 0.004")
}

func TestALackingSafetyCopyIsReportedOnce(t *testing.T) {
	b := newBench(t, casetest.WriteFile(t, t.TempDir(), "no-folder", ""))
	b.Open(workspace.Loaded{Case: casetest.ThreeSources(), Unsaved: true})
	b.Until(func() bool { return len(b.problems) > 0 })
	b.set("mu", 0.004)
	b.RunFor(time.Second)
	b.Settle()
	if len(b.problems) != 1 || b.problems[0].Title != "No safety copy" {
		t.Errorf("reported %v", b.problems)
	}
}

func TestAScratchCaseCostsNoWork(t *testing.T) {
	b := withRecording(t)
	b.TogglePin()
	b.set("mu", 0.004)
	view := cases.View{FromSec: 100, ToSec: 160, CursorSec: 123}
	b.SetView(view)
	own := b.Case()

	for range 2 {
		b.OpenScratch(casetest.ThreeSources())
		b.set("mu", 0.01)
	}
	if _, pinned := b.Pin(); pinned || b.Unsaved() || b.OwnCase().Title() != "pig.edf" {
		t.Errorf("in the scratch case there is a pin: %v; unsaved work: %v", pinned, b.Unsaved())
	}
	if kept := b.awaitSafetyCopy("mu = 0.004"); !strings.Contains(kept, "pig.edf") || !strings.Contains(kept, "cursor_s = 123") {
		t.Errorf("the safety copy is\n%s", kept)
	}

	b.CloseScratch()
	if _, pinned := b.Pin(); b.Case() != own || b.View() != view || !pinned || !b.Unsaved() || b.Scratch() {
		t.Errorf("the work came back at %+v; pinned: %v", b.View(), pinned)
	}
	b.Undo()
	b.Undo()
	b.expectFreshResult()
	if b.Unsaved() {
		t.Error("the undo history did not come back")
	}
}
