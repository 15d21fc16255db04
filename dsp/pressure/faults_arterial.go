package pressure

import (
	"math"

	"github.com/roscope/roscope/dsp/internal/series"
)

const (
	// flushMMHg is the least arterial pressure that is called a flush. A pressure bag holds about 300.
	flushMMHg = 180
	// climbMMHg is more than an artery gains within seconds without a pulse.
	climbMMHg = 12
)

// arterialFaults finds the faults of the arterial line, given the waves that were found without a guide, and the cycles.
func arterialFaults(l *line, found []wave, m *matching, cycles []timedWave, p Params) faults {
	// A compression that meets a heartbeat towers over its neighbours, but stays under highestCompressionMMHg.
	const towerMMHg, highestCompressionMMHg = 50, 240
	f := newFaults(l)
	f.markImpossible(arterialLimits)
	f.markSilent(m.unanswered)
	f.markPlateaus(p.MaxStillMMHg)
	f.markDamped(cycles, f.levelsIn(l, cycles))
	moving := make([]bool, len(l.Samples))
	for _, c := range cycles {
		fill(moving, c.onset, min(c.end, c.onset+c.period*3/2), true)
		// A square wave has no crest, and so hides in the cycle before it.
		if _, top, _ := l.extremes(c.onset, c.end); l.smooth[top] > max(flushMMHg, l.smooth[c.peak]+towerMMHg) {
			f.markSurge(top, l.smooth[c.peak]+towerMMHg)
		}
	}
	for _, w := range found {
		if w.verdict == surge && l.smooth[w.peak] > highestCompressionMMHg {
			f.markSurge(w.peak, l.smooth[w.peak]-w.size/2)
		}
	}
	f.markFlushes(moving, max(flushMMHg, p.MaxStillMMHg))
	for _, w := range m.waves {
		switch {
		case w.verdict == surge:
			f.markSurge(w.peak, l.smooth[w.peak]-w.size/2)
		case w.verdict == unlike && !moving[w.peak] && w.size >= 2*p.MinPulseMMHg:
			f.mark(w.onset, 2*w.peak-w.onset, noise)
			fill(moving, w.onset, 2*w.peak-w.onset, true)
		}
	}
	// The step back from a draw or a zero is no climb.
	for i, r := range f.reasons {
		moving[i] = moving[i] || r == bloodDraw || r == zeroing
	}
	for from, to := range runsOf(moving) {
		if !moving[from] {
			f.markPulseless(from, to, p.MaxStillMMHg)
			f.markRamps(from, to)
		}
	}
	return f
}

// markSurge marks the time around a peak in which the pressure is above a level.
func (f faults) markSurge(peak int, mmHg float64) {
	from, to := f.above(peak, mmHg)
	if f.smooth[peak] >= flushMMHg {
		f.mark(from, to, flush)
	} else {
		f.mark(from, to, noise)
	}
}

// markFlushes marks where the pressure leaps above a level and stays there, mostly without cycles.
func (f faults) markFlushes(pulsing []bool, levelMMHg float64) {
	const leastSec, leapSec, leapMMHg = 0.25, 0.4, 40
	for from, to := range series.Runs(f.smooth, func(mmHg float64) bool { return mmHg > levelMMHg }) {
		still := 0
		for _, is := range pulsing[from:to] {
			if !is {
				still++
			}
		}
		if still >= max(samples(leastSec), (to-from)/2) && f.swing(f.Time(from)-leapSec/2, f.Time(from)+leapSec/2) >= leapMMHg {
			f.mark(from, to, flush)
		}
	}
}

// markPlateaus marks wherever the pressure steps up to a level above a limit, holds it for longer than
// any compression does, and steps down. That finds a square wave of any height, also among compressions.
func (f faults) markPlateaus(leastMMHg float64) {
	const heldSec, rippleMMHg, stepSec, stepMMHg = 0.5, 6, 0.15, 25
	x, held, step := f.smooth, samples(heldSec), samples(stepSec)
	for i := 0; i+held < len(x); i += held / 5 {
		if !(x[i] > leastMMHg && math.Abs(x[i+held]-x[i]) < rippleMMHg && f.swing(f.Time(i), f.Time(i+held)) < rippleMMHg) {
			continue
		}
		from := i
		for from > 0 && i-from < gridHz && x[from-1] > x[i]-2*rippleMMHg {
			from--
		}
		if from < step || !(x[from-step] < x[i]-stepMMHg) {
			continue
		}
		_, to := f.above(i, x[i]-2*rippleMMHg)
		switch isSquare := to+step < len(x) && x[to+step] < x[i]-stepMMHg; {
		case isSquare && x[i] >= flushMMHg:
			f.mark(from, to, flush)
		case isSquare:
			f.mark(from, to, closedLine)
		}
		i = max(i, to)
	}
}

// markPulseless marks the faults in a stretch without cycles. Without a pulse, an artery's pressure falls
// within seconds to that of the still circulation, and stays there. So it is a fault if it holds a high level,
// or climbs, as the flush device's trickle makes it do behind a closed tap.
func (f faults) markPulseless(from, to int, maxStillMMHg float64) {
	const (
		step = gridHz / 4
		// A true fall loses at least fallShare a second of what the pressure has above half of maxStillMMHg.
		fallShare  = 0.03
		fallenMMHg = 3
		// A climb is from the highest pressure of one window to the lowest of a later one, which no breath or gasp makes.
		windowSec = 1.5
		climbSec  = 6
	)
	var floors, ceilings []float64
	for i := from; i+samples(windowSec) <= to; i += step {
		floor, ceiling := math.NaN(), math.NaN()
		if lowest, highest, ok := f.extremes(i, i+samples(windowSec)); ok {
			floor, ceiling = f.smooth[lowest], f.smooth[highest]
		}
		floors, ceilings = append(floors, floor), append(ceilings, ceiling)
	}
	// A vasopressor keeps a pause's pressure high too, but that has first fallen from the last diastole.
	highMMHg := maxStillMMHg
	if diastole, _, ok := f.extremes(from-step, from); ok {
		highMMHg = max(maxStillMMHg, min(f.smooth[diastole]-fallenMMHg, 2*maxStillMMHg))
	}
	const stepsPerSec = gridHz / step
	for k, floor := range floors {
		// since is how many steps ago the fault began, or 0 if there is none.
		since := 0
		if k >= stepsPerSec && floor > highMMHg && floors[k-stepsPerSec]-floor < fallShare*(floor-maxStillMMHg/2) {
			since = stepsPerSec
		}
		for back := 1; back <= min(k, climbSec*stepsPerSec) && since == 0; back++ {
			if floor-ceilings[k-back] >= climbMMHg {
				since = back
			}
		}
		if since == 0 {
			continue
		}
		start := from + (k-since)*step
		if f.reasons[start] == sound {
			start = f.climbStart(start)
		}
		f.mark(start, from+k*step+samples(windowSec), closedLine)
	}
}

// markRamps marks a closed line wherever a stretch without cycles climbs evenly for longer than a breath
// is drawn. It finds the closures that are too brief for markPulseless.
func (f faults) markRamps(from, to int) {
	const step, steps, leastRiseMMHg = gridHz / 2, 5, 1.5
	for start := from; start+steps*step < to; start += step / 2 {
		end := start
		for end < start+steps*step && f.smooth[end+step]-f.smooth[end] >= leastRiseMMHg {
			end += step
		}
		if end == start+steps*step && f.smooth[end]-f.smooth[start] >= climbMMHg {
			f.mark(start, end, closedLine)
		}
	}
}
