package study

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/roscope/roscope/app/internal/casefile"
	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/testdata/shared"
)

func names(s Study) (all []string) {
	for _, m := range s {
		all = append(all, m.Name)
	}
	return all
}

func TestCasesOfAFolder(t *testing.T) {
	folder := t.TempDir()
	for _, name := range strings.Fields(`a.edf a.events.csv b.csv.gz b.events.csv used.csv .hidden README.txt report.pdf p.toml
		mine.py mine.m mine.asv mine.pyc look.ipynb look.mlx octave-workspace
		w.dat w.atr w.edf x.d0 v.dat v.qrs s1.dat
		L_Continuous.xml L_Continuous_Waveform.xml L_CprEventLog.xml M_Continuous.xml`) {
		casetest.WriteFile(t, folder, name, "x")
	}
	for name, content := range map[string]string{
		"w.hea":     "# note\nw 2\nw.dat 16\nx.d0 16\n",
		"found.csv": "time_s,state,quality\n5,0,0.5\n6,2,0.7\n",
		"z.csv":     "time_s,ppg,state\n0,1.5,0\n0.01,1.6,0\n0.02,1.7,0\n",
		"v.hea":     "v 1\nv.dat 16\n",
		"m.hea":     "m/2 1\ns1 100\n~ 5\n",
		"s1.hea":    "s1 1\ns1.dat 16\n",
		"c.roscope": "format='roscope case'\nversion=1\nsource=[{path='gone/used.csv'},{path='v.dat'}]",
	} {
		casetest.WriteFile(t, folder, name, content)
	}
	casetest.Check(t, os.Mkdir(filepath.Join(folder, "old"), 0o777))
	s := casetest.Must(Find([]string{folder}, casefile.Request{}))
	if got := fmt.Sprint(names(s)); got != "[L_Continuous.xml M_Continuous.xml a.edf b.csv.gz c.roscope m.hea w.edf w.hea z.csv]" {
		t.Fatalf("the cases are %s", got)
	}
	if filepath.Base(s[2].EventsPath) != "a.events.csv" ||
		filepath.Base(s[3].EventsPath) != "b.events.csv" ||
		s[6].EventsPath != "" {
		t.Errorf("the events files are %q, %q and %q", s[2].EventsPath, s[3].EventsPath, s[6].EventsPath)
	}
	for _, name := range []string{"a.edf", "a.events.csv", "used.csv", "c.roscope", "x.d0"} {
		casetest.WantError(t, s.Write(filepath.Join(folder, name), nil), "is read from it")
	}
	got := names(casetest.Must(Find([]string{"x/a.edf", "y/a.edf", "y/b.edf"}, casefile.Request{})))
	if !slices.Equal(got, []string{"x/a.edf", "y/a.edf", "b.edf"}) {
		t.Errorf("cases of one name are called %v", got)
	}
	_, err := Find([]string{filepath.Join(folder, "old")}, casefile.Request{})
	casetest.WantError(t, err, "holds no case")
}

func TestRealRecordsAreFoundOnce(t *testing.T) {
	s := casetest.Must(Find([]string{shared.Path(t, "data/icu/v648s"), shared.Path(t, "formats/wfdb/041s")}, casefile.Request{}))
	if got := fmt.Sprint(names(s)); got != "[580.hea 041s.hea]" {
		t.Errorf("the cases are %s", got)
	}
}

func TestStudyScoresEachCaseAsAloneAndGoesOnAfterABadOne(t *testing.T) {
	folder := t.TempDir()
	a := casetest.Simulated(t, "automated", casetest.ShortProtocol)
	b := casetest.Simulated(t, "no-rosc", casetest.ShortProtocol)
	a.SetValues(param.Values{"ar_order": 24})
	casetest.Check(t, casefile.Save(a, filepath.Join(folder, "a.roscope")))
	casetest.Must(casefile.Export(b, filepath.Join(folder, "b.edf"), b.Recording()))
	casetest.WriteFile(t, folder, "b.events.csv", "time_s,duration_s,label,rater\n65,0,cpr-stop,\n20,10,exclude,\n")
	casetest.WriteFile(t, folder, "bad.edf", "\x00\x01")
	var fractions []float64
	s := casetest.Must(Find([]string{folder}, casefile.Request{}))
	rows := casetest.Must(s.Score(t.Context(), func(fraction float64) { fractions = append(fractions, fraction) }))
	if !reflect.DeepEqual(rows[0].Score.Lines(), scoreOf(t, a).Lines()) || rows[0].Origin != signal.Simulated {
		t.Errorf("the case file's row is %v", rows[0])
	}
	got := rows[1]
	if got.Score.Specificity.Total != 65-15-10 ||
		got.Origin != signal.Simulated ||
		!strings.Contains(fmt.Sprint(got.Warnings), "cpr-stop marks replace 1") {
		t.Errorf("the recording's row is %v", got)
	}
	casetest.WantError(t, rows[2].Failure(), "bad.edf")
	if !slices.Equal(fractions, []float64{1.0 / 3, 2.0 / 3, 1}) {
		t.Errorf("the progress was %v", fractions)
	}
	a.SetValues(param.Values{"mu": 0.01})
	got = casetest.Must(s[:1].With(a.Method, a.Values()).Score(t.Context(), nil))[0]
	if !reflect.DeepEqual(got.Score.Lines(), scoreOf(t, a).Lines()) {
		t.Errorf("with other parameters the row is %v", got)
	}
	ctx, cancel := context.WithCancel(t.Context())
	if _, err := s.Score(ctx, func(float64) { cancel() }); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelling gives %v", err)
	}
}

func TestLargeCasesAreNotOpenTogether(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(8))
	for bytes, limit := range map[int64]int64{1: 8, maxBudgetBytes / 3: 3, 5 * maxBudgetBytes: 1} {
		for _, count := range []int{1, 2, 12} {
			var busy, done atomic.Int64
			casetest.Check(t, slices.Repeat(Study{{bytes: bytes}}, count).EachWithWorkers(t.Context(), func(_, workers int) {
				if n := busy.Add(int64(workers)); n > limit || count == 1 && n != limit {
					t.Errorf("of %d cases of %d bytes, %d analyses are kept at once", count, bytes, n)
				}
				time.Sleep(time.Millisecond)
				busy.Add(-int64(workers))
				done.Add(1)
			}))
			if done.Load() != int64(count) {
				t.Errorf("%d of %d cases were done", done.Load(), count)
			}
		}
	}
}
