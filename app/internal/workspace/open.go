package workspace

import (
	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/method"
)

// A case that brings no view of its own shows firstViewSec, from leadInSec before its CPR.
const firstViewSec, leadInSec = 90, 10

// Loaded is a case that has just been read or made.
type Loaded struct {
	Case *cases.Case
	// Unsaved says that its file does not hold it as it is, as when its
	// recordings were found in another place, or it was brought back after a kill.
	Unsaved bool
	// MethodChosen says that the user has asked for the case's method, which is then shown whatever it lacks.
	MethodChosen bool
	// Overruled names the settings that the case's file holds and the case does not, as it was opened with others.
	Overruled []string
	// Allows, if not nil, tells the scripts that the user has named or agreed to in asking for the case.
	Allows func(path string) bool
}

// Open puts a case in place of the open one, and of any work that is set aside.
// It asks no question: see Unsaved. A case opens on its recording if its method
// cannot run, or if it is new and its files have yet to be aligned.
func (w *Workspace) Open(loaded Loaded) {
	c := loaded.Case
	if !loaded.MethodChosen && (!c.CanRun(c.Method) || c.Path == "" && len(c.Unaligned()) > 0) {
		c = c.Clone()
		c.ShowRecording = true
	}
	w.admit(loaded)
	opened := newWork(c)
	opened.overruled = loaded.Overruled
	if loaded.Unsaved {
		opened.saved = nil
	}
	w.setAside = nil
	w.switchTo(opened)
}

// OpenScratch opens a case whose changes are nobody's work, such as a lesson's.
// The user's own work is set aside, and stays protected by its safety copy.
func (w *Workspace) OpenScratch(c *cases.Case) {
	if w.setAside == nil {
		w.setAside = new(w.work)
	}
	scratch := newWork(c)
	scratch.saved = nil
	w.switchTo(scratch)
}

// CloseScratch brings back the work that is set aside, if any is, with its undo history and view.
func (w *Workspace) CloseScratch() {
	if own := w.setAside; own != nil {
		w.setAside = nil
		w.switchTo(*own)
	}
}

// Scratch reports whether the open case came from OpenScratch.
func (w *Workspace) Scratch() bool { return w.setAside != nil }

// OwnCase is CaseWithView for the user's own case, even while that is set aside.
func (w *Workspace) OwnCase() *cases.Case { return w.ownWork().caseWithView() }

// SavedCase returns the open case as it was opened or last saved, or nil if no file holds it.
func (w *Workspace) SavedCase() *cases.Case { return w.work.saved }

func (w *Workspace) ownWork() *work {
	if w.setAside != nil {
		return w.setAside
	}
	return &w.work
}

// View returns the part of the case that the user is looking at.
func (w *Workspace) View() cases.View { return w.work.view }

// SetView notes where the user is looking, so that it is saved with the case.
// It is no edit, and the listeners do not hear of it.
func (w *Workspace) SetView(view cases.View) { w.work.view = view }

// CaseWithView returns a copy of the case that has the present view.
func (w *Workspace) CaseWithView() *cases.Case { return w.work.caseWithView() }

func (k *work) caseWithView() *cases.Case {
	c := k.current.Clone()
	c.View = k.view
	return c
}

func newWork(c *cases.Case) work {
	return work{current: c, saved: c, history: &cases.History{}, view: firstView(c)}
}

// firstView returns the case's own view or, if it has none, where its CPR begins. For a
// method that is within the signal that it needs most, which may begin long after the case.
func firstView(c *cases.Case) cases.View {
	if c.View != (cases.View{}) {
		return c.View
	}
	fromSec, toSec := c.Span()
	if needed := c.Holders(c.Method.ChiefRole()); len(needed) > 0 && !c.ShowRecording {
		fromSec, toSec = c.Signal(needed[0]).StartSec, c.Signal(needed[0]).EndSec()
	}
	if cprSec, known := c.CPRStartSec(fromSec, toSec); known {
		fromSec = max(fromSec, cprSec-leadInSec)
	}
	return cases.View{FromSec: fromSec, ToSec: fromSec + firstViewSec, CursorSec: fromSec + min(firstViewSec, toSec-fromSec)/3}
}

func (w *Workspace) switchTo(next work) {
	w.runs.queue.Stop()
	w.simulating.stop()
	w.scripting.queue.Stop()
	w.scripting.loading, w.scripting.newest = "", map[string]*method.Method{}
	w.scripting.watch.loaded = nil
	w.work = next
	w.followScripts()
	w.selected = NoEvent
	w.runs.overdue = w.runs.outcome != nil // which is of another case altogether
	w.startRun(withPreview)
	w.scheduleSafetyCopy()
	w.notify(Opened | CaseChanged | ProgressChanged | SelectionChanged | ChoicesChanged)
}
