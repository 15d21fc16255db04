package frame

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/roscope/roscope/app/internal/casefile"
	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/app/internal/script"
	"github.com/roscope/roscope/app/internal/script/scripttest"
	"github.com/roscope/roscope/app/internal/ui/panel/studies/basis"
	"github.com/roscope/roscope/app/internal/ui/paneltest"
)

// saveScript writes mine.py into a folder, with that default for its slider.
func saveScript(t *testing.T, folder, start string) (path string) {
	t.Helper()
	scripttest.NeedPython(t)
	path = casetest.WriteFile(t, folder, "mine.py", casetest.Detector("start=slider("+start+", 0, 180)", "pass"))
	t.Cleanup(func() { script.Stop(path) })
	return path
}

func (b *bench) awaitStale(reason string) {
	b.t.Helper()
	b.Until(func() bool { return strings.Contains(b.Text(), reason) })
	b.expectStale(reason)
	b.Click("Compute again")
	b.expectFresh()
}

func TestSavingTheScriptPutsTheStudyOutOfDate(t *testing.T) {
	b := newBench(t, true)
	b.Workspace.UseScript(saveScript(t, b.folder, "60"))
	b.Settle()
	b.awaitStale("from pulse to mine.py")
	saveScript(t, b.folder, "70")
	b.awaitStale("a new version of mine.py")
	if start := b.read["First"][1].Values()["start"]; start != 70 {
		t.Fatalf("the other case starts at %g", start)
	}

	b.open(1, Place{Method: find(t, "hemodynamics")})
	b.expectFresh()
	saveScript(t, b.folder, "100")
	b.awaitStale("a new version of mine.py")
	if start := b.read["First"][0].Values()["start"]; start != 100 {
		t.Errorf("saved while another method was shown, the script starts at %g", start)
	}
}

func TestAFoldersScriptRunsOnlyOnceTheUserAgrees(t *testing.T) {
	u, folder := paneltest.New(t), t.TempDir()
	path := saveScript(t, folder, "60")
	paneltest.WriteCase(t, folder, "pig.edf", 1)
	for _, name := range []string{"a.roscope", "b.roscope"} {
		casetest.WriteFile(t, folder, name, "format = 'roscope case'\nversion = 2\nmethod = 'mine.py'\n[[source]]\npath = 'pig.edf'\n")
	}
	u.Start(filepath.Join(folder, "a.roscope"))
	request := casefile.Request{Paths: []string{folder}}
	b := benchOf(t, u, Subject{Request: request, Disk: basis.Look(request, nil)})
	b.open(1, Place{})
	if casetest.HasRun(t, path) || !b.read["First"][0].Method.IsStandIn() {
		t.Fatal("the script has run without agreement")
	}
	casetest.Check(t, b.Workspace.Agree(path, false))
	b.awaitStale("mine.py")
	if err := b.read["First"][0].Method.Unready; err != nil {
		t.Errorf("the agreement does not reach the other case: %v", err)
	}
}
