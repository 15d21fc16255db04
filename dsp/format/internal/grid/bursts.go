package grid

import (
	"math"
	"slices"
)

// MeanStep returns the mean time from one row to the next, whether the stamps
// are even or come in bursts. It is the median over eighths of the rows, so that
// a few gaps do not count. It is 0 if the stamps mostly do not rise.
func MeanStep(sec []float64) float64 {
	const parts, starts = 8, 64
	rows := max(1, len(sec)/parts)
	var steps []float64
	for from := 0; from+rows < len(sec); from += max(1, len(sec)/starts) {
		if step := (sec[from+rows] - sec[from]) / float64(rows); step > 0 {
			steps = append(steps, step)
		}
	}
	return LowerMedian(steps)
}

// LowerMedian returns the lower median, or 0 of no values. It sorts them.
func LowerMedian(values []float64) float64 {
	if len(values) == 0 {
		return 0
	}
	slices.Sort(values)
	return values[(len(values)-1)/2]
}

// bursts are rows that were stamped as they arrived, many at a time. Only the
// last row of a burst can have been stamped soon after it was sampled, so the
// fit rests on those rows alone.
type bursts struct {
	// ends has the last row of each burst, and sec and slots its stamp and slot.
	ends       []int
	sec, slots []float64
	// pauses has the time from the burst before to the first row of each.
	pauses []float64
	// window is the number of bursts within which a delay is taken to pass.
	window int
}

// leastBursts is how many bursts it takes to tell them from gaps.
const leastBursts = 5

// findBursts returns nil unless most of the time passes between bursts of rows.
// Steady stamps that run for more than a moment are a recorder that pauses.
func findBursts(sec []float64, steady bool) *bursts {
	const pauseSteps, momentSec, longestSec = 3, 0.08, 1
	step := MeanStep(sec)
	b := &bursts{pauses: []float64{0}}
	busySec := 0.0
	for i := 1; i < len(sec); i++ {
		if d := sec[i] - sec[i-1]; d > pauseSteps*step {
			b.ends, b.pauses = append(b.ends, i-1), append(b.pauses, d)
		} else {
			busySec += d
		}
	}
	b.ends = append(b.ends, len(sec)-1)
	count, totalSec := float64(len(b.ends)), step*float64(len(sec))
	if count < leastBursts || !(busySec < totalSec/2) || busySec/count > longestSec || (steady && busySec/count > momentSec) {
		return nil
	}
	return b.stamped(sec, totalSec)
}

// findPackets is for stamps that a program counted back from each packet's
// arrival: they are even within a packet, and jump either way between two.
func findPackets(sec []float64) *bursts {
	step := TypicalStep(sec)
	b := &bursts{pauses: []float64{0}}
	for i := 1; i < len(sec); i++ {
		if d := sec[i] - sec[i-1]; math.Abs(d-step) > step/2 {
			b.ends, b.pauses = append(b.ends, i-1), append(b.pauses, d)
		}
	}
	if b.ends = append(b.ends, len(sec)-1); len(b.ends) < leastBursts {
		return nil
	}
	return b.stamped(sec, step*float64(len(sec)))
}

// stamped completes the bursts of rows that last totalSec without their gaps.
func (b *bursts) stamped(sec []float64, totalSec float64) *bursts {
	const settlingSec = 5
	for _, end := range b.ends {
		b.sec = append(b.sec, sec[end]-sec[0])
	}
	b.window = int(max(8, min(256, settlingSec*float64(len(b.ends))/totalSec)))
	return b
}

// place adds to the slots of the rows the samples that were lost between
// bursts, and returns the line that fits.
func (b *bursts) place(slots []float64) line {
	const rounds = 3
	counted := make([]float64, len(b.ends))
	for k, end := range b.ends {
		counted[k] = slots[end]
	}
	lag := max(1, min(b.window, len(b.ends)/4))
	var steps []float64
	for k := lag; k < len(b.ends); k++ {
		steps = append(steps, (b.sec[k]-b.sec[k-lag])/(counted[k]-counted[k-lag]))
	}
	l := line{step: LowerMedian(steps)}
	for range rounds {
		b.slots = slices.Clone(counted)
		jitterSec := b.jitter(l.step)
		from, to := b.addGaps(l.step, jitterSec)
		if to-from > 2 {
			l.step = floorStep(b.sec[from:to], b.slots[from:to])
		}
		l.rms, l.rows = max(jitterSec, l.step/20), to-from
		l.span = max(l.step, b.sec[to-1]-b.sec[from])
	}
	row := 0
	for k, end := range b.ends {
		for ; row <= end; row++ {
			slots[row] += b.slots[k] - counted[k]
		}
	}
	return l
}

// delays returns the least and the greatest time by which some bursts are behind their slots.
func (b *bursts) delays(from, to int, step float64) (least, greatest float64) {
	least, greatest = math.Inf(1), math.Inf(-1)
	for k := max(0, from); k < min(to, len(b.sec)); k++ {
		delay := b.sec[k] - b.slots[k]*step
		least, greatest = min(least, delay), max(greatest, delay)
	}
	return least, greatest
}

// jitter returns the usual delay of a burst beyond the least delay near it.
func (b *bursts) jitter(step float64) float64 {
	const near = 8
	excess := make([]float64, len(b.sec))
	for k := range excess {
		least, _ := b.delays(k-near/2, k+near/2, step)
		excess[k] = b.sec[k] - b.slots[k]*step - least
	}
	return LowerMedian(excess)
}

// addGaps moves the slots on wherever a long pause raises the least delay for
// good. It returns the longest run of bursts without such a gap.
func (b *bursts) addGaps(step, jitterSec float64) (from, to int) {
	usualPause, leastRise := LowerMedian(slices.Clone(b.pauses[1:])), max(1.5*step, 3*jitterSec)
	lost := make([]float64, len(b.sec))
	runFrom := 0
	for k := 1; k <= len(b.sec); k++ {
		if k < len(b.sec) {
			longer := b.pauses[k] - usualPause
			if longer < leastRise/2 {
				continue
			}
			before, ceiling := b.delays(max(runFrom, k-b.window), k, step)
			after, _ := b.delays(k, k+b.window, step)
			// The last few bursts may all be late, and cannot show that a delay lasts.
			unproven := len(b.sec)-k < b.window/2 && after < ceiling+max(leastRise, usualPause/2)
			if rise := after - before; rise < leastRise || longer < rise/2 || unproven {
				continue
			}
			lost[k] = math.Round((after - before) / step)
		}
		if k-runFrom > to-from {
			from, to = runFrom, k
		}
		runFrom = k
	}
	sum := 0.0
	for k := range lost {
		sum += lost[k]
		b.slots[k] += sum
	}
	return from, to
}
