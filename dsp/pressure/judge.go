package pressure

import (
	"math"
	"slices"

	"github.com/roscope/roscope/dsp/internal/series"
)

// judge gives each of the waves its verdict, by those around it.
func (l *line) judge(all []wave) {
	var pulses []*wave
	for _, run := range splitSeries(all) {
		likeness := l.likenesses(run)
		for i := range run {
			switch w := &run[i]; {
			case len(run) < fewestWaves:
				w.verdict = isolated
			case l.isSurge(run, i):
				w.verdict = surge
			case isNoise(series.Around(likeness, i, likenessReach)):
				w.verdict = unlike
			case isStray(run, likeness, i):
				w.verdict = isolated
			default:
				w.verdict = isolated
				pulses = append(pulses, w)
			}
		}
	}
	for _, run := range splitWhere(pulses, func(a, b *wave) bool { return areApart(*a, *b) }) {
		for i := 0; i < len(run) && len(run) >= fewestWaves; i++ {
			run[i].verdict = pulse
		}
	}
}

// judgeBetweenBouts gives the waves without a guide a second judgement, among themselves. The few beats
// in a pause are unlike the compressions around them.
func (l *line) judgeBetweenBouts(all []wave) {
	for _, run := range splitWhere(all, func(a, b wave) bool { return a.guide != b.guide }) {
		if run[0].guide != unguided || len(run) == len(all) || !slices.ContainsFunc(run, isNoPulse) {
			continue
		}
		again := slices.Clone(run)
		l.judge(again)
		for i, w := range again {
			if w.verdict == pulse {
				run[i].verdict = pulse
			}
		}
	}
}

func isNoPulse(w wave) bool { return w.verdict != pulse }

// pulsesOf returns the waves that are pulses.
func pulsesOf(all []wave) []wave { return slices.DeleteFunc(slices.Clone(all), isNoPulse) }

// likenessReach is how many waves to each side tell whether one is noise.
const likenessReach = 6

// isNoise judges the likenesses of the waves around one. The median of thirteen stays under 0.65 for
// noise of any colour; that of fewer scatters more, and so must be higher.
func isNoise(likenesses []float64) bool {
	least := 0.72 + 0.012*float64(2*likenessReach+1-len(likenesses))
	return !(series.Median(likenesses) >= least)
}

// isStray reports whether wave i of a series is small, like no other, and out of the rhythm of the large ones, as a knock
// in a pause is. An early beat can be small and unlike too, but is close to the beat before it.
func isStray(run []wave, likenesses []float64, i int) bool {
	const leastLikeness, smallShare, periods = 0.6, 0.3, 1.6
	if !(likenesses[i] < leastLikeness) {
		return false
	}
	around := series.Around(run, i, likenessReach)
	smallMMHg := smallShare * usualSize(around)
	within := periods * typicalInterval(run, i, func(w wave) int { return w.peak })
	return !slices.ContainsFunc(around, func(w wave) bool {
		sinceSamples := float64(run[i].peak - w.peak)
		return w.size >= smallMMHg && sinceSamples >= 0 && sinceSamples <= within
	})
}

// usualSize returns the median size of some waves.
func usualSize(all []wave) float64 {
	var store [2*likenessReach + 1]float64
	sizes := store[:0]
	for _, w := range all {
		sizes = append(sizes, w.size)
	}
	return series.Middle(sizes)
}

// likenesses returns for each wave of a series how like it is to the most similar of the eight that follow, or near the
// end precede. In a rhythm of pairs, or under compressions over a heartbeat, a shape recurs only after some waves.
// It is 1 for the same shape and size, 0 for nothing in common, and NaN where it cannot be had.
// The search stops at a likeness that is ample, which is more than isNoise ever asks.
func (l *line) likenesses(run []wave) []float64 {
	const others, beforeSec, afterSec, ample = 8, 0.3, 0.5, 0.9
	all := series.Missing(len(run))
	for i, w := range run {
		end := min(i+1+others, len(run))
		for _, other := range run[max(0, end-1-others):end] {
			if all[i] >= ample {
				break
			}
			like := l.likeness(min(w.anchor, other.anchor), max(w.anchor, other.anchor), samples(beforeSec), samples(afterSec))
			if other != w && !(like <= all[i]) && !math.IsNaN(like) {
				all[i] = like
			}
		}
	}
	return all
}

// likeness compares the smooth slopes around two samples, of which i is the earlier: 2·Σab / (Σa² + Σb²).
func (l *line) likeness(i, j, before, after int) float64 {
	if i-before < 1 || j+after > len(l.smooth) {
		return math.NaN()
	}
	var product, energy float64
	x, y := l.smooth[i-before-1:i+after], l.smooth[j-before-1:j+after]
	for k := 1; k < len(x); k++ {
		a, b := x[k]-x[k-1], y[k]-y[k-1]
		product += a * b
		energy += a*a + b*b
	}
	return 2 * product / energy
}

// isSurge reports whether wave i of a series goes far above the waves on both sides of it, or stays
// above them for longer than a systole lasts, as a short flush does.
func (l *line) isSurge(run []wave, i int) bool {
	const (
		reach                = 3
		farMMHg              = 100
		aboveMMHg, lingerSec = 25, 0.4
	)
	var store [reach]float64
	usual := math.Inf(-1)
	for _, side := range [...][]wave{run[max(0, i-reach):i], run[i+1 : min(i+1+reach, len(run))]} {
		peaks := store[:0]
		for _, w := range side {
			peaks = append(peaks, l.smooth[w.peak])
		}
		if len(peaks) > 0 {
			usual = max(usual, series.Middle(peaks))
		}
	}
	from, to := l.above(run[i].peak, usual+aboveMMHg)
	return l.smooth[run[i].peak] > usual+farMMHg || to-from >= samples(lingerSec)
}

// above returns the bounds of the run of samples around one in which the smooth pressure exceeds a level.
func (l *line) above(at int, mmHg float64) (from, to int) {
	from, to = at, at
	for to < len(l.smooth) && l.smooth[to] > mmHg {
		to++
	}
	for from > 0 && to > at && l.smooth[from-1] > mmHg {
		from--
	}
	return from, to
}
