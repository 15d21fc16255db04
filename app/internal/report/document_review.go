package report

import (
	"context"
	"errors"
	"fmt"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/score"
)

// analysis is a case with a method's result, or else the reason for having none.
type analysis struct {
	*cases.Case
	result *method.Result
	err    error
}

// reviewed is a case with all that its chapter tells.
type reviewed struct {
	analysis
	quality  analysis
	score    score.Score
	scoreErr error
	warnings []string
}

func review(ctx context.Context, c *cases.Case, warnings []string) reviewed {
	analyse := func(c *cases.Case) analysis {
		result, err := c.Run(ctx, &method.Session{})
		if err != nil {
			if !errors.As(err, &method.LackError{}) {
				warnings = append(warnings, fmt.Sprintf("%s: %s failed: %v", c.Title(), c.Method.Name, err))
			}
			return analysis{Case: c, err: err}
		}
		for _, warning := range result.Warnings {
			warnings = append(warnings, c.Title()+": "+warning)
		}
		return analysis{Case: c, result: result}
	}
	r := reviewed{analysis: analyse(c)}
	if r.quality = r.analysis; c.Method != catalog.Quality() {
		other := c.Clone()
		other.Method = catalog.Quality()
		r.quality = analyse(other)
	}
	if r.warnings, r.scoreErr = warnings, r.err; r.err == nil {
		r.score, r.scoreErr = new(score.Scorer).Score(ctx, c, r.result)
	}
	return r
}
