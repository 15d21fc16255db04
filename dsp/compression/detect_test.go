package compression

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/roscope/roscope/dsp/signal"
)

func sampled(name, unit string, hz, seconds float64, at func(sec float64) float64) signal.Channel {
	c := signal.Channel{Name: name, Unit: unit, RateHz: hz, Samples: make([]float64, int(hz*seconds))}
	for i := range c.Samples {
		c.Samples[i] = at(c.Time(i))
	}
	return c
}

// stroke runs from 0 to 1 and back in each period from 5 s to 35 s, dwelling at the top as a chest does.
func stroke(perMin float64) func(float64) float64 {
	return func(sec float64) float64 {
		if sec < 5 || sec > 35 {
			return 0
		}
		return math.Pow(math.Sin(math.Pi*(sec-5)*perMin/60), 4)
	}
}

func detect(t *testing.T, kind Kind, channels ...signal.Channel) *Result {
	t.Helper()
	r, err := Detect(Reference{Kind: kind, Channels: channels}, DefaultParams())
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestEveryReferenceGivesTheTrueTimes(t *testing.T) {
	for _, perMin := range []float64{80, 100, 140} {
		s := stroke(perMin)
		scaled := func(level, size float64) func(float64) float64 {
			return func(sec float64) float64 { return level + size*s(sec) }
		}
		upward := func(sec float64) float64 { return -0.05 * (s(sec+1e-3) - 2*s(sec) + s(sec-1e-3)) / 1e-6 }
		still := sampled("x", "g", 100, 40, func(float64) float64 { return 0.1 })
		for name, r := range map[string]*Result{
			"Ω at 61 Hz":     detect(t, Impedance, sampled("z", "Ω", 61.038, 40, scaled(70, 1.5))),
			"negative mOhm":  detect(t, Impedance, sampled("z", "mOhm", 125, 40, scaled(-15000, 1500))),
			"counts":         detect(t, Impedance, sampled("z", "", 500, 40, scaled(0, 9000))),
			"depth in cm":    detect(t, Depth, sampled("d", "cm", 100, 40, scaled(0, 5))),
			"negative depth": detect(t, Depth, sampled("d", "mm", 100, 40, scaled(0, -50))),
			"two axes":       detect(t, Acceleration, still, sampled("z", "m/s^2", 100, 40, upward)),
			"upside down":    detect(t, Acceleration, sampled("z", "g", 250, 40, func(sec float64) float64 { return -1 - upward(sec)/9.81 })),
		} {
			// The band-pass may ring for a cycle at either end. Below 90 /min it also
			// lets the second harmonic through, which moves the minima a little.
			if want := perMin / 2; math.Abs(float64(len(r.Compressions))-want) > 2 {
				t.Errorf("%s at %g /min: %d compressions, want %g", name, perMin, len(r.Compressions), want)
				continue
			}
			for _, c := range r.Compressions[6 : len(r.Compressions)-3] {
				if off := math.Remainder(c.TimeSec-5-30/perMin, 60/perMin); math.Abs(off) > 0.05 || math.Abs(c.RatePerMin/perMin-1) > 0.02 {
					t.Errorf("%s at %g /min: %+v is %.3f s from the deepest point", name, perMin, c, off)
					break
				}
			}
		}
	}
}

// extremes runs the criteria on a made-up band-passed signal: half cosines between
// extremes, each given as its distance in samples from the one before and its value.
func extremes(points ...[2]float64) (minima []float64, rejected []Rejection) {
	z := []float64{0}
	for _, point := range slices.Concat(points, [][2]float64{{50, -9}}) {
		from := z[len(z)-1]
		for i := 1.0; i <= point[0]; i++ {
			z = append(z, from+(point[1]-from)*(1-math.Cos(math.Pi*i/point[0]))/2)
		}
	}
	var result Result
	return findMinima(band{Channel: signal.Channel{RateHz: rateHz, Samples: z}, scale: 1, perOhm: 1}, DefaultParams(), &result), result.Rejected
}

func TestEachCriterionRejectsByItself(t *testing.T) {
	type cycle [3][2]float64
	if minima, _ := extremes([2]float64{50, 1}, [2]float64{75, -1}, [2]float64{75, 1}); !slices.Equal(minima, []float64{125}) {
		t.Errorf("a sound cycle gave the minima %v", minima)
	}
	for _, c := range []struct {
		cycle cycle
		want  Criterion
		value float64
	}{
		{cycle{{50, 1}, {75, 0.1}, {75, 1}}, Sign, 0.1},
		{cycle{{50, 1}, {75, -1}, {75, -0.1}}, Sign, -0.1},
		{cycle{{50, 0.09}, {75, -0.09}, {75, 0.09}}, Amplitude, 0.18},
		{cycle{{50, 6}, {75, -5}, {75, 6}}, Amplitude, 11},
		{cycle{{50, 1}, {37, -1}, {37, 1}}, Width, 0.296},
		{cycle{{50, 1}, {126, -1}, {125, 1}}, Width, 1.004},
		{cycle{{50, 1}, {124, -1}, {40, 1}}, TimeSymmetry, 3.1},
		{cycle{{50, 1}, {75, -0.3}, {75, 1}}, AmplitudeSymmetry, 0.3},
		{cycle{{50, 0.2}, {75, -1}, {75, 0.4}}, AmplitudeSymmetry, 1 / 0.3},
	} {
		minima, rejected := extremes(c.cycle[:]...)
		if len(minima) > 0 || len(rejected) != 1 || rejected[0].Failed != c.want || math.Abs(rejected[0].Value-c.value) > 1e-9 {
			t.Errorf("%v: minima %v, rejected %+v; want criterion %d with %g", c.cycle, minima, rejected, c.want, c.value)
		}
	}
}

func TestWidthBoundsAdaptAndReset(t *testing.T) {
	cycles := func(n int, half float64) [][2]float64 { return slices.Repeat([][2]float64{{half, -1}, {half, 1}}, n) }
	// Five cycles of 0.6 s narrow the bounds to 0.39–0.81 s. Five of 0.36 s then
	// fail, which resets the bounds and lets the next two pass.
	minima, rejected := extremes(slices.Concat([][2]float64{{50, 1}}, cycles(5, 75), cycles(7, 45))...)
	if len(minima) != 7 || len(rejected) != 5 || math.Abs(rejected[4].Low-0.39) > 1e-9 || math.Abs(rejected[4].High-0.81) > 1e-9 {
		t.Errorf("%d minima, rejected %+v", len(minima), rejected)
	}
	// At 0.8 s the upper bound would pass 1 s, so the initial bounds stay.
	if minima, _ = extremes(slices.Concat([][2]float64{{50, 1}}, cycles(6, 100), cycles(1, 45))...); len(minima) != 7 {
		t.Errorf("%d minima, want all 7", len(minima))
	}
}

func TestNoiseAndBreathingAreNoCompressions(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	breathing := detect(t, Impedance, sampled("z", "Ohm", 250, 120, func(sec float64) float64 { return 70 + math.Sin(1.3*sec) + 0.05*random.NormFloat64() }))
	noise := detect(t, Acceleration, sampled("a", "", 250, 120, func(float64) float64 { return random.NormFloat64() }))
	if len(breathing.Compressions) > 0 || len(noise.Compressions) > 20 || !strings.Contains(noise.Warnings[0], "no known unit") {
		t.Errorf("%d compressions in breathing; %d in noise, with the warnings %q", len(breathing.Compressions), len(noise.Compressions), noise.Warnings)
	}
}

func TestPhaseAndEnvelopeFollowTheEquations(t *testing.T) {
	r, err := Detect(Reference{Kind: Marks, MarksSec: []float64{2.8, 1.6, 2.0, 2.01, 9}}, DefaultParams())
	if err != nil || len(r.Compressions) != 3 {
		t.Fatalf("compressions %+v, error %v: want the double and the lone mark dropped", r, err)
	}
	// The cycles end at samples 450, 550 and 750, so the series begins at 350.
	phase, envelope := Phase(r.Compressions, signal.Channel{RateHz: rateHz, Samples: make([]float64, 900)}, 0.25)
	for _, c := range []struct {
		n               int
		turns, envelope float64
	}{
		{349, 0, 0}, {350, 0, 0}, {355, 0.05, (1 - math.Cos(math.Pi/5)) / 2}, {375, 0.25, 1}, {500, 1.5, 1},
		{549, 1.99, 1}, {550, 1.995, 1}, {750, 2.995, 1}, {775, 3.12, 0.5}, {800, 3.245, 0}, {801, 0, 0},
	} {
		if math.Abs(math.Remainder(phase[c.n]-2*math.Pi*c.turns, 2*math.Pi)) > 1e-9 || math.Abs(envelope[c.n]-c.envelope) > 1e-9 {
			t.Errorf("sample %d: %g turns and envelope %g, want %+v", c.n, phase[c.n]/2/math.Pi, envelope[c.n], c)
		}
	}
}
