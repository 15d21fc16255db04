package casefile

import (
	"fmt"
	"path/filepath"
	"reflect"
	"testing"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/format"
	"github.com/roscope/roscope/dsp/signal"
)

func TestOriginAndRequest(t *testing.T) {
	c := casetest.Simulated(t, "automated", casetest.ShortProtocol)
	c.Add(casetest.MadeSource(""))
	if c.Origin() != signal.Mixture {
		t.Errorf("a simulation with a recording is %q", c.Origin())
	}
	path := casetest.WriteFile(t, t.TempDir(), "r.csv", "PPG\n1\n3\n2\n")
	_, err := Request{Paths: []string{path}}.Open(t.Context())
	casetest.WantError(t, err, format.ErrNeedRate.Error())
	var reached float64
	c = casetest.Must(Request{
		Paths:   []string{path, path},
		Options: OpenOptions{RateHz: 50, OffsetsSec: []float64{3}, Progress: func(f float64) { reached = f }},
		Adjust:  func(c *cases.Case) error { c.SetValues(param.Values{"mu": 0.01}); return nil },
	}.Open(t.Context()))
	got := []float64{c.Signal(1).RateHz, c.Signal(1).StartSec, c.Values()["mu"], reached}
	if !reflect.DeepEqual(got, []float64{50, 3, 0.01, 1}) {
		t.Errorf("rate, start, mu and progress are %v", got)
	}
}

func TestCaseFileAddedToAnother(t *testing.T) {
	first := casetest.WriteFile(t, t.TempDir(), "r.csv", "time,Pleth\n0,1\n0.01,2\n0.02,1\n")
	c := casetest.Must(Open(t.Context(), []string{
		first, filepath.Join(version1, "case.roscope"),
	}, OpenOptions{OffsetsSec: []float64{100}}))
	got := fmt.Sprint(casetest.Roles(c), c.Sources[2].Clock, c.Events[:2], c.Path)
	if got != "[[ppg] [] [tti reference] [abp] [ecg] []] {100.25 200 false} [{{100.2 0 cpr-start  0 0 0} 1} {{100.5 0 shock  0 0 0} 2}]" {
		t.Errorf("got %s", got)
	}
}
