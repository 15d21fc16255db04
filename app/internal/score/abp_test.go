package score

import (
	"math"
	"testing"

	"github.com/roscope/roscope/app/internal/casefile"
	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/testdata/shared"
)

// agreement returns how often, in %, the ABP's rate is within 8 /min of the truth, which is 0 without a pulse.
func agreement(t *testing.T, c *cases.Case, during Span, truth func(sec float64) float64) float64 {
	t.Helper()
	var (
		track abpTrack
		count Count
	)
	track.use(c.Signal(c.Holders(method.ABP)[0]), casetest.Must(c.Run(t.Context(), &method.Session{})).Detection.Compressions)
	for sec := during.FromSec; sec < during.ToSec; sec += 2 {
		count.add(math.Abs(track.at(sec)-truth(sec)) <= 8)
	}
	return count.Percent()
}

// The simulator's true rate is the one about which the beats scatter. Soon after
// ROSC they do so by a quarter, and ten seconds of them often have another rate:
// docs/scoring.md gives that figure, and the bound is on the steady pulse.
func TestABPRateUnderSimulatedCompressions(t *testing.T) {
	for _, preset := range []string{"automated", "manual", "pulse-at-compression-rate"} {
		mean := func(values param.Values) (percent float64) {
			const seeds = 3
			for seed := range seeds {
				c := casetest.Simulated(t, preset, values.With("seed", float64(11+seed)))
				truth, _ := c.TrueLayer(cases.RatePaneID)
				percent += agreement(t, c, TruthOf(c).Pulse[0], truth.Signal.At) / seeds
			}
			return percent
		}
		steady := mean(casetest.ShortProtocol.With("pulse_irregularity", 1))
		if steady < 90 {
			t.Errorf("%s: the ABP's rate is right in %.0f %% of the windows", preset, steady)
		}
		if testing.Verbose() {
			t.Logf("%s: %.0f %% with a steady pulse, %.0f %% with the preset's", preset, steady, mean(casetest.ShortProtocol))
		}
	}
}

func TestABPRateOfRealRecordings(t *testing.T) {
	for name, perMin := range map[string]float64{
		"animal-vf/excerpt.csv": 0, "icu/v648s/580.hea": 72, "icu/t406s/68.hea": 172, "icu/b560s/204.hea": 40,
	} {
		c := casetest.Must(casefile.Open(t.Context(), []string{shared.Path(t, "data/"+name)}, casefile.OpenOptions{}))
		got := agreement(t, c, Span{FromSec: 5, ToSec: 125}, func(float64) float64 { return perMin })
		t.Logf("%s: %.0f %%", name, got)
		if got < 90 {
			t.Errorf("%s: the ABP's rate is %g /min in only %.0f %% of the windows", name, perMin, got)
		}
	}
}

func TestRatesAreNotHeldAgainstAMissingOrFlatABP(t *testing.T) {
	c := cases.New(casetest.MadeSource("cpr-start 0, shock 3, rosc 4, cpr-stop 10", casetest.Sine("ABP", "mmHg", 120, 20)))
	var scorer Scorer
	for scale, want := range map[float64]Count{1: {Correct: 7, Total: 7}, 0: {}, math.NaN(): {}} {
		c.SetScale(0, scale)
		if s := casetest.Must(scorer.Score(t.Context(), c, casetest.Detected("2222222222"))); s.CorrectRates != want {
			t.Errorf("with the ABP times %g the correct rates are %v", scale, s.CorrectRates)
		}
	}
}
