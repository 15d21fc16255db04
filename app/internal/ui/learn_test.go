package ui

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"fyne.io/fyne/v2/test"

	"github.com/roscope/roscope/app/internal/casefile"
)

func (u *user) expectDone(want bool) {
	u.tb.Helper()
	u.settle()
	readings, _ := u.learn.page.readings()
	if step := u.course.step(); u.course.done[step] != want || u.learn.page.answer.Visible() != want {
		u.tb.Fatalf("%q: done is %v with the readings %v", step.Title, !want, readings)
	}
}

func TestALessonIsFollowedWithItsOwnControls(t *testing.T) {
	u, _ := withCase(t)
	u.pickItem("2. ")
	u.expectDone(false)
	u.learn.page.sliders.rows["tti_high_hz"].slider.OnChanged(3)
	u.expectDone(true)
	if value := u.learn.page.checks.rows[0].value.Text; value != "407" {
		t.Errorf("the check shows %q", value)
	}

	u.keys("]") // whose check the last step's result would pass
	u.expectDone(false)
	u.pickItem("Show me")
	u.expectDone(true)

	test.Tap(u.learn.page.next)
	u.expectDone(false)
	u.timeline.SetCursor(103)
	if u.expectDone(true); !strings.Contains(u.learn.inspector.details.Text, "is below 0.20") {
		t.Errorf("the explanation says %q", u.learn.inspector.details.Text)
	}

	u.keys("]")
	u.expectDone(false)
	u.learn.page.caseSliders.rows["depth_mm"].slider.OnChanged(5)
	u.expectDone(true)
	if u.keys("]"); u.course.lesson != nil || u.c.Title() != "pig.edf" {
		t.Errorf("after the last step the case is %s", u.c.Title())
	}
}

func TestALessonCostsNoWork(t *testing.T) {
	u, _ := withCase(t)
	u.togglePin()
	u.enter("mu", "0.004")
	u.timeline.GoTo(200)
	own, view := u.work, u.view()
	u.pickItem("1. ")
	u.keys("]", "4")

	kept := func() string {
		u.until(func() bool { return !u.guard.due && u.jobs == 0 })
		paths, _ := filepath.Glob(filepath.Join(u.guard.recovery.Folder, "*", "*"+casefile.Extension))
		if len(paths) != 1 {
			t.Fatalf("the safety copies are %q", paths)
		}
		content, _ := os.ReadFile(paths[0])
		return string(content)
	}
	if safe := kept(); !strings.Contains(safe, "pig.edf") || !strings.Contains(safe, "mu = 0.004") || !strings.Contains(safe, "cursor_s = 200") || u.pin != nil {
		t.Errorf("during the lesson the pin is %v, and the safety copy\n%s", u.pin, safe)
	}
	if u.pickItem("Leave the lesson"); u.work != own || u.view() != view {
		t.Errorf("the work came back as %+v at %+v", u.work, u.view())
	}

	u.pickItem("8. ")
	u.pickItem("Quit")
	u.expectDialog("pig.edf has changes")
	u.pressButton("Cancel")
	if u.pickItem("Undo"); u.c.Values()["mu"] != 0.002 {
		t.Error("the undo history did not come back")
	}
}

func TestACopyOfALessonCanBeEditedAndOpened(t *testing.T) {
	u, _ := withCase(t)
	path := filepath.Join(t.TempDir(), "mine.lesson")
	u.copyLesson(u.lessons()[7])
	u.settle()
	u.answer(u.shell, path)
	edit := func(from, to string) {
		content, _ := os.ReadFile(path)
		if err := os.WriteFile(path, []byte(strings.Replace(string(content), from, to, 1)), 0o600); err != nil {
			t.Fatal(err)
		}
		u.open([]string{path})
		u.settle()
	}
	edit("Depth from", "My depth from")
	u.keys("]")
	edit("Noise drifts too", "Mine")
	if k := u.course; k.lesson.Title != "My depth from acceleration" || k.step().Title != "Mine" || len(k.opened) != 1 {
		t.Errorf("step %q of %q is shown, and %d files are listed", k.step().Title, k.lesson.Title, len(k.opened))
	}
	edit(`["noise"]`, `["nose"]`)
	if u.expectDialog("step 2: case_sliders"); u.course.step().Title != "Mine" {
		t.Error("a faulty file ended the lesson")
	}
}
