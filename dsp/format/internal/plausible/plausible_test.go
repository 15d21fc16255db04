package plausible

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/roscope/roscope/dsp/signal"
)

// wave returns 30 s at 100 Hz of a noisy pulse around a level.
func wave(level, amplitude float64) []float64 {
	random := rand.New(rand.NewPCG(1, 1))
	x := make([]float64, 3000)
	for i := range x {
		x[i] = level + amplitude*(math.Sin(2*math.Pi*1.2*float64(i)/100)+0.01*random.NormFloat64())
	}
	return x
}

// with sets some runs of samples, each given by its first index and its length.
func with(x []float64, v float64, runs ...int) []float64 {
	for run := range slices.Chunk(runs, 2) {
		copy(x[run[0]:], slices.Repeat([]float64{v}, run[1]))
	}
	return x
}

func mapped(x []float64, f func(float64) float64) []float64 {
	for i, v := range x {
		x[i] = f(v)
	}
	return x
}

func check(name string, rateHz float64, samples []float64) (missing int, warnings string) {
	r := &signal.Recording{Channels: []signal.Channel{{Name: name, RateHz: rateHz, Samples: samples}}}
	Check(r)
	return r.Channels[0].Stats().Missing, strings.Join(r.Warnings, "\n")
}

func TestImpossibleValuesBecomeMissing(t *testing.T) {
	for name, c := range map[string]struct {
		samples []float64
		missing int
	}{
		"zeros in a PPG":            {with(wave(120000, 500), 0, 0, 1, 700, 2, 1500, 400), 403},
		"stray zeros in a pressure": {with(wave(80, 35), 0, 700, 1, 1500, 3), 4},
		"−9999":                     {with(wave(0, 1), -9999, 100, 900), 900},
		"−1 in counts":              {with(wave(2000, 600), -1, 100, 1), 1},
		"−999 below counts":         {with(wave(600, 400), -999, 100, 100), 100},
		"a scaled −32768":           {with(wave(80, 20), -3276.8, 100, 1000), 1000},
		"65535":                     {with(wave(500, 100), 65535, 5, 1), 1},
		"an overload":               {with(wave(0, 1), 9.9e37, 5, 2), 2},
		"two sentinels":             {with(with(wave(120000, 500), 0, 9, 1), -9999, 50, 5), 6},
		"a start time on top":       {with(wave(0, 50), 1710417600, 0, 1), 1},
		"a first line cut short":    {with(wave(120000, 500), 375, 0, 1), 1},
	} {
		if missing, warnings := check("x", 100, c.samples); missing != c.missing || !strings.Contains(warnings, "taken as missing") {
			t.Errorf("%s: %d are missing, want %d; %s", name, missing, c.missing, warnings)
		}
	}
}

func TestTrueValuesStay(t *testing.T) {
	for name, samples := range map[string][]float64{
		"a pulse":               wave(80, 20),
		"CO2 that rests at 0":   mapped(wave(0, 40), func(v float64) float64 { return max(0, v) }),
		"clipped at the rails":  mapped(wave(0, 40000), func(v float64) float64 { return max(-32768, min(32767, v)) }),
		"a marker":              with(make([]float64, 3000), 1, 0, 1, 500, 1),
		"a marker of 999":       with(make([]float64, 3000), 999, 500, 1),
		"a trigger at rest":     with(wave(5, 0.01), 0, 0, 1400, 1500, 1500),
		"a rate held in pauses": with(mapped(wave(110, 3), math.Round), 0, 500, 800),
		"a flat line":           make([]float64, 3000),
	} {
		if missing, warnings := check("x", 100, samples); missing > 0 || warnings != "" {
			t.Errorf("%s: %d are missing; %s", name, missing, warnings)
		}
	}
}

func TestUnknownSentinelIsNamed(t *testing.T) {
	if missing, warnings := check("x", 100, with(wave(80, 20), -4321, 100, 30)); missing > 0 ||
		!strings.Contains(warnings, "30 samples of exactly -4321") {
		t.Errorf("%d are missing; %s", missing, warnings)
	}
}

func TestUnlikelyRatesAreNamed(t *testing.T) {
	drift, level, random := make([]float64, 3000), 80.0, rand.New(rand.NewPCG(2, 2))
	for i := range drift {
		level += random.NormFloat64() / 10
		drift[i] = level
	}
	for _, c := range []struct {
		name    string
		rateHz  float64
		samples []float64
		want    string
	}{
		{"x", 21.6e6, drift, "too high"}, {"x", 48000, drift, ""}, {"ECG II", 0.25, drift, "too low"},
		{"CH1", 0.2, wave(0, 1), "too low"},
		{"CH1", 0.2, drift, ""}, {"ABP_SYS", 1, drift, ""}, {"ECG_HR", 0.5, drift, ""},
	} {
		if _, warnings := check(c.name, c.rateHz, c.samples); !strings.Contains(warnings, c.want) ||
			(warnings == "") != (c.want == "") {
			t.Errorf("%s at %g Hz: %q", c.name, c.rateHz, warnings)
		}
	}
}
