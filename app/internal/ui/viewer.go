package ui

import (
	"fyne.io/fyne/v2"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/lesson"
	"github.com/roscope/roscope/app/internal/score"
	"github.com/roscope/roscope/widgets"
)

// firstViewSec is how much of a recording is shown when it is opened.
const firstViewSec = 90

// A viewer is the main window with the case that is open in it.
type viewer struct {
	*shell

	work
	// relocated is a case about to be shown whose file does not yet know where its recordings are.
	relocated *cases.Case
	// outcome is what the panes show, and nil only at the start. It lags behind c
	// while a run is under way.
	outcome *outcome
	score   scoring

	analysis, scoring *lane
	analyst           analyst
	scorers           [2]score.Scorer
	// asked counts the runs asked for, to tell whether one is overdue.
	asked, answered int
	overdue         bool

	timeline *widgets.Timeline
	stack    *widgets.Stack
	overview *widgets.Overview
	panels
	menus      menus
	player     player
	marking    marking
	remaker    remaker
	course     course
	guard      guard
	presenting bool
}

// work is all that belongs to one open case.
type work struct {
	// c is nil only at the start. saved is the case as it was opened or last saved.
	c, saved *cases.Case
	history  *cases.History
	pin      *pin
	// scratch is set for a lesson's case, whose changes are nobody's work.
	scratch bool
}

func newViewer(p *program) *viewer {
	v := &viewer{shell: p.newShell("roscope"), timeline: widgets.NewTimeline()}
	v.onKey = v.namedKey
	v.analysis, v.scoring, v.history = v.newLane(), v.newLane(), &cases.History{}
	v.marking.selected, v.player.speed = -1, 1
	v.guard, v.remaker.lane, v.course.done = v.newGuard(), v.newLane(), map[*lesson.Step]bool{}
	v.remaker.lane.failed = v.giveUpRemaking
	v.applyTheme()
	v.stack, v.overview = widgets.NewStack(v.timeline), widgets.NewOverview(v.timeline, "Whole case")
	v.connectLayout()
	v.connectMarkers()
	v.window.SetPadded(false)
	v.window.SetContent(v.buildPanels())
	v.window.SetMaster()
	v.window.SetCloseIntercept(v.quit)
	v.window.SetOnDropped(v.dropped)
	v.window.Canvas().SetOnTypedRune(v.typedRune)
	v.timeline.Listen(func(widgets.Change) { v.showCursor() })
	v.app.Settings().AddListener(func(fyne.Settings) { v.showOutcome() })
	v.updateMenus()
	v.window.Resize(v.settings.windowSize())
	return v
}

func (v *viewer) applyTheme() {
	v.app.Settings().SetTheme(newTheme(v.settings.appearance(), v.presenting))
}

// show puts a case in the window in place of the one that was open.
func (v *viewer) show(c *cases.Case) {
	w := work{c: c, saved: c, history: &cases.History{}}
	if c == v.relocated {
		w.saved = nil
	}
	v.relocated = nil
	v.resume(w, c.View)
}

func (v *viewer) resume(w work, view cases.View) {
	v.pause()
	v.analysis.stop()
	v.remaker.stop()
	v.work, v.marking.selected = w, -1
	v.fitSpan()
	v.timeline.Forget()
	v.timeline.Select(0, 0)
	v.setView(view)
	v.changed(true)
	v.setOverdue(v.outcome != nil) // the panes are still those of the other case
}

func (v *viewer) fitSpan() {
	from, to := v.c.Span()
	v.timeline.SetSpan(widgets.Interval{From: from, To: to})
}

func (v *viewer) setView(view cases.View) {
	if view == (cases.View{}) {
		// The method's first signal may begin long after the case does.
		span, from := v.timeline.Span(), v.timeline.Span().From
		if needed := v.c.Holders(v.c.Method.Needs[0].Roles[0]); len(needed) > 0 {
			from = v.c.Signal(needed[0]).StartSec
		}
		view = cases.View{FromSec: from, ToSec: from + firstViewSec, CursorSec: from + min(firstViewSec, span.To-from)/3}
	}
	v.timeline.SetView(widgets.Interval{From: view.FromSec, To: view.ToSec})
	v.timeline.SetCursor(view.CursorSec)
}

func (v *viewer) view() cases.View {
	return cases.View{FromSec: v.timeline.View().From, ToSec: v.timeline.View().To, CursorSec: v.timeline.Cursor()}
}

// onScreen returns the case with the view that the window has of it.
func (v *viewer) onScreen() *cases.Case {
	c := v.c.Clone()
	c.View = v.view()
	return c
}

// edit changes the case, as one step that can be undone. Successive edits with
// the same key, such as the moves of one drag, make one step together.
func (v *viewer) edit(label, key string, change func(*cases.Case)) {
	if v.c == nil {
		return
	}
	c := v.c.Clone()
	change(c)
	v.history.Record(v.c, label, key)
	v.replace(c)
}

func (v *viewer) undo() {
	label, _ := v.history.Labels()
	v.travel("Undone: "+label, v.history.Undo)
}

func (v *viewer) redo() {
	_, label := v.history.Labels()
	v.travel("Redone: "+label, v.history.Redo)
}

func (v *viewer) travel(news string, step func(*cases.Case) (*cases.Case, bool)) {
	if c, moved := step(v.c); moved {
		v.remaker.stop()
		v.marking.selected = -1
		v.replace(c)
		v.announce(news)
	}
}

// replace takes another state of the same case.
func (v *viewer) replace(c *cases.Case) {
	otherMethod := c.Method != v.c.Method
	v.c = c
	v.fitSpan()
	v.changed(otherMethod)
}

// changed brings all up to date with the case. With afresh, the panes on screen
// have nothing to do with it.
func (v *viewer) changed(afresh bool) {
	v.analyse(afresh)
	v.showCase()
	v.updateMenus()
	v.keepSafe()
}
