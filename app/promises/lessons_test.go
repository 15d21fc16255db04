package promises

import (
	"cmp"
	"maps"
	"os/exec"
	"path"
	"path/filepath"
	"strings"
	"testing"

	"github.com/roscope/roscope/app/internal/casefile"
	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/lesson"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/testdata/shared"
)

// savedLesson is the part of a lesson file (docs/lessons.md) that is compared, declared apart from the program's own reader.
type savedLesson struct {
	Title, Summary string
	Minutes        int
	savedSetting
	Steps []savedStep `toml:"step"`
}

// savedSetting is what a lesson gives to all its steps, and what a step may say otherwise.
type savedSetting struct {
	Simulator, Method  string
	Values, Parameters savedValues
	Panes              []lessonPane
}

type lessonPane struct {
	savedPane
	Channel string
}

type savedStep struct {
	Title, Text, Task, Answer, Chart string
	savedSetting
	ViewSec     []float64 `toml:"view_s"`
	Sliders     []string
	CaseSliders []string              `toml:"case_sliders"`
	Checks      []struct{ Of string } `toml:"check"`
	Solution    *struct{ Values, Parameters savedValues }
}

// TestLessonsOpenWhole opens the lessons that each release came with, of which users keep copies. They are taken from its commit.
func TestLessonsOpenWhole(t *testing.T) {
	forEachRelease(t, func(t *testing.T, folder string) {
		t.Helper()
		commit := strings.TrimSpace(readFile(t, filepath.Join(folder, "commit")))
		git := func(args ...string) string {
			out, err := exec.CommandContext(t.Context(), "git", append([]string{"-C", root}, args...)...).Output()
			if err != nil {
				shared.Lacking(t, "git, and the commit "+commit+" in the clone's history")
			}
			return string(out)
		}
		names := strings.Fields(git("ls-tree", "--name-only", commit, "assets/lessons/"))
		if len(names) == 0 {
			t.Fatal("the release has no lessons")
		}
		for _, name := range names {
			content := git("show", commit+":"+name)
			t.Run(path.Base(name), func(t *testing.T) { checkLesson(t, content) })
		}
	})
}

func checkLesson(t *testing.T, content string) {
	t.Helper()
	var saved savedLesson
	decodeTOML(t, content, &saved)
	file := filepath.Join(t.TempDir(), "copy.lesson")
	writeFile(t, file, content)
	l, err := lesson.Read(file)
	if err != nil {
		t.Fatal(err)
	}
	sameWords(t, l.Title+" "+l.Summary, saved.Title+" "+saved.Summary)
	same(t, "the number of minutes", l.Minutes, saved.Minutes)
	if len(l.Steps) != len(saved.Steps) {
		t.Fatalf("there are %d steps, and the file has %d", len(l.Steps), len(saved.Steps))
	}
	for i, step := range saved.Steps {
		step.inherit(saved.savedSetting)
		t.Run(step.Title, func(t *testing.T) { checkStep(t, l.Steps[i], step) })
	}
}

// inherit fills in what a step leaves to its lesson. The lesson's parameters and panes are only for the lesson's method.
func (s *savedSetting) inherit(from savedSetting) {
	over := func(base, own savedValues) savedValues {
		all := savedValues{}
		maps.Copy(all, base)
		maps.Copy(all, own)
		return all
	}
	from.Method = cmp.Or(from.Method, "pulse")
	s.Method = cmp.Or(s.Method, from.Method)
	s.Simulator = cmp.Or(s.Simulator, from.Simulator)
	s.Values = over(from.Values, s.Values)
	if s.Method != from.Method {
		return
	}
	s.Parameters = over(from.Parameters, s.Parameters)
	if s.Panes == nil {
		s.Panes = from.Panes
	}
}

func checkStep(t *testing.T, step *lesson.Step, saved savedStep) {
	t.Helper()
	sameWords(t, step.Title+" "+step.Text, saved.Title+" "+saved.Text)
	sameWords(t, step.Task+" "+step.Answer, saved.Task+" "+saved.Answer)
	same(t, "the chart", step.Chart, saved.Chart)
	same(t, "the list of sliders", specNames(step.Sliders), strings.Join(saved.Sliders, " "))
	same(t, "the list of the case's sliders", specNames(step.CaseSliders), strings.Join(saved.CaseSliders, " "))
	c, err := step.Open(t.Context(), casefile.OpenOptions{})
	if err != nil {
		t.Fatal(err)
	}
	same(t, "the method", c.Method.Name, saved.Method)
	same(t, "the simulator", step.Simulator.Name, saved.Simulator)
	saved.Parameters.check(t, c.Method.Params, c.Values())
	saved.Values.check(t, step.Simulator.Params, c.Sources[0].SimulatorValues)
	if saved.ViewSec != nil {
		same(t, "the view", []float64{c.View.FromSec, c.View.ToSec}, saved.ViewSec)
	}
	if saved.Panes != nil {
		checkLessonPanes(t, c, saved.Panes)
	}
	same(t, "the number of checks", len(step.Read(lesson.Observation{Case: c})), len(saved.Checks))
	if saved.Solution != nil {
		saved.Solution.Parameters.check(t, step.Solution.Method.Params, step.Solution.Parameters)
		saved.Solution.Values.check(t, step.Simulator.Params, step.Solution.Values)
	}
}

// checkLessonPanes is checkLayout for a lesson, whose panes may leave out the weight, and name a channel in place of an ID.
func checkLessonPanes(t *testing.T, c *cases.Case, panes []lessonPane) {
	t.Helper()
	var want []savedPane
	for _, pane := range panes {
		pane.Weight = cmp.Or(pane.Weight, 1)
		for _, ch := range c.Channels {
			if ch.Name == pane.Channel {
				pane.ID = ch.ChannelID()
			}
		}
		want = append(want, pane.savedPane)
	}
	checkLayout(t, c, c.Method.Name, want)
}

// sameWords compares two texts, however their lines are broken.
func sameWords(t *testing.T, got, saved string) {
	t.Helper()
	same(t, "a text", strings.Fields(got), strings.Fields(saved))
}

func specNames(specs param.Specs) string {
	var names []string
	for _, spec := range specs {
		names = append(names, spec.Name)
	}
	return strings.Join(names, " ")
}
