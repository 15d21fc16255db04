package casefile

import (
	"os"
	"path/filepath"
	"testing"
)

func TestOnlyASavedCaseMeansNoEventsByListingNone(t *testing.T) {
	path := filepath.Join(t.TempDir(), "typed.roscope")
	typed := "format = \"roscope case\"\nversion = 1\n[[source]]\nsimulator = \"automated\"\n[source.values]\nbaseline_s = 5\ncpr_s = 20\npost_rosc_s = 5\n"
	if err := os.WriteFile(path, []byte(typed), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, want := range []int{5, 0} {
		c, err := Open(t.Context(), []string{path}, OpenOptions{})
		if err != nil {
			t.Fatal(err)
		}
		if len(c.Events) != want {
			t.Errorf("%d events, want %d", len(c.Events), want)
		}
		c.Events = nil
		if err := Save(c, path); err != nil {
			t.Fatal(err)
		}
	}
}
