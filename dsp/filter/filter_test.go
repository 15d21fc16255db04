package filter

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/dsp/signal"
)

const rate = 250

func must(c Cascade, err error) Cascade {
	if err != nil {
		panic(err)
	}
	return c
}

func tone(hz, rateHz, phase float64, n int) []float64 {
	x := make([]float64, n)
	for i := range x {
		x[i] = math.Sin(2*math.Pi*hz*float64(i)/rateHz + phase)
	}
	return x
}

// A Butterworth filter has the gain 1/√(1 + Ω^2n), where Ω is the prototype's frequency.
func TestGainHasItsClosedForm(t *testing.T) {
	w := func(hz float64) float64 { return math.Tan(math.Pi * hz / rate) }
	for order := 1; order <= 8; order++ {
		for _, hz := range []float64{0.1, 0.3, 1, 1.7, 3, 12, 60, 120} {
			for name, c := range map[string]struct {
				filter Cascade
				omega  float64
			}{
				"low":  {must(LowPass(order, 12, rate)), w(hz) / w(12)},
				"high": {must(HighPass(order, 0.3, rate)), w(0.3) / w(hz)},
				"band": {must(BandPass(order, 1, 3, rate)), (w(hz)*w(hz) - w(1)*w(3)) / (w(hz) * (w(3) - w(1)))},
			} {
				want := 1 / math.Sqrt(1+math.Pow(c.omega, float64(2*order)))
				if got, _ := c.filter.Response(hz); math.Abs(got/want-1) > 1e-8 {
					t.Errorf("%s-pass of order %d at %g Hz: gain %g, want %g", name, order, hz, got, want)
				}
			}
		}
	}
}

func TestToneComesOutAsResponseSays(t *testing.T) {
	c := must(BandPass(4, 1, 3, rate)).Then(must(LowPass(1, 12, rate)))
	for _, hz := range []float64{0.8, 1.67, 3.2} {
		gain, phase := c.Response(hz)
		got, want := c.Apply(tone(hz, rate, 0, 10000)), tone(hz, rate, phase, 10000)
		for i := 9000; i < len(got); i++ {
			if math.Abs(got[i]-gain*want[i]) > 1e-9 {
				t.Fatalf("%g Hz, sample %d: %g, want %g", hz, i, got[i], gain*want[i])
			}
		}
	}
	// A band-pass of order n turns the phase by n·45° at its edges.
	if _, phase := must(BandPass(6, 1, 3, rate)).Response(3); math.Abs(phase+6*math.Pi/4) > 1e-9 {
		t.Errorf("unwrapped phase at the upper edge = %g", phase)
	}
}

// plainApply is the difference equation, settled on a long run of the first sample.
func plainApply(c Cascade, x []float64) []float64 {
	const lead = 20000
	y := append(slices.Repeat(x[:1], lead), x...)
	for _, s := range c.sections {
		in := slices.Clone(y)
		y[0], y[1] = 0, 0
		for n := 2; n < len(y); n++ {
			y[n] = s.b0*in[n] + s.b1*in[n-1] + s.b2*in[n-2] - s.a1*y[n-1] - s.a2*y[n-2]
		}
	}
	return y[lead:]
}

func TestStartsSteadyAlsoAfterAGap(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	x := make([]float64, 6000)
	for i := range x {
		x[i] = 70 + random.NormFloat64()
	}
	fillNaN(x[2500:2601])
	for _, c := range []Cascade{must(LowPass(5, 12, rate)), must(LowPass(11, 12, rate)), must(HighPass(4, 0.3, rate))} {
		want := slices.Concat(plainApply(c, x[:2500]), x[2500:2601], plainApply(c, x[2601:]))
		for _, factor := range []int{1, 2, 3} {
			for j, got := range c.Decimate(x, factor) {
				w := want[j*factor]
				if j > 0 && math.IsNaN(x[j*factor-factor+1]) {
					w = math.NaN()
				}
				if math.IsNaN(got) != math.IsNaN(w) || math.Abs(got-w) > 1e-8 {
					t.Fatalf("factor %d, sample %d: %g, want %g", factor, j, got, w)
				}
			}
		}
	}
}

func TestBlocksOfAnyLengthGiveTheSame(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	x := tone(3, rate, 0, 3003)
	for range 20 {
		x[random.IntN(len(x))] = math.NaN()
	}
	fillNaN(x[990:2001])
	c := must(LowPass(11, 12, rate))
	for _, factor := range []int{1, 2, 3, 1001} {
		for _, blockLen := range []int{1, 7, 64, len(x)} {
			var got []float64
			for block := range c.Stream(slices.Chunk(x, blockLen), factor) {
				got = append(got, block...)
			}
			if !floats.Same(got, c.Decimate(x, factor)) {
				t.Errorf("factor %d in blocks of %d: the results differ", factor, blockLen)
			}
		}
	}
}

func TestOneMissingSampleSurvivesARateChange(t *testing.T) {
	for at := range 17 {
		x := make([]float64, 40)
		x[at] = math.NaN()
		resampled, err := Resample(signal.Channel{RateHz: 1000, Samples: x}, 250)
		if err != nil {
			t.Fatal(err)
		}
		decimated := signal.Channel{Samples: must(LowPass(2, 10, rate)).Decimate(x, 4)}
		for _, c := range []signal.Channel{resampled, decimated} {
			if c.Stats().Missing != 1 || !math.IsNaN(c.Samples[(at+3)/4]) {
				t.Errorf("gap at %d became %v", at, c.Samples)
			}
		}
	}
}

func TestResampleKeepsTonesAndStopsAliases(t *testing.T) {
	for _, c := range []struct{ fromHz, toneHz, gain float64 }{
		{61.038, 5, 1}, {100, 30, 1}, {125, 1.7, 1}, {360, 40, 1}, {1000, 80, 1}, {1000, 248, 0}, {500, 151, 0},
	} {
		in := signal.Channel{RateHz: c.fromHz, Samples: tone(c.toneHz, c.fromHz, 1, int(10*c.fromHz))}
		out, err := Resample(in, rate)
		if err != nil || math.Abs(out.EndSec()-in.EndSec()) > 1.0/rate {
			t.Fatalf("%+v: ends at %g s, error %v", c, out.EndSec(), err)
		}
		for i, want := range tone(c.toneHz, rate, 1, 2400) {
			if i >= 100 && math.Abs(out.Samples[i]-c.gain*want) > 2e-3 {
				t.Fatalf("%+v, sample %d: %g, want %g", c, i, out.Samples[i], c.gain*want)
			}
		}
	}
}

func TestBadDesignsAreRefused(t *testing.T) {
	_, order := LowPass(0, 12, rate)
	_, cutoff := HighPass(2, 125, rate)
	_, band := BandPass(2, 3, 1, rate)
	_, huge := Resample(signal.Channel{RateHz: 1e-9, Samples: make([]float64, 9)}, rate)
	for i, err := range []error{order, cutoff, band, huge} {
		if err == nil {
			t.Errorf("case %d was accepted", i)
		}
	}
}
