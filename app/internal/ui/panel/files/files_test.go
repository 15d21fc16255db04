package files_test

import (
	"math"
	"os"
	"path/filepath"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/storage"

	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/app/internal/ui/panel"
	"github.com/roscope/roscope/app/internal/ui/panel/channels"
	"github.com/roscope/roscope/app/internal/ui/panel/events"
	"github.com/roscope/roscope/app/internal/ui/panel/files"
	"github.com/roscope/roscope/app/internal/ui/panel/navigate"
	"github.com/roscope/roscope/app/internal/ui/panel/notice"
	"github.com/roscope/roscope/app/internal/ui/panel/tune"
	"github.com/roscope/roscope/app/internal/ui/paneltest"
	"github.com/roscope/roscope/testdata/shared"
)

var panels = []panel.Panel{files.Add, navigate.Add, tune.Add, channels.Add, events.Add, notice.Add}

func TestABadFileLeavesTheCaseOpen(t *testing.T) {
	u := paneltest.WithCase(t, panels...)
	open := u.Workspace.Case()
	u.Pick("Open…")
	u.Answer(casetest.WriteFile(t, t.TempDir(), "noise.bin", "\x00\x01\x02\xff\x00\x00"))
	u.ExpectDialog("noise.bin")
	u.Keys(fyne.KeyEscape)
	if u.Workspace.Case() != open || u.Asking() {
		t.Errorf("the case was replaced, or a dialog remains: %q", u.DialogText())
	}
}

func TestATableWithoutARateIsPreviewedAndAskedAbout(t *testing.T) {
	u := paneltest.New(t, panels...)
	u.Start(casetest.WriteFile(t, t.TempDir(), "bare.csv", "left;right\n0,3;5\n0,1;2\n0,7;4\n0,2;4\n"))
	u.ExpectDialog("no sampling rate")
	u.Answer("-5")
	u.ExpectDialog("rate is -5")
	u.Answer("50")
	if !u.Workspace.Case().ShowRecording || u.Workspace.Outcome().Err != nil {
		t.Error("a case without a PPG does not open on its recording")
	}
	if left := u.Workspace.Case().Signal(0); left.RateHz != 50 || left.Samples[2] != 0.7 || len(u.PaneNames()) != 2 {
		t.Errorf("channel %+v; panes %q", left, u.PaneNames())
	}
}

func TestAFileOfEventsAloneSaysWhatToDo(t *testing.T) {
	u := paneltest.New(t, panels...)
	u.Start(casetest.WriteFile(t, t.TempDir(), "marks.csv", "time_s,duration_s,label,rater\n10,0,shock,\n50,0,rosc,\n"))
	u.ExpectText("no signal")
	if !u.TabInView(panel.ChannelsTab) {
		t.Error("the tab that adds a file is not shown")
	}
}

func TestSaveReopenAndRelocate(t *testing.T) {
	u := paneltest.WithCase(t, panels...)
	w := u.Workspace
	recording, path := w.Case().Sources[0].Path, filepath.Join(t.TempDir(), "review")
	u.Enter("Baseline drop ΔBL", "−0.05")
	u.Keys("3", fyne.KeyPageDown)
	view := w.View()
	u.Pick("Manual CPR")
	u.ExpectDialog("not saved")
	u.Click("Save")
	u.Answer(path)
	if w.Case().Title() != "Manual CPR" {
		t.Fatalf("after saving, %s is open; dialog %q", w.Case().Title(), u.DialogText())
	}

	moved := filepath.Join(t.TempDir(), "renamed.edf")
	casetest.Check(t, os.Rename(recording, moved))
	u.Pick(filepath.Join(filepath.Base(filepath.Dir(path)), "review.roscope")) // a recent file
	u.Click("Locate…")
	u.Answer(moved)
	if c := w.Case(); c.Values()["delta_bl"] != -0.05 || len(c.Events) != 6 || w.View() != view {
		t.Errorf("reopened with ΔBL %g, %d events and the view %v", c.Values()["delta_bl"], len(c.Events), w.View())
	}
	if !w.Unsaved() {
		t.Error("the recording's new place need not be saved")
	}
}

func TestADroppedFileIsAddedAndAligned(t *testing.T) {
	u := paneltest.New(t, panels...)
	drop := func(name string) {
		files.Drop(u.Host, []fyne.URI{storage.NewFileURI(shared.Path(t, "data/animal-vf/"+name))})
		u.Settle()
	}
	drop("LP15.tar.gz")
	drop("vital_file.vit")
	u.Click("Add to this case")
	u.ExpectText("not been aligned")
	u.Click("Align")
	u.ExpectDialog("by its compressions")
	u.Click("Close")
	u.Pick("Pulse during compressions")
	offsetSec := u.Workspace.Case().Sources[1].OffsetSec
	if math.Abs(offsetSec-8164.66) > 0.25 || u.Timeline.View().To < offsetSec || !u.Workspace.Outcome().Complete() {
		t.Errorf("offset %g, view %v, dialog %q", offsetSec, u.Timeline.View(), u.DialogText())
	}
}
