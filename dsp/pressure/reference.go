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

// A bout is a series of compressions that a guide shows, as samples of the arterial line.
type bout struct {
	at []int
	// period is their median interval.
	period int
}

// boutsOn returns the series among some compressions, as far as they lie on the line. The times ascend.
func boutsOn(l *line, timesSec []float64) (bouts []bout) {
	const apartSec = 2
	var at []int
	for _, sec := range timesSec {
		if i := l.nearest(sec); i >= 0 && i < len(l.Samples) && (len(at) == 0 || i > at[len(at)-1]) {
			at = append(at, i)
		}
	}
	for _, part := range splitWhere(at, func(a, b int) bool { return b-a > samples(apartSec) }) {
		var intervals []float64
		for k := 1; k < len(part); k++ {
			intervals = append(intervals, float64(part[k]-part[k-1]))
		}
		if len(intervals) > 0 {
			bouts = append(bouts, bout{at: part, period: int(series.Middle(intervals))})
		}
	}
	return bouts
}

// crestAt sums how far the pressure stands, a delay after each compression, above that half a period to each
// side, and also the squares of that. A step counts for no more than a large pulse, so that a flush does not decide.
func (b bout) crestAt(l *line, delay int) (sum, sumOfSquares float64) {
	const mostMMHg = 100
	x, half := l.smooth, b.period/2
	for _, at := range b.at {
		if i := at + delay; i >= half && i+half < len(x) {
			if height := x[i] - (x[i-half]+x[i+half])/2; !math.IsNaN(height) {
				height = max(-mostMMHg, min(height, mostMMHg))
				sum += height
				sumOfSquares += height * height
			}
		}
	}
	return sum, sumOfSquares
}

// isInStep reports whether the pressure crests at a delay after the compressions, more than by chance. The sum of n
// crests over the root of their squares is √n if all are equal, and about normal with deviation 1 for unrelated waves.
func (b bout) isInStep(l *line, delay int) bool {
	const beyondChance, shareOfPerfect = 3.3, 0.75
	sum, sumOfSquares := b.crestAt(l, delay)
	return sum >= math.Sqrt(sumOfSquares)*min(beyondChance, shareOfPerfect*math.Sqrt(float64(len(b.at))))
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
			crests, _ := b.crestAt(l, delay)
			sum += crests
		}
		if sum *= 1 - preference*math.Abs(float64(delay-centre))/gridHz; sum > highest {
			best, highest = delay, sum
		}
	}
	return best
}

// venousCompressions returns each series of the venous line whose waves are usually as large as only compressions make
// them. Its smaller waves count too: a guide with holes would hide the arterial waves that lie in them.
func venousCompressions(l *line) (large []wave) {
	// No heartbeat makes a venous wave of leastMMHg, short of a badly leaking valve.
	const leastMMHg, smallerShare = 20, 0.6
	for _, run := range splitSeries(pulsesOf(findWaves(l, smallerShare*leastMMHg))) {
		if usualSize(run) >= leastMMHg {
			large = append(large, run...)
		}
	}
	return large
}

// matching is the arterial waves, with those of a guide's compressions in place of what was found there without it.
// They are its own, and not all pulses.
type matching struct {
	waves []wave
	// unanswered are the guide's compressions, delay included, at which the pressure hardly moves.
	unanswered []wave
	// delaySec is NaN if no compression has a wave.
	delaySec float64
	// unrelated says that the pressure has waves during the guide's compressions, but not in step with them.
	unrelated bool
}

// matchAll takes the reference, which may be nil, as the guide, and elsewhere the large waves of the
// venous line. The delay and whether it is unrelated are the reference's.
func matchAll(lines *lines, found []wave, reference *compression.Counted, minPulseMMHg float64) *matching {
	l := lines.arterial
	var timesSec []float64
	if reference != nil {
		for _, c := range reference.Compressions {
			timesSec = append(timesSec, c.TimeSec)
		}
	}
	m := match(l, found, boutsOn(l, timesSec), byReference, minPulseMMHg)

	isReferenced := make([]bool, len(l.Samples))
	for _, all := range [...][]wave{m.waves, m.unanswered} {
		for _, w := range all {
			if w.guide == byReference {
				fill(isReferenced, w.peak-samples(longestDelaySec), w.peak+samples(longestDelaySec), true)
			}
		}
	}
	timesSec = nil
	for _, w := range lines.venousPulses {
		sec := lines.venous.Time(w.anchor)
		if i := l.nearest(sec); i >= 0 && i < len(isReferenced) && !isReferenced[i] {
			timesSec = append(timesSec, sec)
		}
	}
	venous := match(l, m.waves, boutsOn(l, timesSec), byVenousLine, minPulseMMHg)
	m.waves = venous.waves
	l.judgeBetweenBouts(m.waves)
	m.unanswered = slices.SortedFunc(slices.Values(slices.Concat(m.unanswered, venous.unanswered)), byPeak)
	return m
}

// match gives each compression of the bouts its arterial wave. The delay is found for the whole
// recording, and then for each bout within half a period of that, since two devices' clocks drift.
// A bout that the pressure is not in step with is passed over, and so is the whole guide if most are.
func match(l *line, others []wave, bouts []bout, by guide, minPulseMMHg float64) *matching {
	overall := bestDelay(l, bouts, 0, samples(longestDelaySec))
	m := &matching{waves: make([]wave, 0, len(others))}
	var delaysSec []float64
	outOfStep := 0
	isTaken, lastPeak := make([]bool, len(l.Samples)), -1
	for _, b := range bouts {
		delay := bestDelay(l, []bout{b}, overall, b.period/2)
		isInStep := b.isInStep(l, delay)
		var claims []claim
		for k := range b.at {
			if c, ok := b.claimOf(l, k, delay, lastPeak); ok {
				c.guide, c.verdict = by, pulse
				c.isAnswered = l.isLargeEnough(c.wave, minPulseMMHg)
				claims, lastPeak = append(claims, c), c.peak
			}
		}
		for k, c := range claims {
			switch {
			case !c.isAnswered && !isAmongAnswered(claims, k):
				m.unanswered = append(m.unanswered, c.wave)
			case !isInStep:
				outOfStep++
			default:
				fill(isTaken, c.from, c.to, true)
				m.waves = append(m.waves, c.wave)
				delaysSec = append(delaysSec, float64(c.peak-c.anchor+delay)/gridHz)
			}
		}
	}
	if outOfStep > len(m.waves) {
		return &matching{waves: slices.Clone(others), delaySec: math.NaN(), unrelated: true}
	}
	m.delaySec = series.Median(delaysSec)
	for _, w := range others {
		if !isTaken[w.peak] {
			m.waves = append(m.waves, w)
		}
	}
	slices.SortFunc(m.waves, byPeak)
	return m
}

// A claim is a compression's wave, and the samples in which no other wave can peak.
type claim struct {
	wave
	stretch
	isAnswered bool
}

// isAmongAnswered reports whether a compression has others with a wave close to it on both sides.
// Then it was weak, or met a heartbeat, and the line is open.
func isAmongAnswered(claims []claim, k int) bool {
	const reach = 2
	isAnswered := func(c claim) bool { return c.isAnswered }
	return slices.ContainsFunc(claims[max(0, k-reach):k], isAnswered) &&
		slices.ContainsFunc(claims[k+1:min(k+1+reach, len(claims))], isAnswered)
}

// claimOf returns the claim of compression k, whose wave peaks after the sample lastPeak. The wave's size is
// the lesser of its rise and its fall. It reports false if the pressure is missing.
func (b bout) claimOf(l *line, k, delay, lastPeak int) (c claim, ok bool) {
	before, after := b.period, b.period
	if k > 0 {
		before = b.at[k] - b.at[k-1]
	}
	if k+1 < len(b.at) {
		after = b.at[k+1] - b.at[k]
	}
	expected := b.at[k] + delay
	from, to := expected-min(before, b.period)*6/10, expected+min(after, b.period)*7/10
	reach := min(before, after, b.period) * 3 / 10
	_, peak, hasPeak := l.extremes(max(expected-reach, lastPeak+1), expected+reach+1)
	if !hasPeak {
		return c, false
	}
	foot, _, hasRise := l.extremes(from, peak+1)
	trough, _, hasFall := l.extremes(peak, to)
	c.stretch = stretch{from, to}
	c.wave = wave{onset: foot, anchor: expected, peak: peak, size: l.smooth[peak] - max(l.smooth[foot], l.smooth[trough])}
	if up, rises := l.upstroke(max(lastPeak, expected-min(before, b.period)*8/10), peak); rises {
		c.onset = up.onset
	}
	return c, hasRise && hasFall
}

// fill sets the items from one index up to but excluding another, as far as there are any.
func fill[T any](items []T, from, to int, value T) {
	for i := max(from, 0); i < min(to, len(items)); i++ {
		items[i] = value
	}
}
