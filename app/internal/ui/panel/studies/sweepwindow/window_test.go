package sweepwindow

import (
	"testing"

	"fyne.io/fyne/v2"

	"github.com/roscope/roscope/app/internal/casefile"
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
	u.At(w.window).ExpectText("mu=0.002, ar_order=18")
	u.At(w.window).ExpectText("at the edge of the grid")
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
	if w.sweep == nil || len(w.sweep.Settings) != 2 || w.hint.Visible() {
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
	user := u.At(w.window)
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
}
