package catalog

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/roscope/roscope/app/internal/catalog/internal/methodtest"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/signal"
)

// pick returns one of the options, each as likely as the others.
func pick[T any](random *rand.Rand, options ...T) T { return options[random.IntN(len(options))] }

// awkwardSignal returns a sine of a kind that real files hold and that is hard on
// a method: empty, short, slow, late, tiny, huge, flat, clipped, noisy or full of gaps.
func awkwardSignal(random *rand.Rand, role method.Role) signal.Channel {
	const monitorRateHz = 200_000
	c := signal.Channel{
		Name:     string(role),
		Unit:     pick(random, "", "V", "Ohm", "mOhm", "g", "m/s^2", "mm", "mmHg", "mV"),
		RateHz:   pick(random, 250, 250, 125, 61.038, 1000, 10, 0.5),
		StartSec: pick(random, 0, 0, -3.3, 7.77, 1.7e9),
	}
	radPerSec := 11.0
	if role == method.Monitor && random.IntN(4) > 0 {
		// Without its carrier, a monitor diode is only refused.
		c.RateHz = monitorRateHz
		radPerSec = 2 * math.Pi * 40_000
	}
	lengthSec := pick(random, 0, 0.02, 1, 5, 12, 25, 25, 25)
	c.Samples = make([]float64, min(60_000, int(c.RateHz*lengthSec)+random.IntN(2)))
	size := pick(random, 1, 1, 1, 1e-160, 1e160, 0)
	level := pick(random, 0.0, 70)
	clip := pick(random, 9, 0.3)
	gapShare := pick(random, 0, 0, 0.001, 0.5, 1)
	noise := pick(random, 0, 0.05, 3)
	if c.RateHz == monitorRateHz {
		gapShare /= 20_000 // a carrier needs 8,000 samples in a row
	}
	for i := range c.Samples {
		wave := math.Sin(radPerSec*float64(i)/c.RateHz) + noise*random.NormFloat64()
		c.Samples[i] = size * (level + max(-clip, min(clip, wave)))
		if random.Float64() < gapShare {
			c.Samples[i] = math.NaN()
		}
	}
	return c
}

// awkwardInput meets each need with awkward signals, and has a device's marks half of the time.
func awkwardInput(random *rand.Rand, needs []method.Need) method.Input {
	in := method.Input{Channels: map[method.Role][]signal.Channel{}}
	for _, need := range needs {
		role := pick(random, need.Roles...)
		for range 1 + random.IntN(role.Capacity()) {
			in.Channels[role] = append(in.Channels[role], awkwardSignal(random, role))
		}
	}
	for i := range pick(random, 0, 30) {
		in.Marks = append(in.Marks, signal.Event{TimeSec: 0.55 * float64(i), Label: signal.LabelCompression})
	}
	return in
}

// allowedValues sets half of the choices and about three other parameters, each to a limit or anywhere between.
func allowedValues(random *rand.Rand, specs param.Specs) param.Values {
	values := param.Values{}
	for _, s := range specs {
		if s.Choices != nil && random.IntN(2) == 0 || random.IntN(len(specs)) < 3 {
			value := pick(random, s.Min, s.Max, s.Min+random.Float64()*(s.Max-s.Min))
			if s.Integer {
				value = math.Round(value)
			}
			values[s.Name] = value
		}
	}
	return values
}

func TestNoSignalAndNoAllowedValueBreaksAMethod(t *testing.T) {
	const runs = 150
	for _, m := range All() {
		t.Run(m.Name, func(t *testing.T) {
			results := 0
			for seed := range uint64(runs) {
				if runAwkward(t, m, seed) {
					results++
				}
			}
			if results < runs/10 {
				t.Errorf("only %d of %d runs gave a result, so little was tried", results, runs)
			}
		})
	}
}

// runAwkward runs a method on the input and values of a seed, and calls all that
// the result offers. It reports whether there was a result, if only a partial one.
func runAwkward(t *testing.T, m *method.Method, seed uint64) bool {
	t.Helper()
	random := rand.New(rand.NewPCG(seed, 0))
	values := allowedValues(random, m.Params)
	in := awkwardInput(random, m.Needs)
	defer func() {
		if cause := recover(); cause != nil {
			t.Errorf("seed %d with %v", seed, values)
			panic(cause)
		}
	}()
	events := []signal.Event{{TimeSec: 9, Label: signal.LabelShock}}
	result, err := new(method.Session).Run(t.Context(), m, in, values, events)
	switch {
	case result == nil && err == nil:
		t.Fatalf("seed %d gave neither a result nor an error", seed)
	case result == nil:
		return false
	case err != nil:
		methodtest.CheckPanes(t, m, result)
	default:
		sec := 30*random.Float64() - 5
		methodtest.CheckWhole(t, m, result, sec)
		for _, chart := range result.Charts {
			_, _ = chart.Make(t.Context(), sec) // it may well have nothing to show
		}
	}
	return true
}
