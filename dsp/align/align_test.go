package align_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/roscope/roscope/dsp/align"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/dsp/simulate"
)

// The channels of a simulated case.
const ppg, tti, abp, ecg, acceleration = 0, 1, 2, 3, 4

// simulated returns a case of about totalSec: a pulse, the arrest, CPR with two
// shocks, and a pulse again.
func simulated(tb testing.TB, preset string, seed int, totalSec float64, changes ...func(*simulate.Params)) *simulate.Case {
	tb.Helper()
	p, err := simulate.Preset(preset)
	if err != nil {
		tb.Fatal(err)
	}
	p.Seed, p.Shocks, p.HandsOffSec = seed, 2, 30
	p.BaselineSec, p.CPRSec, p.CycleSec, p.PostROSCSec = 0.1*totalSec, 0.45*totalSec, 0.15*totalSec, 0.1*totalSec
	for _, change := range changes {
		change(&p)
	}
	c, err := simulate.Run(tb.Context(), p)
	if err != nil {
		tb.Fatal(err)
	}
	return c
}

// onClock returns c as a device would record it whose clock is related to c's by m.
func onClock(c signal.Channel, m align.Match) signal.Channel {
	scale := 1 + m.DriftPPM/1e6
	c.StartSec, c.RateHz = (c.StartSec-m.OffsetSec)/scale, c.RateHz*scale
	return c
}

func changed(c signal.Channel, change func(i int, v float64) float64) signal.Channel {
	c.Samples = slices.Clone(c.Samples)
	for i, v := range c.Samples {
		c.Samples[i] = change(i, v)
	}
	return c
}

func checkFinds(t *testing.T, reference, other signal.Channel, want align.Match, toleranceSec, tolerancePPM float64) {
	t.Helper()
	got, err := align.Find(t.Context(), reference, other, align.DefaultParams())
	t.Logf("%s and %s: %+v", reference.Name, other.Name, got)
	if err != nil || !(math.Abs(got.OffsetSec-want.OffsetSec) <= toleranceSec &&
		math.Abs(got.DriftPPM-want.DriftPPM) <= tolerancePPM && got.Correlation >= want.Correlation && got.Correlation <= 1) {
		t.Errorf("%s and %s: got %+v, %v; want %+v", reference.Name, other.Name, got, err, want)
	}
}

func checkRefuses(t *testing.T, reference, other signal.Channel, reason string) {
	t.Helper()
	got, err := align.Find(t.Context(), reference, other, align.DefaultParams())
	if !errors.Is(err, align.ErrNoMatch) || !strings.Contains(err.Error(), reason) {
		t.Errorf("%s and %s: got %+v, %v; want no match for %q", reference.Name, other.Name, got, err, reason)
	}
}

func TestSimulatedDrift(t *testing.T) {
	for _, preset := range []string{"automated", "manual"} {
		for totalSec, drifts := range map[float64][]float64{600: {-400, -60, 0, 200, 400}, 3600: {-400, 200}} {
			t.Run(fmt.Sprint(preset, totalSec), func(t *testing.T) {
				t.Parallel()
				channels := simulated(t, preset, 7, totalSec).Recording.Channels
				for _, drift := range drifts {
					want := align.Match{OffsetSec: 41.37, DriftPPM: drift, Correlation: 0.9}
					checkFinds(t, channels[tti], onClock(channels[abp].Slice(40, totalSec), want), want, 0.05, 20)
				}
			})
		}
	}
}

func TestEveryKindOfChannel(t *testing.T) {
	c, want := simulated(t, "manual", 3, 900), align.Match{OffsetSec: -500, DriftPPM: 200, Correlation: 0.8}
	marks, err := align.FromEvents(c.Compressions)
	if err != nil {
		t.Fatal(err)
	}
	for _, other := range append(slices.Clone(c.Recording.Channels), c.Depth, marks) {
		// A quarter of a compression is the most that a sensor's phase can add.
		checkFinds(t, c.Recording.Channels[tti], onClock(other, want), want, 0.15, 20)
	}
}

func TestSameSignalIsMatchedExactly(t *testing.T) {
	whole := simulated(t, "manual", 4, 1200).Recording.Channels[tti]
	want, random := align.Match{OffsetSec: 1e6 + 0.123, Correlation: 0.97}, rand.New(rand.NewPCG(1, 2))
	coarse := whole
	coarse.RateHz, coarse.Samples = whole.RateHz/10, nil
	for samples := range slices.Chunk(whole.Samples, 10) {
		coarse.Samples = append(coarse.Samples, samples[0])
	}
	for name, pair := range map[string][2]signal.Channel{
		"inverted":      {whole, changed(whole, func(_ int, v float64) float64 { return 7 - 1e4*v })},
		"25 Hz":         {whole, coarse},
		"short in long": {whole, whole.Slice(300, 400)},
		"long on short": {whole.Slice(300, 400), whole},
		"ends overlap":  {whole.Slice(0, 500), whole.Slice(400, 1200)},
		"gaps": {whole, changed(whole, func(i int, v float64) float64 {
			if i%25000 < 5000 || random.IntN(50) == 0 {
				return math.NaN()
			}
			return v
		})},
	} {
		t.Run(name, func(t *testing.T) { checkFinds(t, pair[0], onClock(pair[1], want), want, 0.005, 0) })
	}
}

// Over the half hour between two bouts, a drift of 327 ppm more or less is one
// whole compression.
func TestDistantBouts(t *testing.T) {
	var events []signal.Event
	for _, bout := range [][2]float64{{0, 70}, {1800, 1850}} {
		for sec := bout[0]; sec < bout[1]; sec += 0.588 {
			events = append(events, signal.Event{TimeSec: sec, Label: signal.LabelCompression})
		}
	}
	marks, err := align.FromEvents(events)
	if err != nil {
		t.Fatal(err)
	}
	for _, drift := range []float64{-400, 30, 200} {
		want := align.Match{OffsetSec: 12.3, DriftPPM: drift, Correlation: 0.97}
		checkFinds(t, marks, onClock(marks, want), want, 0.01, 2)
	}
}

func TestRefusals(t *testing.T) {
	machine, manual := simulated(t, "automated", 1, 1200).Recording.Channels, simulated(t, "manual", 1, 600).Recording.Channels
	unbroken := simulated(t, "automated", 1, 600, func(p *simulate.Params) { p.Continuous = true }).Recording.Channels
	random := rand.New(rand.NewPCG(3, 4))
	noise := changed(manual[abp], func(int, float64) float64 { return random.NormFloat64() })

	checkRefuses(t, machine[tti], machine[abp].Slice(250, 500), "equally well")
	checkRefuses(t, unbroken[tti].Slice(120, 340), unbroken[abp].Slice(150, 300), "")
	checkRefuses(t, manual[tti], simulated(t, "manual", 2, 600).Recording.Channels[acceleration], "")
	checkRefuses(t, manual[tti], machine[abp], "")
	checkRefuses(t, manual[tti].Slice(0, 110), manual[abp].Slice(80, 600), "")
	checkRefuses(t, manual[tti], noise, "")
	checkRefuses(t, manual[tti], changed(manual[ppg], func(int, float64) float64 { return 0.1 }), `"PPG" shows no compressions`)
	checkRefuses(t, changed(manual[ecg], func(int, float64) float64 { return math.NaN() }), manual[tti], `"ECG" shows no compressions`)
	checkRefuses(t, manual[tti], signal.Channel{RateHz: 250}, "shows no compressions")
	checkRefuses(t, manual[tti], signal.Channel{RateHz: 1, Samples: noise.Samples}, "too low a sampling rate")
}

func TestBadUse(t *testing.T) {
	c := simulated(t, "manual", 1, 200).Recording.Channels[tti]
	if _, err := align.Find(t.Context(), c, c, align.Params{}); err == nil || !strings.Contains(err.Error(), "MinRatePerMin") {
		t.Errorf("zero parameters: %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := align.Find(ctx, c, c, align.DefaultParams()); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
	if _, err := align.FromEvents([]signal.Event{{Label: signal.LabelShock}}); !errors.Is(err, align.ErrNoMatch) {
		t.Errorf("no compression events: %v", err)
	}
	if _, err := align.FromEvents([]signal.Event{{Label: signal.LabelCompression}, {TimeSec: 1e12, Label: signal.LabelCompression}}); err == nil {
		t.Error("a wild time stamp is accepted")
	}
}
