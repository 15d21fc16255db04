package workspace

import (
	"slices"

	"github.com/roscope/roscope/app/internal/cases"
)

// Edit changes a copy of the case, and makes that the case as one step that can
// be undone. The label names the step, as in "Move event".
func (w *Workspace) Edit(label string, change func(*cases.Case)) {
	w.setCase(w.edited(label, "", change), ChoicesChanged)
}

// edited notes an undo step, and returns the changed copy for setCase. Successive
// steps with the same drag, unless that is "", are undone together.
func (w *Workspace) edited(label, drag string, change func(*cases.Case)) *cases.Case {
	c := w.Case().Clone()
	change(c)
	w.work.history.Record(w.Case(), label, drag)
	return c
}

// EndDrag ends the undo step that the moves of a slider have shared.
func (w *Workspace) EndDrag() { w.work.history.Seal() }

// Substitute makes c the case, as one step that can be undone. Simulation values
// that are not yet in the old case are dropped.
func (w *Workspace) Substitute(label string, c *cases.Case) {
	w.work.history.Record(w.Case(), label, "")
	w.jumpTo(c)
}

// CanUndo reports whether Undo has a step to take back.
func (w *Workspace) CanUndo() bool {
	undo, _ := w.work.history.Labels()
	return undo != ""
}

// CanRedo reports whether Redo has a step to repeat.
func (w *Workspace) CanRedo() bool {
	_, redo := w.work.history.Labels()
	return redo != ""
}

// Undo takes the last step back and returns its label, or "" if there is none.
// The view and the case's path stay as they are.
func (w *Workspace) Undo() (label string) {
	label, _ = w.work.history.Labels()
	if c, moved := w.work.history.Undo(w.Case()); moved {
		w.jumpTo(c)
	}
	return label
}

// Redo repeats the step that was last undone and returns its label, or "" if there is none.
func (w *Workspace) Redo() (label string) {
	_, label = w.work.history.Labels()
	if c, moved := w.work.history.Redo(w.Case()); moved {
		w.jumpTo(c)
	}
	return label
}

// jumpTo goes to a state of the case that does not follow from the present one.
func (w *Workspace) jumpTo(c *cases.Case) {
	w.simulating.stop()
	w.setCaseSelecting(w.withNewestScripts(c), NoEvent, ChoicesChanged)
}

// setCase goes to the next state of the case. The selected event stays selected
// unless the events have changed, since its number could then mean another.
func (w *Workspace) setCase(c *cases.Case, also Change) {
	selected := w.selected
	if selected != NoEvent && !slices.Equal(c.Events, w.Case().Events) {
		selected = NoEvent
	}
	w.setCaseSelecting(c, selected, also)
}

// setCaseSelecting is the one way in which an open case changes. It starts all
// that follows from the change, and tells the listeners of it and of also.
func (w *Workspace) setCaseSelecting(c *cases.Case, selected int, also Change) {
	preview := withoutPreview
	if !c.Method.Is(w.Case().Method) || c.ShowRecording != w.Case().ShowRecording {
		preview = withPreview
	}
	if selected != w.selected {
		also |= SelectionChanged
	}
	w.work.current = c
	w.selected = selected
	w.followScripts()
	w.startRun(preview)
	w.scheduleSafetyCopy()
	w.notify(CaseChanged | ProgressChanged | also)
}
