package trial

import (
	"fmt"
	"math"
)

// Irregular returns a case of the second simulator whose heart, by turns of the
// seed, fibrillates in its atria, is in bigeminy, or has many premature beats.
func Irregular(seed int) Case {
	d := newDice(seed)
	manual := d.chance(0.5)
	r := d.resuscitation(manual)
	pulse, beatsSec := d.irregularHeart(seed%3, firstBeatSec)
	return d.bedside(fmt.Sprintf("irregular %d", seed), r, manual, pulse, beatsSec)
}

// intervals returns a source of the times between beats, as multiples of their mean.
func (d dice) intervals(kind int) func() float64 {
	if kind == 0 {
		scatter := d.between(0.15, 0.3)
		return func() float64 { return math.Exp(scatter * (d.NormFloat64() - scatter/2)) }
	}
	premature, early, owed := 0.9, d.between(0.1, 0.3), 0.0
	if kind == 2 {
		premature = d.between(0.1, 0.3)
	}
	return func() float64 {
		interval := 1 + owed + 0.02*d.NormFloat64()
		if owed == 0 && d.chance(premature) {
			owed = early
			return interval - early
		}
		owed = 0
		return interval
	}
}

// irregularHeart returns a pulse of RMS 1 and its beats. Each rises fast and drains
// slowly, and is the higher the longer the heart had to fill.
func (d dice) irregularHeart(kind int, fromSec float64) (pulse wave, beatsSec []float64) {
	pulse = make(wave, bedsideSamples)
	meanSec, next, filling := 60/d.scale(55, 140), d.intervals(kind), d.between(0.7, 2)
	riseSec, drainSec, echo := d.between(0.16, 0.3), d.scale(0.2, 0.7), d.between(0, 0.3)
	for sec := fromSec; sec < bedsideSamples/bedsideHz; {
		interval := next()
		sec += interval * meanSec
		height := math.Pow(min(interval, 1.2), filling)
		pulse.add(sec, riseSec, func(u float64) float64 { return height * hump(u) })
		pulse.add(sec+1.3*riseSec, riseSec, func(u float64) float64 { return echo * height * hump(u) })
		beatsSec = append(beatsSec, sec)
	}
	return pulse.smoothed(drainSec).unit(returnedSec, lastPushSec), beatsSec
}
