package sweepwindow

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"fyne.io/fyne/v2"

	"github.com/roscope/roscope/app/internal/casefile"
	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/app/internal/script"
	"github.com/roscope/roscope/app/internal/script/scripttest"
	"github.com/roscope/roscope/app/internal/ui/panel/studies/basis"
	"github.com/roscope/roscope/app/internal/ui/panel/studies/frame"
	"github.com/roscope/roscope/app/internal/ui/paneltest"
)

func TestAStudyIsSweptAndASettingApplied(t *testing.T) {
	u, folder := paneltest.WithCase(t), t.TempDir()
	paneltest.WriteCase(t, folder, "a.edf", 1)
	paneltest.WriteCase(t, folder, "b.edf", 2)
	request := casefile.Request{Paths: []string{folder}}
	study := frame.New(u.Host, frame.Subject{Request: request, Disk: basis.Look(request, nil)})
	t.Cleanup(study.Native.Close)
	w := newSweepWindow(u.Host, study)
	w.axes[0].values.SetText("0.001,0.004")
	w.axes[1].values.SetText("10:20:3")
	w.run()
	u.Settle()
	u.At(w.window.Window).ExpectText("mu=0.002, ar_order=18")
	u.At(w.window.Window).ExpectText("at the edge of the grid")
	w.heatMap.OnTap(1, 1)
	if values := u.Workspace.Case().Values(); values["mu"] != 0.004 || values["ar_order"] != 15 || w.sweep.HeldOut == nil {
		t.Errorf("the click applied μ %g and order %g; summary %q", values["mu"], values["ar_order"], w.sweep.Summary())
	}
	present := w.sweep.Present.Score
	w.curve.OnTap(present.Specificity.Percent(), present.Sensitivity.Percent())
	if values := u.Workspace.Case().Values(); values["mu"] != 0.002 || values["ar_order"] != 18 {
		t.Errorf("a click on the present setting applied μ %g and order %g", values["mu"], values["ar_order"])
	}
}

func TestOneParameterIsSweptAlone(t *testing.T) {
	u := paneltest.WithCase(t)
	w := newSweepWindow(u.Host, nil)
	w.axes[0].values.SetText("0.001,0.004")
	w.axes[1].parameter.SetSelectedIndex(0)
	w.axes[1].parameter.TypedKey(&fyne.KeyEvent{Name: fyne.KeyReturn})
	u.Settle()
	if w.sweep == nil || len(w.sweep.Settings) != 2 || strings.Contains(u.At(w.window.Window).Text(), sweepHint) {
		t.Errorf("swept %+v", w.sweep)
	}
}

func TestAUsersFileIsProposedOneParameter(t *testing.T) {
	u := paneltest.WithCase(t)
	mine := *u.Workspace.Case().Method
	mine.Path = "mine.py"
	if rows := newAxisRows(u.Window, &mine); rows[0].spec.Name != "mu" || rows[1].spec != nil {
		t.Errorf("the rows propose %v and %v", rows[0].spec, rows[1].spec)
	}
}

func TestAnotherCriterionChoosesAnew(t *testing.T) {
	u := paneltest.WithCase(t)
	w := newSweepWindow(u.Host, nil)
	user := u.At(w.window.Window)
	w.axes[0].parameter.SetSelected("delta_bl")
	w.axes[0].values.SetText("-0.1,-0.001")
	w.axes[1].parameter.SetSelectedIndex(0)
	w.run()
	u.Settle()
	w.criterion.highest.SetSelected("sensitivity")
	u.Settle()
	user.ExpectText("delta_bl=-0.001")
	w.criterion.limited.SetSelected("specificity")
	u.Settle()
	user.Enter("at least", "70")
	if got := w.sweep.Heading(); w.sweep.Best != 0 || w.sweep.Criterion.AtLeast[0].Percent != 70 {
		t.Errorf("with a least specificity: %s", got)
	}
	user.Enter("at least", "0.7")
	user.ExpectDialog("percentage")
	w.window.DismissDialogs()
	user.ExpectText("Out of date: the best was chosen by another criterion")
	user.Enter("at least", "70")
	w.expectCurrent(t)
}

// sweepOf sweeps the first parameter over some values, and returns the window with its user.
func sweepOf(t *testing.T, u *paneltest.User, of *frame.Window, values string) (*sweepWindow, *paneltest.User) {
	t.Helper()
	w := newSweepWindow(u.Host, of)
	t.Cleanup(w.window.Native.Close)
	w.axes[0].values.SetText(values)
	w.axes[1].parameter.SetSelectedIndex(0)
	w.run()
	u.Settle()
	return w, u.At(w.window.Window)
}

func (w *sweepWindow) expectCurrent(t *testing.T) {
	t.Helper()
	if reason := w.work.Stale(); reason != "" || w.sweep == nil {
		t.Fatalf("there is no current sweep: %s", reason)
	}
}

func TestAParameterThatIsNotSweptPutsTheSweepOutOfDate(t *testing.T) {
	u := paneltest.WithCase(t)
	w, user := sweepOf(t, u, nil, "0.001,0.004")
	user.Click("Apply the best")
	w.expectCurrent(t)
	applied := u.Workspace.Setting()
	u.Workspace.Apply("Order", cases.Setting{Method: applied.Method, Values: applied.Values.With("ar_order", 12)})
	u.Settle()
	user.ExpectText("Out of date: “AR order” has changed from 18 to 12")
	user.Click("Apply the best")
	user.ExpectDialog("Nothing was applied")
	w.window.DismissDialogs()
	w.window.ExportItems()[0].Action()
	u.Settle()
	user.ExpectDialog("cannot be exported")
	w.window.DismissDialogs()
	if order := u.Workspace.Case().Values()["ar_order"]; order != 12 {
		t.Errorf("the old sweep has set the order to %g", order)
	}
	u.Workspace.Undo()
	w.expectCurrent(t)
	u.Workspace.Edit("Remove the marks", func(c *cases.Case) { c.Events = nil })
	u.Settle()
	user.ExpectText("Out of date: the marks of")
}

func TestASweepWatchesItsFolderAfterTheStudyIsClosed(t *testing.T) {
	u, folder := paneltest.WithCase(t), t.TempDir()
	paneltest.WriteCase(t, folder, "a.edf", 1)
	paneltest.WriteCase(t, folder, "b.edf", 2)
	request := casefile.Request{Paths: []string{folder}}
	study := frame.New(u.Host, frame.Subject{Request: request, Disk: basis.Look(request, nil)})
	w, user := sweepOf(t, u, study, "0.001,0.004")
	study.Native.Close()
	w.expectCurrent(t)
	casetest.Check(t, os.Remove(filepath.Join(folder, "b.edf")))
	u.Until(func() bool { return strings.Contains(user.Text(), "Out of date: b.edf is gone") })
	user.Click("Compute again")
	w.expectCurrent(t)
	if len(w.sweep.Cases) != 1 {
		t.Errorf("%d cases were swept", len(w.sweep.Cases))
	}
}

func TestSavingTheScriptPutsItsSweepOutOfDate(t *testing.T) {
	scripttest.NeedPython(t)
	u, folder := paneltest.WithCase(t), t.TempDir()
	path := casetest.WriteFile(t, folder, "mine.py", casetest.Detector("start=slider(60, 0, 180)", "pass"))
	t.Cleanup(func() { script.Stop(path) })
	u.Workspace.UseScript(path)
	u.Settle()
	w, user := sweepOf(t, u, nil, "50,100")
	user.Click("Apply the best")
	w.expectCurrent(t)
	casetest.WriteFile(t, folder, "mine.py", casetest.Detector("start=slider(60, 0, 180)", "start += 10"))
	u.Until(func() bool { return strings.Contains(user.Text(), "Out of date: there is a new version of mine.py") })
	user.Click("Compute again")
	w.expectCurrent(t)
}

func TestEscapeCancelsASweepBeforeItClosesTheWindow(t *testing.T) {
	u := paneltest.WithCase(t)
	w := newSweepWindow(u.Host, nil)
	press := w.window.Native.Canvas().OnTypedKey()
	w.run()
	press(&fyne.KeyEvent{Name: fyne.KeyEscape})
	u.Settle()
	if w.sweep != nil || w.window.Closed() {
		t.Errorf("swept: %t; closed: %t", w.sweep != nil, w.window.Closed())
	}
	if press(&fyne.KeyEvent{Name: fyne.KeyEscape}); !w.window.Closed() {
		t.Error("the window stays open")
	}
}
