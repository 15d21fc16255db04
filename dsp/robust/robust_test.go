package robust_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/roscope/roscope/dsp/compression"
	"github.com/roscope/roscope/dsp/pulse"
	"github.com/roscope/roscope/dsp/robust"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/dsp/simulate"
)

// wave returns a minute and a half of a signal, with a little noise.
func wave(unit string, rateHz float64, at func(sec float64) float64) signal.Channel {
	random := rand.New(rand.NewPCG(1, 1))
	c := signal.Channel{Name: "wave", Unit: unit, RateHz: rateHz, Samples: make([]float64, int(90*rateHz))}
	for i := range c.Samples {
		c.Samples[i] = at(c.Time(i)) + 0.01*random.NormFloat64()
	}
	return c
}

func beats(perMin, sec float64) float64 {
	turn := 2 * math.Pi * perMin / 60 * sec
	return math.Sin(turn) + 0.4*math.Sin(2*turn)
}

// pushes is 30:2 at 100 /min, with pauses of 4.8 s.
func pushes(sec float64) float64 {
	if math.Mod(sec, 22.8) > 18 {
		return 0
	}
	return math.Pow(math.Sin(math.Pi*sec/0.6), 4)
}

func impedance(c signal.Channel) compression.Reference {
	return compression.Reference{Kind: compression.Impedance, Channels: []signal.Channel{c}}
}

func run(tb testing.TB, lookaheadSec float64, ppg signal.Channel, references ...compression.Reference) *robust.Result {
	tb.Helper()
	return runAll(tb, lookaheadSec, robust.Signals{PPG: ppg, References: references})
}

func runAll(tb testing.TB, lookaheadSec float64, s robust.Signals) *robust.Result {
	tb.Helper()
	p := robust.DefaultParams()
	p.LookaheadSec = lookaheadSec
	r, err := robust.NewAnalyzerFor(s).Run(tb.Context(), p)
	if err != nil {
		tb.Fatal(err)
	}
	return r
}

// wantRate checks the rows between two times. A rate of 0 stands for no pulse.
func wantRate(t *testing.T, r *robust.Result, fromSec, toSec, perMin float64) {
	t.Helper()
	for sec := fromSec; sec <= toSec; sec++ {
		state, rate := r.State.At(sec), r.RatePerMin.At(sec)
		if perMin == 0 && state != 0 || perMin > 0 && !(math.Abs(rate-perMin) < 0.05*perMin) {
			t.Fatalf("at %g s: state %g, %g /min, want %g /min", sec, state, rate, perMin)
		}
	}
}

func simulated(tb testing.TB, preset string, change func(*simulate.Params)) *simulate.Case {
	tb.Helper()
	p, err := simulate.Preset(preset)
	if err != nil {
		tb.Fatal(err)
	}
	change(&p)
	c, err := simulate.Run(tb.Context(), p)
	if err != nil {
		tb.Fatal(err)
	}
	return c
}

func short(p *simulate.Params) {
	p.BaselineSec, p.HandsOffSec, p.CPRSec, p.CycleSec, p.PostROSCSec = 15, 10, 50, 70, 10
}

func ExampleAnalyzer() {
	// Compressions at 100 /min, and from 45 s a weaker pulse at 72 /min.
	tti := wave("Ohm", 125, pushes)
	ppg := wave("", 125, func(sec float64) float64 {
		if sec < 45 {
			return 3 * pushes(sec)
		}
		return 3*pushes(sec) + 0.4*beats(72, sec)
	})
	reference := compression.Reference{Kind: compression.Impedance, Channels: []signal.Channel{tti}}
	result, err := robust.NewAnalyzer(ppg, reference).Run(context.Background(), robust.DefaultParams())
	if err != nil {
		fmt.Println(err)
		return
	}
	for _, sec := range []float64{30, 60} {
		fmt.Printf("%g s: confidence %.1f, %.0f /min\n", sec, result.Confidence.At(sec), result.RatePerMin.At(sec))
	}
	// Output:
	// 30 s: confidence 0.0, NaN /min
	// 60 s: confidence 1.0, 73 /min
}

func TestAnyRateScaleAndDelay(t *testing.T) {
	for _, c := range []struct{ rateHz, scale, delaySec, perMin float64 }{
		{10, 1, 0, 60}, {25, 1e-9, 0.4, 35}, {61.038, 1e12, 1.3, 140}, {1000, -1, 0.8, 235},
	} {
		ppg := wave("", c.rateHz, func(sec float64) float64 { return 3*pushes(sec+22.8-c.delaySec) + 0.5*beats(c.perMin, sec) })
		for i := range ppg.Samples {
			ppg.Samples[i] *= c.scale
		}
		r := run(t, 3, ppg, impedance(wave("Ω", c.rateHz, pushes)))
		wantRate(t, r, 12, 89, c.perMin)
		if got := r.Windows[len(r.Windows)-1].DelaySec; math.Abs(got-c.delaySec) > 0.2 {
			t.Errorf("%+v: delay %g s", c, got)
		}
	}
}

func TestPausesSettleAPulseAtTheCompressionRate(t *testing.T) {
	tti := impedance(wave("Ohm", 100, pushes))
	for _, lookaheadSec := range []float64{30, 3} {
		for _, phaseSec := range []float64{0, 0.15, 0.3, 0.45} {
			ppg := wave("", 100, func(sec float64) float64 { return 3*pushes(sec) + 0.5*beats(100, sec+phaseSec) })
			wantRate(t, run(t, lookaheadSec, ppg, tti), 24, 89, 100)
		}
		wantRate(t, run(t, lookaheadSec, wave("", 100, func(sec float64) float64 { return 3 * pushes(sec) }), tti), 8, 89, 0)
	}
}

func TestBreathsDuringCompressionsAreNoPulse(t *testing.T) {
	stroke := func(sec float64) float64 { return beats(110, sec) }
	for _, perMin := range []float64{10, 16, 24} {
		ppg := wave("", 100, func(sec float64) float64 {
			breath := math.Sin(2 * math.Pi * perMin / 60 * sec)
			return stroke(sec)*(1+0.3*breath) + breath
		})
		wantRate(t, run(t, 3, ppg, impedance(wave("Ohm", 100, stroke))), 8, 89, 0)
	}
}

func TestALoneSidebandOfTheBreathsIsNoPulse(t *testing.T) {
	const breathsPerMin = 18
	ppg := wave("", 100, func(sec float64) float64 {
		return beats(110, sec) + 0.35*math.Sin(2*math.Pi*(110+breathsPerMin)/60*sec)
	})
	tti := wave("Ohm", 100, func(sec float64) float64 { return beats(110, sec) + math.Sin(2*math.Pi*breathsPerMin/60*sec) })
	r := run(t, 3, ppg, impedance(tti))
	if got := r.Windows[40].BreathsPerMin; got != breathsPerMin {
		t.Errorf("breaths at %g /min, want %d", got, breathsPerMin)
	}
	wantRate(t, r, 20, 89, 0)
}

func TestSlowCompressionsWithAStrongSecondHarmonicAreNoPulse(t *testing.T) {
	for _, perMin := range []float64{62, 70, 80} {
		stroke := func(sec float64) float64 {
			return math.Sin(2*math.Pi*sec*perMin/60) + math.Cos(4*math.Pi*sec*perMin/60)
		}
		tti := impedance(wave("Ohm", 100, stroke))
		wantRate(t, run(t, 3, wave("", 100, stroke), tti), 8, 89, 0)
		wantRate(t, run(t, 3, wave("", 100, func(sec float64) float64 { return stroke(sec) + 0.5*beats(104, sec) }), tti), 20, 89, 104)
	}
}

func TestALostPulseIsLetGo(t *testing.T) {
	for _, perMin := range []float64{70, 130} {
		ppg := wave("", 100, func(sec float64) float64 { return 3*pushes(sec) + beats(perMin, min(sec, 50)) })
		r := run(t, 3, ppg, impedance(wave("Ohm", 100, pushes)))
		wantRate(t, r, 8, 50, perMin)
		wantRate(t, r, 62, 89, 0)
	}
}

func TestTheHeartbeatInTheImpedanceIsNotCancelled(t *testing.T) {
	heart := func(sec float64) float64 { return beats(105, sec) }
	for _, unit := range []string{"Ohm", ""} {
		r := run(t, 3, wave("", 100, heart), impedance(wave(unit, 100, func(sec float64) float64 { return 80 + 0.04*heart(sec) })))
		if wantRate(t, r, 8, 89, 105); len(r.Compressions) > 0 {
			t.Errorf("unit %q: %d compressions", unit, len(r.Compressions))
		}
	}
}

func TestCompressionsAndCleanPPGMatchTheSimulator(t *testing.T) {
	c := simulated(t, "manual", short)
	channels := c.Recording.Channels
	var marks []float64
	for _, e := range c.Compressions {
		marks = append(marks, e.TimeSec)
	}
	pulseAlone := run(t, 30, c.Pulse).Filtered.Slice(125, 145)
	for _, reference := range []compression.Reference{
		impedance(channels[1]), {Kind: compression.Acceleration, Channels: []signal.Channel{wave("g", 50, math.Sin), channels[4]}},
		{Kind: compression.Depth, Channels: []signal.Channel{c.Depth}}, {Kind: compression.Marks, MarksSec: marks},
	} {
		r := run(t, 30, channels[0], reference)
		var matched int
		for _, found := range r.Compressions {
			if slices.ContainsFunc(marks, func(sec float64) bool { return math.Abs(sec-found.TimeSec) < 0.08 }) {
				matched++
			}
		}
		if float64(matched) < 0.97*float64(max(len(marks), len(r.Compressions))) {
			t.Errorf("kind %d: %d of %d compressions match the %d true ones", reference.Kind, matched, len(r.Compressions), len(marks))
		}
		var before, after float64
		for i, want := range pulseAlone.Samples {
			sec := pulseAlone.Time(i)
			before, after = before+math.Pow(r.Filtered.At(sec)-want, 2), after+math.Pow(r.Clean.At(sec)-want, 2)
		}
		if !(after < before/4) {
			t.Errorf("kind %d: cancelling leaves %.2f of the error", reference.Kind, after/before)
		}
	}
}

func TestALastingDropCountsUnlessCPRHasJustBegun(t *testing.T) {
	for perMin, want := range map[float64]pulse.State{0: pulse.BaselineDrop, 80: pulse.PulseAndDrop} {
		r := run(t, 3, wave("V", 100, func(sec float64) float64 { return 100*math.Exp(-0.01*sec) + beats(perMin, sec) }))
		if state, change := r.State.At(70), r.BaselineChange.At(70); state != float64(want) || math.Abs(change+0.05) > 0.002 {
			t.Errorf("%g /min: state %g, change %g", perMin, state, change)
		}
	}
	fall := func(sec, fromSec, lengthSec, by float64) float64 {
		return 100 - by*max(0, min((sec-fromSec)/lengthSec, 1))
	}
	wantRate(t, run(t, 3, wave("V", 100, func(sec float64) float64 { return fall(sec, 40, 1, 5) })), 8, 89, 0)
	cpr := func(sec float64) float64 { return pushes(max(0, sec-30)) }
	begins := wave("V", 100, func(sec float64) float64 { return fall(sec, 30, 15, 15) + cpr(sec) })
	wantRate(t, run(t, 3, begins, impedance(wave("Ohm", 100, cpr))), 8, 89, 0)
	if r := run(t, 3, wave("", 100, func(sec float64) float64 { return beats(80, sec) })); r.BaselineChange.Stats().Missing != len(r.Windows) {
		t.Error("a PPG without a baseline has a baseline change")
	}
}

func BenchmarkHour(b *testing.B) {
	channels := simulated(b, "manual", func(p *simulate.Params) { p.CPRSec = 2185 }).Recording.Channels
	for b.Loop() {
		run(b, 30, channels[0], impedance(channels[1]))
	}
}

func BenchmarkHourWithECG(b *testing.B) {
	channels := simulated(b, "manual", func(p *simulate.Params) { p.CPRSec = 2185 }).Recording.Channels
	s := robust.Signals{PPG: channels[0], References: []compression.Reference{impedance(channels[1])}, ECG: channels[3:4]}
	for b.Loop() {
		runAll(b, 30, s)
	}
}
