package pressure

import (
	"math"
	"slices"

	"github.com/roscope/roscope/dsp/compression"
	"github.com/roscope/roscope/dsp/internal/series"
)

// longestDelaySec bounds the time between a reference's compression and the arterial peak, either way.
// It allows for the pulse's travel, a monitor's filters, and a device that marks the start or the end of a stroke.
const longestDelaySec = 0.7

// A bout is a series of the reference's compressions, as samples of the arterial line.
type bout struct {
	at []int
	// period is their median interval.
	period int
}

// boutsOn returns the reference's series, as far as they lie on the line.
func boutsOn(l *line, all []compression.Compression) (bouts []bout) {
	for _, part := range splitWhere(all, func(_, next compression.Compression) bool { return next.StartsSeries }) {
		var (
			b         bout
			intervals []float64
		)
		for _, c := range part {
			i := l.nearest(c.TimeSec)
			if i < 0 || i >= len(l.Samples) || len(b.at) > 0 && i <= b.at[len(b.at)-1] {
				continue
			}
			if len(b.at) > 0 {
				intervals = append(intervals, float64(i-b.at[len(b.at)-1]))
			}
			b.at = append(b.at, i)
		}
		if len(intervals) > 0 {
			b.period = int(series.Middle(intervals))
			bouts = append(bouts, b)
		}
	}
	return bouts
}

// crestAt sums how far the pressure stands, a delay after each compression, above that half a period to
// each side. A single step counts for no more than a large pulse, so that a flush does not decide.
func (b bout) crestAt(l *line, delay int) (sumMMHg float64) {
	const mostMMHg = 100
	x, half := l.smooth, b.period/2
	for _, at := range b.at {
		if i := at + delay; i >= half && i+half < len(x) {
			if height := x[i] - (x[i-half]+x[i+half])/2; !math.IsNaN(height) {
				sumMMHg += max(-mostMMHg, min(height, mostMMHg))
			}
		}
	}
	return sumMMHg
}

// bestDelay returns the delay within reach of another at which the pressure crests highest after the bouts'
// compressions. Delays a period apart differ only by the first and last compressions of each bout, so a
// slight preference for the centre settles it where those are hidden.
func bestDelay(l *line, bouts []bout, centre, reach int) int {
	const preference = 0.002
	best, highest := centre, 0.0
	for delay := centre - reach; delay <= centre+reach; delay++ {
		var sum float64
		for _, b := range bouts {
			sum += b.crestAt(l, delay)
		}
		if sum *= 1 - preference*math.Abs(float64(delay-centre))/gridHz; sum > highest {
			best, highest = delay, sum
		}
	}
	return best
}

// matching is the arterial waves, with those of the reference's compressions in place of what was found there without it.
type matching struct {
	waves []wave
	// unanswered are the bouts' compressions, delay included, at which the pressure hardly moves.
	unanswered []wave
	// delaySec is NaN if no compression has a wave.
	delaySec float64
	// unrelated says that the pressure has waves during the reference's compressions, but not in step with them.
	unrelated bool
}

// match gives each compression of the reference its arterial wave. The delay is found for the whole
// recording, and then for each bout within half a period of that, since two devices' clocks drift.
func match(l *line, pulses []wave, compressions []compression.Compression, minPulseMMHg float64) *matching {
	bouts := boutsOn(l, compressions)
	overall := bestDelay(l, bouts, 0, samples(longestDelaySec))
	m := &matching{}
	var (
		delaysSec       []float64
		crests, swings  float64
		isUnderCPR      = make([]bool, len(l.Samples))
		lastPeak        = -1
		referencedWaves []wave
	)
	for _, b := range bouts {
		delay := bestDelay(l, []bout{b}, overall, b.period/2)
		crests += b.crestAt(l, delay)
		for k := range b.at {
			w, from, to, ok := b.waveOf(l, k, delay, lastPeak)
			switch {
			case !ok:
			case w.size < minPulseMMHg:
				m.unanswered = append(m.unanswered, w)
			default:
				fill(isUnderCPR, from, to, true)
				referencedWaves = append(referencedWaves, w)
				delaysSec = append(delaysSec, float64(w.peak-b.at[k])/gridHz)
				swings += w.size
				lastPeak = w.peak
			}
		}
	}
	// Of a wave in step, the crest is most of the swing. Under a strong heartbeat it is still a fifth.
	const leastShareInStep = 0.12
	if crests < leastShareInStep*swings {
		return &matching{waves: pulses, delaySec: math.NaN(), unrelated: true}
	}
	m.delaySec = series.Median(delaysSec)
	m.waves = append(referencedWaves, slices.DeleteFunc(slices.Clone(pulses), func(w wave) bool { return isUnderCPR[w.peak] })...)
	slices.SortFunc(m.waves, byPeak)
	return m
}

// waveOf returns the wave of compression k, which peaks after the sample lastPeak, and the samples in which no
// other wave can peak. Its size is the pressure's range there. It reports false if the pressure is missing.
func (b bout) waveOf(l *line, k, delay, lastPeak int) (w wave, from, to int, ok bool) {
	before, after := b.period, b.period
	if k > 0 {
		before = b.at[k] - b.at[k-1]
	}
	if k+1 < len(b.at) {
		after = b.at[k+1] - b.at[k]
	}
	expected := b.at[k] + delay
	from, to = expected-min(before, b.period)*6/10, expected+min(after, b.period)*7/10
	lowest, highest, ok := l.extremes(from, to)
	if !ok {
		return w, 0, 0, false
	}
	reach := min(before, after, b.period) * 3 / 10
	_, peak, ok := l.extremes(max(expected-reach, lastPeak+1), expected+reach+1)
	w = wave{onset: from, anchor: expected, peak: peak, size: l.smooth[highest] - l.smooth[lowest], referenced: true}
	if up, rises := l.upstroke(max(lastPeak, expected-min(before, b.period)*8/10), peak); ok && rises {
		w.onset = up.onset
	}
	return w, from, to, ok
}

// fill sets the items from one index up to but excluding another, as far as there are any.
func fill[T any](items []T, from, to int, value T) {
	for i := max(from, 0); i < min(to, len(items)); i++ {
		items[i] = value
	}
}
