package pressure

import (
	"math"

	"github.com/roscope/roscope/dsp/internal/series"
)

// A timedWave is a wave with the bounds of its cycle, which runs from its onset.
type timedWave struct {
	wave
	// end is the next wave's onset or, if isLast, where that would have been.
	end    int
	isLast bool
	// period is the typical interval of the waves around it, in samples.
	period int
}

// timeWaves returns the cycles of the waves, without those that stand alone or that a gap or an end of the line cuts.
func timeWaves(l *line, all []wave) []timedWave {
	// A wave is the last of its series if the next comes later than this many periods. That allows for the
	// pause after an early beat; a hesitation between compressions is no decompression.
	const beatPeriods, compressionPeriods = 2.4, 1.6
	cycles := make([]timedWave, 0, len(all))
	for _, run := range splitSeries(all) {
		if len(run) < 2 {
			continue
		}
		onsets, afterPause := steadyOnsets(run), true
		for i, w := range run {
			c := timedWave{wave: w, period: int(typicalInterval(run, i, func(w wave) int { return w.anchor }))}
			c.onset = onsets[i]
			longest := beatPeriods * float64(c.period)
			if w.guide != unguided {
				longest = compressionPeriods * float64(c.period)
			}
			if c.isLast = i+1 == len(run) || float64(onsets[i+1]-c.onset) > longest; c.isLast {
				c.end = c.onset + c.period
			} else {
				c.end = onsets[i+1]
			}
			isAlone := c.isLast && afterPause && w.guide == unguided
			afterPause = c.isLast
			if _, _, whole := l.extremes(c.onset-1, c.end+1); whole && !isAlone && c.onset < c.peak && c.peak < c.end {
				cycles = append(cycles, c)
			}
		}
	}
	return cycles
}

// steadyOnsets returns the onsets of a series. One that lies unlike its neighbours' before its anchor, because
// ringing or a heartbeat has bent the upstroke, is put where theirs are. Each lies after the peak before it.
func steadyOnsets(run []wave) []int {
	const reach, toleranceSec = 4, 0.04
	onsets := make([]int, len(run))
	var store [2*reach + 1]float64
	for i, w := range run {
		leads := store[:0]
		for _, other := range series.Around(run, i, reach) {
			if other.guide == w.guide {
				leads = append(leads, float64(other.anchor-other.onset))
			}
		}
		onsets[i] = w.onset
		if usual := series.Middle(leads); math.Abs(float64(w.anchor-w.onset)-usual) > toleranceSec*gridHz {
			onsets[i] = min(w.anchor-int(usual), w.peak-1)
		}
		if i > 0 {
			onsets[i] = max(onsets[i], run[i-1].peak+1)
		}
	}
	return onsets
}

// release returns where a compression's downstroke ends, and so its decompression begins: after
// the steepest fall, where the pressure has all but stopped falling. That is at three quarters of the cycle at the latest.
func (l *line) release(c timedWave) int {
	latest := c.onset + min(c.end-c.onset, c.period)*3/4
	at := min(c.peak+1, latest)
	for i := at; i < latest; i++ {
		if l.slope(i) < l.slope(at) {
			at = i
		}
	}
	for steepest := l.slope(at); at < latest && l.slope(at) < flatShare*steepest; {
		at++
	}
	return at
}

// venousLeadsSec returns for each cycle how long before its end the next venous upstroke begins, as the median
// of the cycles around it. A compression reaches the right atrium at once, and a far artery up to
// 0.2 s later. The lead is 0 where the venous pulse is small or comes later.
func venousLeadsSec(arterial, venous *line, cycles []timedWave) []float64 {
	const reach, longestLeadSec, leastPulseMMHg = 4, 0.2, 10
	leads := make([]float64, len(cycles))
	for i, c := range cycles {
		onset := venous.nearest(arterial.Time(c.onset))
		longest := min(samples(longestLeadSec), c.period/3)
		lowest, peak, ok := venous.extremes(onset-longest, onset+c.peak-c.onset+1)
		if !ok || venous.smooth[peak]-venous.smooth[lowest] < leastPulseMMHg {
			continue
		}
		if up, rises := venous.upstroke(onset-longest, peak); rises {
			leads[i] = max(0, float64(onset-up.onset)/gridHz)
		}
	}
	return runningMedian(leads, reach)
}

// runningMedian returns for each value the median of those within reach of it. None may be missing.
func runningMedian(x []float64, reach int) []float64 {
	medians := make([]float64, len(x))
	var around []float64
	for i := range x {
		around = append(around[:0], series.Around(x, i, reach)...)
		medians[i] = series.Middle(around)
	}
	return medians
}
