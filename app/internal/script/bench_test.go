package script

import (
	"slices"
	"testing"
	"time"

	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
)

// timed is a script that gives its own time as a measure. Its clock stands still while roscope is asked,
// so that asking counts against roscope.
const timed = `
@method(roles=["ppg"], x=slider(0, 0, 1e6), returns=choice("rows", ["rows", "signal", "stage"]))
def run(case, x, returns):
    ppg, more = case["ppg"], {}
    if returns == "stage":
        pulse = case.run("pulse")
        more = dict(signals={"clean": pulse.signals["clean"]}, spectra={"spectrogram": pulse.spectra["spectrogram"]})
    began = time.perf_counter()
    if returns == "signal":
        more = dict(signals={"scaled": ppg.with_samples(x * ppg.samples)})
    size = np.ptp(ppg.samples[:900_000].reshape(3600, 250), axis=1)
    t, state, rate = np.arange(1, 3601), size > x, 60 + size % 60
    return Result(t, state, rate, measures={"own_s": time.perf_counter() - began}, **more)`

// BenchmarkSlider reports by how much a run of a session on an hour at 250 Hz is longer than the script's own
// work: the median as ms, and the 95th percentile.
func BenchmarkSlider(b *testing.B) {
	in := casetest.Simulated(b, "automated", param.Values{"cpr_s": 1200, "baseline_s": 1200, "post_rosc_s": 1200}).Input()
	for _, channels := range in.Channels {
		for i, c := range channels {
			channels[i] = c.Slice(0, 3600)
		}
	}
	if ppg, _ := in.First(method.PPG); len(ppg.Samples) != 900_000 {
		b.Fatalf("the PPG has %d samples", len(ppg.Samples))
	}
	m := load(b, newScript(b), timed)
	for returns, name := range []string{"Rows", "Signal", "Stage"} {
		b.Run(name, func(b *testing.B) {
			var (
				session method.Session
				extraMS []float64
			)
			move := func(x int) float64 {
				began := time.Now()
				result, err := session.Run(b.Context(), m, in, param.Values{"x": float64(x), "returns": float64(returns)}, nil)
				casetest.Check(b, err)
				return 1000 * (time.Since(began).Seconds() - measure(b, result, "own_s"))
			}
			move(0)
			for b.Loop() {
				extraMS = append(extraMS, move(len(extraMS)+1))
			}
			slices.Sort(extraMS)
			b.ReportMetric(extraMS[len(extraMS)/2], "ms")
			b.ReportMetric(extraMS[len(extraMS)*95/100], "ms-p95")
		})
	}
}
