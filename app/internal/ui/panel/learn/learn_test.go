package learn

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"fyne.io/fyne/v2"

	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/app/internal/ui/kit"
	"github.com/roscope/roscope/app/internal/ui/panel"
	"github.com/roscope/roscope/app/internal/ui/panel/appearance"
	"github.com/roscope/roscope/app/internal/ui/panel/explain"
	"github.com/roscope/roscope/app/internal/ui/panel/files"
	"github.com/roscope/roscope/app/internal/ui/panel/status"
	"github.com/roscope/roscope/app/internal/ui/panel/toolbar"
	"github.com/roscope/roscope/app/internal/ui/panel/tune"
	"github.com/roscope/roscope/app/internal/ui/panel/undo"
	"github.com/roscope/roscope/app/internal/ui/paneltest"
	"github.com/roscope/roscope/app/internal/ui/part/loading"
)

type student struct {
	*paneltest.User
	t   *testing.T
	tab *tab
}

func newStudent(t *testing.T) *student {
	t.Helper()
	s := &student{t: t}
	learn := func(h *panel.Host) { s.tab = newTab(h) }
	s.User = paneltest.WithCase(t, files.Add, undo.Add, toolbar.Add, status.Add, tune.Add, explain.Add, learn, appearance.Add)
	return s
}

func (s *student) expectDone(want bool) {
	s.t.Helper()
	s.Settle()
	readings, _ := s.tab.page.readings()
	if step := s.tab.course.step(); s.tab.course.done[step] != want || s.tab.page.answer.Visible() != want {
		s.t.Fatalf("%q: done is %v with the readings %v", step.Title, !want, readings)
	}
}

func TestALessonIsFollowedWithItsOwnControls(t *testing.T) {
	s := newStudent(t)
	s.Pick("2. ")
	s.expectDone(false)
	s.Slider("Band to").OnChanged(3)
	s.expectDone(true)
	s.ExpectText("\n407\n")

	s.Keys("]") // whose check the last step's result would pass
	s.expectDone(false)
	s.Pick("Show me")
	s.expectDone(true)

	s.Click("Next")
	s.expectDone(false)
	s.Timeline.SetCursor(103)
	s.expectDone(true)
	s.ExpectText("is below 0.20")

	s.Keys("]")
	s.expectDone(false)
	s.Slider("Depth").OnChanged(5)
	s.expectDone(true)

	s.Keys("]")
	s.ExpectText("done")
	if title := s.Workspace.Case().Title(); s.tab.course.lesson != nil || title != "pig.edf" {
		t.Errorf("after the last step the case is %s", title)
	}
}

func TestALessonCostsNoWork(t *testing.T) {
	s := newStudent(t)
	w := s.Workspace
	s.Enter("Step size μ", "0.004")
	s.Timeline.GoTo(200)
	own, view := w.Case(), s.Timeline.View()
	s.Pick("1. ")
	s.Keys("]")
	s.Pick("Leave the lesson")
	if w.Case() != own || s.Timeline.View() != view || s.Timeline.Cursor() != 200 {
		t.Errorf("%s came back at %+v", w.Case().Title(), w.View())
	}

	s.Pick("8. ")
	s.Pick("Quit")
	s.ExpectDialog("pig.edf has changes")
	s.Click("Cancel")
	s.Pick("Undo")
	if w.Case().Values()["mu"] != 0.002 || s.tab.course.lesson != nil {
		t.Error("the undo history did not come back, or the lesson goes on")
	}
}

func TestACopyOfALessonCanBeEditedAndOpened(t *testing.T) {
	s, path := newStudent(t), filepath.Join(t.TempDir(), "mine.lesson")
	k := s.tab.course
	k.saveCopy(k.lessons()[7])
	s.Answer(path)
	editAndOpen := func(from, to string) {
		edited := strings.Replace(string(casetest.Must(os.ReadFile(path))), from, to, 1)
		casetest.Check(t, os.WriteFile(path, []byte(edited), 0o600))
		loading.Open(s.Host, []string{path})
		s.Settle()
	}
	editAndOpen("Depth from", "My depth from")
	s.Keys("]")
	editAndOpen("Noise drifts too", "Mine")
	if k.lesson.Title != "My depth from acceleration" || k.step().Title != "Mine" || len(k.files) != 1 {
		t.Errorf("step %q of %q is shown, and %d files are listed", k.step().Title, k.lesson.Title, len(k.files))
	}
	editAndOpen(`["noise"]`, `["nose"]`)
	s.ExpectDialog("step 2: case_sliders")
	if k.step().Title != "Mine" {
		t.Error("a faulty file ended the lesson")
	}
}

func TestOnAProjectorTheAnswerLeavesTheChartInView(t *testing.T) {
	s := newStudent(t)
	s.Native.Resize(fyne.NewSize(1280, 690)) // 720 less the menu bar
	s.Pick("3. ")
	s.Keys(fyne.KeyF5)
	s.Pick("Show me")
	s.expectDone(true)
	bottom := func(o fyne.CanvasObject) float32 {
		return s.App.Driver().AbsolutePositionForObject(o).Y + o.Size().Height
	}
	scroll, chart := s.tab.page.scroll, s.tab.inspector.Chart
	if over := bottom(chart) - bottom(scroll); !chart.Visible() || over > 0 || scroll.Offset.Y > 0 {
		t.Errorf("the chart is cut off by %g, and the page is scrolled by %g", over, scroll.Offset.Y)
	}
}

func TestAnEnlargedChartTakesTheRoomThatNoTextNeeds(t *testing.T) {
	s := newStudent(t)
	s.Keys("W")
	chart := paneltest.Find[*kit.ChartView](s.OtherWindow("Why, at").Content())[0]
	besideText := chart.Size().Width
	s.Pick("3. ")
	if alone := chart.Size().Width; alone < besideText+300 {
		t.Errorf("the chart is %g wide alone, and %g beside an explanation", alone, besideText)
	}
}
