package score

import (
	"testing"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/app/internal/method"
)

func scoreOf(tb testing.TB, c *cases.Case) Score {
	tb.Helper()
	result := casetest.Must(c.Run(tb.Context(), &method.Session{}))
	return casetest.Must(new(Scorer).Score(tb.Context(), c, result))
}
