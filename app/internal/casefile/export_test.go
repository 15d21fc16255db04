package casefile

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/cases/casetest"
)

func TestExport(t *testing.T) {
	folder := t.TempDir()
	c := casetest.ThreeSources()
	c.SetScale(1, 3)
	c.SetClock(2, cases.Clock{OffsetSec: 2})
	for _, name := range []string{"out.csv", "out.EDF"} {
		path := filepath.Join(folder, name)
		casetest.Must(Export(c, path, c.Recording()))
		back := open(t, path)
		for i := range c.Channels {
			if got, want := back.Signal(i).At(5.2), c.Signal(i).At(5.2); !casetest.Near(got, want, 1e-3) {
				t.Errorf("%s: channel %d is %g, want %g", name, i+1, got, want)
			}
		}
		if !slices.Equal(back.Recording().Events, c.Recording().Events) {
			t.Errorf("%s has the events %v", name, back.Recording().Events)
		}
		before := casetest.Must(os.ReadFile(path))
		_, err := Export(back, path, c.Recording().Slice(0, 1))
		casetest.WantError(t, err, "never written to")
		if !slices.Equal(casetest.Must(os.ReadFile(path)), before) {
			t.Errorf("%s is changed", name)
		}
	}
	_, err := Export(c, filepath.Join(folder, "out.txt"), c.Recording())
	casetest.WantError(t, err, ".edf or .csv")
}

func TestNoFileOfAWFDBRecordIsWrittenTo(t *testing.T) {
	folder := t.TempDir()
	c := casetest.ThreeSources()
	c.Sources[1].Path = casetest.WriteFile(t, folder, "r.hea", "r/1 1\nseg 100\n")
	casetest.WriteFile(t, folder, "seg.hea", "seg 1\nsignals.d0 16\n")
	for _, name := range []string{"seg.hea", "signals.d0", "r.atr"} {
		if name != "seg.hea" {
			casetest.WriteFile(t, folder, name, "x")
		}
		casetest.WantError(t, Write(c, filepath.Join(folder, name), nil), "never written to")
	}
	casetest.WriteFile(t, folder, "r.csv", "an earlier export")
	casetest.Must(Export(c, filepath.Join(folder, "r.csv"), c.Recording()))
}
