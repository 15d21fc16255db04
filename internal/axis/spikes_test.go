package axis

import (
	"slices"
	"testing"
)

// blocks returns n blocks of that size about 0, with other sizes in some places.
func blocks(n int, size float64, others map[int]float64) []Extent {
	all := slices.Repeat([]Extent{{Low: -size, High: size}}, n)
	for i, other := range others {
		all[i] = Extent{Low: -other / 2, High: other}
	}
	return all
}

func TestOnlyWhatIsBriefAndFarLargerThanAllElseIsASpike(t *testing.T) {
	withBout := blocks(600, 1, map[int]float64{50: 9, 400: 100})
	copy(withBout[200:], blocks(20, 10, nil))
	for name, c := range map[string]struct {
		blocks []Extent
		want   []int
	}{
		"a shock and its recovery":        {blocks(100, 1, map[int]float64{40: 50, 41: 20, 42: 1.5}), []int{40, 41}},
		"a large beat":                    {blocks(100, 1, map[int]float64{40: 3}), nil},
		"a pulse on a flat line":          {blocks(100, 0, map[int]float64{40: 5}), nil},
		"a short bout of CPR, and knocks": {withBout, []int{400}},
		"nothing but gaps":                {slices.Repeat([]Extent{NoExtent}, 9), nil},
	} {
		if got := Spikes(c.blocks); !slices.Equal(got, c.want) {
			t.Errorf("%s: spikes at %v, want %v", name, got, c.want)
		}
	}
}

func TestARangeHoldsASpikeOnlyWhenZoomedInOnIt(t *testing.T) {
	samples := slices.Repeat([]float64{1, -1}, 50)
	samples[45], samples[70] = 99, 2
	extentOf := func(from, to int) Extent {
		return Extent{Low: slices.Min(samples[from:to]), High: slices.Max(samples[from:to])}
	}
	for _, c := range []struct {
		from, to int
		wantHigh float64
	}{{0, 100, 2}, {25, 60, 1}, {44, 75, 2}, {38, 52, 99}, {43, 47, 99}, {0, 40, 1}} {
		if got := WithoutSpikes(c.from, c.to, []int{4}, 10, extentOf); got.High != c.wantHigh || got.Low != -1 {
			t.Errorf("samples %d to %d have the range %v, want up to %g", c.from, c.to, got, c.wantHigh)
		}
	}
}

func TestTimesInABase(t *testing.T) {
	clock := Timebase{ZeroSec: -(23*HourSec + 59*60), TimeOfDay: true}
	for _, c := range []struct {
		base     Timebase
		sec      float64
		decimals int
		want     string
	}{
		{Timebase{}, 75, 0, "1:15"},
		{Timebase{ZeroSec: 100}, 75, 1, "−0:25.0"},
		{clock, 0, 0, "23:59:00"},
		{clock, 59.96, 1, "00:00:00.0"},
		{clock, 3725.5, 2, "01:01:05.50"},
	} {
		if got := c.base.Format(c.sec, c.decimals); got != c.want {
			t.Errorf("%g s in %+v is %s, want %s", c.sec, c.base, got, c.want)
		}
	}
}
