package method

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/signal"
)

func TestEveryDeclarationIsWhole(t *testing.T) {
	var specs []param.Specs
	for _, m := range All() {
		if _, err := FindSimulator(m.Simulator); err != nil || m.Title == "" || m.Summary == "" || m.Source == "" || len(m.Tables) == 0 {
			t.Errorf("%s lacks a title, summary, source, table or simulator (%v)", m.Name, err)
		}
		specs = append(specs, m.Params)
	}
	for _, s := range Simulators() {
		if _, err := s.Params.Find("seed"); err != nil {
			t.Errorf("%s: %v", s.Name, err)
		}
		specs = append(specs, s.Params)
	}
	for _, all := range specs {
		for i, s := range all {
			twice := slices.IndexFunc(all, func(other param.Spec) bool { return other.Name == s.Name }) != i
			if err := s.Check(s.Default); err != nil || twice || s.Label == "" || s.Help == "" || s.Log && s.Min <= 0 || s.Name == "method" || s.Name == "name" || s.Name == "version" {
				t.Errorf("%s is declared badly or twice: %+v (%v)", s.Name, s, err)
			}
		}
	}
}

// awkward returns a signal of a kind that real files hold and methods dread.
func awkward(random *rand.Rand, role Role) signal.Channel {
	units := []string{"", "V", "Ohm", "mOhm", "g", "m/s^2", "mm", "mmHg", "mV"}
	c := signal.Channel{
		Name: string(role), Unit: units[random.IntN(len(units))],
		RateHz: []float64{250, 250, 125, 61.038, 1000, 10, 0.5}[random.IntN(7)], StartSec: []float64{0, 0, -3.3, 7.77, 1.7e9}[random.IntN(5)],
	}
	radPerSec := 11.0
	if role == Monitor && random.IntN(4) > 0 {
		c.RateHz, radPerSec = 200_000, 2*math.Pi*40_000 // without its carrier it is only refused
	}
	c.Samples = make([]float64, min(60_000, int(c.RateHz*[]float64{0, 0.02, 1, 5, 12, 25, 25, 25}[random.IntN(8)])+random.IntN(2)))
	size, level := []float64{1, 1, 1, 1e-160, 1e160, 0}[random.IntN(6)], []float64{0, 70}[random.IntN(2)]
	clip, gaps, noise := []float64{9, 0.3}[random.IntN(2)], []float64{0, 0, 0.001, 0.5, 1}[random.IntN(5)], []float64{0, 0.05, 3}[random.IntN(3)]
	if c.RateHz == 200_000 {
		gaps /= 20_000 // a carrier needs 8,000 samples in a row
	}
	for i := range c.Samples {
		if c.Samples[i] = size * (level + max(-clip, min(clip, math.Sin(radPerSec*float64(i)/c.RateHz)+noise*random.NormFloat64()))); random.Float64() < gaps {
			c.Samples[i] = math.NaN()
		}
	}
	return c
}

// allowed returns values of which a few are at their limits or anywhere between.
func allowed(random *rand.Rand, specs param.Specs) param.Values {
	values := param.Values{}
	for _, s := range specs {
		if s.Choices != nil && random.IntN(2) == 0 || random.IntN(len(specs)) < 3 {
			if values[s.Name] = []float64{s.Min, s.Max, s.Min + random.Float64()*(s.Max-s.Min)}[random.IntN(3)]; s.Integer {
				values[s.Name] = math.Round(values[s.Name])
			}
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
				random := rand.New(rand.NewPCG(seed, 0))
				in, values := Input{Channels: map[Role][]signal.Channel{}}, allowed(random, m.Params)
				for _, need := range m.Needs {
					role := need.Roles[random.IntN(len(need.Roles))]
					for range 1 + random.IntN(role.Capacity()) {
						in.Channels[role] = append(in.Channels[role], awkward(random, role))
					}
				}
				for i := range 30 * random.IntN(2) {
					in.Marks = append(in.Marks, signal.Event{TimeSec: 0.55 * float64(i), Label: signal.LabelCompression})
				}
				func() {
					defer func() {
						if cause := recover(); cause != nil {
							t.Errorf("seed %d with %v", seed, values)
							panic(cause)
						}
					}()
					events := []signal.Event{{TimeSec: 9, Label: signal.LabelShock}}
					if r, err := new(Session).Run(t.Context(), m, in, values, events); r != nil {
						use(t, m, r, err == nil, 30*random.Float64()-5)
						results++
					} else if err == nil {
						t.Fatalf("seed %d gave neither a result nor an error", seed)
					}
				}()
			}
			if results < runs/10 {
				t.Errorf("only %d of %d runs gave a result, so little was tried", results, runs)
			}
		})
	}
}

// use calls all that a result offers.
func use(t *testing.T, m *Method, r *Result, whole bool, sec float64) {
	t.Helper()
	if !whole {
		checkPanes(t, m, r)
		return
	}
	checkWhole(t, m, r, sec)
	for _, chart := range r.Charts {
		_, _ = chart.Make(t.Context(), sec) // it may well have nothing to show
	}
}
