package ui

import (
	"context"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/storage"

	"github.com/roscope/roscope/app/internal/casefile"
	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/study"
	"github.com/roscope/roscope/testdata/shared"
)

func put(t *testing.T, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestABadOrCancelledFileLeavesTheCaseOpen(t *testing.T) {
	u, _ := withCase(t)
	open := u.c
	u.pickItem("Open…")
	u.answer(u.shell, put(t, "noise.bin", "\x00\x01\x02\xff\x00\x00"))
	u.expectDialog("noise.bin")
	u.keys(fyne.KeyEscape)
	u.load(casefile.Request{}, func(ctx context.Context, _ casefile.Request) (*cases.Case, error) {
		<-ctx.Done()
		return nil, ctx.Err()
	}, u.show)
	u.until(func() bool { return len(u.modals) > 0 })
	if u.pressButton("Cancel"); u.c != open || len(u.modals) > 0 {
		t.Errorf("the case was replaced, or a dialog remains: %q", dialogText(u.shell))
	}
}

func TestATableWithoutARateIsPreviewedAndAskedAbout(t *testing.T) {
	u := newUser(t, t.TempDir())
	u.start(casefile.Request{Paths: []string{put(t, "bare.csv", "left;right\n0,3;5\n0,1;2\n0,7;4\n0,2;4\n")}})
	u.settle()
	u.expectDialog("no sampling rate")
	u.answer(u.shell, "-5")
	u.expectDialog("rate is -5")
	u.answer(u.shell, "50")
	if left := u.c.Signal(0); left.RateHz != 50 || left.Samples[2] != 0.7 || len(u.outcome.panes) != 2 || !strings.Contains(u.notice.text.Text, "role ppg") {
		t.Errorf("channel %+v; panes %q; notice %q", left, u.paneNames(), u.notice.text.Text)
	}
}

func TestSaveReopenAndRelocate(t *testing.T) {
	u, recording := withCase(t)
	u.enter("delta_bl", "−0.05")
	u.keys("3", fyne.KeyPageDown)
	view, path := u.view(), filepath.Join(t.TempDir(), "review")
	u.pickItem("Manual CPR")
	u.expectDialog("not saved")
	u.pressButton("Save")
	u.answer(u.shell, path)
	if u.c.Title() != "Manual CPR" {
		t.Fatalf("after saving, %s is open; dialog %q", u.c.Title(), dialogText(u.shell))
	}
	moved := filepath.Join(t.TempDir(), "renamed.edf")
	if err := os.Rename(recording, moved); err != nil {
		t.Fatal(err)
	}
	u.pickItem(filepath.Join(filepath.Base(filepath.Dir(path)), "review.roscope")) // a recent file
	u.pressButton("Locate…")
	u.answer(u.shell, moved)
	if u.c.Values()["delta_bl"] != -0.05 || len(u.c.Events) != 6 || u.view() != view || !u.unsaved() {
		t.Errorf("reopened with ΔBL %g, %d events and the view %v; the new place is to be saved: %v", u.c.Values()["delta_bl"], len(u.c.Events), u.view(), u.unsaved())
	}
}

func TestExportsAreWrittenButNeverOverTheRecording(t *testing.T) {
	u, recording := withCase(t)
	folder := t.TempDir()
	for item, file := range map[string][2]string{
		"The view as a figure": {"view.svg", "<svg"}, "seconds…": {"seconds.csv", "time_s,state"}, "score…": {"score.csv", "specificity"},
		"Events as CSV": {"events.csv", "cpr-start"}, "Write to a file": {"preset.toml", "mu = 0.002"}, "A report": {"report.pdf", "%PDF"},
	} {
		u.pickItem(item)
		u.answer(u.shell, filepath.Join(folder, file[0]))
		if content, err := os.ReadFile(filepath.Join(folder, file[0])); !strings.Contains(string(content), file[1]) {
			t.Errorf("%s lacks %q (%v); dialog %q", file[0], file[1], err, dialogText(u.shell))
		}
	}
	u.pickItem("Signals as EDF+")
	u.pressButton("Export…")
	u.answer(u.shell, recording)
	u.pressButton("Replace")
	u.expectDialog("never written to")
}

func TestADroppedFileIsAddedAndAligned(t *testing.T) {
	u := newUser(t, t.TempDir())
	drop := func(name string) {
		u.dropped(fyne.Position{}, []fyne.URI{storage.NewFileURI(shared.Path(t, "data/animal-vf/"+name))})
		u.settle()
	}
	drop("LP15.tar.gz")
	drop("vital_file.vit")
	if u.pressButton("Add to this case"); !strings.Contains(u.notice.text.Text, "not been aligned") {
		t.Errorf("before aligning the notice is %q", u.notice.text.Text)
	}
	u.pickItem("Align by the compressions")
	if offset := u.c.Sources[1].OffsetSec; math.Abs(offset-8164.66) > 0.25 || u.timeline.View().To < offset || !u.outcome.complete() {
		t.Errorf("offset %g, view %v, dialog %q", offset, u.timeline.View(), dialogText(u.shell))
	}
}

func TestAStudyIsScoredSweptAndOpened(t *testing.T) {
	u, _ := withCase(t)
	folder := t.TempDir()
	writeCase(t, folder, "a.edf", 1)
	writeCase(t, folder, "b.edf", 2)
	cases, err := study.Find([]string{folder}, casefile.Request{})
	if err != nil {
		t.Fatal(err)
	}
	table := u.newStudyWindow(folder, cases)
	table.score()
	u.settle()
	table.grid.Select(struct{ Row, Col int }{1, 0})
	if u.settle(); table.cells.Rows() != 3 || u.c.Title() != "b.edf" || u.score.live.Specificity != table.rows[1].Score.Specificity {
		t.Fatalf("%d rows; %s is open, scoring %v", table.cells.Rows(), u.c.Title(), u.score.live.Specificity)
	}
	sweep := u.newSweepWindow(table)
	sweep.axes[0].values.SetText("0.001,0.004")
	sweep.axes[1].values.SetText("10:20:3")
	sweep.run()
	u.settle()
	sweep.heat.onTap(1, 1)
	if u.settle(); u.c.Values()["mu"] != 0.004 || u.c.Values()["ar_order"] != 15 || sweep.sweep.HeldOut == nil {
		t.Errorf("the click applied μ %g and order %g; summary %q", u.c.Values()["mu"], u.c.Values()["ar_order"], sweep.summary.Text)
	}
}
