package octave_test

import (
	"slices"
	"testing"
	"time"

	"github.com/roscope/roscope/app/internal/cases/casetest"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
)

// BenchmarkSlider gives the median time of a slider's move on an hour at 250 Hz, for scripts that compute nothing.
func BenchmarkSlider(b *testing.B) {
	const rows = "r.time_s = 5:3599; r.state = r.time_s > p.x; r.pulse_rate_per_min = 80 * r.state;"
	in := casetest.Simulated(b, "automated", param.Values{"cpr_s": 1200, "baseline_s": 1200, "post_rosc_s": 985}).Input()
	for _, c := range [][2]string{
		{"Rows", ""},
		{"Stage", "pulse = c.run('pulse'); r.signals.clean = pulse.signal('clean'); r.spectra.map = pulse.spectra('spectrogram');"},
	} {
		b.Run(c[0], func(b *testing.B) {
			m := casetest.Must(load(b, newScript(b), withBody(rows, c[1])))
			var (
				session method.Session
				tookMS  []float64
			)
			for b.Loop() {
				began := time.Now()
				casetest.Must(session.Run(b.Context(), m, in, param.Values{"x": float64(len(tookMS) % 100)}, nil))
				tookMS = append(tookMS, 1000*time.Since(began).Seconds())
			}
			slices.Sort(tookMS)
			b.ReportMetric(tookMS[len(tookMS)/2], "ms")
		})
	}
}
