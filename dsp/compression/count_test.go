package compression_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"sort"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/dsp/compression"
	"github.com/roscope/roscope/dsp/format"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/dsp/simulate"
	"github.com/roscope/roscope/testdata/shared"
)

func countIn(t *testing.T, kind compression.Kind, channels ...signal.Channel) *compression.Counted {
	t.Helper()
	counted, err := compression.Count(t.Context(), compression.Reference{Kind: kind, Channels: channels}, compression.DefaultCountParams())
	if err != nil {
		t.Fatal(err)
	}
	return counted
}

func openRecording(t *testing.T, path string) *signal.Recording {
	t.Helper()
	if testing.Short() {
		t.Skip("a long recording")
	}
	r, err := format.Open(t.Context(), shared.Path(t, path), format.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func channelNamed(r *signal.Recording, name string) signal.Channel {
	return r.Channels[slices.IndexFunc(r.Channels, func(c signal.Channel) bool { return c.Name == name })]
}

func timesOf(all []compression.Compression) (timesSec []float64) {
	for _, c := range all {
		timesSec = append(timesSec, c.TimeSec)
	}
	return timesSec
}

func marksOf(events []signal.Event) (timesSec []float64) {
	for _, e := range events {
		if e.Label == signal.LabelCompression {
			timesSec = append(timesSec, e.TimeSec)
		}
	}
	return timesSec
}

// percentNear returns how many of some times have one of the others within a tolerance.
func percentNear(timesSec, othersSec []float64, toleranceSec float64) float64 {
	var near float64
	for _, sec := range timesSec {
		if i := sort.SearchFloat64s(othersSec, sec-toleranceSec); i < len(othersSec) && othersSec[i] <= sec+toleranceSec {
			near++
		}
	}
	return 100 * near / float64(len(timesSec))
}

func rescaled(c signal.Channel, factor float64, unit string) signal.Channel {
	c.Unit, c.Samples = unit, floats.ScaleTo(make([]float64, len(c.Samples)), factor, c.Samples)
	return c
}

func TestCountFindsEverySimulatedCompression(t *testing.T) {
	for _, preset := range []string{"automated", "manual"} {
		p, _ := simulate.Preset(preset)
		p.BaselineSec, p.HandsOffSec, p.CPRSec, p.CycleSec, p.PostROSCSec = 20, 10, 70, 50, 20
		made, err := simulate.Run(t.Context(), p)
		if err != nil {
			t.Fatal(err)
		}
		truth, acceleration := marksOf(made.Compressions), channelNamed(made.Recording, "Acceleration")
		swaying, dropping := rescaled(acceleration, 1, "m/s²"), rescaled(acceleration, 1, "m/s²")
		for i := range swaying.Samples {
			swaying.Samples[i] += 0.25 * math.Sin(2*math.Pi*0.9*swaying.Time(i))
			if i%333 == 100 {
				dropping.Samples[i] = math.NaN()
			}
		}
		for name, counted := range map[string]*compression.Counted{
			"TTI":                 countIn(t, compression.Impedance, channelNamed(made.Recording, "TTI")),
			"depth, inverted":     countIn(t, compression.Depth, rescaled(made.Depth, -0.1, "cm")),
			"acceleration":        countIn(t, compression.Acceleration, rescaled(acceleration, 0.01, "m/s²"), acceleration),
			"counts, inverted":    countIn(t, compression.Acceleration, rescaled(acceleration, -300, "")),
			"with lost samples":   countIn(t, compression.Acceleration, dropping),
			"in a moving vehicle": countIn(t, compression.Acceleration, swaying),
		} {
			if found := timesOf(counted.Compressions); len(found) != len(truth) || percentNear(truth, found, 0.08) != 100 {
				t.Errorf("%s, %s: %d found of %d, %.1f %% on time", preset, name, len(found), len(truth), percentNear(truth, found, 0.08))
			}
		}
	}
}

func TestCountFindsNoneInWhatIsNoCPR(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for name, sample := range map[string]func(i int) float64{
		"noise":   func(int) float64 { return 3 * random.NormFloat64() },
		"flat":    func(int) float64 { return 70 },
		"missing": func(int) float64 { return math.NaN() },
		"huge":    func(int) float64 { return math.MaxFloat64 * (2*random.Float64() - 1) },
		"breaths": func(i int) float64 { return math.Sin(float64(i) / 100) },
	} {
		for _, length := range []int{0, 1, 3, 60000} {
			c := signal.Channel{RateHz: 200, Samples: make([]float64, length)}
			for i := range c.Samples {
				c.Samples[i] = sample(i)
			}
			for _, kind := range []compression.Kind{compression.Impedance, compression.Acceleration} {
				if n := len(countIn(t, kind, c).Compressions); n > 0 {
					t.Errorf("%d compressions in %d samples of %s, as kind %d", n, length, name, kind)
				}
			}
		}
	}
}

func TestAWeakRhythmIsNamed(t *testing.T) {
	c := signal.Channel{Name: "TTI", Unit: "Ω", RateHz: 100, Samples: make([]float64, 3000)}
	for i := range c.Samples {
		c.Samples[i] = 0.075 * math.Sin(2*math.Pi*1.8*c.Time(i))
	}
	if counted := countIn(t, compression.Impedance, c); len(counted.Compressions) > 0 || !strings.Contains(fmt.Sprint(counted.Warnings), "0.14 Ω") {
		t.Errorf("%d compressions, and the warnings %q", len(counted.Compressions), counted.Warnings)
	}
}

func TestPeriodsAgreeWithThePhysicians(t *testing.T) {
	const folder, stepSec = "data/human-accelerometer/", 0.02
	marked := openRecording(t, folder+"Ann_CC-periods.csv.bz2")
	periods := countIn(t, compression.Acceleration, openRecording(t, folder+"Accelerometer.csv.bz2").Channels...).Review(nil, 1.5).Periods
	var agreed, all float64
	for sec, toSec := marked.Span(); sec < toSec; sec += stepSec {
		theirs := slices.ContainsFunc(marked.Events, func(e signal.Event) bool { return e.TimeSec <= sec && sec < e.TimeSec+e.DurationSec })
		ours := slices.ContainsFunc(periods, func(p compression.Period) bool { return p.StartSec <= sec && sec < p.EndSec })
		if all++; ours == theirs {
			agreed++
		}
	}
	if t.Logf("%d periods against %d; %.2f %% of the time agrees", len(periods), len(marked.Events), 100*agreed/all); !(agreed/all >= 0.99) {
		t.Error("that is under 99 %")
	}
}

func TestCountAgreesWithZOLL(t *testing.T) {
	const cprEndSec = 2700 // after it the device marks the bumps of the transport
	r := openRecording(t, "data/human-manual-cpr/ZOLL_test_case.json.bz2")
	marks := marksOf(r.Slice(0, cprEndSec).Events)
	for name, kind := range map[string]compression.Kind{"Pads Impedance": compression.Impedance, "CPR Acceleration": compression.Acceleration} {
		found := timesOf(countIn(t, kind, channelNamed(r, name)).Compressions)
		sensitivity, precision := percentNear(marks, found, 0.25), percentNear(found, marks, 0.25)
		t.Logf("%s: %d found, %d marked; %.1f %% of the marks are found, %.1f %% of those found are marked", name, len(found), len(marks), sensitivity, precision)
		if !(min(sensitivity, precision) >= 98) || found[len(found)-1] > cprEndSec {
			t.Errorf("%s: under 98 %%, or the last, at %g s, is a bump", name, found[len(found)-1])
		}
	}
}

func TestCountAgreesWithLUCAS(t *testing.T) {
	var counts []int
	before := 0
	for _, p := range countIn(t, compression.Impedance, channelNamed(openRecording(t, "data/animal-vf/LP15.tar.gz"), "Impedance")).Review(nil, 1.5).Periods {
		if p.StartSec > 8170 {
			counts = append(counts, len(p.Compressions))
		} else if p.StartSec < 7200 {
			before += len(p.Compressions)
		}
	}
	if t.Logf("the last bouts have %v; the two hours before CPR have %d", counts, before); !slices.Equal(counts, []int{150, 99}) || before > 10 {
		t.Error("the compression device logged 150 and 99")
	}
}

func BenchmarkCountAnHour(b *testing.B) {
	p := simulate.DefaultManikinParams()
	p.LengthSec = 3600
	made, _ := simulate.Manikin(b.Context(), p)
	for b.Loop() {
		if _, err := compression.Count(b.Context(), compression.Reference{Kind: compression.Acceleration, Channels: made.Recording.Channels[2:3]}, compression.DefaultCountParams()); err != nil {
			b.Fatal(err)
		}
	}
}
