package studies

import (
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/app/internal/casefile"
	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/app/internal/study"
	"github.com/roscope/roscope/app/internal/ui/paneltest"
)

func TestAFolderOnTheCommandLineIsAStudy(t *testing.T) {
	u, folder := paneltest.New(t, Add), t.TempDir()
	paneltest.WriteCase(t, folder, "a.edf", 1)
	u.Start(folder)
	if u.Workspace.Case() == nil || u.OtherWindow("Study ") == nil {
		t.Errorf("the first case or the study is not shown; dialog %q", u.DialogText())
	}
}

func TestAStudyIsScoredSweptAndOpened(t *testing.T) {
	u, folder := paneltest.WithCase(t, Add), t.TempDir()
	w := u.Workspace
	paneltest.WriteCase(t, folder, "a.edf", 1)
	paneltest.WriteCase(t, folder, "b.edf", 2)
	table := newTableWindow(u.Host, folder, casetest.Must(study.Find([]string{folder}, casefile.Request{})))
	table.score()
	u.Settle()
	table.grid.Select(widget.TableCellID{Row: 1})
	u.Settle()
	if table.cells.Rows() != 3 || w.Case().Title() != "b.edf" || w.Scores().Live.Specificity != table.rows[1].Score.Specificity {
		t.Fatalf("%d rows; %s is open, scoring %v", table.cells.Rows(), w.Case().Title(), w.Scores().Live.Specificity)
	}

	sweep := newSweepWindow(u.Host, table)
	sweep.axes[0].values.SetText("0.001,0.004")
	sweep.axes[1].values.SetText("10:20:3")
	sweep.run()
	u.Settle()
	sweep.heatMap.OnTap(1, 1)
	if values := w.Case().Values(); values["mu"] != 0.004 || values["ar_order"] != 15 || sweep.sweep.HeldOut == nil {
		t.Errorf("the click applied μ %g and order %g; summary %q", values["mu"], values["ar_order"], sweep.summary.Text)
	}
}

func TestOneParameterIsSweptAlone(t *testing.T) {
	u := paneltest.WithCase(t, Add)
	w := newSweepWindow(u.Host, nil)
	w.axes[0].values.SetText("0.001,0.004")
	w.axes[1].parameter.SetSelectedIndex(0)
	w.axes[1].parameter.TypedKey(&fyne.KeyEvent{Name: fyne.KeyReturn})
	u.Settle()
	if w.sweep == nil || len(w.sweep.Settings) != 2 || w.hint.Visible() {
		t.Errorf("swept %+v", w.sweep)
	}
}
