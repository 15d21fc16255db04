package scripts_test

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/app/internal/script"
	"github.com/roscope/roscope/app/internal/script/scripttest"
	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/app/internal/ui/panel/files"
	"github.com/roscope/roscope/app/internal/ui/panel/scripts"
	"github.com/roscope/roscope/app/internal/ui/panel/tune"
	"github.com/roscope/roscope/app/internal/ui/paneltest"
	"github.com/roscope/roscope/app/internal/ui/part/loading"
)

func writeScript(t *testing.T, statement string) (path string) {
	t.Helper()
	scripttest.NeedPython(t)
	path = casetest.WriteFile(t, t.TempDir(), "mine.py", casetest.Detector("start=slider(60, 0, 180)", statement))
	t.Cleanup(func() { script.Stop(path) })
	return path
}

func TestAScriptShowsItsSlidersItsFailureAndItsOutput(t *testing.T) {
	path := writeScript(t, `print("start is", start); 1 / float(start - 7)`)
	u := paneltest.WithCase(t, files.Add, tune.Add, scripts.Add)
	loading.Open(u.Host, []string{path})
	u.Settle()
	u.ExpectText("Specificity")
	u.Enter("start", "7")
	for _, want := range []string{"ZeroDivisionError", "line 8", "last good result"} {
		u.ExpectText(want)
	}
	u.Click("Details…")
	u.ExpectDialog("1 / float(start - 7)")
	u.Click("Close")
	u.Enter("start", "8")
	if strings.Contains(u.Text(), "ZeroDivisionError") {
		t.Error("the failure is still shown")
	}
	u.Pick("Show what the script prints")
	output := u.OtherWindow("What the script prints")
	u.Until(func() bool { return strings.Contains(paneltest.TextOf(output.Content()), "start is 8") })
	output.Close()
}

func TestAHangingScriptGetsAStopButton(t *testing.T) {
	u := paneltest.WithCase(t, scripts.Add)
	u.Workspace.UseScript(writeScript(t, "while True: pass"))
	u.Until(func() bool { return strings.Contains(u.Text(), "mine.py is still running") })
	u.Click("Stop")
	u.ExpectText("The run was stopped")
}

func TestACasesScriptRunsOnlyOnceTheUserAgrees(t *testing.T) {
	path := writeScript(t, "pass # \u202e")
	folder := filepath.Dir(path)
	paneltest.WriteCase(t, folder, "pig.edf", 19)
	casePath := casetest.WriteFile(t, folder, "pig.roscope",
		"format = 'roscope case'\nversion = 2\nmethod = 'mine.py'\n[[source]]\npath = 'pig.edf'\n")
	u := paneltest.New(t, files.Add, scripts.Add)
	u.Start(casePath)
	u.Click("Read it and decide…")
	u.ExpectDialog("pass # \uFFFD")
	u.Click("Cancel")
	if casetest.HasRun(t, path) {
		t.Fatal("the script has run without agreement")
	}
	u.Click("Read it and decide…")
	paneltest.Find[*kit.Check](u.TopDialog().Body())[0].SetChecked(true)
	u.Click("Run it")
	if !casetest.HasRun(t, path) || !u.Workspace.Outcome().Complete() || !u.Settings.Agreed.Has(path) {
		t.Fatalf("after agreeing the error is %v; remembered: %v", u.Workspace.Outcome().Err, u.Settings.Agreed.Has(path))
	}

	next := paneltest.New(t, files.Add, scripts.Add)
	casetest.Check(t, next.Settings.Agreed.Add(path))
	next.Start(casePath)
	if !next.Workspace.Outcome().Complete() {
		t.Errorf("an agreement of earlier does not count: %v", next.Workspace.Outcome().Err)
	}
	next.Pick("Ask again before any script runs")
	if next.Settings.Agreed.Has(path) {
		t.Error("the agreement cannot be taken back")
	}
}

func TestAScriptAmongOtherFilesDoesNotRun(t *testing.T) {
	path := writeScript(t, "pass")
	u := paneltest.New(t, files.Add, scripts.Add)
	u.Start(path, paneltest.WriteCase(t, t.TempDir(), "pig.edf", 19))
	u.ExpectDialog("is a script and no recording")
	if casetest.HasRun(t, path) {
		t.Error("the script has run")
	}
}

func TestATableOfResultsIsOfferedAsTheMethod(t *testing.T) {
	u := paneltest.WithCase(t, files.Add, scripts.Add)
	loading.Open(u.Host, []string{casetest.WriteFile(t, t.TempDir(), "mine.csv", "time_s,state\n50,0\n51,0\n52,1\n")})
	u.Click("Use as the method")
	if o := u.Workspace.Outcome(); !o.Complete() || o.Case.Title() != "pig.edf" || o.Case.Method.Name != "mine.csv" {
		t.Errorf("%s has the method %s: %v", o.Case.Title(), o.Case.Method.Name, o.Err)
	}
	u.Workspace.TogglePin()
	u.Pick("Take mine.csv out of the case")
	if c := u.Workspace.Case(); len(c.OwnFiles()) > 0 || u.Workspace.Unsaved() {
		t.Errorf("the case still has %d files of its own, or is otherwise changed", len(c.OwnFiles()))
	}
}

func TestAPinnedScriptThatFailsSaysWhy(t *testing.T) {
	path := writeScript(t, "1 / 0")
	folder := filepath.Dir(path)
	paneltest.WriteCase(t, folder, "pig.edf", 19)
	u := paneltest.New(t, files.Add, scripts.Add)
	u.Start(casetest.WriteFile(t, folder, "pig.roscope",
		"format = 'roscope case'\nversion = 2\n[pin]\nmethod = 'mine.py'\n[[source]]\npath = 'pig.edf'\n"))
	u.Click("Read it and decide…")
	u.Click("Run it")
	u.ExpectText("The pinned setting A has no result. mine.py, line 8: ZeroDivisionError")
	u.Click("Unpin A")
	if strings.Contains(u.Text(), "ZeroDivisionError") || u.Workspace.Case().Pin != nil {
		t.Error("the pin or its failure remains")
	}
}
