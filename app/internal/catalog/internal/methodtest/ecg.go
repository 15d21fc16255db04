package methodtest

import (
	"math"
	"slices"
	"testing"

	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/signal"
)

// ShortVF returns 20 to 90 s of the case of a method whose simulator is a
// cprsim.VF. The compressions begin at 30 s.
func ShortVF(t *testing.T, m *method.Method) *signal.Recording {
	t.Helper()
	return Simulate(t, m, param.Values{"hands_off_s": 20, "cpr_s": 60}).Slice(20, 90)
}

// eachSample returns a damage that replaces the samples, in a copy.
func eachSample(change func(i int, v float64) float64) func(*signal.Channel) {
	return func(c *signal.Channel) {
		c.Samples = slices.Clone(c.Samples)
		for i, v := range c.Samples {
			c.Samples[i] = change(i, v)
		}
	}
}

var ecgDamages = []func(*signal.Channel){
	func(c *signal.Channel) { c.Samples = nil },
	func(c *signal.Channel) { c.Samples = c.Samples[:1] },
	func(c *signal.Channel) { c.Samples = c.Samples[:600] },
	func(c *signal.Channel) { c.StartSec = 1e9 },
	func(c *signal.Channel) {
		c.RateHz = 0.5
		c.Samples = c.Samples[:9]
	},
	eachSample(func(int, float64) float64 { return 3 }),
	eachSample(func(int, float64) float64 { return math.NaN() }),
	eachSample(func(_ int, v float64) float64 { return v * 1e300 }),
	eachSample(func(_ int, v float64) float64 { return v * 1e-300 }),
	eachSample(func(_ int, v float64) float64 { return math.Round(v) }),
	eachSample(func(i int, v float64) float64 { return v / float64(min(1, i%700)) }), // every 700th is infinite
}

// CheckDamagedECG runs a method that reads the ECG on 11 s of ShortVF: with each
// of several damages to its channels, and with each parameter at its limits. It
// does so on top of each of the settings, of which nil is the defaults. The method
// may refuse, but a result must be whole.
func CheckDamagedECG(t *testing.T, m *method.Method, settings ...param.Values) {
	t.Helper()
	recording := ShortVF(t, m).Slice(31, 42)
	damagedRoles := [][]method.Role{
		{method.ECG},
		{method.TTI, method.ABP},
		{method.Reference},
		{method.ECG, method.TTI, method.ABP, method.Accel, method.Reference},
	}
	for _, setting := range settings {
		for _, damage := range ecgDamages {
			for _, roles := range damagedRoles {
				in := Input(recording)
				for _, role := range roles {
					damage(&in.Channels[role][0])
				}
				useECGResult(t, m, in, setting)
			}
		}
		for _, spec := range m.Params {
			for _, limit := range []float64{spec.Min, spec.Max} {
				values := setting.With(spec.Name, limit)
				useECGResult(t, m, Input(recording), values)
				if spec.Consequence != nil && spec.Consequence(m.Params.Complete(values)) == "" {
					t.Errorf("%s of %g has no consequence", spec.Name, limit)
				}
			}
		}
	}
}

// useECGResult calls every function of the result, if there is one. The charts
// that do not follow the cursor are slow, and are made only at the defaults.
func useECGResult(t *testing.T, m *method.Method, in method.Input, values param.Values) {
	t.Helper()
	result, err := new(method.Session).Run(t.Context(), m, in, values, nil)
	if err != nil {
		return
	}
	const insideSec = 37
	timesSec := []float64{-1e300, insideSec, math.NaN()}
	CheckWhole(t, m, result, timesSec...)
	for _, sec := range timesSec {
		for _, chart := range result.Charts {
			if chart.AtCursor || sec == insideSec && len(values) == 0 {
				_, _ = chart.Make(t.Context(), sec) // it may refuse
			}
		}
	}
}
