package trial

import (
	"math"

	"github.com/roscope/roscope/dsp/compression"
	"github.com/roscope/roscope/dsp/signal"
)

// probe turns blood volume into raw light intensity, or into a monitor's PPG.
func (d dice) probe(blood wave) signal.Channel {
	if d.chance(0.4) {
		return newWave(func(i int, _ float64) float64 { return 2 - 0.02*blood[i] }).channel("PPG", "V")
	}
	swing := blood.swing(d.between(0.3, 1))
	power := newWave(func(i int, _ float64) float64 { return swing[i] * swing[i] }).smoothed(d.scale(3, 30))
	delay, limit, steps := d.IntN(13*bedsideHz/10), d.between(1.5, 4), d.scale(8, 128)
	return newWave(func(i int, _ float64) float64 {
		i = max(0, i-delay)
		return math.Round(steps * max(-1, min(1, swing[i]/math.Sqrt(power[i]+0.05)/limit)))
	}).channel("Pleth", "")
}

// sensor records the compressions as impedance, acceleration, depth or marks.
func (d dice) sensor(r resuscitation, pulse wave) compression.Reference {
	switch d.IntN(8) {
	case 0:
		return compression.Reference{Kind: compression.Marks, MarksSec: r.marksSec}
	case 1:
		return reference(compression.Depth, newWave(func(i int, _ float64) float64 { return -5*r.depth[i] + 0.02*d.NormFloat64() }).channel("Depth", "cm"))
	case 2, 3:
		unit, perG := "g", 1.0
		if d.chance(0.5) {
			unit, perG = "", d.scale(0.01, 1000)
		}
		return reference(compression.Acceleration, newWave(func(i int, _ float64) float64 {
			bend := r.depth[max(i-1, 0)] - 2*r.depth[i] + r.depth[min(i+1, bedsideSamples-1)]
			return perG * (1 - 0.05*bend*bedsideHz*bedsideHz/9.81 + 0.01*d.NormFloat64())
		}).channel("Acceleration", unit))
	}
	push, breath, beat := d.scale(0.4, 3), d.scale(0.3, 1.5), d.scale(0.005, 0.04)
	chest, contact := r.depth.smoothed(d.between(0.01, 0.08)), d.wander(4)
	return reference(compression.Impedance, newWave(func(i int, _ float64) float64 {
		return 1000 * (90 + push*chest[i]*(1+0.1*contact[i]) + breath*r.lungs[i] - beat*pulse[i] + 0.01*d.NormFloat64())
	}).channel("Impedance", "mOhm"))
}
