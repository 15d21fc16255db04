package results_test

import (
	"os"
	"path/filepath"
	"reflect"
	"testing"

	"github.com/roscope/roscope/app/internal/casefile"
	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/app/internal/score"
	"github.com/roscope/roscope/app/internal/script"
	"github.com/roscope/roscope/app/internal/study"
	"github.com/roscope/roscope/app/internal/table"
)

// twoAnimals returns a folder of two simulated cases, and its study.
func twoAnimals(t *testing.T) (string, study.Study) {
	t.Helper()
	folder := t.TempDir()
	for seed, name := range []string{"a.edf", "b.edf"} {
		c := casetest.Simulated(t, "automated", casetest.ShortProtocol.With("seed", float64(seed+1)))
		casetest.Must(casefile.Export(c, filepath.Join(folder, name), c.Recording()))
	}
	return folder, casetest.Must(study.Find([]string{folder}, casefile.Request{}))
}

func TestADetectorsOwnTableScoresAsItDid(t *testing.T) {
	folder, s := twoAnimals(t)
	for _, c := range []struct {
		method string
		values param.Values
	}{{"pulse", nil}, {"pulse", param.Values{"window_s": 8, "hop_s": 0.3}}, {"pulse-robust", nil}} {
		original := s.With(casetest.Must(catalog.Find(c.method)), c.values)
		var tables []table.Table
		for _, member := range original {
			opened, _, err := member.Open(t.Context())
			casetest.Check(t, err)
			tables = append(tables, casetest.Must(opened.Run(t.Context(), &method.Session{})).Tables["seconds"]())
		}
		path := filepath.Join(folder, "found.csv")
		file := casetest.Must(os.Create(path))
		casetest.Check(t, table.Stack("case", []string{"a.edf", "b.edf"}, tables).WriteCSV(file))
		casetest.Check(t, file.Close())

		m := casetest.Must(script.Load(t.Context(), path))
		readBack := casetest.Must(study.Find([]string{folder}, casefile.Request{Method: m}))
		got, want := casetest.Must(readBack.Score(t.Context(), nil)), casetest.Must(original.Score(t.Context(), nil))
		if len(got) != 2 || reflect.DeepEqual(want[0].Score.WrongSec, want[1].Score.WrongSec) && c.method == "pulse" {
			t.Fatalf("there are %d cases, which must be 2 that differ", len(got))
		}
		for i := range got {
			casetest.Check(t, got[i].Err)
			// The table has no compressions and no waveforms. pulse-robust holds its rates against an ABP
			// from which its own compressions are taken out, and every other method against one without pulse's.
			expected := want[i].Score
			expected.CompressionRate, expected.Reduction = score.Spread{}, score.Spread{}
			if c.method == "pulse-robust" {
				expected.CorrectRates.Correct = got[i].Score.CorrectRates.Correct
			}
			if g, w := got[i].Score.Lines(), expected.Lines(); !reflect.DeepEqual(g, w) || len(got[i].Warnings) > 0 {
				t.Errorf("%v, case %d: read back it scores\n%v\nin place of\n%v\nwith the warnings %q", c, i, g, w, got[i].Warnings)
			}
		}
	}
}

func TestATableWithoutCasesIsRefusedForSeveral(t *testing.T) {
	folder, s := twoAnimals(t)
	m := casetest.Must(script.Load(t.Context(), casetest.WriteFile(t, folder, "one.csv", "time_s,state\n30,0\n31,0\n")))
	_, err := study.Find([]string{folder}, casefile.Request{Method: m})
	casetest.WantError(t, err, "one.csv has no column case")
	casetest.WantError(t, casetest.Must(s.With(m, nil).Score(t.Context(), nil))[1].Err, "one.csv has no column case")
	alone := casetest.Must(s[:1].With(m, nil).Score(t.Context(), nil))[0]
	if alone.Err != nil || alone.Score.Specificity.Total != 2 || len(alone.Warnings) != 1 {
		t.Errorf("one case gives %+v, and should warn that the rows end early", alone)
	}
}
