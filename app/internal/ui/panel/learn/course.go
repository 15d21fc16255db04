package learn

import (
	"slices"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/lesson"
	"github.com/roscope/roscope/app/internal/ui/action"
	"github.com/roscope/roscope/app/internal/ui/panel"
	"github.com/roscope/roscope/app/internal/ui/part/loading"
	"github.com/roscope/roscope/app/internal/workspace"
)

// course is the student's way through the lessons.
type course struct {
	host *panel.Host
	// moved is called when the lesson or the step is about to be another.
	moved func()

	// lesson is nil unless one is being followed, at the step of that index.
	lesson *lesson.Lesson
	at     int
	done   map[*lesson.Step]bool
	files  []lessonFile
	// loads numbers the steps' cases that were asked for. Only the last is opened.
	loads int
}

func newCourse(h *panel.Host, moved func()) *course {
	k := &course{host: h, moved: moved, done: map[*lesson.Step]bool{}}
	h.Listen(workspace.Opened, func() {
		if !h.Workspace.Scratch() {
			k.end()
		}
	})
	h.AddOpener(panel.Opener{Accepts: k.acceptsFiles, Open: k.openRequested})
	h.Actions.Add(action.LearnLessons, k.lessonActions)
	h.Actions.Add(action.LearnSteps, k.stepActions)
	h.Actions.Add(action.FileOpen, func() []action.Action { return []action.Action{k.openAction()} })
	h.Actions.Add(action.LearnFiles, func() []action.Action {
		return []action.Action{k.openAction(), action.Submenu("Save a copy of", k.copyActions("…"))}
	})
	return k
}

func (k *course) lessonActions() []action.Action {
	var actions []action.Action
	for i, l := range k.lessons() {
		actions = append(actions, action.Action{Label: lessonName(i, l), Checked: l == k.lesson, Run: func() { k.start(l) }})
	}
	return actions
}

func (k *course) stepActions() []action.Action {
	idle := k.lesson == nil
	return []action.Action{
		{Label: "Next step", Key: action.Plain("]"), Disabled: idle, Run: k.next},
		{Label: "Previous step", Key: action.Plain("["), Disabled: idle || k.at == 0, Run: k.previous},
		{Label: "Start the step again", Disabled: idle, Run: k.again},
		{Label: "Show me how", Disabled: idle || k.step().Solution == nil, Run: k.solve},
		{Label: "Leave the lesson", Disabled: idle, Run: k.leave},
	}
}

// step returns the present step. It and the moves below need a lesson that is being followed.
func (k *course) step() *lesson.Step { return k.lesson.Steps[k.at] }

func (k *course) atLastStep() bool { return k.at == len(k.lesson.Steps)-1 }

func (k *course) next() {
	if k.atLastStep() {
		k.leave()
	} else {
		k.goTo(k.lesson, k.at+1)
	}
}

func (k *course) previous() { k.goTo(k.lesson, max(0, k.at-1)) }

func (k *course) again() { k.goTo(k.lesson, k.at) }

func (k *course) leave() { k.host.Workspace.CloseScratch() }

// solve does the task as the lesson's solution does, as an edit that can be undone.
func (k *course) solve() {
	step := k.step()
	k.load(step.Solve, func(solved *cases.Case) {
		k.host.Workspace.Substitute("Show the solution", solved)
		k.host.ShowView(solved.View)
		if sec := step.Solution.SelectionSec; sec != nil {
			k.host.Timeline.Select(sec[0], sec[1])
		}
	})
}

// start goes to a lesson's first step that is not yet done, or else to its first.
func (k *course) start(l *lesson.Lesson) {
	k.goTo(l, max(0, slices.IndexFunc(l.Steps, func(s *lesson.Step) bool { return !k.done[s] })))
}

func (k *course) stepsDone(l *lesson.Lesson) (n int) {
	for _, step := range l.Steps {
		if k.done[step] {
			n++
		}
	}
	return n
}

func (k *course) goTo(l *lesson.Lesson, at int) {
	k.load(l.Steps[at].Open, func(c *cases.Case) {
		k.lesson = l
		k.at = at
		k.moved()
		k.host.Workspace.OpenScratch(c)
		k.host.ShowTab(title)
	})
}

// load makes a step's case, and drops it if another has been asked for or the lesson has ended meanwhile.
func (k *course) load(read loading.Reader, take func(*cases.Case)) {
	k.loads++
	number := k.loads
	loading.Load(k.host, nil, read, func(loaded workspace.Loaded) {
		if number == k.loads {
			take(loaded.Case)
		}
	})
}

// end follows the opening of a case that is no lesson's.
func (k *course) end() {
	k.loads++
	if k.lesson != nil {
		k.lesson = nil
		k.moved()
	}
}
