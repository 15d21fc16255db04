package study

import (
	"context"
	"sync"
	"sync/atomic"
	"time"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/score"
)

// A lane scores one case at one setting after another, and keeps the stages in between.
type lane struct {
	c       *cases.Case
	input   method.Input
	session method.Session
	scorer  score.Scorer
}

func (l *lane) score(ctx context.Context, s Setting) outcome {
	result, err := l.session.Run(ctx, l.c.Method, l.input, s.Apply(l.c.Values()), l.c.PlainEvents())
	if err != nil {
		return outcome{err: err}
	}
	got, err := l.scorer.Score(ctx, l.c, result)
	got.WrongSec = nil // of all settings they would fill the memory
	return outcome{score: got, warnings: result.Warnings, err: err}
}

// runCase returns the outcome of each setting. Each lane takes a line of the
// grid at a time, along which only the cheaper parameter changes.
func (s *Sweep) runCase(ctx context.Context, c *cases.Case, lanes int, done func(steps int)) []outcome {
	outcomes := make([]outcome, len(s.Settings))
	first := &lane{c: c, input: c.Input()}
	lines := s.lines(ctx, first)
	var (
		taken atomic.Int64
		group sync.WaitGroup
	)
	for n := range min(lanes, len(lines)) {
		l := first
		if n > 0 {
			l = &lane{c: c, input: first.input}
		}
		group.Go(func() {
			for line := int(taken.Add(1)) - 1; line < len(lines); line = int(taken.Add(1)) - 1 {
				for _, i := range lines[line] {
					if ctx.Err() != nil {
						return
					}
					outcomes[i] = l.score(ctx, s.Settings[i])
					done(1)
				}
			}
		})
	}
	group.Wait()
	return outcomes
}

// lines groups the settings by the value of the dearer parameter.
func (s *Sweep) lines(ctx context.Context, l *lane) [][]int {
	columns := len(s.Axes[len(s.Axes)-1].Values)
	rows := len(s.Settings) / columns
	alongRows := s.Axes[0].Spec.Late
	if len(s.Axes) == 2 {
		alongRows = s.lastIsCheaper(ctx, l, rows, columns)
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

// lastIsCheaper reports whether a change of the second parameter repeats fewer
// stages than one of the first. A declaration tells only which are late, so
// otherwise a step of each is timed. The order never changes a score.
func (s *Sweep) lastIsCheaper(ctx context.Context, l *lane, rows, columns int) bool {
	if first, last := s.Axes[0].Spec, s.Axes[1].Spec; first.Late != last.Late || min(rows, columns) < 2 || rows*columns < 12 {
		return last.Late || !first.Late && rows > 1
	}
	took := func(row, column int) time.Duration {
		began := time.Now()
		l.score(ctx, s.Settings[row*columns+column])
		return time.Since(began)
	}
	row, column := rows/2, columns/2
	took(row, column)
	return took(row, column-1) <= took(row-1, column-1)
}
