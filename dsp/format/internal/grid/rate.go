package grid

import (
	"iter"
	"math"
	"strconv"
)

// longGap, in samples, is a gap after which a recorder may have started anew,
// off the earlier grid.
const longGap = 20

// stretches yields the bounds of the runs of rows that no step of more than
// gap samples divides. The caller may change the slots of a run it was given.
func stretches(slots []float64, gap float64) iter.Seq2[int, int] {
	return func(yield func(from, to int) bool) {
		from := 0
		for i := 1; i <= len(slots); i++ {
			if i == len(slots) || slots[i]-slots[i-1] > gap {
				if !yield(from, i) {
					return
				}
				from = i
			}
		}
	}
}

// line is the least-squares fit of time to slot, with one slope for all
// stretches and an offset for each.
type line struct {
	step       float64 // seconds a slot
	rms, worst float64 // of the residuals, in seconds
	span       float64 // of the longest stretch, in seconds
	rows       int
}

func fitLine(sec, slots []float64) line {
	l := line{rows: len(sec)}
	// Fitting only the deviation from a first guess keeps the sums small.
	guess := (sec[len(sec)-1] - sec[0]) / slots[len(slots)-1]
	var sumXY, sumXX float64
	deviations(sec, slots, guess, func(x, y float64) { sumXY, sumXX = sumXY+x*y, sumXX+x*x })
	if l.step = guess; sumXX > 0 && guess+sumXY/sumXX > 0 {
		l.step += sumXY / sumXX
	}
	var squares, reach float64
	deviations(sec, slots, l.step, func(x, y float64) {
		squares += y * y
		if y = math.Abs(y); y > l.worst {
			l.worst = y
		}
		if x > reach {
			reach = x
		}
	})
	l.rms, l.span = math.Sqrt(squares/float64(len(sec))), max(1, 2*reach)*l.step
	return l
}

// deviations visits each row's slot and its stamp's deviation from the given
// step, both less their mean over the stretch.
func deviations(sec, slots []float64, step float64, visit func(slot, sec float64)) {
	for from, to := range stretches(slots, longGap) {
		var meanX, meanY float64
		for i := from; i < to; i++ {
			x := slots[i] - slots[from]
			meanX, meanY = meanX+x, meanY+(sec[i]-sec[from]-x*step)
		}
		meanX, meanY = meanX/float64(to-from), meanY/float64(to-from)
		for i := from; i < to; i++ {
			x := slots[i] - slots[from]
			visit(x-meanX, sec[i]-sec[from]-x*step-meanY)
		}
	}
}

// longestStretch returns the rows of the longest stretch, or all if none takes any time.
func longestStretch(sec, slots []float64) (stretchSec, stretchSlots []float64) {
	for from, to := range stretches(slots, longGap) {
		if to-from > len(stretchSec) && sec[to-1] > sec[from] {
			stretchSec, stretchSlots = sec[from:to], slots[from:to]
		}
	}
	if stretchSec == nil {
		return sec, slots
	}
	return stretchSec, stretchSlots
}

// floorStep returns the slope of the line that touches the stamps from below
// at their middle: the edge there of their lower convex hull. Stamps that were
// delayed on their way, however much, do not move it.
func floorStep(sec, slots []float64) float64 {
	slope := func(i, j int) float64 { return (sec[j] - sec[i]) / (slots[j] - slots[i]) }
	var hull []int
	for i := range sec {
		for n := len(hull); n >= 2 && slope(hull[n-2], hull[n-1]) >= slope(hull[n-1], i); n-- {
			hull = hull[:n-1]
		}
		hull = append(hull, i)
	}
	for k := 1; k < len(hull); k++ {
		if step := slope(hull[k-1], hull[k]); hull[k] >= len(sec)/2 && step > 0 {
			return step
		}
	}
	return slope(0, len(sec)-1)
}

// roundRate returns the rate with the fewest digits, in itself or in its
// interval, that the stamps cannot tell from the fitted one.
func (l line) roundRate(resolution float64) float64 {
	// Four standard errors of the slope, and room for rounding, which is not random.
	driftSec := l.rms*(4*math.Sqrt(12/float64(l.rows))+0.5) + 4*resolution
	// Only a handful of rows leave the rate in doubt by more than 1 %.
	tolerance := min(driftSec/l.span, max(0.01, 0.1/float64(l.rows))) + 1e-15
	rate := 1 / l.step
	for digits := 1; digits < 15; digits++ {
		for _, round := range []float64{Significant(rate, digits+1), 1 / Significant(l.step, digits)} {
			if math.Abs(round-rate) <= tolerance*rate {
				return round
			}
		}
	}
	return rate
}

// Significant rounds x to so many significant digits.
func Significant(x float64, digits int) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', digits-1, 64), 64)
	return rounded
}

// Rate returns the rate of a stated interval, free of the division's rounding.
func Rate(intervalSec float64) float64 { return Significant(1/intervalSec, 15) }

// Plausible returns a rate that a recording could have as it is, and any other as 0.
func Plausible(rateHz float64) float64 {
	if rateHz > 1e-9 && rateHz < 1e12 {
		return rateHz
	}
	return 0
}
