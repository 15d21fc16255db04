package workspace

import (
	"context"
	"time"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/job"
	"github.com/roscope/roscope/app/internal/recovery"
)

// safetyDelay gathers the edits of a drag into one write.
const safetyDelay = 400 * time.Millisecond

// safetyCopy is the copy of unsaved work that outlives a kill.
type safetyCopy struct {
	store     recovery.Store
	queue     *job.Queue
	scheduled bool
	// warned keeps a full disk from being reported after every edit.
	warned bool
	closed bool
}

// scheduleSafetyCopy soon writes the user's unsaved work, or clears the copy if there is none.
func (w *Workspace) scheduleSafetyCopy() {
	if w.safety.scheduled {
		return
	}
	w.safety.scheduled = true
	w.options.Jobs.After(safetyDelay, func() {
		w.safety.scheduled = false
		if !w.safety.closed {
			w.updateSafetyCopy()
		}
	})
}

func (w *Workspace) updateSafetyCopy() {
	update := w.safety.store.Clear
	if own := w.ownWork(); own.unsaved() {
		c := own.caseWithView()
		update = func() error { return w.safety.store.Keep(c) }
	}
	w.safety.queue.Submit(func(context.Context) func() {
		err := update()
		return func() {
			if err != nil && !w.safety.warned {
				w.safety.warned = true
				w.options.Report(Problem{
					Title:       "No safety copy",
					Consequence: "Should roscope be killed, unsaved work cannot be brought back.",
					Err:         err,
				})
			}
		}
	})
}

// Leftovers lists the unsaved work that killed programs have left, the newest
// first.
func (w *Workspace) Leftovers() ([]recovery.Leftover, error) { return w.safety.store.Leftovers() }

// Recover opens the case of a leftover as unsaved work. The leftover is discarded
// only once the work has a new safety copy.
func (w *Workspace) Recover(leftover recovery.Leftover, c *cases.Case) {
	w.Open(Loaded{Case: c, Unsaved: true})
	if err := w.safety.store.Keep(c); err != nil {
		w.options.Report(Problem{Title: "No safety copy", Err: err})
	} else if err := leftover.Discard(); err != nil {
		w.options.Report(Problem{Title: "The old safety copy remains", Err: err})
	}
}

// Close gives up any unsaved work with its safety copy, and calls closed once that
// is gone.
func (w *Workspace) Close(closed func()) {
	w.safety.closed = true
	// In the queue, for a write that is under way would bring the copy back.
	w.safety.queue.Submit(func(context.Context) func() {
		_ = w.safety.store.Clear() // at worst the work is offered back
		return closed
	})
}
