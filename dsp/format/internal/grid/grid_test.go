package grid

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/roscope/roscope/dsp/internal/series"
	"github.com/roscope/roscope/dsp/signal"
)

// fit places rows whose value is the number of the sample that they really are.
func fit(sec, samples []float64) (signal.Channel, []string, error) {
	g, err := Fit(Rows{Sec: sec, Columns: [][]float64{samples}, Number: func(i int) int { return i + 2 }})
	if err != nil {
		return signal.Channel{}, nil, err
	}
	return g.Channel("", "", samples), g.Warnings, nil
}

// A clock stamps sample i, which was taken at sec, with an error.
type clock func(i int, sec float64, random *rand.Rand) float64

func roundedTo(quantum float64) clock {
	return func(_ int, sec float64, _ *rand.Rand) float64 { return math.Round(sec/quantum) * quantum }
}

func jittered(sec float64) clock {
	return func(_ int, t float64, r *rand.Rand) float64 { return t + sec*(2*r.Float64()-1) }
}

func TestEveryRowFindsItsSample(t *testing.T) {
	const n = 5000
	burst := func(i int, _ float64, r *rand.Rand) float64 {
		return float64(i/10*10)/250 + float64(i%10)*1e-5 + 1e-6*r.Float64()
	}
	late := 0.0
	clocks := map[string]struct {
		rateHz float64
		stamp  clock
		// leastGap is the shortest gap, in samples, that such stamps can show, or 0 for none.
		leastGap int
	}{
		"exact":                {250, roundedTo(1e-3), 1},
		"128 Hz in ms":         {128, roundedTo(1e-3), 1},
		"360 Hz in ms":         {360, roundedTo(1e-3), 1},
		"512 Hz in ms":         {512, roundedTo(1e-3), 30},
		"61.038 Hz in µs":      {61.038, roundedTo(1e-6), 1},
		"125 Hz in hundredths": {125, roundedTo(1e-2), 30},
		"250 Hz in hundredths": {250, roundedTo(1e-2), 30},
		"50 Hz in seconds":     {50, func(_ int, sec float64, _ *rand.Rand) float64 { return math.Floor(sec + 1e-9) }, 500},
		"800 Hz in ms":         {800, roundedTo(1e-3), 0},
		"50 Hz by Windows":     {50, func(_ int, sec float64, _ *rand.Rand) float64 { return math.Floor(sec*64+1e-9) / 64 }, 500},
		"four digits":          {250, func(_ int, sec float64, _ *rand.Rand) float64 { return Significant(sec, 4) }, 30},
		"jitter of 10 %":       {250, jittered(0.0004), 1},
		"jitter of 20 %":       {250, jittered(0.0008), 1},
		"jitter of 45 %":       {250, jittered(0.0018), 30},
		"normal jitter":        {100, func(_ int, sec float64, r *rand.Rand) float64 { return sec + 0.0025*r.NormFloat64() }, 30},
		"bursts":               {250, burst, 30},
		"stalls": {100, func(i int, sec float64, r *rand.Rand) float64 {
			if i == 0 || (i < n-50 && r.IntN(50) == 0) {
				late = max(sec+0.08*r.Float64()*min(1, float64(i)), late*min(1, float64(i)))
			}
			late = max(sec, late+1e-4)
			return late
		}, 30},
	}
	for name, c := range clocks {
		for gapsName, lost := range map[string]func(i int) bool{
			"no gap":     func(int) bool { return false },
			"one gap":    func(i int) bool { return i >= 2000 && i < 2000+c.leastGap },
			"two gaps":   func(i int) bool { return c.leastGap > 0 && (i >= 1000 && i < 1500 || i >= 3000 && i < 4000) },
			"lost often": func(i int) bool { return c.leastGap == 1 && i%37 == 20 },
		} {
			for seed := range uint64(3) {
				random := rand.New(rand.NewPCG(seed, 1))
				var sec, samples []float64
				want := series.Missing(n)
				for i := range n {
					if stamp := c.stamp(i, float64(i)/c.rateHz, random); !lost(i) {
						sec, samples, want[i] = append(sec, 158+stamp), append(samples, float64(i)), float64(i)
					}
				}
				got, warnings, err := fit(sec, samples)
				if err != nil || got.RateHz != c.rateHz || slices.Compare(got.Samples, want) != 0 {
					t.Errorf("%s, %s, seed %d: %v Hz, %d samples, %d missing, %q, %v", name, gapsName, seed, got.RateHz,
						len(got.Samples), got.Stats().Missing, warnings, err)
				}
			}
		}
	}
}

func TestFaultyRowsAreMendedAndNamed(t *testing.T) {
	const n = 200
	type rows struct{ sec, samples []float64 }
	set := func(i int, stamp float64) func(*rows) { return func(r *rows) { r.sec[i] = stamp } }
	both := func(edit func([]float64) []float64) func(*rows) {
		return func(r *rows) { r.sec, r.samples = edit(r.sec), edit(r.samples) }
	}
	for name, c := range map[string]struct {
		spoil   func(*rows)
		warning string
	}{
		"wild":          {set(50, 1e15), "row 52: the time stamp is absent or wrong"},
		"wild first":    {set(0, -1e9), "row 2: the time stamp"},
		"first is late": {set(0, 1e9), "row 2: the time stamp"},
		"wild last":     {set(n-1, 1e300), "row 201: the time stamp"},
		"zero":          {set(120, 0), "row 122: the time stamp"},
		"mistyped":      {set(20, 1.5), "row 22: the time stamp"},
		"stuck":         {set(21, 1.08), "row 23: the time stamp"},
		"winter time": {func(r *rows) {
			for i := 120; i < n; i++ {
				r.sec[i] -= 3600
			}
		}, "row 122: the time starts again"},
		"late":     {func(r *rows) { r.sec[80], r.sec[81] = r.sec[82], r.sec[82] }, "evenly spaced"},
		"absent":   {set(70, math.NaN()), "row 72: the time stamp"},
		"repeated": {both(func(x []float64) []float64 { return slices.Insert(x, 30, x[29]) }), "row 32: left out for repeating"},
		"sent again": {both(func(x []float64) []float64 { return slices.Concat(x[:100], x[60:]) }),
			"rows 102 to 141: left out for repeating"},
		"all twice": {both(func(x []float64) []float64 { return slices.Sorted(slices.Values(slices.Concat(x, x))) }),
			"left out for repeating"},
		"swapped":  {both(func(x []float64) []float64 { x[10], x[150] = x[150], x[10]; return x }), "out of order"},
		"moved":    {both(func(x []float64) []float64 { return slices.Concat(x[:50], x[100:], x[50:100]) }), "out of order"},
		"reversed": {both(func(x []float64) []float64 { slices.Reverse(x); return x }), "out of order"},
		"shuffled": {both(func(x []float64) []float64 {
			rand.New(rand.NewPCG(1, 1)).Shuffle(n, func(i, j int) { x[i], x[j] = x[j], x[i] })
			return x
		}), "out of order"},
		"started again": {func(r *rows) { copy(r.sec[120:], r.sec) }, "row 122: the time starts again"},
	} {
		var r rows
		for i := range n {
			r.sec, r.samples = append(r.sec, 1+float64(i)/250), append(r.samples, float64(i))
		}
		want := slices.Clone(r.samples)
		c.spoil(&r)
		got, warnings, err := fit(r.sec, r.samples)
		if err != nil || got.RateHz != 250 || math.Abs(got.StartSec-1) > 1e-12 || !slices.Equal(got.Samples, want) ||
			!strings.Contains(strings.Join(warnings, "\n"), c.warning) {
			t.Errorf("%s: %v Hz from %v s, %d samples, %q, %v", name, got.RateHz, got.StartSec, len(got.Samples), warnings, err)
		}
	}
}

// The value is the time, so interpolation must give each sample's own time.
func TestChangingRateIsInterpolated(t *testing.T) {
	var sec []float64
	for t := 0.0; t < 40; t += 0.01 + 0.015*math.Floor(t/20) {
		sec = append(sec, t)
	}
	got, warnings, err := fit(sec, slices.Clone(sec))
	if err != nil || got.RateHz != 100 || len(warnings) != 1 {
		t.Fatalf("%v Hz, %q, %v", got.RateHz, warnings, err)
	}
	for i, v := range got.Samples[:len(got.Samples)-1] {
		if !(math.Abs(v-got.Time(i)) < 1e-9) {
			t.Fatalf("the sample at %v s is %v", got.Time(i), v)
		}
	}
}

func TestEndlessGapIsRefused(t *testing.T) {
	var sec []float64
	for i := range 100 {
		sec = append(sec, float64(i/50)*1e8+float64(i)/250)
	}
	if _, _, err := fit(sec, slices.Clone(sec)); err == nil || !strings.HasPrefix(err.Error(), "row 52: the time jumps by 1e+08 s") {
		t.Errorf("got %v", err)
	}
}

func TestJoin(t *testing.T) {
	block := func(shiftSec, value float64) Block {
		return Block{signal.Recording{
			Channels: []signal.Channel{{Name: "a", RateHz: 2, Samples: []float64{value, value}}},
			Events:   []signal.Event{{TimeSec: 0.5, Label: "x"}},
		}, shiftSec}
	}
	nan := math.NaN()
	for shiftSec, want := range map[float64][]float64{2: {1, 1, nan, nan, 2, 2}, 1.1: {1, 1, 2, 2}, 0: {1, 1, 2, 2},
		nan: {1, 1, 2, 2}, 1e12: {1, 1, 2, 2}} {
		r, err := Join([]Block{block(0, 1), block(shiftSec, 2)})
		if err != nil || slices.Compare(r.Channels[0].Samples, want) != 0 ||
			r.Events[1].TimeSec != r.Channels[0].EndSec()-0.5 || (len(r.Warnings) == 0) != (shiftSec == 1.1) {
			t.Errorf("shifted by %v s: %+v, %v", shiftSec, r, err)
		}
	}
}

// ramp returns the numbers from 0 up to n.
func ramp(n int) []float64 {
	values := make([]float64, n)
	for i := range values {
		values[i] = float64(i)
	}
	return values
}

// A computer stamps the rows of a packet as it gets them: late, and by a coarse clock.
func TestBurstsAreNoGaps(t *testing.T) {
	for name, c := range map[string]struct {
		rateHz                      float64
		packet                      int
		lateSec, rowSec, quantumSec float64
	}{
		"a monitor's second":   {125, 128, 0.01, 1e-4, 1.0 / 64},
		"four a second":        {500, 128, 0.03, 0, 1e-3},
		"a serial buffer":      {250, 120, 0.005, 5e-4, 1e-3},
		"Bluetooth":            {256, 12, 0.02, 2e-5, 1e-6},
		"Bluetooth, in turns":  {100, 5, 0.01, 0, 0.0075},
		"a slow loop":          {130, 73, 0.04, 1e-3, 1e-6},
		"the device's packets": {200, 20, 0, 0, 1e-3},
	} {
		for _, lostPackets := range []int{0, 6} {
			for seed := range uint64(5) {
				random := rand.New(rand.NewPCG(seed, 2))
				packets := int(90 * c.rateHz / float64(c.packet))
				var sec, samples []float64
				now := 0.0
				for p := range packets {
					now = max(now, float64((p+1)*c.packet)/c.rateHz+c.lateSec*random.ExpFloat64())
					for i := 0; i < c.packet && (p < packets/3 || p >= packets/3+lostPackets); i++ {
						now += c.rowSec
						sec, samples = append(sec, math.Floor(now/c.quantumSec+1e-6)*c.quantumSec), append(samples,
							float64(p*c.packet+i))
					}
				}
				got, _, err := fit(sec, samples)
				// The length of a gap is known no better than the delay.
				slack := min(1, float64(lostPackets)) * (1 + (c.lateSec+c.quantumSec)*c.rateHz)
				missing := got.Stats().Missing
				if err != nil || got.RateHz != c.rateHz || math.Abs(float64(missing-lostPackets*c.packet)) > slack ||
					!slices.Equal(slices.DeleteFunc(got.Samples, math.IsNaN), samples) {
					t.Errorf("%s, %d lost, seed %d: %v Hz, %d missing, %v", name, lostPackets*c.packet, seed, got.RateHz,
						missing, err)
				}
			}
		}
	}
}

func TestRecorderThatPausesHasGaps(t *testing.T) {
	var sec []float64
	for i := range 1000 {
		sec = append(sec, float64(i/100)*2+float64(i%100)/1000)
	}
	if got, _, err := fit(sec, ramp(1000)); err != nil || got.RateHz != 1000 || got.At(18) != 900 {
		t.Errorf("%v Hz, %v at 18 s, %v", got.RateHz, got.At(18), err)
	}
}

func TestRowsAreNotSortedOnAGuess(t *testing.T) {
	const n = 3000
	random := rand.New(rand.NewPCG(1, 3))
	delays := make([]float64, n/20)
	for i := range delays {
		delays[i] = 0.08 * random.Float64()
	}
	for name, stamp := range map[string]func(i int) float64{
		"a clock rolls over":       func(i int) float64 { return math.Mod(4280+float64(i)/100, 4294.967296) },
		"a reset to before":        func(i int) float64 { return float64(i)/100 + 500*float64(1-i/2000) },
		"a reset, off the grid":    func(i int) float64 { return float64(i%1500)/100 + 0.005*float64(i/1500) },
		"packets that overlap":     func(i int) float64 { return float64(i)/100 + delays[i/20] },
		"seconds of a minute only": func(i int) float64 { return float64(i%600) / 100 },
	} {
		sec := make([]float64, n)
		for i := range sec {
			sec[i] = stamp(i)
		}
		got, warnings, err := fit(sec, ramp(n))
		if err != nil || math.Abs(got.RateHz-100) > 0.1 || !slices.Equal(got.Samples, ramp(n)) || len(warnings) == 0 {
			t.Errorf("%s: %v Hz, %d samples, %q, %v", name, got.RateHz, len(got.Samples), warnings, err)
		}
	}
}
