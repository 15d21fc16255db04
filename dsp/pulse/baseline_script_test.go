package pulse

import (
	"encoding/json"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/roscope/roscope/dsp/internal/series"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/dsp/simulate"
	"github.com/roscope/roscope/testdata/shared"
)

// callBaseline runs a script that has the shared folder's second version of the
// algorithm as "pulse" and the request as "request", and reads its JSON answer.
func callBaseline[Request, Answer any](tb testing.TB, script string, request Request) (answer Answer) {
	tb.Helper()
	const python = "/usr/bin/python3"
	folder := filepath.Dir(shared.Path(tb, "baseline/pulse.py"))
	if exec.CommandContext(tb.Context(), python, "-c", "import scipy, numba").Run() != nil {
		shared.Lacking(tb, "python3-scipy and python3-numba")
	}
	input, err := json.Marshal(request)
	if err != nil {
		tb.Fatal(err)
	}
	cmd := exec.CommandContext(tb.Context(), python, "-B", "-c", "import json, sys, timeit, numpy as np, pulse\nrequest = json.load(sys.stdin)\n"+script)
	cmd.Env, cmd.Stdin, cmd.Stderr = append(os.Environ(), "PYTHONPATH="+folder), strings.NewReader(string(input)), os.Stderr
	output, err := cmd.Output()
	if err == nil {
		err = json.Unmarshal(output, &answer)
	}
	if err != nil {
		tb.Fatal(err)
	}
	return answer
}

func TestAgreesWithTheSecondVersion(t *testing.T) {
	type (
		setting struct {
			Mu        float64 `json:"mu"`
			Harmonics int     `json:"harmonics"`
			Order     int     `json:"order"`
			DeltaBL   float64 `json:"delta_bl"`
		}
		request struct {
			Cases    [][2][]float64
			Settings []setting
		}
		rows struct{ Time, State, Pulse []float64 }
	)
	r := request{Settings: []setting{
		{0.002, 9, 18, -0.03}, {0.0005, 9, 18, -0.03}, {0.02, 9, 18, -0.03}, {0.002, 3, 18, -0.03}, {0.002, 14, 18, -0.03},
		{0.002, 9, 9, -0.03}, {0.002, 9, 40, -0.03}, {0.002, 9, 18, -0.01},
	}}
	presets := []string{"automated", "manual", "pulse-at-compression-rate"}
	var analyzers []*Analyzer
	for seed, preset := range presets {
		ppg, tti := simulated(t, preset, 100+seed, 300)
		r.Cases, analyzers = append(r.Cases, [2][]float64{ppg.Samples, tti.Samples}), append(analyzers, NewAnalyzer(ppg, impedance(tti)))
	}
	theirs := callBaseline[request, [][]rows](t, `
def rows(case, setting):
    result = pulse.analyze(*map(np.array, case), pulse.Params(**setting))
    return {key: np.nan_to_num(result[key]).tolist() for key in ("time", "state", "pulse")}
json.dump([[rows(case, setting) for setting in request["Settings"]] for case in request["Cases"]], sys.stdout)`, r)
	least := 1.0
	for c, a := range analyzers {
		for s, set := range r.Settings {
			ours := run(t, a, func(p *Params) {
				p.Mu, p.Harmonics, p.Spectrum.Order, p.DeltaBL = set.Mu, set.Harmonics, set.Order, set.DeltaBL
			})
			want, same := theirs[c][s], 0
			for i, sec := range want.Time {
				if ours.State.At(sec) == want.State[i] && orZero(ours.RatePerMin, sec) == want.Pulse[i] {
					same++
				}
			}
			share := float64(same) / float64(len(ours.Decisions))
			if least = min(least, share); share < 0.98 {
				t.Errorf("%s at %+v: state and rate agree in %.1f %% of the seconds", presets[c], set, 100*share)
			}
		}
	}
	t.Logf("state and rate agree in at least %.2f %% of the seconds", 100*least)
}

func orZero(c signal.Channel, sec float64) float64 {
	if v := c.At(sec); !math.IsNaN(v) {
		return v
	}
	return 0
}

// BenchmarkHour times all stages on an hour of the paper's protocol, and the
// second version on the same signals. Both times are medians.
func BenchmarkHour(b *testing.B) {
	for _, hour := range []struct {
		name   string
		cprSec float64
	}{{"protocol", simulate.DefaultParams().CPRSec}, {"long-cpr", 2700}} {
		b.Run(hour.name, func(b *testing.B) {
			ppg, tti := simulatedHour(b, hour.cprSec)
			var times []float64
			for b.Loop() {
				began := time.Now()
				run(b, NewAnalyzer(ppg, impedance(tti)), nil)
				times = append(times, 1000*time.Since(began).Seconds())
			}
			theirs := callBaseline[[2][]float64, float64](b, `
ppg, tti = map(np.array, request)
print(1000 * np.median(timeit.repeat(lambda: pulse.analyze(ppg, tti), number=1, repeat=7)))`, [2][]float64{ppg.Samples, tti.Samples})
			b.ReportMetric(series.Median(times), "ms")
			b.ReportMetric(theirs, "baseline-ms")
			b.ReportMetric(theirs/series.Median(times), "times-faster")
		})
	}
}

func simulatedHour(b *testing.B, cprSec float64) (ppg, tti signal.Channel) {
	b.Helper()
	p := simulate.DefaultParams()
	p.CPRSec = cprSec
	p.PostROSCSec = 3600 - p.BaselineSec - p.HandsOffSec - p.CPRSec - p.PreShockPauseSec - p.CycleSec
	c, err := simulate.Run(b.Context(), p)
	if err != nil {
		b.Fatal(err)
	}
	return c.Recording.Channels[0], c.Recording.Channels[1]
}
