package sweep

import (
	"context"
	"sync"
	"sync/atomic"
	"time"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/score"
)

// A worker scores one case at one setting after another, and keeps the stages in between.
type worker struct {
	c       *cases.Case
	input   method.Input
	session method.Session
	scorer  score.Scorer
}

// score returns what a setting gives on the worker's case.
func (w *worker) score(ctx context.Context, s Setting) outcome {
	result, err := w.session.Run(ctx, w.c.Method, w.input, s.Apply(w.c.Values()), w.c.PlainEvents())
	if err != nil {
		return outcome{err: err}
	}
	scored, err := w.scorer.Score(ctx, w.c, result)
	scored.WrongSec = nil // those of all settings would fill the memory
	return outcome{score: scored, warnings: result.Warnings, err: err}
}

// runCase returns the outcome of each setting and of the present one. Each worker takes a line of the
// grid at a time, along which only the cheaper parameter changes.
func (s *Sweep) runCase(ctx context.Context, c *cases.Case, workers int, done func(steps int)) caseOutcomes {
	outcomes := make([]outcome, len(s.Settings))
	first := &worker{c: c, input: c.Input()}
	present := first.score(ctx, Setting{})
	lines := s.lines(ctx, first)
	var (
		taken atomic.Int64
		group sync.WaitGroup
	)
	nextLine := func() int { return int(taken.Add(1)) - 1 }
	for n := range min(workers, len(lines)) {
		w := first
		if n > 0 {
			w = &worker{c: c, input: first.input}
		}
		group.Go(func() {
			for line := nextLine(); line < len(lines); line = nextLine() {
				for _, i := range lines[line] {
					if ctx.Err() != nil {
						return
					}
					outcomes[i] = w.score(ctx, s.Settings[i])
					done(1)
				}
			}
		})
	}
	group.Wait()
	return caseOutcomes{grid: outcomes, present: present}
}

// lines returns the indices of the settings in groups, within each of which the parameter that
// is slower to change has one value.
func (s *Sweep) lines(ctx context.Context, w *worker) [][]int {
	columns := len(s.Axes[len(s.Axes)-1].Values)
	rows := len(s.Settings) / columns
	alongRows := s.Axes[0].Spec.Late
	if len(s.Axes) == 2 {
		alongRows = s.lastIsCheaper(ctx, w, rows, columns)
	}
	lines := make([][]int, columns)
	if alongRows {
		lines = make([][]int, rows)
	}
	for i := range s.Settings {
		if alongRows {
			lines[i/columns] = append(lines[i/columns], i)
		} else {
			lines[i%columns] = append(lines[i%columns], i)
		}
	}
	return lines
}

// lastIsCheaper reports whether a change of the second parameter repeats fewer stages than
// one of the first. A declaration tells only which parameters are late, so where both or
// neither are, and the grid is large enough to repay it, a step of each is timed. The order
// never changes a score.
func (s *Sweep) lastIsCheaper(ctx context.Context, w *worker, rows, columns int) bool {
	const minSettingsToTime = 12
	first, last := s.Axes[0].Spec, s.Axes[1].Spec
	if first.Late != last.Late || min(rows, columns) < 2 || rows*columns < minSettingsToTime {
		return last.Late || !first.Late && rows > 1
	}
	timeOf := func(row, column int) time.Duration {
		began := time.Now()
		w.score(ctx, s.Settings[row*columns+column])
		return time.Since(began)
	}
	row, column := rows/2, columns/2
	timeOf(row, column) // fills the worker's stages
	stepOfLast := timeOf(row, column-1)
	stepOfFirst := timeOf(row-1, column-1)
	return stepOfLast <= stepOfFirst
}
