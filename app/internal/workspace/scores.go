package workspace

import (
	"context"
	"errors"

	"github.com/roscope/roscope/app/internal/job"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/score"
)

// Scores tell how well the result of an outcome, and its pinned result, agree with the case's marks.
type Scores struct {
	// Of is the outcome that was scored, or nil before the first.
	Of           *Outcome
	Live, Pinned score.Score
	// Err, if not nil, says why there is no Live score.
	Err       error
	HasPinned bool
}

// scoring is the state of the scores, which follow each outcome in a queue of
// their own so that the panes need not wait for them.
type scoring struct {
	queue *job.Queue
	// The scorers are touched only by the queue's jobs.
	live, pinned score.Scorer
	newest       Scores
}

// Scores returns the newest scores. They may be of an earlier outcome.
func (w *Workspace) Scores() Scores { return w.scoring.newest }

func (w *Workspace) startScoring() {
	o := w.runs.outcome
	w.scoring.queue.Submit(func(ctx context.Context) func() {
		s := Scores{Of: o, Err: errors.New("there is no result to score")}
		if o.Complete() {
			s.Live, s.Err = w.scoring.live.Score(ctx, o.Case, o.Result)
		}
		if o.Pinned != nil {
			var err error
			s.Pinned, err = w.scoring.pinned.Score(ctx, o.Case, o.Pinned)
			s.HasPinned = err == nil
		}
		return func() {
			w.scoring.newest = s
			w.notify(ScoresChanged)
		}
	})
}

// Rivals returns the other pulse detectors, if the case's method is one.
func (w *Workspace) Rivals() []*method.Method {
	own := w.Case().Method
	if !own.DetectsPulse() {
		return nil
	}
	var rivals []*method.Method
	for _, m := range w.Case().Methods() {
		if !m.Is(own) && m.DetectsPulse() {
			rivals = append(rivals, m)
		}
	}
	return rivals
}
