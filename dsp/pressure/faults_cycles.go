package pressure

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/dsp/internal/series"
)

// This file finds the faults that show when a line is compared from cycle to cycle.

// levels has a line's smooth pressures in each arterial cycle, in mmHg. They are NaN where it lacks a sample.
type levels struct {
	// within has the cycles as samples of that line.
	within []stretch
	// lates are the pressures shortly before each cycle ends.
	tops, falls, means, lates []float64
}

func (l *line) levelsIn(arterial *line, cycles []timedWave) levels {
	n := len(cycles)
	all := levels{within: make([]stretch, n), tops: series.Missing(n), falls: series.Missing(n), means: series.Missing(n)}
	all.lates = series.Missing(n)
	for i, c := range cycles {
		fromSec, toSec := arterial.Time(c.onset), arterial.Time(c.end)
		s := stretch{l.nearest(fromSec), l.nearest(toSec)}
		all.within[i] = s
		if fall := l.fall(fromSec, toSec); !math.IsNaN(fall) {
			x := l.smooth[s.from:s.to]
			all.tops[i], all.falls[i], all.means[i] = floats.Max(x), fall, floats.Sum(x)/float64(len(x))
			all.lates[i] = x[len(x)*9/10]
		}
	}
	return all
}

// markDamped marks where a large pulse shrinks within some cycles to a fraction of itself, while the mean pressure and
// the rhythm stay, as when a clot or a bubble is in the line. Weaker beats or compressions would lower the mean too.
func (f faults) markDamped(cycles []timedWave, in levels) {
	const (
		leastPulseMMHg = 20
		// The sound cycles are those from furthest to nearest before the first damped one.
		furthest, nearest = 12, 5
		// The shares are of their pulse, of their period, and of how far their mean lies above their diastole.
		dampedShare, recoveredShare, periodShare, meanShare = 0.35, 0.6, 0.1, 0.5
		fewest                                              = 8
	)
	for first := furthest; first < len(cycles); first++ {
		if !(in.falls[first] < dampedShare*in.falls[first-furthest]) {
			continue
		}
		before := cycles[first-furthest]
		usual := func(x []float64) float64 { return series.Median(x[first-furthest : first-nearest]) }
		pulse, mean := usual(in.falls), usual(in.means)
		goesOn := func(i int) bool {
			return !cycles[i-1].isLast && (cycles[i].guide == byReference) == (before.guide == byReference) &&
				math.Abs(float64(cycles[i].period)/float64(before.period)-1) <= periodShare
		}
		end := first - furthest + 1
		for end < len(cycles) && goesOn(end) && (end < first || in.falls[end] < recoveredShare*pulse) {
			end++
		}
		if end < first+fewest || !(pulse >= leastPulseMMHg) {
			continue
		}
		if series.Median(in.falls[first:first+fewest]) < dampedShare*pulse &&
			math.Abs(series.Median(in.means[first:first+fewest])-mean) < meanShare*(mean-usual(in.lates)) {
			f.mark(in.within[first].from, in.within[end-1].to, dampedLine)
			first = end
		}
	}
}

// markTowering marks a flush in each cycle that goes far above those on both sides of it.
func (f faults) markTowering(in levels) {
	const reach, farMMHg = 4, 80
	for i, top := range in.tops {
		if !(top > farMMHg) || i == 0 || i+1 == len(in.tops) || top < min(in.tops[max(0, i-2)], in.tops[i-1])+farMMHg {
			continue
		}
		before, after := in.tops[max(0, i-reach):i], in.tops[i+1:min(i+1+reach, len(in.tops))]
		if top > max(series.Median(before), series.Median(after))+farMMHg {
			f.mark(in.within[i].from, in.within[i].to, flush)
		}
	}
}
