package methodtest

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/signal"
)

// CheckRandomDamage runs a method on an input whose channels are damaged at
// random, with up to four parameters at their limits. It may refuse them, but a
// result must be whole.
func CheckRandomDamage(t *testing.T, m *method.Method, sound method.Input) {
	t.Helper()
	rapid.Check(t, func(t *rapid.T) {
		in := method.Input{Channels: map[method.Role][]signal.Channel{}}
		for _, role := range method.Roles() {
			for _, c := range sound.Channels[role] {
				if role == method.Monitor {
					c = c.Slice(0, 0.15) // it has 200,000 samples a second
				}
				in.Channels[role] = append(in.Channels[role], damaged(t, c))
			}
		}
		values := param.Values{}
		for _, spec := range rapid.SliceOfN(rapid.SampledFrom(m.Params), 0, 4).Draw(t, "changed") {
			values[spec.Name] = rapid.SampledFrom([]float64{spec.Min, spec.Max}).Draw(t, spec.Name)
		}
		if result, err := new(method.Session).Run(t.Context(), m, in, values, nil); err == nil {
			CheckWhole(t, m, result, -1, 0.1, 12, 1e12)
		}
	})
}

// damaged returns a copy of a channel that may be cut short, and may be flat, huge, clipped, full of gaps or late.
func damaged(t *rapid.T, c signal.Channel) signal.Channel {
	const (
		flat = 5 + iota // the kinds below leave the samples sound
		huge
		clipped
		gaps
		late
	)
	whole := len(c.Samples)
	length := rapid.SampledFrom([]int{whole, whole, whole, whole / 7, 3, 1, 0}).Draw(t, "length")
	kind := rapid.IntRange(0, late).Draw(t, "kind")
	gapPeriod := rapid.SampledFrom([]int{2, 37, 1001, 20001}).Draw(t, "period")
	c.Samples = slices.Clone(c.Samples[:length])
	level := c.Stats().Mean
	for n, v := range c.Samples {
		switch {
		case kind == flat:
			c.Samples[n] = level
		case kind == huge:
			c.Samples[n] = v * 1e300
		case kind == clipped:
			c.Samples[n] = min(v, level)
		case kind == gaps && n%gapPeriod == 0:
			c.Samples[n] = math.NaN()
		}
	}
	if kind == late {
		c.StartSec = 1e9
	}
	return c
}
