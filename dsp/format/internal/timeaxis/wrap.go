package timeaxis

import (
	"math"
	"slices"

	"github.com/roscope/roscope/dsp/format/internal/heading"
	"github.com/roscope/roscope/dsp/internal/kernel"
	"github.com/roscope/roscope/internal/cell"
)

// A fall is a place where stamps drop and then go on from there.
type fall struct {
	row           int
	before, after float64
}

// findFalls passes over the drop into or out of a single wrong stamp.
func findFalls(stamps []float64, step float64) (falls []fall) {
	earlier, before := math.NaN(), math.NaN()
	for row, v := range stamps {
		if math.IsNaN(v) {
			continue
		}
		if v < before {
			next := math.NaN()
			if row+1 < len(stamps) {
				next = stamps[row+1]
			}
			if !(next > before && next-before < 3*step) && !(v > earlier && v-earlier < 3*step) {
				falls = append(falls, fall{row, before, v})
			}
		}
		earlier, before = before, v
	}
	return falls
}

// carry adds to the stamps from each fall on what lift returns for it, and
// returns how often that was not 0.
func carry(stamps []float64, falls []fall, lift func(fall) float64) (lifted int) {
	sum := 0.0
	for k, f := range falls {
		if by := lift(f); by != 0 {
			sum += by
			lifted++
		}
		end := len(stamps)
		if k+1 < len(falls) {
			end = falls[k+1].row
		}
		for i := f.row; i < end && sum != 0; i++ {
			stamps[i] += sum
		}
	}
	return lifted
}

// unwrapCounter makes a counter that keeps going back to its beginning count on,
// by one a sample. Samples that are lost around a wrap stay lost.
func (a *Axis) unwrapCounter(counts []float64) {
	s := SpacingOf(counts)
	falls := findFalls(counts, s.Step)
	if len(falls) == 0 || s.Even <= 0.6 {
		return
	}
	var tops, bottoms []float64
	for _, f := range falls {
		tops, bottoms = append(tops, f.before), append(bottoms, f.after)
	}
	slices.Sort(tops)
	slices.Sort(bottoms)
	least, _ := kernel.Extremes(counts)
	period := tops[len(tops)*3/4] - least + s.Step
	if bottoms[(len(bottoms)-1)/2] > least+period/8 {
		a.unwrapClock(counts)
		return
	}
	wraps := carry(counts, falls, func(f fall) float64 {
		ahead := f.after + period - f.before
		switch {
		case f.after == least && (ahead <= 0 || ahead > max(4*s.Step, period/4)): // it was reset
			return f.before + s.Step - f.after
		case ahead > 0 && ahead < 0.9*period:
			return period
		}
		return 0
	})
	// Where such a counter stands, and by how much it counts, says nothing of time.
	if first := firstStamp(counts); a.Unit == "" || a.Unit == heading.SampleUnit {
		for i := range counts {
			counts[i] = (counts[i] - first) / s.Step
		}
	}
	a.warn("%s wraps around %d times; the rows were kept in the file's order", a.label, wraps)
}

// unwrapClock carries a clock on over the end of its range: a power of 2, with a
// sign or without, a power of 10, a minute, an hour or a day.
func (a *Axis) unwrapClock(stamps []float64) {
	const fewSteps = 16
	s := SpacingOf(stamps)
	if s.Steps < fewSteps || s.Falling > 0.2 {
		return
	}
	slack := 8 * max(s.Step, s.MeanStep)
	wraps := carry(stamps, findFalls(stamps, s.Step), func(f fall) float64 {
		drop := f.before - f.after
		ranges := []float64{math.Exp2(math.Ceil(math.Log2(drop)))}
		for _, base := range []float64{1, 60, 3600, cell.DaySec} {
			ranges = append(ranges, base*math.Pow(10, math.Ceil(math.Log10(drop/base))))
		}
		slices.Sort(ranges)
		for _, size := range ranges {
			atEnd := f.after >= 0 && f.before < size || f.after >= -size/2 && f.before < size/2
			if ahead := size - drop; atEnd && ahead > 0 && ahead <= min(slack, size/10) {
				return size
			}
		}
		return 0
	})
	if wraps > 0 {
		a.warn("%s rolls over %d times, and was carried on", a.label, wraps)
	}
}

// Counts returns the number of each row's sample by a counter beside the stamps,
// or nil if the column is too irregular to tell. It changes the column's values.
func Counts(c Column) []float64 {
	if !c.IsCounter() {
		return nil
	}
	new(Axis).unwrapCounter(c.Values)
	const longestLoss = 1000
	skips := 0
	for i := 1; i < len(c.Values); i++ {
		step := c.Values[i] - c.Values[i-1]
		if !(step >= 1 && step <= longestLoss) {
			return nil
		}
		if step > 1 {
			skips++
		}
	}
	if 20*skips > len(c.Values) {
		return nil
	}
	return c.Values
}
