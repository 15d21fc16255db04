package workspace

import (
	"context"
	"slices"
	"time"

	"github.com/roscope/roscope/app/internal/job"
	"github.com/roscope/roscope/app/internal/scene"
)

// OverdueAfter is how long an outcome may lag behind the case before it is Overdue.
const OverdueAfter = 200 * time.Millisecond

// runs is the state of the runs of the case's method.
type runs struct {
	queue *job.Queue
	// analyser is touched only by the queue's jobs.
	analyser analyser
	outcome  *Outcome
	// started numbers the runs, and finished is the number of the last that has given its outcome.
	started, finished int
	overdue           bool
}

// Outcome returns the newest outcome, or nil before the first. While a run is
// under way it is of an earlier state of the case, or of an earlier case.
func (w *Workspace) Outcome() *Outcome { return w.runs.outcome }

// UpToDate reports whether the Outcome is that of the case and the pin as they are now.
func (w *Workspace) UpToDate() bool {
	return w.runs.outcome != nil && !w.runs.underWay() && w.simulating.wanted == nil && w.scripting.loading == ""
}

// Overdue reports whether the Outcome should be marked as out of date: it has
// lagged for OverdueAfter, or is of another case. A quick run never makes it so.
func (w *Workspace) Overdue() bool { return w.runs.overdue }

// Prepare has more work done on each outcome before it is announced, such as
// making its pictures. Call it before the first Open.
func (w *Workspace) Prepare(p Preparer) {
	w.runs.analyser.preparers = append(w.runs.analyser.preparers, p)
}

func (r *runs) underWay() bool { return r.finished != r.started }

// previewing says whether a slow run first gives an Outcome that is Pending. That
// is wanted when the last outcome has nothing to do with the coming one.
type previewing bool

const (
	withPreview    previewing = true
	withoutPreview previewing = false
)

// startRun runs the case and the pin in the background, in place of any run that waits.
func (w *Workspace) startRun(preview previewing) {
	if w.awaitsScript() {
		w.submitRun(withoutPreview, errAwaited)
	} else {
		w.submitRun(preview, nil)
	}
}

// submitRun is startRun, but if withheld is not nil, nothing runs and that is the outcome's error.
func (w *Workspace) submitRun(preview previewing, withheld error) {
	w.runs.started++
	number, c := w.runs.started, w.Case()
	w.runs.queue.Submit(func(ctx context.Context) func() {
		var showPreview func(preparedOutcome)
		if preview {
			showPreview = func(pending preparedOutcome) {
				w.options.Jobs.Dispatch(func() {
					if ctx.Err() == nil {
						w.takeOutcome(pending)
					}
				})
			}
		}
		prepared := w.runs.analyser.analyse(ctx, c, showPreview, withheld)
		return func() {
			w.runs.finished = number
			w.takeOutcome(prepared)
		}
	})
	finishedBefore := w.runs.finished
	w.overdueUnless(func() bool {
		return w.runs.finished != finishedBefore || w.runs.outcome == nil || w.runs.outcome.Pending
	})
}

// overdueUnless marks the outcome as overdue after OverdueAfter, unless it has caught up by then.
func (w *Workspace) overdueUnless(caughtUp func() bool) {
	w.options.Jobs.After(OverdueAfter, func() {
		if !w.runs.overdue && !caughtUp() {
			w.runs.overdue = true
			w.notify(ProgressChanged)
		}
	})
}

func (w *Workspace) takeOutcome(prepared preparedOutcome) {
	change := OutcomeChanged | ProgressChanged
	if old := w.runs.outcome; old == nil || !slices.EqualFunc(old.Panes, prepared.Panes, sameChoices) {
		change |= ChoicesChanged
	}
	w.runs.outcome = prepared.Outcome
	w.runs.overdue = false
	for _, adopt := range prepared.adopt {
		adopt()
	}
	w.notify(change)
	w.startScoring()
	w.continueSimulating()
}

// sameChoices reports whether the menus of two panes would look the same.
func sameChoices(a, b scene.Shown) bool {
	return a.Title == b.Title && a.Setting.ID == b.Setting.ID && (a.Spectra == nil) == (b.Spectra == nil) &&
		slices.Equal(a.Channels, b.Channels) && a.TakesOverlay() == b.TakesOverlay() &&
		a.Setting.STFT == b.Setting.STFT && a.Setting.Hz == b.Setting.Hz && a.Setting.Normalised == b.Setting.Normalised
}
