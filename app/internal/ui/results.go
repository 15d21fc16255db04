package ui

import (
	"context"
	"errors"
	"slices"

	"github.com/roscope/roscope/app/internal/score"
)

// This file asks for results and scores, and takes them in when they come.

func (v *viewer) analyse(afresh bool) {
	v.asked++
	c, pinned, number := v.c, v.pin, v.asked
	v.analysis.submit(func(ctx context.Context) func() {
		var preview func(*outcome)
		if afresh {
			preview = func(o *outcome) {
				v.dispatch(func() {
					if ctx.Err() == nil {
						v.take(o)
					}
				})
			}
		}
		o := v.analyst.analyse(ctx, c, pinned, preview)
		return func() {
			v.answered = number
			v.take(o)
		}
	})
	answered := v.answered
	v.after(patience, func() {
		if v.answered == answered && v.outcome != nil && !v.outcome.pending {
			v.setOverdue(true)
		}
	})
}

// setOverdue marks all that is on show of the old result as out of date.
func (v *viewer) setOverdue(overdue bool) {
	if overdue != v.overdue {
		v.overdue = overdue
		v.stack.SetDimmed(overdue)
		v.toolbar.showCursor()
		v.updateTab()
	}
}

// current reports whether the panes show the case as it is.
func (v *viewer) current() bool {
	return v.answered == v.asked && v.outcome != nil && v.remaker.wanted == nil
}

func (v *viewer) take(o *outcome) {
	v.outcome = o
	v.setOverdue(false)
	v.showOutcome()
	v.updateMenus()
	v.rescore()
	v.continueRemaking()
}

// A scoring is the scores of an outcome and of the result pinned in it.
type scoring struct {
	of           *outcome
	live, pinned score.Score
	// err says why there is no live score.
	err       error
	hasPinned bool
}

func (v *viewer) rescore() {
	o := v.outcome
	v.scoring.submit(func(ctx context.Context) func() {
		s := scoring{of: o, err: errors.New("there is no result to score")}
		if o.complete() {
			s.live, s.err = v.scorers[0].Score(ctx, o.c, o.result)
		}
		if o.pinned != nil {
			var err error
			s.pinned, err = v.scorers[1].Score(ctx, o.c, o.pinned)
			s.hasPinned = err == nil
		}
		return func() {
			v.score = s
			v.showScore()
		}
	})
}

// warnings returns all that the user should know of the result and the files.
func (v *viewer) warnings() []string {
	if v.outcome == nil {
		return nil
	}
	var ofResult []string
	if v.outcome.result != nil {
		ofResult = v.outcome.result.Warnings
	}
	return slices.Concat(ofResult, v.outcome.c.Warnings())
}
