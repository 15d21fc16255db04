package cprquality

import (
	"fmt"
	"math"
	"testing"

	"github.com/roscope/roscope/app/internal/catalog/internal/methodtest"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/dsp/signal"
)

func TestIntervalsOfACaseCountedOnPaper(t *testing.T) {
	// At 120 /min: 20–50, 60–90 and 150–170 s. The signal is missing at 100–110 s, and ends at 200 s.
	tti := signal.Channel{Name: "TTI", Unit: "Ω", RateHz: 100, Samples: make([]float64, 20000)}
	for i := range tti.Samples {
		switch sec := tti.Time(i); {
		case sec >= 20 && sec < 50, sec >= 60 && sec < 90, sec >= 150 && sec < 170:
			tti.Samples[i] = 0.5 - 0.5*math.Cos(4*math.Pi*sec)
		case sec >= 100 && sec < 110:
			tti.Samples[i] = math.NaN()
		}
	}
	events := []signal.Event{{Label: "exclude", TimeSec: 70, DurationSec: 5}, {Label: "rosc", TimeSec: 120}}
	result := methodtest.Run(t, Method, method.Input{Channels: map[method.Role][]signal.Channel{method.TTI: {tti}}}, nil, events)
	// Each has the count, the rate, the depth, the fraction, the time counted and the usable share.
	for interval, want := range map[[2]float64]string{
		{0, 20.1}:  "[0 NaN NaN NaN 0 100]",
		{0, 60}:    "[60 120 NaN 75 40 100]",
		{60, 120}:  "[50 120 NaN 56 45 75]",
		{90, 100}:  "[0 NaN NaN 0 10 100]",
		{100, 110}: "[NaN NaN NaN NaN NaN 0]",
		{120, 180}: "[40 120 NaN 100 20 100]",
		{180, 240}: "[0 NaN NaN NaN 0 33]",
	} {
		values := result.Between(interval[0], interval[1])
		var got []float64
		for _, m := range Method.IntervalMeasures {
			v, has := values[m.Key]
			if !has {
				v = math.NaN()
			}
			got = append(got, math.Round(v))
		}
		if fmt.Sprint(got) != want {
			t.Errorf("%v: got %v, want %s", interval, got, want)
		}
	}
	all := result.Between(0, 200)
	for _, key := range []string{"compressions", "compression_rate_per_min", "compression_fraction_percent", "counted_s"} {
		methodtest.CheckMeasures(t, result, methodtest.Near(key, all[key], 1e-9))
	}
}

func TestMarksTellOnlyOfTheirOwnTime(t *testing.T) {
	var in method.Input
	for i := range 60 {
		in.Marks = append(in.Marks, signal.Event{TimeSec: 30.25 + 0.5*float64(i), DepthMM: float64(40 + 20*(i/30))})
	}
	result := methodtest.Run(t, Method, in, nil, nil)
	if got := result.Between(15, 45); got["depth_mm"] != 40 || got["compressions"] != 30 || got["compression_usable_percent"] != 50 {
		t.Errorf("the first half gives %v", got)
	}
	if got := result.Between(60, 120); len(got) != 1 {
		t.Errorf("the time after the marks gives %v", got)
	}
}
