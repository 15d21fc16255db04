package breath

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/dsp/signal"
)

// Compressions that begin or cease near an inspiration move the average as much as the inspiration does.
func TestPausesDoNotMoveTheInspirations(t *testing.T) {
	for _, how := range []chop{{"plateau", 1, 0}, {"baseline", 0, 0.5}} {
		m := patient{perMin: 5, inspiration: 0.16}.capnogram(600)
		for i, v := range m.Samples {
			// The pauses come at every phase of the breaths.
			if sec := m.Time(i); math.Mod(sec, 22.7) > 5 {
				push := math.Abs(math.Sin(math.Pi * 110 / 60 * sec))
				m.Samples[i] = v - how.plateau*push*v + how.baseline*push*(40-v)
			}
		}
		var s tally
		s.add(m.truthSec, times(find(t, m.Channel, CO2)), toleranceSec)
		s.expect(t, how.name, 97)
	}
}

// Each small breath lasts about a second, which is under two compressions. The bound for the mixtures
// is a miss of the target, which docs/methods/ventilation.md reports.
func TestSmallQuickBreathsBetweenLargeOnes(t *testing.T) {
	for _, c := range []struct{ perMin, inspiration, leastMixed float64 }{{28, 0.5, 92}, {34, 1.0 / 3, 74}} {
		m := patient{perMin: c.perMin, smallPlateau: 0.42, inspiration: c.inspiration}.capnogram(130)
		var clean, mixed tally
		clean.add(m.truthSec, times(find(t, m.Channel, CO2)), toleranceSec)
		clean.expect(t, "clean", 100)
		for _, how := range chops {
			mixed.add(m.truthSec, times(find(t, m.chopped(how, 105).Channel, CO2)), toleranceSec)
		}
		mixed.expect(t, "mixtures", c.leastMixed)
	}
}

func TestSpikesAreNeitherBreathsNorEndTidalValues(t *testing.T) {
	m := patient{perMin: 12}.capnogram(200)
	for k, i := 0, 333; i < len(m.Samples); k, i = k+1, i+1110 {
		m.Samples[i] = []float64{250, -250}[k%2]
	}
	r := find(t, m.Channel, CO2)
	var s tally
	s.add(m.truthSec, times(r), 0.15)
	s.expect(t, "with spikes", 100)
	for _, b := range r.Breaths {
		if math.Abs(b.EndTidal-40) > 1 {
			t.Errorf("the breath at %.0f s has an EtCO2 of %.0f, want 40", b.TimeSec, b.EndTidal)
		}
	}
}

func TestABaselineBelowZeroHidesNoBreath(t *testing.T) {
	m := patient{perMin: 12}.capnogram(100).chopped(chops[2], 110)
	floats.AddConst(-25, m.Samples)
	var s tally
	s.add(m.truthSec, times(find(t, m.Channel, CO2)), toleranceSec)
	s.expect(t, "25 mmHg too low", 100)
}

func TestAFlowsShiftingOffsetIsNoBreath(t *testing.T) {
	bout := slices.Concat(slices.Repeat([]float64{-10}, 20*second), make([]float64, 8*second))
	c := signal.Channel{RateHz: second, Samples: slices.Repeat(bout, 10)}
	if found := find(t, c, Flow).Breaths; len(found) > 0 {
		t.Errorf("it has %d breaths", len(found))
	}
}
