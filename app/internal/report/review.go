package report

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/score"
	"github.com/roscope/roscope/app/internal/summary"
)

// analysis is a case with its method's result, or else the reason for having none.
type analysis struct {
	*cases.Case
	result *method.Result
	err    error
}

// review is a case with all that its chapter tells.
type review struct {
	// name tells the case from the others of its study.
	name string
	// analysis is by the case's own method, and quality by that of CPR quality. They may be the same.
	analysis
	quality analysis
	// others are by the further methods that ran for measured, the case's table by the minute.
	others   []analysis
	measured summary.Case
	score    score.Score
	scoreErr error
	warnings []string
}

// reviewCase runs the methods on a case and scores it. Their warnings follow the given ones.
// A case that was left on its recording is turned to its method's panes, if the method can run.
func reviewCase(ctx context.Context, name string, c *cases.Case, warnings []string) review {
	if c.ShowRecording && c.CanRun(c.Method) {
		c = c.Clone()
		c.ShowRecording = false
	}
	r := review{name: name, warnings: warnings}
	r.analysis = r.analyse(ctx, c)
	r.quality = r.analysis
	if c.Method != catalog.Quality() {
		other := c.Clone()
		other.Method = catalog.Quality()
		other.ShowRecording = false
		r.quality = r.analyse(ctx, other)
	}
	r.measured = summary.CaseOf(name, c, func(other *cases.Case) (*method.Result, error) {
		for _, done := range []analysis{r.analysis, r.quality} {
			if done.Method == other.Method {
				return done.result, done.err
			}
		}
		a := r.analyse(ctx, other)
		r.others = append(r.others, a)
		return a.result, a.err
	})
	r.warnings = append(r.warnings, summary.UnusedChannels(name, c)...)
	r.scoreErr = r.err
	if r.err == nil {
		r.score, r.scoreErr = new(score.Scorer).Score(ctx, c, r.result)
	}
	return r
}

// analyse runs a case's method and notes its warnings. A failure is noted too, unless the case just lacks a channel.
func (r *review) analyse(ctx context.Context, c *cases.Case) analysis {
	result, err := c.Run(ctx, &method.Session{})
	if err != nil {
		if !errors.As(err, &method.LackError{}) {
			r.warnings = append(r.warnings, fmt.Sprintf("%s: %s failed: %v", r.name, c.Method.Name, err))
		}
		return analysis{Case: c, err: err}
	}
	for _, warning := range result.Warnings {
		if warning = r.name + ": " + warning; !slices.Contains(r.warnings, warning) { // two methods may give the same
			r.warnings = append(r.warnings, warning)
		}
	}
	return analysis{Case: c, result: result}
}
