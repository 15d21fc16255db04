package basis

import (
	"strings"
	"testing"

	"github.com/roscope/roscope/app/internal/casefile"
	"github.com/roscope/roscope/app/internal/cases/casetest"
)

func TestEveryFileThatACaseIsReadFromIsWatched(t *testing.T) {
	folder, elsewhere := t.TempDir(), t.TempDir()
	casetest.WriteFile(t, folder, "a.hea", "a 1 250 2\nsamples.dat 16 200 16 0 0 0 0 II\n")
	casetest.WriteFile(t, folder, "samples.dat", "1234")
	far := casetest.WriteFile(t, elsewhere, "far.csv", "time,ppg\n0,1\n")
	caseFile := "format = 'roscope case'\nversion = 2\n[[source]]\npath = '" + far + "'\n"
	casetest.WriteFile(t, folder, "b.roscope", caseFile)
	request := casefile.Request{Paths: []string{folder}}
	before := Look(request, nil)
	if members, err := before.Members(); len(members) != 2 || err != nil {
		t.Fatalf("%d cases; error %v", len(members), err)
	}
	for _, c := range []struct{ folder, name, content, want string }{
		{folder, "b.roscope", caseFile, ""},
		{folder, "groups.csv", "case,group\na,x\n", ""},
		{elsewhere, "other.csv", "1", ""},
		{folder, "samples.dat", "1235", "samples.dat has changed on disk"},
		{elsewhere, "far.csv", strings.Repeat("0,1\n", maxSummedBytes), "far.csv has changed on disk"},
		{folder, "b.roscope", caseFile + "# edited\n", "b.roscope has changed on disk"},
		{folder, "a.atr", "00", "a.atr is new"},
	} {
		casetest.WriteFile(t, c.folder, c.name, c.content)
		after := Look(request, nil)
		if got := after.ChangeSince(before, Reads{}); got != c.want {
			t.Errorf("after writing %s the change is %q, want %q", c.name, got, c.want)
		}
		before = after
	}
}
