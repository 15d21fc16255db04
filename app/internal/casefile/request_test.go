package casefile

import (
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
	if c.Add(casetest.MadeSource("")); c.Origin() != signal.Mixture {
		t.Errorf("a simulation with a recording is %q", c.Origin())
	}
	path := casetest.WriteFile(t, t.TempDir(), "r.csv", "PPG\n1\n3\n2\n")
	_, err := Request{Paths: []string{path}}.Open(t.Context())
	casetest.WantError(t, err, format.ErrNeedRate.Error())
	var reached float64
	c = casetest.Must(Request{
		Paths: []string{path, path}, Options: OpenOptions{RateHz: 50, OffsetsSec: []float64{3}, Progress: func(f float64) { reached = f }},
		Adjust: func(c *cases.Case) error { c.SetValues(param.Values{"mu": 0.01}); return nil },
	}.Open(t.Context()))
	if got := []float64{c.Signal(1).RateHz, c.Signal(1).StartSec, c.Values()["mu"], reached}; !reflect.DeepEqual(got, []float64{50, 3, 0.01, 1}) {
		t.Errorf("rate, start, mu and progress are %v", got)
	}
}
