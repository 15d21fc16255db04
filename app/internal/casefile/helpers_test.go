package casefile

import (
	"testing"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/cases/casetest"
)

func open(tb testing.TB, paths ...string) *cases.Case {
	tb.Helper()
	c, err := Open(tb.Context(), paths, OpenOptions{})
	casetest.Check(tb, err)
	return c
}
