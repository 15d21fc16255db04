package trial

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/dsp/compression"
)

// Ventilated returns a pulseless case of the second simulator that invites a
// false pulse: a machine that never pauses, little noise, and even breaths that
// deepen and delay its artefact, which puts sharp lines beside each harmonic.
func Ventilated(seed int) Case {
	d := newDice(seed)
	pushHz, breathHz := d.between(90, 125)/60, d.between(6, 20)/60
	depth, delay, lead := d.between(0.1, 0.4), d.between(0, 0.03), d.between(0, 2*math.Pi)
	second, third, noise := d.between(0.2, 0.7), d.between(0, 0.4), d.scale(0.01, 0.1)
	stroke := func(sec float64) float64 {
		turn := 2 * math.Pi * pushHz * sec
		return math.Sin(turn) + second*math.Sin(2*turn+lead) + third*math.Cos(3*turn)
	}
	breath := func(sec, lead float64) float64 { return math.Sin(2*math.Pi*breathHz*sec + lead) }
	blood := newWave(func(_ int, sec float64) float64 {
		return stroke(sec-delay*breath(sec, lead))*(1+depth*breath(sec, 0)) + depth*breath(sec, 0) + noise*d.NormFloat64()
	})
	tti := newWave(func(_ int, sec float64) float64 {
		return 70 + 0.5*stroke(sec) + 0.5*breath(sec, 0) + 0.01*d.NormFloat64()
	})
	return Case{
		Name: fmt.Sprintf("ventilated %d", seed), PPG: d.probe(blood), Pulseless: Span{0, math.Inf(1)},
		Reference: reference(compression.Impedance, tti.channel("Impedance", "Ohm")),
	}
}

// Still returns a case of the second simulator with neither pulse nor
// compressions: only breaths, and noise of some colour.
func Still(seed int) Case {
	d := newDice(seed)
	breaths, everySec, inhaled := make(wave, bedsideSamples), 60/d.between(8, 24), d.between(0.3, 0.5)
	for sec := 0.0; sec < bedsideSamples/bedsideHz; sec += everySec {
		breaths.add(sec, inhaled*everySec, func(u float64) float64 { return u })
	}
	blood := d.wander(d.scale(0.03, 3))
	floats.AddScaled(blood, d.scale(0.1, 10), breaths.smoothed(d.between(0.3, 0.8)))
	floats.AddScaled(blood, d.scale(0.01, 0.3), d.wander(0.005))
	return Case{Name: fmt.Sprintf("still %d", seed), PPG: d.probe(blood), Pulseless: Span{0, math.Inf(1)}}
}

// Slow returns a pulseless case of the second simulator with compressions at 60
// to 80 /min, whose second harmonic in the impedance may be the stronger one.
func Slow(seed int) Case {
	d := newDice(seed)
	hz, unsteady, tempo := d.between(60, 80)/60, d.scale(0.002, 0.04), d.wander(5)
	series := []float64{15, 30, math.MaxInt32}[d.IntN(3)]
	turns := -d.between(0, 15)
	phase := newWave(func(i int, _ float64) float64 {
		turns += hz * math.Exp(unsteady*tempo[i]) / bedsideHz
		return 2 * math.Pi * min(math.Mod(max(turns, 0), series+5), series)
	})
	strokes := func(second, noise float64) wave {
		third, lead := d.between(0, 0.4), d.between(0, 2*math.Pi)
		return newWave(func(i int, _ float64) float64 {
			return math.Sin(phase[i]) + second*(math.Sin(2*phase[i]+lead)-math.Sin(lead)) + third*math.Sin(3*phase[i]) + noise*d.NormFloat64()
		})
	}
	return Case{
		Name: fmt.Sprintf("slow %d", seed), PPG: d.probe(strokes(d.between(0.2, 0.8), d.scale(0.02, 0.3))), Pulseless: Span{0, math.Inf(1)},
		Reference: reference(compression.Impedance, strokes(d.between(0.5, 1.5), 0.02).channel("Impedance", "Ohm")),
	}
}
