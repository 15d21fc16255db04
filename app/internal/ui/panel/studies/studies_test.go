package studies

import (
	"testing"

	"fyne.io/fyne/v2/widget"

	"github.com/roscope/roscope/app/internal/casefile"
	"github.com/roscope/roscope/app/internal/ui/panel/studies/basis"
	"github.com/roscope/roscope/app/internal/ui/panel/studies/frame"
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
	request := casefile.Request{Paths: []string{folder}}
	window := newWindow(u.Host, frame.Subject{Request: request, Disk: basis.Look(request, nil)})
	window.Show("")
	u.Settle()
	table := paneltest.Find[*widget.Table](window.Native.Content())[0]
	table.Select(widget.TableCellID{Row: 1})
	u.Settle()
	if rows, _ := table.Length(); rows != 3 || w.Case().Title() != "b.edf" {
		t.Fatalf("%d rows; %s is open", rows, w.Case().Title())
	}
	u.At(window.Window).ExpectText(w.Scores().Live.Lines()[0].Text)
	u.At(window.Window).Click("Sweep parameters…")
	if u.OtherWindow("Sweep of the study") == nil {
		t.Error("the study's sweep is not shown")
	}
}
