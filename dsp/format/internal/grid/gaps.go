package grid

import (
	"iter"
	"math"
	"slices"
)

// place sets the rate and returns the slot of each sorted stamp. Slots are
// floats so that no stamp can make them overflow.
func (g *Grid) place(sec []float64, resolution float64, rows Rows) []float64 {
	const tolerableSec = 0.5
	slots := make([]float64, len(sec))
	step, exact, steady := meanStep(sec, resolution)
	var packets *bursts
	if !exact || step < shortestStepSec || sec[1] == sec[0] {
		packets = findBursts(sec, steady)
	}
	if packets == nil && g.overlapping != nil {
		packets = findPackets(g.overlapping)
	}
	if packets != nil {
		g.countSlots(slots, rows.Counts)
		g.RateHz = packets.place(slots).roundRate(resolution)
	} else {
		exact = g.placeSingly(slots, sec, step, resolution, exact, steady)
	}
	g.OffSec = farthest(sec, slots, g.RateHz)
	tieSec := longestTie(sec) / g.RateHz
	uneven := packets == nil && (g.OffSec > max(tolerableSec, 2/g.RateHz)+tieSec || !exact && slowsDown(slots))
	if rows.Overrule != nil {
		if rateHz := rows.Overrule(g.RateHz, !uneven && g.OffSec*g.RateHz <= 1); rateHz > 0 {
			if uneven || math.Abs(g.RateHz/rateHz-1) > Tolerance {
				g.countSlots(slots, rows.Counts)
				addPauses(slots, sec, rateHz)
			}
			g.RateHz, g.OffSec, uneven = rateHz, farthest(sec, slots, rateHz), false
		}
	}
	switch {
	case uneven:
		g.resample(sec, slots)
	case g.OffSec > 0.5/g.RateHz:
		g.Warn("the time stamps are uneven, by up to %.3g s; the rows were taken as evenly spaced at %.6g Hz", g.OffSec, g.RateHz)
	}
	return slots
}

// shortestStepSec is the step below which even stamps may be those of a program
// that writes a packet of rows in a loop.
const shortestStepSec = 0.0015

// placeSingly sets the rate and the slots of rows that each have a stamp of
// their own. It returns whether the stamps are exact after all.
func (g *Grid) placeSingly(slots, sec []float64, step, resolution float64, exact, steady bool) bool {
	slotsBySteps(slots, sec, step)
	rounded := isRounded(slots, sec, step, exact)
	if rounded {
		g.Warn("the time stamps are rounded to %.6g s; the rows were taken as evenly spaced", step)
		exact = false
	}
	line := fitLine(sec, slots)
	if !exact && !steady && !rounded && line.worst > step/2 {
		slotsByFloor(slots, sec)
		line = fitLine(sec, slots)
		if line.worst > 1.5*line.step {
			line.step, line.rms = floorStep(longestStretch(sec, slots)), line.step*(0.05+longestTie(sec))
		}
	}
	if exact {
		// The error of the mean step grows with the root of the number of stretches.
		line.step, line.rms, line.span = step, 0, float64(len(sec))*step/math.Sqrt(count(stretches(slots, 1)))
	}
	g.RateHz = line.roundRate(resolution)
	realign(slots, sec, g.RateHz, exact)
	return exact
}

// farthest returns the greatest distance of a stamp from its slot's time.
func farthest(sec, slots []float64, rateHz float64) (offSec float64) {
	for i, t := range sec {
		if off := math.Abs(t - sec[0] - slots[i]/rateHz); off > offSec {
			offSec = off
		}
	}
	return offSec
}

// countSlots puts the rows one after another, but for the samples that their counter skips.
func (g *Grid) countSlots(slots, counts []float64) {
	for i := 1; i < len(slots); i++ {
		slots[i] = slots[i-1] + 1
		if counts != nil {
			if skipped := counts[g.row(i)] - counts[g.row(i-1)] - 1; skipped >= 1 {
				slots[i] += math.Round(skipped)
			}
		}
	}
}

// addPauses moves the slots on where stamps that are otherwise of no use show
// that the recording stopped: by a step far longer than nearly all others.
func addPauses(slots, sec []float64, rateHz float64) {
	const leastSec, timesUsual = 2, 5
	steps := make([]float64, len(sec)-1)
	for i := range steps {
		steps[i] = sec[i+1] - sec[i]
	}
	slices.Sort(steps)
	usual := steps[max(0, len(steps)-max(5, len(steps)/1000))]
	lost := 0.0
	for i := 1; i < len(sec); i++ {
		if step := sec[i] - sec[i-1]; step > max(leastSec, timesUsual*usual) {
			lost += max(0, math.Round(step*rateHz)-1)
		}
		slots[i] += lost
	}
}

// meanStep returns the mean of the steps that are near the typical one. The
// stamps are exact if these are all the same, and steady if nearly all are
// close. Either way, next to no step may be shorter or fall between multiples.
func meanStep(sec []float64, resolution float64) (step float64, exact, steady bool) {
	const fewPauses = 10
	typical := TypicalStep(sec)
	var sum float64
	var near, same, odd int
	for i := 1; i < len(sec); i++ {
		d := sec[i] - sec[i-1]
		off := math.Abs(d - typical)
		if off < 0.499*typical {
			sum, near = sum+d, near+1
		}
		if off <= 4*resolution {
			same++
		} else if steps := d / typical; steps < 0.8 || (steps < longGap && math.Abs(steps-math.Round(steps)) > 0.2) {
			odd++
		}
	}
	steady = odd*100 <= near
	return sum / float64(near), same == near && (odd == 0 || (odd <= min(fewPauses, near/2) && !anyShorter(sec, 0.8*typical))), steady
}

func anyShorter(sec []float64, step float64) bool {
	for i := 1; i < len(sec); i++ {
		if sec[i]-sec[i-1] < step {
			return true
		}
	}
	return false
}

func count(stretches iter.Seq2[int, int]) (n float64) {
	for range stretches {
		n++
	}
	return n
}

// isRounded reports whether the many one-sample gaps in slots only come from a
// clock that ticks a little faster than the samples come, as when 800 Hz is stamped
// in milliseconds or 50 Hz by Windows. If so, it closes them. Rows that are lost
// at regular intervals look the same, so a few gaps count only at a usual tick.
func isRounded(slots, sec []float64, step float64, exact bool) bool {
	const leastGaps, leastShare, plainShare, windowsTickSec = 20, 0.02, 0.1, 1.0 / 64
	gaps := 0.0
	for i := 1; i < len(slots); i++ {
		if slots[i]-slots[i-1] == 2 {
			gaps++
		}
	}
	share, decade := gaps/float64(len(slots)), math.Log10(step)
	isTick := exact && math.Abs(decade-math.Round(decade)) <= 1e-3 || math.Abs(step/windowsTickSec-1) < 0.01
	if gaps < leastGaps || share < leastShare || !isTick && share < plainShare {
		return false
	}
	closed := make([]float64, len(slots))
	for i := 1; i < len(closed); i++ {
		closed[i] = closed[i-1] + 1
		if ticks := slots[i] - slots[i-1]; ticks > longGap {
			closed[i] += math.Round(ticks/(1+share)) - 1
		}
	}
	if fitLine(sec, closed).worst > step {
		return false
	}
	copy(slots, closed)
	return true
}

// slotsBySteps counts the samples in each step on its own. A late stamp makes
// a long step and then a short one, which closes the gap again.
func slotsBySteps(slots, sec []float64, step float64) {
	const reach = 8
	for i := 1; i < len(sec); i++ {
		steps := math.Round((sec[i] - sec[i-1]) / step)
		slots[i] = slots[i-1] + max(1, steps)
		if steps > 0 {
			continue
		}
		for j := i - 1; j > max(0, i-reach); j-- {
			if slots[j] > slots[j-1]+1 {
				for ; j <= i; j++ {
					slots[j]--
				}
				break
			}
		}
	}
}

// slowsDown reports whether a gap follows each of many rows in succession,
// which is no loss of rows but a lower rate.
func slowsDown(slots []float64) bool {
	many := max(4, min(20, len(slots)/3))
	run := 0
	for i := 1; i < len(slots) && run < many; i++ {
		if run++; slots[i] == slots[i-1]+1 {
			run = 0
		}
	}
	return run == many
}

// longestTie returns the most rows that follow another with the same stamp,
// plus one, or 0 if no stamp is repeated.
func longestTie(sec []float64) float64 {
	longest, run := 0, 1
	for i := 1; i < len(sec); i++ {
		if run++; sec[i] != sec[i-1] {
			run = 1
			continue
		}
		longest = max(longest, run)
	}
	return float64(longest)
}

// realign moves each stretch after a long gap, or after any gap if the stamps
// are exact, to where its stamps say, so that errors in the gaps do not add up.
func realign(slots, sec []float64, rateHz float64, exact bool) {
	gap := float64(longGap)
	if exact {
		gap = 1
	}
	var firstDelay float64
	for from, to := range stretches(slots, gap) {
		var delay float64
		for i := from; i < to; i++ {
			delay += ((sec[i]-sec[0])*rateHz - slots[i]) / float64(to-from)
		}
		if from == 0 {
			firstDelay = delay
			continue
		}
		shift := max(math.Round(delay-firstDelay), slots[from-1]+1-slots[from])
		for i := from; i < to; i++ {
			slots[i] += shift
		}
	}
}
