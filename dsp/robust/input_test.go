package robust_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/roscope/roscope/dsp/compression"
	"github.com/roscope/roscope/dsp/pulse"
	"github.com/roscope/roscope/dsp/robust"
	"github.com/roscope/roscope/dsp/robust/internal/trial"
	"github.com/roscope/roscope/dsp/signal"
)

func TestGapsHaveNoStateAndTheNextReferenceStepsIn(t *testing.T) {
	ppg, tti := wave("", 250, func(sec float64) float64 { return 3 * pushes(sec) }), wave("Ohm", 250, pushes)
	ppg.Samples[20*250+3] = math.NaN()
	for i := 50 * 250; i < 70*250; i++ {
		tti.Samples[i] = math.NaN()
	}
	if r := run(t, 3, ppg, impedance(tti)); r.State.Stats().Missing != 8+28 || len(r.Warnings) != 1 {
		t.Errorf("%d rows without a state; %q", r.State.Stats().Missing, r.Warnings)
	}
	depth := compression.Reference{Kind: compression.Depth, Channels: []signal.Channel{wave("cm", 50, func(sec float64) float64 { return 5 * pushes(sec) })}}
	wantRate(t, run(t, 3, ppg, impedance(tti), depth), 29, 89, 0)
}

func TestOddSignalsGiveNoPulse(t *testing.T) {
	flat := func(values ...float64) signal.Channel {
		c := signal.Channel{Name: "odd", RateHz: 50, StartSec: -3.3}
		for _, v := range values {
			c.Samples = append(c.Samples, slices.Repeat([]float64{v}, 1500)...)
		}
		return c
	}
	odd := []signal.Channel{flat(), flat(1).Slice(0, 0.02), flat(1).Slice(0, 8), flat(0), flat(3, 7, 0), flat(math.NaN(), 1), flat(1, math.Inf(1), 2), flat(1e308, -1e308), flat(1e150, 0), flat(1e-320, 0)}
	for i, ppg := range odd {
		for j, c := range odd {
			s := robust.Signals{PPG: ppg, References: []compression.Reference{{
				Kind: compression.Kind(1 + (i+j)%4), Channels: []signal.Channel{c},
				MarksSec: []float64{math.NaN(), math.Inf(1), 3, -1e300},
			}}}
			if (i+j)%3 > 0 {
				s.ECG, s.Respiration = []signal.Channel{c, ppg}, []signal.Channel{c}
			}
			if (i+j)%3 == 2 {
				s.References = nil
			}
			r := runAll(t, 3, s)
			for row, state := range r.State.Samples {
				_, explained := r.Explain(row)
				if state > 0 || explained != (state == 0 || r.Findings[row].CannotTell()) ||
					state == 0 && !(r.Confidence.Samples[row] >= 0) {
					t.Fatalf("signals %d and %d, row %d: state %g, confidence %g", i, j, row, state, r.Confidence.Samples[row])
				}
			}
		}
	}
}

func TestBadInputIsRefused(t *testing.T) {
	good := wave("", 50, math.Sin)
	for _, c := range []signal.Channel{{}, {RateHz: 1, Samples: good.Samples}, {RateHz: math.Inf(1)}, {RateHz: 50, StartSec: math.NaN()}} {
		for _, a := range []*robust.Analyzer{robust.NewAnalyzer(c), robust.NewAnalyzer(good, impedance(c))} {
			if _, err := a.Run(t.Context(), robust.DefaultParams()); err == nil {
				t.Errorf("%g Hz from %g s was accepted", c.RateHz, c.StartSec)
			}
		}
	}
	for _, p := range []robust.Params{{LookaheadSec: 1, MinConfidence: 0.5}, {LookaheadSec: 3}, {LookaheadSec: 3, MinConfidence: 0.5}, {LookaheadSec: 3, MinConfidence: 0.5, DeltaBL: -1, MarginDB: math.NaN()}} {
		if _, err := robust.NewAnalyzer(good).Run(t.Context(), p); err == nil {
			t.Errorf("%+v was accepted", p)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := robust.NewAnalyzer(good).Run(ctx, robust.DefaultParams()); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled run gave %v", err)
	}
}

func TestRememberedStagesGiveWhatAFreshRunGives(t *testing.T) {
	c := trial.Bedside(1, true)
	a, p := robust.NewAnalyzer(c.PPG, c.Reference), robust.DefaultParams()
	for i, change := range []func(){func() {}, func() { p.MarginDB = 8 }, func() { p.LookaheadSec = 12 }, func() { p.LookaheadSec = 2 }, func() { p.Invert = true }, func() { p.Kind = pulse.Raw }, func() { p.DeltaBL = -5 }} {
		change()
		again, err := a.Run(t.Context(), p)
		fresh, freshErr := robust.NewAnalyzer(c.PPG, c.Reference).Run(t.Context(), p)
		if err := errors.Join(err, freshErr); err != nil {
			t.Fatal(err)
		}
		if what := differs(again, fresh, math.Inf(1)); what != "" {
			t.Errorf("change %d: %s differs", i, what)
		}
	}
}

func TestAnECGWithGapsOrOnAnotherSpanIsUsedWhereItIs(t *testing.T) {
	s := underCPR(newHeart(70, 0.1), 0.3, steady(0.7))
	s.PPG = s.PPG.Slice(0.37, 90)
	s.ECG[0] = changed(s.ECG[0].Slice(20.11, 70), func(sec, v float64) float64 {
		if math.Mod(sec, 7) < 0.05 {
			return math.NaN()
		}
		return v
	})
	r := runAll(t, 30, s)
	wantFinding(t, r, 12, 22, robust.InSpectrum)
	wantFinding(t, r, 32, 70, robust.FollowsComplexes)
	wantFinding(t, r, 78, 89, robust.InSpectrum)
	for name, lead := range map[string]signal.Channel{"50 Hz": wave("", 40, math.Sin), "one clock": s.ECG[0].Slice(0, 0)} {
		s.ECG = []signal.Channel{lead}
		r := runAll(t, 30, s)
		if wantFinding(t, r, 12, 89, robust.InSpectrum); len(r.Warnings) != 1 || !strings.Contains(r.Warnings[0], name) {
			t.Errorf("warnings: %q", r.Warnings)
		}
	}
}
