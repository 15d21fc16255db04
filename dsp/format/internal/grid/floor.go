package grid

import "math"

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
		for i := 1; i <= last; i++ {
			if slots[i] = slots[i-1] + 1; sec[i]-sec[i-1] > 1.5*step {
				slots[i] += floorRise(slots, sec, i, window, step)
			}
		}
		missing := slots[last] - float64(last)
		shorter := (sec[last] - sec[0] - missing*step) / float64(last)
		if missing == 0 || !(shorter > 0) {
			return
		}
		if fitted := fitLine(sec, slots).step; math.Abs(fitted-shorter) < 0.02*shorter {
			shorter = fitted
		}
		step = shorter
	}
}

// floorRise returns by how many samples the least delay rises at row i. Where
// too few rows are left to show the floor, before the end or a plain gap, only
// a rise above the greatest delay counts.
func floorRise(slots, sec []float64, i, window int, step float64) float64 {
	const leastRise = 0.7
	floor, ceiling := math.Inf(1), math.Inf(-1)
	for j := max(0, i-window); j < i; j++ {
		delay := (sec[j]-sec[0])/step - slots[j]
		floor, ceiling = min(floor, delay), max(ceiling, delay)
	}
	after, seen := math.Inf(1), 0
	for j := i; j < min(len(sec), i+window); j++ {
		if j > i && (sec[j]-sec[j-1])/step > 2*(ceiling-floor)+longGap {
			break
		}
		if after, seen = min(after, (sec[j]-sec[0])/step-slots[i]-float64(j-i)), seen+1; after-floor < leastRise {
			return 0
		}
	}
	if 2*seen < window && after-ceiling < leastRise/2 {
		return 0
	}
	return math.Round(after - floor)
}
