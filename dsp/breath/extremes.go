package breath

import "gonum.org/v1/gonum/floats"

// A turn is a peak or a trough of a signal.
type turn struct {
	// at is its place, and left is the first sample at which the signal has clearly moved away from it.
	at, left int
	isPeak   bool
}

// turns returns the peaks and troughs of x, by turns. Each differs from the next by more than
// least, taken at the earlier one. The first and the last may be no more than the ends of x.
func turns(x []float64, least func(i int) float64) []turn {
	var (
		all       []turn
		high, low int
	)
	for i, v := range x {
		if v >= x[high] {
			high = i
		}
		if v <= x[low] {
			low = i
		}
		afterPeak := len(all) > 0 && all[len(all)-1].isPeak
		afterTrough := len(all) > 0 && !afterPeak
		switch {
		case !afterPeak && x[high]-v > max(least(high), least(i)):
			all = append(all, turn{at: high, left: i, isPeak: true})
			low = i
		case !afterTrough && v-x[low] > max(least(low), least(i)):
			all = append(all, turn{at: low, left: i})
			high = i
		}
	}
	switch {
	case len(all) == 0:
		return nil
	case all[len(all)-1].isPeak:
		return append(all, turn{at: low, left: len(x)})
	}
	return append(all, turn{at: high, left: len(x), isPeak: true})
}

// envelopes returns the morphological closing and opening of x: lines over its peaks and under its
// troughs that bridge whatever is narrower than 2·reach samples, and yet follow a step at once.
func envelopes(x []float64, reach int) (top, base []float64) {
	closing := func(x []float64) []float64 { return negated(slidingMax(negated(slidingMax(x, reach)), reach)) }
	return closing(x), negated(closing(negated(x)))
}

func negated(x []float64) []float64 { return floats.ScaleTo(make([]float64, len(x)), -1, x) }

// slidingMax returns, for each sample, the greatest within reach places of it.
func slidingMax(x []float64, reach int) []float64 {
	greatest := make([]float64, len(x))
	queue := make([]int, 0, len(x)) // places whose values descend
	next := 0
	for i := range x {
		for ; next < len(x) && next <= i+reach; next++ {
			for len(queue) > 0 && x[queue[len(queue)-1]] <= x[next] {
				queue = queue[:len(queue)-1]
			}
			queue = append(queue, next)
		}
		if queue[0] < i-reach {
			queue = queue[1:]
		}
		greatest[i] = x[queue[0]]
	}
	return greatest
}

// crossing walks from one place towards another, either way, and returns where x first reaches
// the level, between samples. If it never does, that is the second place.
func crossing(x []float64, from, to int, level float64) float64 {
	step := 1
	if to < from {
		step = -1
	}
	for i := from; i != to; i += step {
		here, next := x[i]-level, x[i+step]-level
		if here == 0 {
			return float64(i)
		}
		if (here < 0) != (next < 0) {
			return float64(i) + float64(step)*here/(here-next)
		}
	}
	return float64(to)
}
