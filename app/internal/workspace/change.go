package workspace

// Change is a set of flags that tells a listener what has changed.
type Change int

// The kinds of change.
const (
	// Opened says that another case has taken the place of the last.
	Opened Change = 1 << iota
	// CaseChanged covers Case, Unsaved, Pin and SimulationValues.
	CaseChanged
	// OutcomeChanged covers Outcome.
	OutcomeChanged
	// ScoresChanged covers Scores.
	ScoresChanged
	// ProgressChanged covers UpToDate and Overdue.
	ProgressChanged
	// SelectionChanged covers SelectedEvent.
	SelectionChanged
	// ChoicesChanged says that a menu of what can be done may have to look
	// different. It comes with every edit, but not with each move of a slider.
	ChoicesChanged
)

// Listen has a function called after each change, in the order of the calls of
// Listen. The workspace is consistent by then, and the listener may edit it.
func (w *Workspace) Listen(listener func(Change)) { w.listeners = append(w.listeners, listener) }

// abilities are the choices that even a slider's move can give or take.
type abilities struct{ undo, redo, eventSelected bool }

func (w *Workspace) notify(change Change) {
	now := abilities{undo: w.CanUndo(), redo: w.CanRedo(), eventSelected: w.selected != NoEvent}
	if now != w.announced {
		w.announced = now
		change |= ChoicesChanged
	}
	for _, listener := range w.listeners {
		listener(change)
	}
}
