package breath

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/roscope/roscope/dsp/internal/series"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/dsp/simulate"
)

func TestSimulatedPatients(t *testing.T) {
	var mixed tally
	for _, p := range patients {
		m := p.capnogram(130)
		var clean tally
		clean.add(m.truthSec, times(find(t, m.Channel, CO2)), toleranceSec)
		clean.expect(t, p.name, 100)
		for _, how := range chops {
			mixed.add(m.truthSec, times(find(t, m.chopped(how, 105).Channel, CO2)), toleranceSec)
		}
	}
	mixed.expect(t, "all, chopped", 99)
}

// simulated returns a short simulated case of manual CPR, with the starts of its inspirations.
func simulated(tb testing.TB, change func(*simulate.Params)) (*simulate.Case, []float64) {
	tb.Helper()
	p, err := simulate.Preset("manual")
	if err != nil {
		tb.Fatal(err)
	}
	p.RAPAndCO2 = true
	p.BaselineSec, p.HandsOffSec, p.CPRSec, p.PostROSCSec = 40, 20, 120, 30
	change(&p)
	c, err := simulate.Run(tb.Context(), p)
	if err != nil {
		tb.Fatal(err)
	}
	var truthSec []float64
	for _, b := range c.Breaths {
		if b.InspirationSec > 0 {
			truthSec = append(truthSec, b.InspirationSec)
		}
	}
	return c, truthSec
}

func TestTheSimulatorsTruth(t *testing.T) {
	for name, change := range map[string]func(*simulate.Params){
		"30:2":            func(*simulate.Params) {},
		"fully chopped":   func(p *simulate.Params) { p.CO2ChoppingPercent, p.Continuous = 100, true },
		"EtCO2 of 5 mmHg": func(p *simulate.Params) { p.EtCO2MmHg, p.Continuous = 5, true },
	} {
		c, truthSec := simulated(t, change)
		r := find(t, named(t, c.Recording, "CO2"), CO2)
		var co2, impedance tally
		co2.add(truthSec, times(r), toleranceSec)
		co2.expect(t, name+", CO2", 97)
		impedance.add(truthSec, times(find(t, named(t, c.Recording, "TTI"), Impedance)), 1)
		impedance.expect(t, name+", impedance", 90)

		var errorsMmHg []float64
		for _, b := range r.Breaths {
			next := slices.IndexFunc(c.Breaths, func(truth simulate.Breath) bool { return truth.ExpirationSec > b.EndTidalSec })
			if next > 0 {
				errorsMmHg = append(errorsMmHg, math.Abs(b.EndTidal-c.Breaths[next-1].EtCO2MmHg))
			}
		}
		if worst := series.Quantile(0.95, errorsMmHg); !(worst < 1) {
			t.Errorf("%s: EtCO2 is off by up to %.2f mmHg", name, worst)
		}
	}
}

func TestCompressionsAloneAreNoBreaths(t *testing.T) {
	c, _ := simulated(t, func(p *simulate.Params) { p.VentilationRatePerMin, p.Continuous = 0, true })
	if found := find(t, named(t, c.Recording, "TTI"), Impedance).Breaths; len(found) > 0 {
		t.Errorf("the simulated impedance has %d breaths", len(found))
	}
	if found := find(t, named(t, c.Recording, "Acceleration"), Flow).Breaths; len(found) > 0 {
		t.Errorf("a flow that only swings with the compressions has %d breaths", len(found))
	}
	// A first second at 0 gives the mixture its baseline.
	samples := slices.Concat(make([]float64, 50), slices.Repeat([]float64{30}, 15_000))
	stale := marked{Channel: signal.Channel{RateHz: 50, Samples: samples}}
	for _, kind := range []Kind{CO2, Pressure, Impedance} {
		for _, how := range []chop{chops[0], chops[2]} {
			for _, perMin := range []float64{80, 100, 120} {
				if found := find(t, stale.chopped(how, perMin).Slice(2, 300), kind).Breaths; len(found) > 0 {
					t.Errorf("kind %d, chopped %s at %g /min, has %d breaths", kind, how.name, perMin, len(found))
				}
			}
		}
	}
}

func TestAGapCostsOnlyItsOwnBreaths(t *testing.T) {
	m := patient{perMin: 15}.capnogram(120)
	copy(m.Samples[m.Index(41):], series.Missing(int(10*m.RateHz)))
	r := find(t, m.Channel, CO2)
	var s tally
	s.add(slices.DeleteFunc(m.truthSec, func(sec float64) bool { return sec > 41 && sec < 51 }), times(r), 0.1)
	s.expect(t, "beside the gap", 100)
	if r.Usable.At(40) != 1 || !math.IsNaN(r.Usable.At(45)) {
		t.Errorf("Usable is %g before the gap and %g in it", r.Usable.At(40), r.Usable.At(45))
	}
}

func TestCO2ThatDrainsAwayIsNoBreathUntilItReturns(t *testing.T) {
	breaths := patient{perMin: 12}.capnogram(30)
	c := breaths.Channel
	last := c.Samples[len(c.Samples)-1]
	for sec := 0.0; sec < 60; sec += 1 / c.RateHz {
		c.Samples = append(c.Samples, last*math.Exp(-sec/8))
	}
	var alone, resumed tally
	alone.add(breaths.truthSec, times(find(t, c, CO2)), toleranceSec)
	alone.expect(t, "draining", 100)

	againSec := c.EndSec()
	c.Samples = append(c.Samples, breaths.Slice(0, 4).Samples...)
	resumed.add(append(breaths.truthSec, againSec), times(find(t, c, CO2)), 1)
	resumed.expect(t, "with one more breath", 100)
}

func TestARatsBreathsNeedAHigherLimit(t *testing.T) {
	m := patient{perMin: 25}.capnogram(130).atRate(100).chopped(chops[2], 250)
	p := DefaultParams()
	p.FastestPerMin = 160
	r, err := NewAnalyzer(m.Channel, CO2).Run(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	var s tally
	s.add(m.truthSec, times(r), 0.2)
	s.expect(t, "100 /min under compressions at 250 /min", 97)
	if found := len(find(t, m.Channel, CO2).Breaths); found > len(m.truthSec)*3/4 {
		t.Errorf("the default finds %d of %d", found, len(m.truthSec))
	}
}

func TestWhatIsRefused(t *testing.T) {
	c := patient{perMin: 12}.capnogram(20).Channel
	trend := signal.Channel{Name: "EtCO2", RateHz: 1, Samples: make([]float64, 60)}
	if _, err := NewAnalyzer(trend, CO2).Run(t.Context(), DefaultParams()); err == nil || !strings.Contains(err.Error(), "trend") {
		t.Errorf("a trend gives %v", err)
	}
	if _, err := NewAnalyzer(c, CO2).Run(t.Context(), Params{}); err == nil {
		t.Error("empty parameters are taken")
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := NewAnalyzer(c, CO2).Run(ctx, DefaultParams()); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled run gives %v", err)
	}
}

func TestSlidingMaxAgainstAPlainOne(t *testing.T) {
	x := patient{perMin: 30, noise: 0.3}.capnogram(10).Samples
	for _, reach := range []int{0, 1, 17, 1000} {
		for i, got := range slidingMax(x, reach) {
			if want := slices.Max(series.Around(x, i, reach)); got != want {
				t.Fatalf("within %d of sample %d it is %g, not %g", reach, i, got, want)
			}
		}
	}
}
