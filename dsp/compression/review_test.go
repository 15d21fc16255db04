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
		"gap":          {[]signal.Event{event("shock", 38, 0)}, 1.5, [2]int{40, 90}, "98 in 4, 50 of 74 s, [{20 26 6} {36 100 14} {110 114 4}] [{38 2 NaN 0}]"},
		"excluded":     {[]signal.Event{event("exclude", 15, 15), event("exclude", 16, 2)}, 1.5, [2]int{}, "80 in 4, 41 of 109 s, [{36 100 64} {110 114 4}] []"},
		"rosc":         {[]signal.Event{event("ROSC", 40, 0)}, 1.5, [2]int{}, "98 in 4, 50 of 64 s, [{20 26 6} {36 100 4} {110 114 4}] []"},
		"a new arrest": {[]signal.Event{event("rosc", 30, 0), event("arrest", 93, 0)}, 1.5, [2]int{}, "98 in 4, 50 of 67 s, [{20 26 6} {36 100 7} {110 114 4}] []"},
		"shocks": {
			[]signal.Event{event("shock", -5, 0), event("shock", 24, 0), event("shock", 24.5, 0), event("shock", 105, 0), event("shock", 130, 0)}, 10, [2]int{},
			"98 in 2, 60 of 124 s, [{36 100 64}] [{-5 NaN 5 0} {24 0 0 0} {105 0 0 0} {130 6 NaN 0}]",
		},
		"a shock in a pause": {[]signal.Event{event("shock", 24, 0)}, 5, [2]int{}, "98 in 3, 54 of 124 s, [{20 26 6} {36 100 64}] [{24 4 2 0}]"},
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

func TestWhatMarksLeaveOut(t *testing.T) {
	// At 120 /min: 0–10 and 100–110 s. The signal is missing at 20–30 s.
	reference := compression.Reference{Kind: compression.Marks}
	for _, startSec := range []float64{0, 100} {
		for sec := 0.25; sec < 10; sec += 0.5 {
			reference.MarksSec = append(reference.MarksSec, startSec+sec)
		}
	}
	counted, err := compression.Count(t.Context(), reference, compression.DefaultCountParams())
	if err != nil {
		t.Fatal(err)
	}
	counted.Stroke = signal.Channel{RateHz: 1, Samples: make([]float64, 130)}
	for i := 20; i < 30; i++ {
		counted.Stroke.Samples[i] = math.NaN()
	}
	at := func(label string, sec float64) signal.Event { return signal.Event{Label: label, TimeSec: sec} }
	guess := func(label string, sec float64) signal.Event {
		return signal.Event{Label: label, TimeSec: sec, Rater: signal.RaterDevice}
	}
	shock := signal.Event{Label: "shock", TimeSec: 97, EnergyJ: 200}
	for name, c := range map[string]struct {
		events []signal.Event
		want   string
	}{
		"a device's guesses": {[]signal.Event{guess("cpr-stop", 10), guess("cpr-start", 99)}, "[{20 30 no signal}] []"},
		"a rater's marks":    {[]signal.Event{at("cpr-stop", 10), at("cpr-start", 99)}, "[{10 99 after cpr-stop}] []"},
		"a guess ends no ROSC": {
			[]signal.Event{at("rosc", 25), guess("cpr-start", 50)}, "[{20 25 no signal} {25 100 after rosc}] []",
		},
		"a shock after a new arrest": {
			[]signal.Event{at("rosc", 5), at("arrest", 85), shock}, "[{10 85 after rosc}] [{97 12 3 200}]",
		},
		"a shock with no new arrest": {[]signal.Event{at("rosc", 5), shock}, "[{10 100 after rosc}] [{97 NaN NaN 200}]"},
		"a shock after cpr-stop": {
			[]signal.Event{at("cpr-stop", 10), {Label: "shock", TimeSec: 14}}, "[{10 100 after cpr-stop}] [{14 4 NaN 0}]",
		},
		"a shock marked twice": {[]signal.Event{at("shock", 96.5), shock}, "[{20 30 no signal}] [{96.5 NaN 3.5 200}]"},
		"overlapping reasons": {
			[]signal.Event{at("cpr-stop", 25), at("rosc", 40), {Label: "exclude", TimeSec: 50, DurationSec: 5}},
			"[{20 25 no signal} {25 40 after cpr-stop} {40 50 after rosc} {50 55 excluded} {55 100 after rosc}] []",
		},
	} {
		r := counted.Review(c.events, 1.5)
		if got := fmt.Sprint(r.LeftOut, r.Shocks); got != c.want {
			t.Errorf("%s:\n got %s\nwant %s", name, got, c.want)
		}
		wholeSec := r.CountedSec
		for _, out := range r.LeftOut {
			wholeSec += out.EndSec - out.StartSec
		}
		if wholeSec != 110 {
			t.Errorf("%s: the time counted and the time left out make %g s of 110", name, wholeSec)
		}
	}
}

func TestStrayCompressionsOpenNoPause(t *testing.T) {
	// Each bout is its start and its number of compressions, at 120 /min.
	for want, bouts := range map[string][][2]float64{
		"40, [{1010 1020 10}], [{0 1000 stray compressions} {1030 2002 stray compressions}]": {{0, 4}, {1000, 20}, {1020, 20}, {2000, 4}},
		"24, [{2 100 98}], []":                 {{0, 4}, {100, 20}},
		"30, [{5 1000 995}], []":               {{0, 10}, {1000, 20}},
		"8, [{2 1000 998}], []":                {{0, 4}, {1000, 4}},
		"44, [{10 500 490} {502 900 398}], []": {{0, 20}, {500, 4}, {900, 20}},
	} {
		reference := compression.Reference{Kind: compression.Marks}
		for _, bout := range bouts {
			for i := range int(bout[1]) {
				reference.MarksSec = append(reference.MarksSec, bout[0]+0.25+0.5*float64(i))
			}
		}
		counted, err := compression.Count(t.Context(), reference, compression.DefaultCountParams())
		if err != nil {
			t.Fatal(err)
		}
		r := counted.Review(nil, 1.5)
		if got := fmt.Sprintf("%d, %v, %v", len(r.Compressions), r.Pauses, r.LeftOut); got != want {
			t.Errorf("%v:\n got %s\nwant %s", bouts, got, want)
		}
	}
}
