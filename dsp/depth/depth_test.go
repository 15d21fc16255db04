package depth_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"github.com/roscope/roscope/dsp/depth"
	"github.com/roscope/roscope/dsp/internal/series"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/dsp/simulate"
)

var names = []string{depth.Spectral: "sa", depth.LinearFilter: "lf", depth.ZeroCrossing: "zcv"}

func run(t *testing.T, a *depth.Analyzer, algorithm int, scale float64) *depth.Result {
	t.Helper()
	p := depth.DefaultParams()
	p.Algorithm, p.Scale = depth.Algorithm(algorithm), scale
	r, err := a.Run(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func unsignedErrors(estimates, reference []depth.Estimate) (mm, perMin []float64) {
	for i, truth := range depth.Match(estimates, reference) {
		mm, perMin = append(mm, math.Abs(estimates[i].DepthMM-truth.DepthMM)), append(perMin, math.Abs(estimates[i].RatePerMin-truth.RatePerMin))
	}
	return mm, perMin
}

func manikin(t *testing.T, change func(*simulate.ManikinParams)) *simulate.Case {
	t.Helper()
	p := simulate.DefaultManikinParams()
	change(&p)
	made, err := simulate.Manikin(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	return made
}

// sinusoid is the acceleration of a movement of 48 mm from top to bottom at 111 /min, with gravity.
func sinusoid(rateHz, factor float64, unit string) signal.Channel {
	const omega = 2 * math.Pi * 111 / 60
	c := signal.Channel{Name: "a", Unit: unit, RateHz: rateHz, StartSec: 158, Samples: make([]float64, int(40*rateHz))}
	for i := range c.Samples {
		c.Samples[i] = factor * (9.81 + 0.024*omega*omega*math.Sin(omega*c.Time(i)))
	}
	return c
}

func TestSinusoidInAnyUnitAndDirection(t *testing.T) {
	for name, c := range map[string]struct {
		axes    []signal.Channel
		scale   float64
		warning string
	}{
		"m/s²":           {axes: []signal.Channel{sinusoid(100, 1, "m/s^2")}},
		"g, upside down": {axes: []signal.Channel{sinusoid(250, -1/9.80665, "g")}},
		"counts":         {axes: []signal.Channel{sinusoid(61, 40, "")}, scale: 0.025},
		"unstated g":     {axes: []signal.Channel{sinusoid(100, 1/9.80665, "")}, warning: "in g"},
		"unstated m/s²":  {axes: []signal.Channel{sinusoid(100, 1, "")}, warning: "in m/s²"},
		"three axes":     {axes: []signal.Channel{sinusoid(100, 2.0/7, "m/s2"), sinusoid(500, -300.0/7, "cm/s2"), sinusoid(100, 6.0/7, "m/s2")}},
	} {
		analyzer := depth.NewAnalyzer(c.axes, nil)
		for algorithm, algorithmName := range names {
			r := run(t, analyzer, algorithm, c.scale)
			middle := r.Estimates[len(r.Estimates)/2]
			if !(math.Abs(middle.DepthMM-48) < 0.3 && math.Abs(middle.RatePerMin-111) < 0.3) || !strings.Contains(fmt.Sprint(r.Warnings), c.warning) {
				t.Errorf("%s, %s: %+v, %q", name, algorithmName, middle, r.Warnings)
			}
		}
		if windows := run(t, analyzer, 0, c.scale).Estimates; windows[0].TimeSec < 160 || len(windows) < 18 || windows[5].TimeSec != windows[5].FromSec+2 {
			t.Errorf("%s: the windows are %v", name, windows)
		}
	}
}

func TestUnknownScale(t *testing.T) {
	axes := []signal.Channel{sinusoid(100, 40, "")}
	if r := run(t, depth.NewAnalyzer(axes, nil), 0, 0); !math.IsNaN(r.Estimates[3].DepthMM) || math.Abs(r.Estimates[3].RatePerMin-111) > 0.3 || len(r.Warnings) != 1 {
		t.Errorf("without a reference: %+v, %q", r.Estimates[3], r.Warnings)
	}
	device := depth.FromMarks([]signal.Event{{TimeSec: 171, DepthMM: 48}, {TimeSec: 175}})
	if r := run(t, depth.NewAnalyzer(axes, device), 0, 0); !(math.Abs(40*r.Scale-1) < 0.01) || !strings.Contains(r.Warnings[0], "fitted") {
		t.Errorf("with one: a scale of %g, %q", r.Scale, r.Warnings)
	}
}

func TestSimulatedErrorsAreWithinThePapers(t *testing.T) {
	paperMM := []float64{depth.Spectral: 1.3, depth.LinearFilter: 3.1, depth.ZeroCrossing: 3.4}
	var allMM, allPerMin [3][]float64
	for i, perMin := range []float64{80, 100, 120, 140} {
		made := manikin(t, func(p *simulate.ManikinParams) { p.Seed, p.RatePerMin, p.LengthSec = 100+i, perMin, 300 })
		recorded, err := depth.FromChannel(t.Context(), made.Depth)
		if mm, _ := unsignedErrors(recorded, depth.FromMarks(made.Compressions)); err != nil || len(mm) != len(made.Compressions) || !(floats.Max(mm) < 0.2) {
			t.Fatalf("the depth channel gives %d of %d compressions, up to %g mm off; %v", len(mm), len(made.Compressions), floats.Max(mm), err)
		}
		analyzer := depth.NewAnalyzer(made.Recording.Channels[:3], nil)
		for algorithm, name := range names {
			estimates := run(t, analyzer, algorithm, 0).Estimates
			mm, rates := unsignedErrors(estimates, recorded)
			allMM[algorithm], allPerMin[algorithm] = append(allMM[algorithm], mm...), append(allPerMin[algorithm], rates...)
			if !(series.Median(mm) <= paperMM[algorithm]) || algorithm > 0 && len(estimates) < len(recorded)*98/100 {
				t.Errorf("%s at %g /min: %d estimates, a median error of %.2f mm", name, perMin, len(estimates), series.Median(mm))
			}
		}
	}
	for algorithm, name := range names {
		t.Logf("%s: %.2f mm, %.2f /min", name, series.Median(allMM[algorithm]), series.Median(allPerMin[algorithm]))
	}
}

func TestPlainIntegrationDrifts(t *testing.T) {
	worst := func(change func(*simulate.ManikinParams)) float64 {
		made := manikin(t, change)
		drift := run(t, depth.NewAnalyzer(made.Recording.Channels[2:3], nil), 0, 0).Drift.Slice(3, 8)
		return floats.Distance(drift.Samples, made.Depth.Slice(3, 8).Samples, math.Inf(1))
	}
	perfect := worst(func(p *simulate.ManikinParams) {
		p.TiltDeg, p.Noise, p.Offset, p.Piston, p.RatePerMin, p.RateVariationPercent = 0, 0, 0, true, 100, 0
	})
	if noisy := worst(func(p *simulate.ManikinParams) { p.TiltDeg = 0 }); !(perfect < 5 && noisy > 50) {
		t.Errorf("in 5 s a perfect sensor is off by %.1f mm and a real one by %.1f", perfect, noisy)
	}
}

func TestAnySignalAndParameters(t *testing.T) {
	good := sinusoid(50, 1, "m/s2").Slice(158, 170)
	rapid.Check(t, func(t *rapid.T) {
		c := good
		c.Samples = slices.Clone(c.Samples[:rapid.SampledFrom([]int{600, 0, 1, 2, 130}).Draw(t, "length")])
		c.Unit = rapid.SampledFrom([]string{"m/s2", ""}).Draw(t, "unit")
		from := rapid.IntRange(0, len(c.Samples)).Draw(t, "from")
		spoilt := rapid.SampledFrom([]float64{math.NaN(), math.Inf(1), 1e300, 0}).Draw(t, "value")
		copy(c.Samples[from:], slices.Repeat([]float64{spoilt}, rapid.IntRange(0, 200).Draw(t, "spoilt")))
		p := depth.DefaultParams()
		p.Algorithm, p.Harmonics = depth.Algorithm(rapid.IntRange(0, 2).Draw(t, "algorithm")), rapid.IntRange(1, 60).Draw(t, "harmonics")
		p.WindowSec, p.HighPassHz = rapid.Float64Range(0.5, 15).Draw(t, "window"), rapid.Float64Range(0.01, 2).Draw(t, "cutoff")
		p.Count.MinLikeness = rapid.Float64Range(0, 0.9).Draw(t, "likeness")
		r, err := depth.NewAnalyzer([]signal.Channel{c, good}[:rapid.IntRange(1, 2).Draw(t, "axes")], nil).Run(context.Background(), p)
		if err != nil {
			t.Fatal(err)
		}
		for _, e := range r.Estimates {
			if e.DepthMM < 0 || math.IsNaN(r.Acceleration.At((e.FromSec+e.ToSec)/2)) {
				t.Fatalf("%+v is negative or in a gap", e)
			}
		}
	})
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := depth.NewAnalyzer([]signal.Channel{good}, nil).Run(ctx, depth.DefaultParams()); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled, it returns %v", err)
	}
}

func BenchmarkAnHour(b *testing.B) {
	p := simulate.DefaultManikinParams()
	p.LengthSec = 3600
	made, _ := simulate.Manikin(b.Context(), p)
	for b.Loop() {
		if _, err := depth.NewAnalyzer(made.Recording.Channels[:3], nil).Run(b.Context(), depth.DefaultParams()); err != nil {
			b.Fatal(err)
		}
	}
}
