package breath

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/dsp/internal/series"
	"github.com/roscope/roscope/dsp/signal"
)

// animal returns the first 400 s of one of the animal's files, on the clock of its CO2 and with short gaps bridged.
func animal(t *testing.T, name string) signal.Channel {
	t.Helper()
	r := open(t, "data/animal-vf/"+name+".csv.bz2")
	c := r.Channels[0]
	c.StartSec += r.Start.Sub(open(t, "data/animal-vf/capno.csv.bz2").Start).Seconds()
	c.Samples = series.Bridge(c.Samples, int(c.RateHz/10))
	return c.Slice(0, 400)
}

// The CO2 falls only once fresh gas has reached the sensor, and so a little after the flow begins.
func TestTheAnimalsCO2AgreesWithItsFlowAndPressure(t *testing.T) {
	const withinSec = 1
	co2Sec := times(find(t, animal(t, "capno"), CO2))
	flow := animal(t, "flow")
	reversed := series.Like(flow, "", floats.ScaleTo(make([]float64, len(flow.Samples)), -1, flow.Samples))
	for direction, c := range map[Direction]signal.Channel{Up: flow, Down: reversed} {
		r := find(t, c, Flow)
		if r.Inspiration != direction {
			t.Errorf("inspiration goes %d, want %d", r.Inspiration, direction)
		}
		var s tally
		s.add(times(r), co2Sec, withinSec)
		s.expect(t, "CO2 against flow", 95)
	}
	// After 250 s the ventilator is off, and the animal's gasps make no positive pressure.
	ventilatedSec := slices.DeleteFunc(co2Sec, func(sec float64) bool { return sec > 250 })
	var s tally
	s.add(ventilatedSec, times(find(t, animal(t, "p1"), Pressure)), withinSec)
	s.expect(t, "pressure against CO2", 95)
}

// The monitors' RESP has no marks. Its rate is held against the strongest period of the wave itself.
func TestRatesOfAMonitorsRESP(t *testing.T) {
	for _, id := range []string{"104", "208", "249", "340", "371"} {
		c := named(t, open(t, "data/icu-pulses/"+id+".hea"), "RESP")
		c.Samples = series.Bridge(c.Samples, int(c.RateHz))
		c = resample(c.Slice(120, 180), 25)
		floats.AddConst(-c.Stats().Mean, c.Samples)
		var wantPerMin, strongest float64
		for perMin := 6.0; perMin < 60; perMin += 0.1 {
			var re, im float64
			for i, v := range c.Samples {
				sin, cos := math.Sincos(2 * math.Pi * perMin / 60 * c.Time(i))
				re, im = re+v*cos, im+v*sin
			}
			if size := math.Hypot(re, im); size > strongest {
				wantPerMin, strongest = perMin, size
			}
		}
		if got := float64(len(find(t, c, Impedance).Breaths)); math.Abs(got-wantPerMin) > 2.5 {
			t.Errorf("%s has %g breaths in a minute, and its spectrum peaks at %.1f /min", id, got, wantPerMin)
		}
	}
}
