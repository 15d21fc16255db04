package smi_test

import (
	"context"
	"errors"
	"flag"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/roscope/roscope/dsp/internal/series"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/dsp/simulate"
	"github.com/roscope/roscope/dsp/smi"
)

var evaluate = flag.Bool("evaluate", false, "print the table of docs/methods/smi.md")

// exactMonitor is equations 2.3 and 2.8, without the expansion that the
// simulator uses and without an anti-alias filter.
func exactMonitor(rateHz, modulationHz, carrierPhase, seconds float64, um func(sec float64) float64) signal.Channel {
	c := signal.Channel{Name: "Monitor", RateHz: rateHz, Samples: make([]float64, int(seconds*rateHz))}
	for n := range c.Samples {
		sin := math.Sin(2*math.Pi*modulationHz*c.Time(n) + carrierPhase)
		doppler := 4 * math.Pi * math.Cos(math.Pi/3) * um(c.Time(n)) / 0.85
		c.Samples[n] = (1 + 0.1*sin) * (1 + 0.01*math.Cos(doppler-0.77*math.Pi*sin))
	}
	return c
}

func swing(sec float64) float64 { return 300 * math.Sin(2*math.Pi*4*sec+1) }

func run(tb testing.TB, monitor, ppg signal.Channel, p smi.Params) *smi.Result {
	tb.Helper()
	r, err := smi.NewAnalyzer(monitor, ppg).Run(tb.Context(), p)
	if err != nil {
		tb.Fatal(err)
	}
	return r
}

func errorUM(c signal.Channel, truth func(float64) float64) float64 {
	off := slices.Clone(c.Samples)
	for n := range off {
		off[n] -= truth(c.Time(n))
	}
	return series.RMS(off)
}

func TestASineIsRecoveredToItsEnds(t *testing.T) {
	for _, c := range []struct{ rateHz, modulationHz, phase float64 }{
		{200e3, 40e3, 0.7}, {200e3, 40e3, -2.5}, {200e3, 40008, 2}, {250e3, 40e3, 3},
	} {
		r := run(t, exactMonitor(c.rateHz, c.modulationHz, c.phase, 2, swing), signal.Channel{}, smi.DefaultParams())
		if off := errorUM(r.Displacement, swing); !(off < 2) || len(r.Warnings) > 0 {
			t.Errorf("%v: off by %.2f µm, with warnings %q", c, off, r.Warnings)
		}
		if got := r.CarrierPhase.Samples[0]; !(math.Abs(got-c.phase) < 0.05) {
			t.Errorf("%v: the carrier's phase is %.3f", c, got)
		}
	}
}

func TestWavelengthAndAngleScaleTheDisplacement(t *testing.T) {
	p := smi.DefaultParams()
	p.WavelengthNM, p.AngleDeg = 425, 0
	r := run(t, exactMonitor(200e3, 40e3, 0, 2, swing), signal.Channel{}, p)
	if off := errorUM(r.Displacement, func(sec float64) float64 { return swing(sec) / 4 }); !(off < 0.5) {
		t.Errorf("off by %.2f µm", off)
	}
}

type score struct{ errorUM, scale, reductionDB float64 }

func scoreOf(t *testing.T, laser simulate.LaserParams, p smi.Params) score {
	t.Helper()
	c, err := simulate.Laser(t.Context(), laser)
	if err != nil {
		t.Fatal(err)
	}
	channels := c.Recording.Channels
	r := run(t, channels[0], channels[1], p)
	accuracy, compareErr := r.Compare(channels[3])
	q, reductionErr := r.ReductionDB(channels[2])
	if err := errors.Join(compareErr, reductionErr); err != nil {
		t.Fatal(err)
	}
	return score{accuracy.ErrorUM, accuracy.Scale, q}
}

func TestSpeckleMeetsTheThesis(t *testing.T) {
	laser := simulate.DefaultLaserParams()
	laser.DurationSec = 5
	for laser.Seed = 1; laser.Seed <= 2; laser.Seed++ {
		if s := scoreOf(t, laser, smi.DefaultParams()); !(s.errorUM < 6 && math.Abs(s.scale-1) < 0.02 && s.reductionDB < -10) {
			t.Errorf("seed %d: %+v", laser.Seed, s)
		}
	}
}

func TestEvaluation(t *testing.T) {
	if !*evaluate {
		t.Skip("needs -evaluate")
	}
	type laser = simulate.LaserParams
	for _, c := range []struct {
		name   string
		change func(*laser, *smi.Params)
		// The worst figures that the manual states.
		errorUM, reductionDB float64
	}{
		{"default", func(*laser, *smi.Params) {}, 1, -14.7},
		{"min_coherence=0", func(_ *laser, p *smi.Params) { p.MinCoherence = 0 }, 1.7, -14.6},
		{"snr_db=0", func(l *laser, _ *smi.Params) { l.SNRdB = 0 }, 1.2, -14.7},
		{"snr_db=0 min_coherence=0", func(l *laser, p *smi.Params) { l.SNRdB, p.MinCoherence = 0, 0 }, 15.8, -10.9},
		{"motion_um=120", func(l *laser, _ *smi.Params) { l.MotionUM = 120 }, 73.5, -8.2},
		{"ppg_pulse=0", func(l *laser, _ *smi.Params) { l.PulsePercent = 0 }, 1, -19.5},
		{"ppg_artifact=2", func(l *laser, _ *smi.Params) { l.ArtifactPercent = 2 }, 1, -8.3},
	} {
		l, p := simulate.DefaultLaserParams(), smi.DefaultParams()
		c.change(&l, &p)
		var errorsUM, reductions []float64
		for l.Seed = 1; l.Seed <= 5; l.Seed++ {
			s := scoreOf(t, l, p)
			errorsUM, reductions = append(errorsUM, s.errorUM), append(reductions, s.reductionDB)
		}
		t.Logf("%-28s error %.1f to %.1f µm, Q %.1f to %.1f dB", c.name, slices.Min(errorsUM), slices.Max(errorsUM), slices.Min(reductions), slices.Max(reductions))
		if !(slices.Max(errorsUM) < c.errorUM+0.05 && slices.Max(reductions) < c.reductionDB+0.05) {
			t.Errorf("%s is worse than %g µm or %g dB", c.name, c.errorUM, c.reductionDB)
		}
	}
}

func TestNoiseAtRestIsNoMotion(t *testing.T) {
	laser := simulate.DefaultLaserParams()
	laser.DurationSec, laser.MotionUM = 2, 0
	c, err := simulate.Laser(t.Context(), laser)
	if err != nil {
		t.Fatal(err)
	}
	p := smi.DefaultParams()
	held := run(t, c.Recording.Channels[0], signal.Channel{}, p)
	p.MinCoherence = 0
	free := run(t, c.Recording.Channels[0], signal.Channel{}, p)
	if a, b := series.RMS(held.Displacement.Samples), series.RMS(free.Displacement.Samples); !(a < 1 && b > 5) || len(held.Warnings) != 1 {
		t.Errorf("%.2f µm with the coherence test and %.2f µm without; warnings %q", a, b, held.Warnings)
	}
}

func TestGapsStayGapsAndAPureArtefactGoes(t *testing.T) {
	monitor := exactMonitor(200e3, 40e3, 1, 4, swing)
	monitor.Samples[400_001] = math.NaN()
	ppg := signal.Channel{RateHz: 100, StartSec: 0.013, Samples: make([]float64, 398)}
	for n := range ppg.Samples {
		ppg.Samples[n] = 2 - swing(ppg.Time(n))/1e4
	}
	r := run(t, monitor, ppg, smi.DefaultParams())
	if off := errorUM(r.Displacement, swing); !(off < 2) || r.Displacement.Slice(1.99, 2.01).Stats().Missing != 1 || len(r.Warnings) != 1 {
		t.Errorf("off by %.2f µm, with %d missing samples and warnings %q", off, r.Displacement.Stats().Missing, r.Warnings)
	}
	// The error falls as exp(−2μn), so 1/(4μ) of the 1000 samples' power is left.
	if q, err := r.ReductionDB(signal.Channel{}); err != nil || !(math.Abs(q-10*math.Log10(25.0/1000)) < 1) {
		t.Errorf("Q is %.1f dB, %v", q, err)
	}
}

func TestTooHighASpeedIsTold(t *testing.T) {
	r := run(t, exactMonitor(200e3, 40e3, 0, 0.5, func(sec float64) float64 { return 2 * swing(sec) }), signal.Channel{}, smi.DefaultParams())
	if !strings.Contains(strings.Join(r.Warnings, " "), "The speed reaches 12.") {
		t.Errorf("15 mm/s gave the warnings %q", r.Warnings)
	}
}

func TestRefusals(t *testing.T) {
	good := exactMonitor(200e3, 40e3, 0, 0.3, swing)
	with := func(samples []float64) signal.Channel { return series.Like(good, "", samples) }
	for want, monitors := range map[string][]signal.Channel{
		"needs 190000 Hz": {{RateHz: 250, Samples: good.Samples}},
		"no steady carrier": {
			with(nil), with(good.Samples[:100]), with(make([]float64, 50_000)), with(series.Missing(50_000)),
		},
	} {
		for i, monitor := range monitors {
			if _, err := smi.NewAnalyzer(monitor, signal.Channel{}).Run(t.Context(), smi.DefaultParams()); err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("case %d: got %v, want %q", i, err, want)
			}
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := smi.NewAnalyzer(good, signal.Channel{}).Run(ctx, smi.DefaultParams()); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled run gave %v", err)
	}
}

func TestAWrongModulationFrequencyIsRefused(t *testing.T) {
	for _, hz := range []float64{30e3, 39e3, 39_900} {
		laser, p := simulate.DefaultLaserParams(), smi.DefaultParams()
		laser.DurationSec, p.Doppler.ModulationHz = 1, hz
		c, err := simulate.Laser(t.Context(), laser)
		if err != nil {
			t.Fatal(err)
		}
		if _, err := smi.NewAnalyzer(c.Recording.Channels[0], signal.Channel{}).Run(t.Context(), p); err == nil {
			t.Errorf("%g Hz was taken for the carrier", hz)
		}
	}
}

func BenchmarkTenSeconds(b *testing.B) {
	monitor := exactMonitor(200e3, 40e3, 0, 10, swing)
	for b.Loop() {
		run(b, monitor, signal.Channel{}, smi.DefaultParams())
	}
}

// The Doppler band sets the decimation, and so the displacement's last sample.
func TestAnalyzerFollowsAChangeOfLength(t *testing.T) {
	monitor := exactMonitor(200e3, 40e3, 1, 0.199995, swing)
	ppg := signal.Channel{RateHz: smi.RateHz, Samples: make([]float64, smi.RateHz)}
	analyzer, p, lengths := smi.NewAnalyzer(monitor, ppg), smi.DefaultParams(), map[int]bool{}
	for _, p.Doppler.MaxHz = range []float64{7e3, 15e3, 7e3} {
		r, err := analyzer.Run(t.Context(), p)
		if err != nil {
			t.Fatal(err)
		}
		if lengths[len(r.Displacement.Samples)] = true; len(r.Clean.Samples) != len(r.Displacement.Samples) {
			t.Errorf("up to %g Hz, the PPG has %d samples and the displacement %d", p.Doppler.MaxHz, len(r.Clean.Samples), len(r.Displacement.Samples))
		}
	}
	if len(lengths) != 2 {
		t.Errorf("the lengths are %v, so no change was tried", lengths)
	}
}
