package study

import (
	"testing"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/score"
)

func scoreOf(tb testing.TB, c *cases.Case) score.Score {
	tb.Helper()
	result := casetest.Must(c.Run(tb.Context(), &method.Session{}))
	return casetest.Must(new(score.Scorer).Score(tb.Context(), c, result))
}
