package motion_test

import (
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/dsp/adaptive"
	"github.com/roscope/roscope/dsp/internal/series"
	"github.com/roscope/roscope/dsp/motion"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/dsp/simulate"
)

func run(tb testing.TB, in motion.Input, p motion.Params) *motion.Result {
	tb.Helper()
	r, err := motion.NewAnalyzer(in).Run(tb.Context(), p)
	if err != nil {
		tb.Fatal(err)
	}
	return r
}

func walk(tb testing.TB, p simulate.WalkParams) (*simulate.WalkCase, motion.Input) {
	tb.Helper()
	c, err := simulate.Walk(tb.Context(), p)
	if err != nil {
		tb.Fatal(err)
	}
	channels := c.Recording.Channels
	return c, motion.Input{PPGs: channels[:1], Red: channels[1], ECG: channels[2], References: channels[3:]}
}

func sampled(seconds float64, f func(sec float64) float64) signal.Channel {
	c := signal.Channel{RateHz: motion.RateHz, Samples: make([]float64, int(seconds*motion.RateHz))}
	for n := range c.Samples {
		c.Samples[n] = f(c.Time(n))
	}
	return c
}

func sine(hz, sec float64) float64 { return math.Sin(2 * math.Pi * hz * sec) }

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %.4g, want %.4g ± %g", what, got, want, tolerance)
	}
}

func follow(t *testing.T, reference signal.Channel, p motion.LoopParams) *motion.Loop {
	t.Helper()
	loop, err := motion.Follow(t.Context(), reference, p)
	if err != nil {
		t.Fatal(err)
	}
	return loop
}

func TestLoopSettlesAsEquation311AtAnySize(t *testing.T) {
	p := motion.DefaultParams().Loop
	p.CutoffHz = 0.02 // well below the SOGI's bandwidth, as the equation assumes
	for _, size := range []float64{1e-6, 1e6} {
		loop := follow(t, sampled(80, func(sec float64) float64 { return size * sine(1.55, sec) }), p)
		tau := 1 / (2 * math.Pi * p.CutoffHz)
		near(t, "the error's decay in τ", (loop.RatePerMin.At(10+tau)-93)/(loop.RatePerMin.At(10)-93), 1/math.E, 0.05)
		near(t, "the final rate", loop.RatePerMin.At(79), 93, 0.1)
		near(t, "mi", loop.InPhase.At(79.1)/size, sine(1.55, 79.1), 0.01)
		near(t, "mq", loop.Quadrature.At(79.1)/size, sine(1.55, 79.1-0.25/1.55), 0.01)
		near(t, "the gate", loop.Gate.At(79), 1, 1e-6)
	}
}

func TestSpectrumFreesTheLoopFromASubharmonic(t *testing.T) {
	p := motion.DefaultParams().Loop
	reference := sampled(30, func(sec float64) float64 { return sine(2.8, sec) + 0.6*sine(1.4, sec) })
	near(t, "the rate", follow(t, reference, p).RatePerMin.Slice(20, 30).Stats().Mean, 168, 3)
	p.RelockHz = 10
	near(t, "the rate without the re-lock", follow(t, reference, p).RatePerMin.Slice(20, 30).Stats().Mean, 84, 10)
}

func TestBandPassIsEquation34(t *testing.T) {
	for _, hz := range []float64{0.2, 0.5, 1.5, 4} {
		var sum, response float64
		for n := -500.0; n <= 500; n++ {
			weight := (0.54 + 0.46*math.Cos(math.Pi*n/500)) * math.Sin(math.Pi*(n+1e-9)/250) / (n + 1e-9)
			sum, response = sum+weight, response+weight*math.Cos(2*math.Pi*hz*n/250)
		}
		ppg := sampled(40, func(sec float64) float64 { return 7 + sine(hz, sec) })
		filtered := run(t, motion.Input{PPGs: []signal.Channel{ppg}}, motion.DefaultParams()).PPG.Filtered
		near(t, fmt.Sprint("the gain at ", hz), math.Sqrt2*series.RMS(filtered.Slice(10, 30).Samples), (1-response/sum)/math.Hypot(1, math.Pow(hz/4, 6)), 0.003)
		if hz == 1.5 {
			near(t, "a zero crossing, which has no delay", filtered.At(20), 0, 0.03)
		}
	}
}

func TestCancellerIsEquations313To321(t *testing.T) {
	_, in := walk(t, simulate.WalkParams{Seed: 2, RestSec: 10, WalkSec: 20, RestPulsePerMin: 70, WalkPulsePerMin: 70, StepRatePerMin: 110, PulsePercent: 1, ArtifactPercent: 1, SpO2Percent: 95, NoiseFactor: 1})
	r := run(t, in, motion.DefaultParams())
	var a, b, phases [4]float64
	for n, ppg := range r.PPG.Filtered.Samples {
		gate := r.Loop.Gate.Samples[n]
		if gate < 0.005 {
			a, b, phases = [4]float64{}, [4]float64{}, [4]float64{}
			continue
		}
		for k := range phases {
			phases[k] += float64(k+1) / 2 * 2 * math.Pi * r.Loop.RatePerMin.Samples[n] / 60 / 250
			ppg -= gate * (a[k]*math.Cos(phases[k]) + b[k]*math.Sin(phases[k]))
		}
		for k, phase := range phases {
			a[k], b[k] = a[k]+0.002*gate*ppg*math.Cos(phase), b[k]+0.002*gate*ppg*math.Sin(phase)
		}
		if math.Abs(ppg-r.PPG.Clean.Samples[n]) > 1e-8 {
			t.Fatalf("sample %d is %g, want %g", n, r.PPG.Clean.Samples[n], ppg)
		}
	}
	near(t, "the gate while walking", r.Loop.Gate.At(25), 1, 0.01)
}

func TestSimulatedWalk(t *testing.T) {
	p, w := motion.DefaultParams(), simulate.DefaultWalkParams()
	for w.Seed = 1; w.Seed <= 3; w.Seed++ {
		c, in := walk(t, w)
		r := run(t, in, p)
		e := r.Evaluate(p.Calibration)
		t.Logf("seed %d: %+v", w.Seed, e)
		if r.Reference.Name != "Acceleration z" || len(r.Warnings) > 0 {
			t.Errorf("followed %s, with warnings %q", r.Reference.Name, r.Warnings)
		}
		near(t, "the share of motion", e.MotionShare, 0.5, 0.05)
		near(t, "the step rate", r.StepRatePerMin.At(120), c.StepRate.Slice(112, 120).Stats().Mean, 1)
		near(t, "the pulse rate", r.Track.RatePerMin.At(120), w.WalkPulsePerMin, 2)
		near(t, "SpO2", r.After.MedianSpO2(p.Calibration), w.SpO2Percent, 0.5)
		if len(r.RPeaksSec) != len(c.BeatsSec) || floats.Distance(r.RPeaksSec, c.BeatsSec, math.Inf(1)) > 0.004 {
			t.Errorf("%d R-peaks do not match the %d true ones", len(r.RPeaksSec), len(c.BeatsSec))
		}
		// The thesis's mean reductions are 26 % for the intervals and 35 % for SpO2.
		if !(e.After.ErrorSec < 0.74*e.Before.ErrorSec && e.After.AssociatedShare > e.Before.AssociatedShare) {
			t.Errorf("seed %d: the artefact is not reduced", w.Seed)
		}
		// At the defaults the second is missed, by as much as the docs state.
		near(t, "the change in the range of SpO2, in %", spo2ChangePercent(e), -7, 10)
	}
}

func spo2ChangePercent(e motion.Evaluation) float64 { return 100 * (e.After.SpO2/e.Before.SpO2 - 1) }

// The loop's phase lags a step rate that varies. Where it does not, the thesis's parameters reach its 35 %.
func TestEvenStepsNarrowSpO2AsInTheThesis(t *testing.T) {
	p, w := motion.DefaultParams(), simulate.DefaultWalkParams()
	w.StepVariationPercent = 0
	for w.Seed = 1; w.Seed <= 3; w.Seed++ {
		_, in := walk(t, w)
		own := spo2ChangePercent(run(t, in, p).Evaluate(p.Calibration))
		// The control has the reference of someone who walks at another pace.
		other := w
		other.StepRatePerMin = 140
		_, unrelated := walk(t, other)
		in.References = unrelated.References
		controlled := spo2ChangePercent(run(t, in, p).Evaluate(p.Calibration))
		t.Logf("seed %d: the range changes by %.0f %%, and with another walker's reference by %.0f %%", w.Seed, own, controlled)
		if !(own <= -35 && controlled > -10) {
			t.Errorf("seed %d: want −35 %% or more, and no narrowing with the control", w.Seed)
		}
	}
}

func TestEitherPolarityGivesTheSameBeats(t *testing.T) {
	_, in := walk(t, simulate.DefaultWalkParams())
	p := motion.DefaultParams()
	want := run(t, in, p)
	for _, c := range []signal.Channel{in.PPGs[0], in.Red, in.ECG} {
		floats.Scale(-1, c.Samples)
	}
	p.Pulses.Invert = true
	got := run(t, in, p)
	near(t, "SpO2", got.After.MedianSpO2(p.Calibration), want.After.MedianSpO2(p.Calibration), 0.01)
	if len(got.RPeaksSec) != len(want.RPeaksSec) || floats.Distance(got.RPeaksSec, want.RPeaksSec, math.Inf(1)) > 0.001 {
		t.Error("the R-peaks of the inverted lead differ")
	}
}

func TestGapsStayGaps(t *testing.T) {
	_, in := walk(t, simulate.DefaultWalkParams())
	copy(in.PPGs[0].Slice(101, 101.1).Samples, series.Missing(25))
	r := run(t, in, motion.DefaultParams())
	if clean, rates := r.PPG.Clean.Stats().Missing, r.Track.RatePerMin.Stats().Missing; clean != 25 || rates != 4 || len(r.Warnings) != 1 {
		t.Errorf("%d samples and %d rates are missing, with warnings %q", clean, rates, r.Warnings)
	}
	next := slices.IndexFunc(r.After.All, func(b motion.Beat) bool { return b.TimeSec > 101 })
	if interval := r.After.All[next].IntervalSec; !math.IsNaN(interval) {
		t.Errorf("an interval of %g s spans the gap", interval)
	}
}

func TestFlatSignalsGiveNothing(t *testing.T) {
	flat := sampled(20, func(float64) float64 { return 0.37 })
	flat.RateHz = 64.07
	r := run(t, motion.Input{PPGs: []signal.Channel{flat}, References: []signal.Channel{flat}, ECG: flat}, motion.DefaultParams())
	if len(r.After.All) > 0 || len(r.RPeaksSec) > 0 || r.Track.RatePerMin.Stats().Max > 0 || r.Loop.Gate.Stats().Max > 0 {
		t.Errorf("%d beats, %d R-peaks, a rate of %g and a gate of %g", len(r.After.All), len(r.RPeaksSec), r.Track.RatePerMin.Stats().Max, r.Loop.Gate.Stats().Max)
	}
}

func TestAMonitorsPPGHasBeatsButNoSpO2(t *testing.T) {
	ppg := sampled(20, func(sec float64) float64 { return sine(1.25, sec) })
	p := motion.DefaultParams()
	r := run(t, motion.Input{PPGs: []signal.Channel{ppg}, Red: ppg}, p)
	near(t, "the interval", r.After.All[10].IntervalSec, 0.8, 1e-4)
	if spo2 := r.After.MedianSpO2(p.Calibration); !math.IsNaN(spo2) || len(r.Warnings) != 2 {
		t.Errorf("SpO2 is %g, with warnings %q", spo2, r.Warnings)
	}
}

func TestARunRepeatsOnlyWhatChanged(t *testing.T) {
	_, in := walk(t, simulate.DefaultWalkParams())
	analyzer, p := motion.NewAnalyzer(in), motion.DefaultParams()
	first, firstErr := analyzer.Run(t.Context(), p)
	p.Mu = 0.003
	second, secondErr := analyzer.Run(t.Context(), p)
	if err := errors.Join(firstErr, secondErr); err != nil {
		t.Fatal(err)
	}
	if first.Loop != second.Loop || first.Track != second.Track || first.Before != second.Before || first.After == second.After {
		t.Error("the wrong stages ran again")
	}
	if !reflect.DeepEqual(second.PPG.Clean, run(t, in, p).PPG.Clean) {
		t.Error("the second run differs from a fresh one")
	}
	p.Mu = 0.25
	if _, err := analyzer.Run(t.Context(), p); !errors.Is(err, adaptive.ErrDiverges) {
		t.Errorf("μ·K = 1 gave %v", err)
	}
}

func BenchmarkHour(b *testing.B) {
	p := simulate.DefaultWalkParams()
	p.WalkSec = 3600 - 2*p.RestSec
	_, in := walk(b, p)
	for b.Loop() {
		run(b, in, motion.DefaultParams())
	}
}
