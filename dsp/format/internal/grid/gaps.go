package grid

import (
	"math"
)

// place sets the rate and returns the slot of each sorted stamp. Slots are
// floats so that no stamp can make them overflow.
func (g *Grid) place(sec []float64, resolution float64) []float64 {
	slots := make([]float64, len(sec))
	step, exact, steady := meanStep(sec, resolution)
	slotsBySteps(slots, sec, step)
	line := fitLine(sec, slots)
	if !exact && !steady && line.worst > step/2 {
		slotsByFloor(slots, sec)
		line = fitLine(sec, slots)
		if line.worst > 1.5*line.step {
			line.step, line.rms = floorStep(sec, slots), 0
		}
	}
	if exact {
		line.step, line.rms = step, 0
	}
	g.RateHz = line.roundRate(resolution)
	realign(slots, sec, g.RateHz, exact)
	for i, t := range sec {
		g.OffSec = max(g.OffSec, math.Abs(t-sec[0]-slots[i]/g.RateHz))
	}
	const tolerableSec = 0.5
	switch {
	case g.OffSec > max(tolerableSec, 2/g.RateHz)+longestTie(sec)/g.RateHz:
		g.resample(sec, slots)
	case g.OffSec > 0.5/g.RateHz:
		g.warn("the time stamps are uneven, by up to %.3g s; the rows were taken as evenly spaced at %.6g Hz", g.OffSec, g.RateHz)
	}
	return slots
}

// meanStep returns the mean of the steps that are near the typical one. The
// stamps are exact if these are all the same, and steady if nearly all are
// close; either way next to none may be much shorter.
func meanStep(sec []float64, resolution float64) (step float64, exact, steady bool) {
	typical := TypicalStep(sec)
	var sum float64
	var near, same, similar, short int
	for i := 1; i < len(sec); i++ {
		d := sec[i] - sec[i-1]
		off := math.Abs(d - typical)
		if off < 0.499*typical {
			sum, near = sum+d, near+1
		} else if d < typical {
			short++
		}
		if off <= 4*resolution {
			same++
		}
		if off < 0.2*typical {
			similar++
		}
	}
	return sum / float64(near), short == 0 && same == near, (short+near-similar)*100 <= near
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

// slotsByFloor is for stamps so noisy that a long step proves nothing. The
// least delay of the stamps behind their slots stays level through jitter and
// bursts, and rises for good only where rows are missing. The step begins as
// if there were no gaps, and shrinks as they are found.
func slotsByFloor(slots, sec []float64) {
	const rounds = 8
	last := len(sec) - 1
	window := max(min(128, len(sec)/2), 2*int(longestTie(sec)))
	step := (sec[last] - sec[0]) / float64(last)
	for range rounds {
		skipSec, skips := 0.0, 0
		for i := 1; i <= last; i++ {
			slots[i] = slots[i-1] + 1
			if sec[i]-sec[i-1] <= 1.5*step {
				continue
			}
			if missing := floorRise(slots, sec, i, window, step); missing > 0 {
				slots[i] += missing
				skipSec, skips = skipSec+sec[i]-sec[i-1], skips+1
			}
		}
		shorter := (sec[last] - sec[0] - skipSec) / float64(last-skips)
		if skips == 0 || !(shorter > 0) {
			return
		}
		if fitted := fitLine(sec, slots).step; math.Abs(fitted-shorter) < 0.02*shorter {
			shorter = fitted
		}
		step = shorter
	}
}

// floorRise returns by how many samples the least delay rises at row i. Near
// the end, where too few rows are left to show the floor, only a rise above
// the greatest delay counts.
func floorRise(slots, sec []float64, i, window int, step float64) float64 {
	floor, ceiling := math.Inf(1), math.Inf(-1)
	for j := max(0, i-window); j < i; j++ {
		delay := sec[j]/step - slots[j]
		floor, ceiling = min(floor, delay), max(ceiling, delay)
	}
	before := floor
	if i+window/2 > len(sec) {
		before = ceiling - min(0.25, ceiling-floor)
	}
	after := math.Inf(1)
	for j := i; j < min(len(sec), i+window) && after-before > 0.5; j++ {
		after = min(after, sec[j]/step-slots[i]-float64(j-i))
	}
	if after-before < 0.7 {
		return 0
	}
	return math.Round(min(after-floor, (sec[i]-sec[i-1])/step-0.5))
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
