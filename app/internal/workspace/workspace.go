// Package workspace owns the open case: its edits and their undo, the pinned
// setting, the runs of its method, its scores, and saving. It knows no window,
// so all that a user can do to a case can be done and tested here.
//
// Data goes one way. A caller asks for an edit; the workspace replaces the case
// by an edited copy, starts the runs that follow from it, and tells its
// listeners what has changed, once at the edit and again as each result comes.
// Cases, outcomes and scores are never changed once they are handed out, so
// they may be passed to any goroutine.
//
// A Workspace itself belongs to the main thread of its job.Runner. Whatever
// reads or edits the case must wait until one is open, that is until Case is not nil.
package workspace

import (
	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/job"
	"github.com/roscope/roscope/app/internal/trust"
)

// Options are what a workspace needs from its surroundings.
type Options struct {
	Jobs *job.Runner
	// RecoveryFolder is where a copy of unsaved work is kept, in case the program is killed.
	RecoveryFolder string
	// Agreed has the scripts that a case may run without asking.
	Agreed trust.Store
	// Report is told of each failure in the background that no Outcome carries.
	Report func(Problem)
}

// Problem is a failure that the user must hear of.
type Problem struct {
	Title string
	// Consequence is a sentence on what the failure means for the user, or "".
	Consequence string
	Err         error
}

// Workspace is the open case with all that is derived from it.
type Workspace struct {
	options Options
	work    work
	// setAside is the user's own work while a scratch case is open, and else nil.
	setAside *work
	// selected counts in the case's events, or is NoEvent.
	selected int

	runs       runs
	scoring    scoring
	simulating simulating
	scripting  scripting
	safety     safetyCopy

	listeners []func(Change)
	// announced is what could be done when the listeners last heard.
	announced abilities
}

// work is all that belongs to one open case, and goes when another is opened.
type work struct {
	current *cases.Case
	// saved is the case as it was opened or last saved, or nil if no file holds it.
	saved   *cases.Case
	history *cases.History
	view    cases.View
	// overruled is as in Loaded, until the case is saved.
	overruled []string
}

// New returns a workspace without a case.
func New(options Options) *Workspace {
	w := &Workspace{options: options, work: work{history: &cases.History{}}, selected: NoEvent}
	w.runs.queue = options.Jobs.NewQueue(w.reportPanic)
	w.scoring.queue = options.Jobs.NewQueue(w.reportPanic)
	w.simulating.queue = options.Jobs.NewQueue(w.abandonSimulating)
	w.scripting.queue = options.Jobs.NewQueue(w.abandonLoading)
	w.scripting.allowed = map[string]bool{}
	w.safety.queue = options.Jobs.NewQueue(w.reportPanic)
	w.safety.store.Folder = options.RecoveryFolder
	return w
}

// Case returns the case as it is now, or nil before the first is opened. It must
// not be changed: see Edit. Its View is that of when it was opened: see View.
func (w *Workspace) Case() *cases.Case { return w.work.current }

func (w *Workspace) reportPanic(err error) {
	w.options.Report(Problem{Title: "Internal error", Err: err})
}
