package compression_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/roscope/roscope/dsp/compression"
	"github.com/roscope/roscope/dsp/signal"
)

func TestReviewOfACaseCountedOnPaper(t *testing.T) {
	// At 120 /min: 0–10, 11–20, 26–36, 100–110 and 114–124 s.
	var marks []float64
	for _, bout := range [][2]float64{{0, 10}, {11, 20}, {26, 36}, {100, 110}, {114, 124}} {
		for sec := bout[0] + 0.25; sec < bout[1]; sec += 0.5 {
			marks = append(marks, sec)
		}
	}
	event := func(label string, sec, durationSec float64) signal.Event {
		return signal.Event{Label: label, TimeSec: sec, DurationSec: durationSec}
	}
	for name, c := range map[string]struct {
		events   []signal.Event
		pauseSec float64
		gap      [2]int
		want     string
	}{
		"plain":        {nil, 1.5, [2]int{}, "98 in 4, 50 of 124 s, [{20 26 6} {36 100 64} {110 114 4}] []"},
		"threshold":    {nil, 5, [2]int{}, "98 in 3, 54 of 124 s, [{20 26 6} {36 100 64}] []"},
		"hesitation":   {nil, 1, [2]int{}, "98 in 5, 49 of 124 s, [{10 11 1} {20 26 6} {36 100 64} {110 114 4}] []"},
		"gap":          {[]signal.Event{event("shock", 38, 0)}, 1.5, [2]int{40, 90}, "98 in 4, 50 of 74 s, [{20 26 6} {36 100 14} {110 114 4}] [{38 2 NaN}]"},
		"excluded":     {[]signal.Event{event("exclude", 15, 15), event("exclude", 16, 2)}, 1.5, [2]int{}, "80 in 4, 41 of 109 s, [{36 100 64} {110 114 4}] []"},
		"rosc":         {[]signal.Event{event("ROSC", 40, 0)}, 1.5, [2]int{}, "98 in 4, 50 of 64 s, [{20 26 6} {36 100 4} {110 114 4}] []"},
		"a new arrest": {[]signal.Event{event("rosc", 30, 0), event("arrest", 93, 0)}, 1.5, [2]int{}, "98 in 4, 50 of 67 s, [{20 26 6} {36 100 7} {110 114 4}] []"},
		"shocks": {
			[]signal.Event{event("shock", -5, 0), event("shock", 24, 0), event("shock", 24.5, 0), event("shock", 105, 0), event("shock", 130, 0)}, 10, [2]int{},
			"98 in 2, 60 of 124 s, [{36 100 64}] [{-5 NaN 5} {24 0 0} {105 0 0} {130 6 NaN}]",
		},
		"a shock in a pause": {[]signal.Event{event("shock", 24, 0)}, 5, [2]int{}, "98 in 3, 54 of 124 s, [{20 26 6} {36 100 64}] [{24 4 2}]"},
	} {
		counted, err := compression.Count(t.Context(), compression.Reference{Kind: compression.Marks, MarksSec: marks}, compression.DefaultCountParams())
		if err != nil {
			t.Fatal(err)
		}
		counted.Stroke = signal.Channel{RateHz: 1, Samples: make([]float64, 130)}
		for i := c.gap[0]; i < c.gap[1]; i++ {
			counted.Stroke.Samples[i] = math.NaN()
		}
		r := counted.Review(c.events, c.pauseSec)
		if got := fmt.Sprintf("%d in %d, %g of %g s, %v %v", len(r.Compressions), len(r.Periods), r.CompressingSec, r.CountedSec, r.Pauses, r.Shocks); got != c.want {
			t.Errorf("%s:\n got %s\nwant %s", name, got, c.want)
		}
		if rate := r.Periods[0].RatePerMin; math.Abs(rate-120) > 1e-9 {
			t.Errorf("%s: the rate is %g", name, rate)
		}
	}
}
