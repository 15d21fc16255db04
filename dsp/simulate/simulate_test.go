package simulate_test

import (
	"context"
	"errors"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/dsp/simulate"
)

func TestNoROSCEndsAfterFourCycles(t *testing.T) {
	c := run(t, short(t, "no-rosc"))
	want := []signal.Event{
		{TimeSec: 30, Label: "arrest"}, {TimeSec: 80, Label: "cpr-start"},
		{TimeSec: 185, Label: "shock"}, {TimeSec: 310, Label: "shock"},
		{TimeSec: 435, Label: "shock"}, {TimeSec: 560, Label: "shock"},
		{TimeSec: 680, Label: "cpr-stop"},
	}
	if !slices.Equal(c.Recording.Events, want) {
		t.Errorf("events are %v, want %v", c.Recording.Events, want)
	}
	near(t, "end", c.Depth.EndSec(), 680, 0)
	near(t, "beats after the arrest", float64(len(beatsIn(c, arrestSec, 680))), 0, 0)
	near(t, "pulse after the arrest", height(c.Pulse.Slice(cprStartSec, 680)), 0, 1e-12)
	rate := c.PulseRate.Slice(arrestSec, 680)
	near(t, "missing pulse rates", float64(rate.Stats().Missing), 650*rate.RateHz, 0)
	for _, shock := range want[2:6] {
		near(t, "chest movement about a shock", height(c.Depth.Slice(shock.TimeSec-5, shock.TimeSec+1)), 0, 0)
	}
}

func sameChannels(a, b *simulate.Case, toSec float64) []int {
	var same []int
	for i := range a.Recording.Channels {
		if slices.Equal(part(a, i, 0, toSec).Samples, part(b, i, 0, toSec).Samples) {
			same = append(same, i)
		}
	}
	return same
}

func TestAChangeLeavesTheRestAlone(t *testing.T) {
	all := []int{ppg, tti, abp, ecg, acceleration}
	start := short(t, "manual")
	start.AnimalSpread = 1
	before := run(t, start)
	for name, test := range map[string]struct {
		change   func(*simulate.Params)
		same     []int
		untilSec float64 // up to which nothing changes
	}{
		"nothing":          {func(*simulate.Params) {}, all, endSec},
		"seed":             {func(p *simulate.Params) { p.Seed++ }, nil, 0},
		"pulse rate":       {func(p *simulate.Params) { p.PulseRatePerMin = 80 }, []int{acceleration}, shockSec},
		"strength":         {func(p *simulate.Params) { p.PulseStrength = 0.5 }, []int{ecg, acceleration}, shockSec},
		"baseline drop":    {func(p *simulate.Params) { p.BaselineDropPercent = 5 }, all[1:], arrestSec},
		"compression rate": {func(p *simulate.Params) { p.CompressionRatePerMin = 120 }, nil, cprStartSec},
		"longer case":      {func(p *simulate.Params) { p.PostROSCSec += 10 }, all, endSec},
	} {
		p := start
		test.change(&p)
		after := run(t, p)
		if same := sameChannels(before, after, endSec); !slices.Equal(same, test.same) {
			t.Errorf("%s: channels %v are unchanged, want %v", name, same, test.same)
		}
		if same := sameChannels(before, after, test.untilSec); !slices.Equal(same, all) {
			t.Errorf("%s: only channels %v are unchanged up to %g s", name, same, test.untilSec)
		}
		if p.CompressionRatePerMin != start.CompressionRatePerMin && !slices.Equal(before.BeatsSec, after.BeatsSec) {
			t.Errorf("%s: the beats moved", name)
		}
	}
}

func TestSeedsAreAnimals(t *testing.T) {
	p := quiet(t)
	p.BaselineSec, p.HandsOffSec, p.CPRSec, p.CycleSec, p.PostROSCSec = 0, 0, 0, 0, 20
	rates := func() []float64 {
		var rates []float64
		for p.Seed = -15; p.Seed < 15; p.Seed++ {
			rates = append(rates, run(t, p).PulseRate.At(20))
		}
		return rates
	}
	near(t, "variation without spread", variationPercent(rates()), 0, 1e-9)
	p.AnimalSpread = 1
	spread := rates()
	between(t, "lowest rate", slices.Min(spread)/p.PulseRatePerMin, 0.8, 0.9)
	between(t, "highest rate", slices.Max(spread)/p.PulseRatePerMin, 1.1, 1.2)
	p.PulseRateSpreadPercent = 0
	near(t, "rate without its own spread", stat.Mean(rates(), nil), p.PulseRatePerMin, 1e-9)
}

func TestEveryFieldIsChecked(t *testing.T) {
	for field := range reflect.TypeFor[simulate.Params]().Fields() {
		var bad []reflect.Value
		switch {
		case field.Type.Kind() == reflect.Float64:
			for _, v := range []float64{-1, 1e6, math.NaN(), math.Inf(1)} {
				bad = append(bad, reflect.ValueOf(v))
			}
		case field.Type.Kind() == reflect.Int && field.Name != "Seed":
			bad = append(bad, reflect.ValueOf(0), reflect.ValueOf(math.MaxInt))
		}
		for _, value := range bad {
			p := simulate.DefaultParams()
			reflect.ValueOf(&p).Elem().FieldByIndex(field.Index).Set(value)
			if _, err := simulate.Run(t.Context(), p); err == nil || !strings.HasPrefix(err.Error(), field.Name+" is") {
				t.Errorf("%s = %v gives the error %v", field.Name, value, err)
			}
		}
	}
}

func TestRefusals(t *testing.T) {
	p := simulate.DefaultParams()
	p.Shocks, p.CycleSec = 100, 86400
	if _, err := simulate.Run(t.Context(), p); err == nil || !strings.Contains(err.Error(), "CycleSec") {
		t.Errorf("a case of 100 days gives the error %v", err)
	}
	if _, err := simulate.Preset("robot"); err == nil || !strings.Contains(err.Error(), strings.Join(simulate.Presets(), ", ")) {
		t.Errorf("an unknown preset gives the error %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := simulate.Run(ctx, simulate.DefaultParams()); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled run gives the error %v", err)
	}
}

func BenchmarkRun(b *testing.B) {
	day := simulate.DefaultParams()
	day.CPRSec, day.PostROSCSec = 12*3600, 12*3600
	seven := simulate.DefaultParams()
	seven.RAPAndCO2 = true
	for name, p := range map[string]simulate.Params{"default": simulate.DefaultParams(), "RAPAndCO2": seven, "day": day} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if _, err := simulate.Run(b.Context(), p); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
