package pulse

import (
	"context"
	"errors"
	"math"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/dsp/adaptive"
	"github.com/roscope/roscope/dsp/compression"
	"github.com/roscope/roscope/dsp/filter"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/dsp/simulate"
)

// simulated returns the PPG and TTI of a short simulated case.
func simulated(tb testing.TB, preset string, seed int, cprSec float64) (ppg, tti signal.Channel) {
	tb.Helper()
	p, err := simulate.Preset(preset)
	if err != nil {
		tb.Fatal(err)
	}
	p.Seed, p.BaselineSec, p.HandsOffSec, p.CPRSec, p.PostROSCSec = seed, 40, 20, cprSec, 40
	c, err := simulate.Run(tb.Context(), p)
	if err != nil {
		tb.Fatal(err)
	}
	return c.Recording.Channels[0], c.Recording.Channels[1]
}

func impedance(tti signal.Channel) compression.Reference {
	return compression.Reference{Kind: compression.Impedance, Channels: []signal.Channel{tti}}
}

func run(tb testing.TB, a *Analyzer, change func(*Params)) *Result {
	tb.Helper()
	p := DefaultParams()
	if change != nil {
		change(&p)
	}
	r, err := a.Run(tb.Context(), p)
	if err != nil {
		tb.Fatal(err)
	}
	return r
}

func mapped(c signal.Channel, f func(sec, v float64) float64) signal.Channel {
	c.Samples = slices.Clone(c.Samples)
	for i, v := range c.Samples {
		c.Samples[i] = f(c.Time(i), v)
	}
	return c
}

// agreement returns the share of a's rows at which b has the same state.
func agreement(a, b *Result) float64 {
	var same float64
	for i, state := range a.State.Samples {
		if state == b.State.At(a.State.Time(i)) {
			same++
		}
	}
	return same / float64(len(a.State.Samples))
}

func TestOnlyTheStagesThatReadAChangeRunAgain(t *testing.T) {
	ppg, tti := simulated(t, "automated", 3, 60)
	a := NewAnalyzer(ppg, impedance(tti))
	kept := func(a, b *Result) [4]bool {
		return [4]bool{&a.Filtered().Samples[0] == &b.Filtered().Samples[0], a.Compressions == b.Compressions, &a.Clean().Samples[0] == &b.Clean().Samples[0], &a.Spectra[0] == &b.Spectra[0]}
	}
	for name, c := range map[string]struct {
		change func(*Params)
		want   [4]bool
	}{
		"ΔBL":      {func(p *Params) { p.DeltaBL = -0.01 }, [4]bool{true, true, true, true}},
		"AR order": {func(p *Params) { p.Spectrum.Order = 12 }, [4]bool{true, true, true, false}},
		"μ":        {func(p *Params) { p.Mu = 0.01 }, [4]bool{true, true, false, false}},
		"Zlb":      {func(p *Params) { p.Compression.MinAmplitudeOhm = 9 }, [4]bool{true, false, false, false}},
		"invert":   {func(p *Params) { p.Band.Invert = true }, [4]bool{false, true, false, false}},
	} {
		before, after := run(t, a, nil), run(t, a, c.change)
		if got := kept(before, after); got != c.want {
			t.Errorf("%s kept the stages %v, want %v", name, got, c.want)
		}
		fresh := run(t, NewAnalyzer(ppg, impedance(tti)), c.change)
		if !floats.Same(after.State.Samples, fresh.State.Samples) || floats.Same(after.State.Samples, before.State.Samples) {
			t.Errorf("%s: the states must be those of a fresh run, and not those before", name)
		}
	}
}

func TestResultsDoNotDependOnTheNumberOfCores(t *testing.T) {
	ppg, tti := simulated(t, "manual", 9, 300)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	want := run(t, NewAnalyzer(ppg, impedance(tti)), nil)
	runtime.GOMAXPROCS(7)
	got := run(t, NewAnalyzer(ppg, impedance(tti)), nil)
	if !reflect.DeepEqual(got.Spectra, want.Spectra) || !floats.Same(got.State.Samples, want.State.Samples) {
		t.Error("seven cores give other spectra or states than one")
	}
}

func TestTheStoredSignalIsTheOneThatWasAnalysed(t *testing.T) {
	ppg, tti := simulated(t, "manual", 9, 60)
	r, p := run(t, NewAnalyzer(ppg, impedance(tti)), nil), DefaultParams()
	want, err := adaptive.HarmonicLMS{Mu: p.Mu, Harmonics: p.Harmonics}.Cancel(r.Filtered().Samples, r.Phase().Samples, r.Envelope().Samples)
	if err != nil || !floats.EqualApprox(r.Clean().Samples, want, 1e-10) {
		t.Fatalf("ppg_cf does not follow from ppg_ac, the phase and the envelope; error %v", err)
	}
	for i, order := range p.Decimation.Orders {
		low, _ := filter.LowPass(order, p.Decimation.CutoffHz, RateHz/float64(int(1)<<i))
		want = low.Decimate(want, 2)
	}
	if !floats.EqualApprox(r.Decimated.Samples, want, 1e-10) {
		t.Error("ppg_cf_d does not follow from ppg_cf")
	}
}

func TestOtherRatesUnitsAndStartsGiveTheSameStates(t *testing.T) {
	ppg, tti := simulated(t, "automated", 4, 120)
	want := run(t, NewAnalyzer(ppg, impedance(tti)), nil)
	slowPPG, _ := filter.Resample(mapped(ppg, func(_, v float64) float64 { return 4000 * v }).Slice(2.5, 1e9), 100)
	slowTTI, _ := filter.Resample(mapped(tti, func(_, v float64) float64 { return 1000 * (v - 90) }), 61.038)
	slowTTI.Unit = "mΩ"
	got := run(t, NewAnalyzer(slowPPG, impedance(slowTTI)), nil)
	if share := agreement(got, want); share < 0.93 || got.State.StartSec != 8 || want.State.StartSec != 5 {
		t.Errorf("%.3f of the states agree; the rows start at %g and %g s, want 8 and 5", share, got.State.StartSec, want.State.StartSec)
	}
}

func TestJustTheWindowsWithAGapHaveNoState(t *testing.T) {
	ppg, tti := simulated(t, "automated", 5, 60)
	without := func(c signal.Channel, from, to float64) signal.Channel {
		return mapped(c, func(sec, v float64) float64 {
			if sec >= from && sec < to {
				return math.NaN()
			}
			return v
		})
	}
	r := run(t, NewAnalyzer(without(ppg, 20.5, 20.503), impedance(without(tti, 90.2, 92.7))), nil)
	for i, state := range r.State.Samples {
		if sec := r.State.Time(i); math.IsNaN(state) != (sec >= 21 && sec <= 25 || sec >= 91 && sec <= 97) {
			t.Errorf("state %g at %g s", state, sec)
		}
	}
	if r.RatePerMin.Slice(28, 38).Stats().Missing > 1 || !strings.HasPrefix(r.Warnings[0], "12 of") {
		t.Errorf("after the gap the rates are %v; warnings %q", r.RatePerMin.Slice(28, 38).Samples, r.Warnings)
	}
}

func TestBaselineChangeOfARamp(t *testing.T) {
	// The light falls by 0.01 V a second from 2 V, to little more than half.
	ramp := mapped(signal.Channel{RateHz: RateHz, Samples: make([]float64, 90*RateHz)}, func(sec, _ float64) float64 { return 2 - 0.01*sec })
	const windowSec, filterDelaySec = 156 / DecimatedRateHz, 3 / (2 * math.Pi * 0.5)
	want := -0.01 * windowSec / (2 - 0.01*(80-windowSec/2-filterDelaySec))
	for name, r := range map[string]*Result{
		"raw":      run(t, NewAnalyzer(ramp, compression.Reference{}), nil),
		"negative": run(t, NewAnalyzer(mapped(ramp, func(_, v float64) float64 { return -v }), compression.Reference{}), func(p *Params) { p.Band.Invert = true }),
	} {
		if got := r.BaselineChange.At(80); r.Kind != Raw || math.Abs(got/want-1) > 1e-4 || int(r.State.At(80))%2 != 1 || int(r.State.At(10))%2 != 0 {
			t.Errorf("%s: kind %d, change %g, want %g; states %v", name, r.Kind, got, want, r.State.Samples)
		}
	}
	rising := NewAnalyzer(mapped(ramp, func(_, v float64) float64 { return 3 - v }), compression.Reference{})
	if run(t, rising, nil).BaselineChange.At(80) <= 0 || run(t, rising, func(p *Params) { p.Band.Invert = true }).BaselineChange.At(80) >= 0 {
		t.Error("the invert switch must turn a rise into a drop")
	}
}

func TestAMonitorsPPGHasNoBaselineRuleUnlessAskedFor(t *testing.T) {
	ppg, tti := simulated(t, "automated", 6, 60)
	highPass, _ := filter.HighPass(2, 0.2, RateHz)
	ppg.Samples = highPass.Apply(ppg.Samples)
	a := NewAnalyzer(ppg, impedance(tti))
	if r := run(t, a, nil); r.Kind != Monitor || r.BaselineChange.Stats().Missing != len(r.Decisions) || !strings.Contains(r.Warnings[0], "baseline rule is off") {
		t.Errorf("kind %d, warnings %q", r.Kind, r.Warnings)
	}
	if r := run(t, a, func(p *Params) { p.Baseline.Kind = Raw }); r.BaselineChange.Stats().Missing > 0 {
		t.Error("the user's word that it is raw was not taken")
	}
}

func TestAPPGThatGoesFlatHasNoPulse(t *testing.T) {
	ppg, _ := simulated(t, "automated", 7, 60)
	r := run(t, NewAnalyzer(mapped(ppg, func(sec, _ float64) float64 { return ppg.At(min(sec, 30)) }), compression.Reference{}), nil)
	if r.State.Slice(10, 30).Stats().Mean < 1.5 || r.State.Slice(36, 1e9).Stats() != (signal.Stats{}) || !strings.Contains(r.Warnings[0], "mistaken for a pulse") {
		t.Errorf("states %v, warnings %q", r.State.Samples, r.Warnings)
	}
}

func TestDivergenceAndCancellationLeaveTheAnalyzerUsable(t *testing.T) {
	ppg, tti := simulated(t, "automated", 8, 60)
	a, p := NewAnalyzer(ppg, impedance(tti)), DefaultParams()
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := a.Run(cancelled, p); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: error %v", err)
	}
	p.Mu = 0.12
	if r, err := a.Run(t.Context(), p); !errors.Is(err, adaptive.ErrDiverges) || len(r.Filtered().Samples) == 0 || len(r.Clean().Samples) > 0 {
		t.Errorf("error %v: want divergence, with the stages before the LMS only", err)
	}
	if agreement(run(t, a, nil), run(t, NewAnalyzer(ppg, impedance(tti)), nil)) != 1 {
		t.Error("the next run differs from a fresh one")
	}
}
