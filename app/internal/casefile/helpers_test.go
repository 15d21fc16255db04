package casefile

import (
	"os"
	"path/filepath"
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

// version1 is never changed: every later roscope must read it.
const version1 = "../../../testdata/case-v1"

// copyOfVersion1 returns a folder with case.roscope and its recordings.
func copyOfVersion1(t *testing.T) (folder, casePath string) {
	t.Helper()
	folder = casetest.Must(filepath.EvalSymlinks(t.TempDir()))
	casetest.Check(t, os.CopyFS(folder, os.DirFS(version1)))
	return folder, filepath.Join(folder, "case.roscope")
}
