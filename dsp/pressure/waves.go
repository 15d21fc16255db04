package pressure

import (
	"math"
	"slices"

	"github.com/roscope/roscope/dsp/internal/series"
)

// A wave is one rise and fall of the arterial pressure.
type wave struct {
	// onset is where the upstroke begins, anchor a sharply defined point on it, and peak its top.
	onset, anchor, peak int
	// size is the peak's prominence in mmHg.
	size float64
	// guide is what else shows a compression at this time. With one, the anchor is the time that the guide gives.
	guide   guide
	verdict verdict
}

// A verdict says whether a wave is a pulse.
type verdict uint8

const (
	isolated verdict = iota // not in a series
	pulse
	unlike // without likeness to its neighbours
	surge  // towering over them
)

// A guide is a signal by which the arterial waves of compressions are found, also among those of a beating heart.
type guide uint8

const (
	unguided guide = iota
	byVenousLine
	byReference
)

const (
	// longestCycleSec is the longest time between two waves of one series: 24 /min.
	longestCycleSec = 2.5
	// fewestWaves make a series.
	fewestWaves = 3
)

// findWaves returns the waves of at least minPulseMMHg in order of time, each with its verdict.
func findWaves(l *line, minPulseMMHg float64) []wave {
	all := l.withUpstrokes(mainWaves(l.crests(minPulseMMHg)))
	l.judge(all)
	return all
}

func areApart(a, b wave) bool { return b.peak-a.peak > samples(longestCycleSec) }

// splitSeries splits waves wherever more than longestCycleSec passes between two.
func splitSeries(all []wave) [][]wave { return splitWhere(all, areApart) }

// splitWhere cuts items between each two neighbours that are apart. The parts share the items' memory.
func splitWhere[T any](items []T, apart func(a, b T) bool) (parts [][]T) {
	first := 0
	for i := range items {
		if i+1 == len(items) || apart(items[i], items[i+1]) {
			parts = append(parts, items[first:i+1])
			first = i + 1
		}
	}
	return parts
}

// crests returns the local maxima that stand out far enough, and quickly enough to be no breath.
func (l *line) crests(minPulseMMHg float64) (all []wave) {
	const riseSec, fallSec = 0.5, 0.8
	x := l.smooth
	for i := 1; i+1 < len(x); i++ {
		if !(x[i] > x[i-1] && x[i] >= x[i+1]) {
			continue
		}
		w := wave{peak: i, size: x[i] - max(l.base(i, -1, samples(riseSec)), l.base(i, 1, samples(fallSec)))}
		if l.isLargeEnough(w, minPulseMMHg) {
			all = append(all, w)
		}
	}
	return all
}

// isLargeEnough reports whether a wave has the least size, and is more than the ripple that a blocked catheter lets through.
func (l *line) isLargeEnough(w wave, minPulseMMHg float64) bool {
	const leastShareOfPressure = 0.06
	return w.size >= max(minPulseMMHg, leastShareOfPressure*l.smooth[w.peak])
}

// base returns the lowest smooth pressure within reach of a peak in one direction, before a higher one or a gap.
func (l *line) base(peak, direction, reach int) float64 {
	x := l.smooth
	lowest := x[peak]
	for i := peak + direction; reach > 0 && i >= 0 && i < len(x) && x[i] <= x[peak]; i, reach = i+direction, reach-1 {
		lowest = min(lowest, x[i])
	}
	return lowest
}

// secondaryShare returns the share of a wave's size below which another, that many seconds
// after it, is only its dicrotic wave, its ringing or a ripple. Before it the time is negative.
func secondaryShare(afterSec float64) float64 {
	switch {
	case math.Abs(afterSec) < 0.19:
		return 1
	case afterSec > 0 && afterSec < 0.32:
		return 0.65
	case afterSec > -0.3 && afterSec < 0.45:
		return 0.45
	case math.Abs(afterSec) < 0.8:
		return 0.2
	}
	return 0.1
}

// mainWaves returns the crests that are not secondary to another, and those that fill a hole in an even rhythm.
func mainWaves(crests []wave) []wave {
	var main, secondary []wave
	for i, w := range crests {
		if isSecondary(crests, i) {
			secondary = append(secondary, w)
		} else {
			main = append(main, w)
		}
	}
	all := slices.Clone(main)
	for _, w := range secondary {
		next, _ := slices.BinarySearchFunc(main, w, byPeak)
		if fillsHole(main, next, w) && (len(all) == len(main) || all[len(all)-1].peak < main[next-1].peak) {
			all = append(all, w)
		}
	}
	slices.SortFunc(all, byPeak)
	return all
}

func byPeak(a, b wave) int { return a.peak - b.peak }

func isSecondary(crests []wave, i int) bool {
	w := crests[i]
	for _, direction := range [...]int{-1, 1} {
		for j := i + direction; j >= 0 && j < len(crests) && direction*(crests[j].peak-w.peak) <= gridHz; j += direction {
			limit := crests[j].size * secondaryShare(float64(w.peak-crests[j].peak)/gridHz)
			if w.size < limit || w.size == limit && j < i {
				return true
			}
		}
	}
	return false
}

// fillsHole reports whether a wave lies where the rhythm of the main waves lacks one, just before main[next].
func fillsHole(main []wave, next int, w wave) bool {
	if next == 0 || next == len(main) {
		return false
	}
	period := typicalInterval(main, next, func(w wave) int { return w.peak })
	fits := func(interval int) bool { return math.Abs(float64(interval)-period) <= 0.2*period }
	return fits(w.peak-main[next-1].peak) && fits(main[next].peak-w.peak)
}

// typicalInterval returns the median of the up to eight intervals around wave i, in samples. There must be two waves.
func typicalInterval(all []wave, i int, at func(wave) int) float64 {
	var store [8]float64
	intervals := store[:0]
	around := series.Around(all, i, len(store)/2)
	for k := 1; k < len(around); k++ {
		intervals = append(intervals, float64(at(around[k])-at(around[k-1])))
	}
	return series.Middle(intervals)
}

// withUpstrokes gives the waves their onsets and anchors, in place, and drops those that rise as slowly as a breath.
func (l *line) withUpstrokes(all []wave) []wave {
	const (
		longestRiseSec = 0.6
		// A pulse's steepest slope would take it through its whole rise in less than slowestRiseSec.
		slowestRiseSec = 0.35
	)
	kept, earliest := all[:0], 0
	for _, w := range all {
		up, ok := l.upstroke(max(earliest, w.peak-samples(longestRiseSec)), w.peak)
		earliest = w.peak
		if ok && up.steepest*slowestRiseSec*gridHz >= l.smooth[w.peak]-l.smooth[up.onset] {
			w.onset, w.anchor = up.onset, up.anchor
			kept = append(kept, w)
		}
	}
	return kept
}

// An upstroke is the rise to a peak. Its steepest slope is in mmHg a sample.
type upstroke struct {
	onset, anchor int
	steepest      float64
}

// flatShare is the share of a stroke's steepest slope at which the stroke begins and ends.
const flatShare = 0.15

// upstroke finds the rise to a peak, no earlier than a sample or a gap. The anchor is where the pressure
// first passes 60 % of the way from its lowest: above the rebound that follows an undershoot,
// and below the dip of a double peak. It reports false if there is no rise.
func (l *line) upstroke(earliest, peak int) (up upstroke, ok bool) {
	const anchorShare = 0.6
	x, lowest := l.smooth, peak
	from := peak
	for from > max(earliest, 0) && !math.IsNaN(x[from-1]) {
		if from--; x[from] < x[lowest] {
			lowest = from
		}
	}
	if lowest == peak {
		return up, false
	}
	up.anchor = lowest + 1
	for up.anchor < peak && x[up.anchor] < x[lowest]+anchorShare*(x[peak]-x[lowest]) {
		up.anchor++
	}
	for up.onset = up.anchor; up.onset > lowest && l.slope(up.onset) > flatShare*up.steepest; up.onset-- {
		up.steepest = max(up.steepest, l.slope(up.onset))
	}
	return up, true
}
