package ui

import (
	"context"
	"io"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"github.com/roscope/roscope/app/internal/casefile"
	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/lesson"
)

// This file starts, follows and leaves lessons.

// course is the student's way through the lessons.
type course struct {
	// lesson is nil unless one is being followed. The user's own work is then aside.
	lesson    *lesson.Lesson
	at        int
	aside     work
	asideView cases.View
	// opened are the lessons from files, with their paths.
	opened []openedLesson
	done   map[*lesson.Step]bool
	// asked counts the steps asked for; only the last is shown.
	asked int
}

type openedLesson struct {
	*lesson.Lesson
	path string
}

func (k *course) step() *lesson.Step { return k.lesson.Steps[k.at] }

// ownWork returns the user's work, and its case with its view, even during a lesson.
func (v *viewer) ownWork() (work, *cases.Case) {
	if v.course.lesson == nil {
		return v.work, v.onScreen()
	}
	c := v.course.aside.c.Clone()
	c.View = v.course.asideView
	return v.course.aside, c
}

// startLesson goes to the first step that is not yet done.
func (v *viewer) startLesson(l *lesson.Lesson) {
	v.goToStep(l, max(0, slices.IndexFunc(l.Steps, func(s *lesson.Step) bool { return !v.course.done[s] })))
}

func (v *viewer) goToStep(l *lesson.Lesson, at int) {
	v.loadStep(l.Steps[at].Open, func(c *cases.Case) {
		k := &v.course
		if k.lesson == nil {
			k.aside, k.asideView = v.work, v.view()
		}
		k.lesson, k.at = l, at
		v.learn.forget()
		v.resume(work{c: c, history: &cases.History{}, scratch: true}, c.View)
		v.openTab(learnTabIndex)
	})
}

func (v *viewer) loadStep(open func(context.Context, casefile.OpenOptions) (*cases.Case, error), take func(*cases.Case)) {
	v.course.asked++
	number := v.course.asked
	v.load(casefile.Request{}, func(ctx context.Context, r casefile.Request) (*cases.Case, error) { return open(ctx, r.Options) }, func(c *cases.Case) {
		if v.relocated = nil; number == v.course.asked {
			take(c)
		}
	})
}

// stepOn goes some steps on or back. After the last it leaves the lesson.
func (v *viewer) stepOn(steps int) {
	if k := &v.course; k.lesson != nil && k.at+steps >= len(k.lesson.Steps) {
		v.leaveLesson()
	} else if k.lesson != nil && k.at+steps >= 0 {
		v.goToStep(k.lesson, k.at+steps)
	}
}

// solveStep does the task as the lesson's solution does, as an edit that can be undone.
func (v *viewer) solveStep() {
	step := v.course.step()
	v.loadStep(step.Solve, func(solved *cases.Case) {
		v.remaker.stop()
		v.marking.selected = -1
		v.edit("Show the solution", "", func(c *cases.Case) { *c = *solved })
		if v.setView(solved.View); step.Solution.SelectionSec != nil {
			v.timeline.Select(step.Solution.SelectionSec[0], step.Solution.SelectionSec[1])
		}
	})
}

// leaveLesson brings back the user's own work, if it is aside.
func (v *viewer) leaveLesson() {
	k := &v.course
	if k.asked++; k.lesson != nil {
		own := k.aside
		k.lesson, k.aside = nil, work{}
		v.learn.forget()
		v.resume(own, k.asideView)
	}
}

// startWithLesson opens the default case, to come back to, and then a lesson file.
func (v *viewer) startWithLesson(path string) {
	v.load(casefile.Request{}, asRequested, func(c *cases.Case) {
		v.show(c)
		v.openLesson(path)
	})
}

func (v *viewer) chooseLesson() {
	v.pickOpen("Open a lesson", func(paths []string) { v.openLesson(paths[0]) })
}

// openLesson reads a lesson file. One that is being followed stays at its step,
// so that its author sees an edit at once.
func (v *viewer) openLesson(path string) {
	l, err := lesson.Read(path)
	if v.report("Cannot open the lesson", err) {
		return
	}
	k, at := &v.course, 0
	if i := slices.IndexFunc(k.opened, func(o openedLesson) bool { return o.path == path }); i < 0 {
		k.opened = append(k.opened, openedLesson{l, path})
	} else {
		if k.opened[i].Lesson == k.lesson {
			at = min(k.at, len(l.Steps)-1)
		}
		k.opened[i].Lesson = l
	}
	v.goToStep(l, at)
}

func (v *viewer) copyLesson(l *lesson.Lesson) {
	write := func(_ context.Context, w io.Writer, _ string, _ func(float64)) error {
		_, err := w.Write(l.Content)
		return err
	}
	_, own := v.ownWork()
	v.writeFile("Save a copy of the lesson", strings.TrimSuffix(l.Name, lesson.Extension), []string{lesson.Extension}, sparing(own), write, func(path string) {
		v.announce("Wrote " + path + ": edit it as text, then open it")
	})
}

// lessons returns the built-in lessons and then the opened ones.
func (v *viewer) lessons() []*lesson.Lesson {
	builtIn, _ := lesson.BuiltIn() // a test reads them all
	all := slices.Clone(builtIn)
	for _, o := range v.course.opened {
		all = append(all, o.Lesson)
	}
	return all
}

func (v *viewer) lessonItems() []*fyne.MenuItem {
	var starts, copies []*fyne.MenuItem
	for i, l := range v.lessons() {
		// The file may have been read again since the menu was built.
		starts = append(starts, checked(l == v.course.lesson, v.item(lessonName(i, l), func() { v.startLesson(v.lessons()[i]) })))
		copies = append(copies, v.item(lessonName(i, l)+"…", func() { v.copyLesson(v.lessons()[i]) }))
	}
	return slices.Concat(starts, []*fyne.MenuItem{separator()}, v.stepItems(),
		[]*fyne.MenuItem{separator(), v.item("Open a lesson…", v.chooseLesson), submenu("Save a copy of", copies)})
}

func (v *viewer) stepItems() []*fyne.MenuItem {
	k := &v.course
	following := k.lesson != nil
	return []*fyne.MenuItem{
		key(0, "]", enabled(following, v.item("Next step", func() { v.stepOn(1) }))),
		key(0, "[", enabled(following && k.at > 0, v.item("Previous step", func() { v.stepOn(-1) }))),
		enabled(following, v.item("Start the step again", func() { v.stepOn(0) })),
		enabled(following && k.step().Solution != nil, v.item("Show me how", v.solveStep)),
		enabled(following, v.item("Leave the lesson", v.leaveLesson)),
	}
}
