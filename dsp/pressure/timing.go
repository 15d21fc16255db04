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
	// smoothEnd is where the cycle ends in the smooth pressure, in which an upstroke begins a little early.
	smoothEnd int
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
		smoothOnsets := steadyOnsets(run)
		onsets, afterPause := l.sharpOnsets(run, smoothOnsets), true
		for i, w := range run {
			c := timedWave{wave: w, period: int(typicalInterval(run, i, func(w wave) int { return w.anchor }))}
			c.onset = onsets[i]
			longest := beatPeriods * float64(c.period)
			if w.guide != unguided {
				longest = compressionPeriods * float64(c.period)
			}
			if c.isLast = i+1 == len(run) || float64(onsets[i+1]-c.onset) > longest; c.isLast {
				c.end, c.smoothEnd = c.onset+c.period, smoothOnsets[i]+c.period
			} else {
				c.end, c.smoothEnd = onsets[i+1], smoothOnsets[i+1]
			}
			isAlone := c.isLast && afterPause && w.guide == unguided
			afterPause = c.isLast
			if _, _, whole := l.extremes(c.onset-1, c.end+1); whole && !isAlone && c.onset < c.peak && c.peak < c.smoothEnd {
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
	var stores [2][2*reach + 1]float64
	for i, w := range run {
		leads, rises := stores[0][:0], stores[1][:0]
		for _, other := range series.Around(run, i, reach) {
			if other.guide == w.guide {
				leads = append(leads, float64(other.anchor-other.onset))
				rises = append(rises, float64(other.peak-other.onset))
			}
		}
		onsets[i] = w.onset
		usual := series.Middle(leads)
		// Where the rise is as long as theirs, it is the guide's time that is off.
		isGuideOff := w.guide == byVenousLine && math.Abs(float64(w.peak-w.onset)-series.Middle(rises)) <= 1
		if math.Abs(float64(w.anchor-w.onset)-usual) > toleranceSec*gridHz && !isGuideOff {
			onsets[i] = min(w.anchor-int(usual), w.peak-1)
		}
		if i > 0 {
			onsets[i] = max(onsets[i], run[i-1].peak+1)
		}
	}
	return onsets
}

// cornerSec is about how far smoothing spreads the corner at which a stroke begins or ends.
const cornerSec = 0.05

// corner returns the sample, from one to another, at which the unsmoothed pressure lies lowest beneath a line
// of some slope: where a rise becomes steeper than that, or a fall less steep.
func (l *line) corner(from, to int, slope float64) int {
	at := from
	for i := from + 1; i <= to; i++ {
		if l.Samples[i]-l.Samples[at] < slope*float64(i-at) {
			at = i
		}
	}
	return at
}

// sharpOnset returns where the upstroke to a peak begins in the unsmoothed pressure, given where it does in the smooth one.
func (l *line) sharpOnset(onset, peak int) int {
	if onset < 0 {
		return onset
	}
	_, steepest := l.steepestRise(onset, peak)
	return l.corner(onset, min(onset+samples(cornerSec), peak-1), flatShare*steepest)
}

// sharpOnsets does so for a series. No onset moves further than its neighbours' do, so that noise does not pick the spot.
func (l *line) sharpOnsets(run []wave, smoothOnsets []int) []int {
	const reach = 3
	moves := make([]float64, len(run))
	for i, onset := range smoothOnsets {
		moves[i] = float64(l.sharpOnset(onset, run[i].peak) - onset)
	}
	onsets := make([]int, len(run))
	for i, usual := range runningMedian(moves, reach) {
		onsets[i] = smoothOnsets[i] + int(min(moves[i], usual))
	}
	return onsets
}

// release returns where a compression's downstroke ends, and so its decompression begins: after
// the steepest fall, where the pressure has all but stopped falling. That is at three quarters of the cycle at the latest.
func (l *line) release(c timedWave) int {
	latest := c.onset + min(c.end-c.onset, c.period)*3/4
	steepestAt, slope := l.steepestFall(min(c.peak, latest), latest-1)
	at, flat := steepestAt, flatShare*slope
	for at < latest && l.slope(at) < flat {
		at++
	}
	return l.corner(max(steepestAt, at-samples(cornerSec)), at, flat)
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
		_, peak, ok := venous.extremes(onset-longest, onset+c.peak-c.onset+1)
		if !ok {
			continue
		}
		lowest, _, _ := venous.extremes(onset-longest, peak+1)
		if venous.smooth[peak]-venous.smooth[lowest] < leastPulseMMHg {
			continue
		}
		lead := arterial.knee(c.onset, c.peak) - c.onset - (venous.knee(lowest, peak) - onset)
		leads[i] = max(0, float64(lead)/gridHz)
	}
	return runningMedian(leads, reach)
}

// knee returns where the rise from a sample to a peak turns steep. That is later than the
// climb by which a pressure comes back from an active decompression.
func (l *line) knee(from, peak int) int {
	const steepShare = 0.7
	at, slope := l.steepestRise(from, peak)
	return l.corner(from, at, steepShare*slope)
}

// steepestRise returns where the smooth pressure rises fastest after one sample and up to another, and by how much a sample.
func (l *line) steepestRise(from, to int) (at int, slope float64) {
	at = from
	for i := from + 1; i <= to; i++ {
		if l.slope(i) > slope {
			at, slope = i, l.slope(i)
		}
	}
	return at, slope
}

// steepestFall is the same for a fall, whose slope is below 0.
func (l *line) steepestFall(from, to int) (at int, slope float64) {
	at = from
	for i := from + 1; i <= to; i++ {
		if l.slope(i) < slope {
			at, slope = i, l.slope(i)
		}
	}
	return at, slope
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
