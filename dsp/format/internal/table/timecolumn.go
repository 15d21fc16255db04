package table

import (
	"fmt"
	"math"
	"slices"

	"github.com/roscope/roscope/dsp/format/internal/grid"
)

// timeColumn is a column that gives the time of the columns on its right, up
// to the next such column. The first also serves those on its left.
type timeColumn struct {
	*column
	// unit is a key of unitsPerSec, sampleUnit, or empty for clock times.
	unit string
	// date is a column that holds the days of this column's clock times.
	date *column
	// spares are the time columns beside it that tell the same in another way.
	spares []*column
	// resolution is the rounding error of the stamps, once they are in seconds.
	resolution float64
}

// spacing sums up how a column's values follow one another.
type spacing struct {
	step float64
	// rising, falling and even are the shares of the steps that are above 0,
	// below 0, and within a quarter of the typical step.
	rising, falling, even float64
	steps                 int
}

func spacingOf(values []float64) spacing {
	values = slices.DeleteFunc(slices.Clone(values[:min(len(values), sampleRows)]), math.IsNaN)
	s := spacing{step: grid.TypicalStep(values), steps: len(values) - 1}
	for i := range s.steps {
		step := values[i+1] - values[i]
		if step > 0 {
			s.rising++
		} else if step < 0 {
			s.falling++
		}
		if step > 0 && math.Abs(step-s.step) <= s.step/4 {
			s.even++
		}
	}
	n := float64(max(1, s.steps))
	s.rising, s.falling, s.even = s.rising/n, s.falling/n, s.even/n
	return s
}

// isCounter reports whether the column numbers the rows.
func (c *column) isCounter() bool {
	if !c.counts && (c.name != "" || c.index > 0) {
		return false
	}
	s := spacingOf(c.values)
	return s.step == 1 && s.even > 0.8
}

// timeRank says how good a time column this would be. 0 is not at all.
func (c *column) timeRank() int {
	const leastSteps = 7
	if c.field != noField && c.field != startField {
		return 0
	}
	s := spacingOf(c.values)
	rises := s.rising > 0.5 && s.falling < 0.1
	switch {
	case c.clock != nil && !c.clock.HasTime:
		return 1
	case c.clock != nil && s.rising < 0.9:
		return 4
	case c.time == surely && c.clock == nil && (s.rising > 0 || s.falling > 0 || len(c.texts) <= len(c.values) && (s.steps < 1 || c.statedTimeUnit() != "")):
		return 6
	case c.clock != nil:
		return 5
	case c.field == startField && c.time == hardly, c.time == perhaps && rises:
		return 4
	case c.isCounter():
		return 2
	case c.unit == "" && s.even > 0.6 && s.falling < 0.02 && s.rising > 0.9 && (s.steps >= leastSteps || c.name == "" && s.steps > 0 && s.even == 1):
		return 3
	}
	return 0
}

func (t *table) findTimes() error {
	option := t.options.TimeColumn
	if option > len(t.columns) {
		return fmt.Errorf("the time is to be in column %d, but the table has %d", option, len(t.columns))
	}
	if option == None {
		return nil
	}
	first := t.bestTime()
	if option > 0 {
		first = t.columns[option-1]
	}
	if first == nil {
		return nil
	}
	t.addTime(first)
	// A further time column has channels of its own on its right, and those of
	// the one before on its left.
	for i := first.index + 2; i < len(t.columns)-1; i++ {
		if c := t.columns[i]; !c.taken && !t.columns[i-1].taken && c.time == surely && t.columns[i+1].time != surely && c.resembles(first) {
			t.addTime(c)
		}
	}
	for _, c := range t.columns {
		if !c.taken && (c.clock != nil && c.field == noField || c.isCounter() && len(c.values) > 2 || c.time == surely && c.timeRank() == 6) {
			c.taken = true
			t.times[0].spares = append(t.times[0].spares, c)
		}
	}
	return nil
}

// resembles reports whether two columns are named alike, as the time columns
// of different channels are.
func (c *column) resembles(other *column) bool {
	return len(other.words) > 0 && c.words[0] == other.words[0] && (c.clock == nil) == (other.clock == nil) &&
		c.statedTimeUnit() == other.statedTimeUnit()
}

// bestTime returns the leftmost of the best time columns, or nil. A column
// that only its even rise speaks for must come first, or after a row number.
func (t *table) bestTime() (best *column) {
	bestRank, leading := 0, true
	for _, c := range t.columns {
		if !leading && c.time == hardly && c.clock == nil && !c.counts && c.field == noField {
			continue
		}
		rank := c.timeRank()
		if rank > bestRank && (rank != 3 || leading) {
			best, bestRank = c, rank
		}
		leading = leading && (rank == 2 || len(c.values) == 0)
	}
	return best
}

func (t *table) addTime(c *column) {
	c.taken = true
	tc := &timeColumn{column: c}
	t.times = append(t.times, tc)
	if c.clock != nil {
		tc.date = t.dateFor(c)
		return
	}
	tc.unit = c.statedTimeUnit()
	if tc.unit == "" {
		tc.unit = timeUnitOf(c.suffix)
	}
	if len(t.times) == 1 && t.options.TimeUnit != "" {
		tc.unit = t.options.TimeUnit
	}
	if tc.unit == "" {
		tc.unit = t.guessUnit(c)
	}
	if c.time == hardly && c.field == noField && tc.unit != sampleUnit && t.options.TimeColumn == 0 {
		t.warn("%s rises evenly, and was taken as the time", c)
	}
}

// dateFor takes the column of dates that goes with one of times of day.
func (t *table) dateFor(c *column) *column {
	i := slices.IndexFunc(t.columns, func(d *column) bool { return d.clock != nil && !d.clock.HasTime })
	if c.clock.HasDate || i < 0 {
		return nil
	}
	t.columns[i].taken = true
	return t.columns[i]
}

// guessUnit finds the unit of a time column whose heading gives none.
func (t *table) guessUnit(c *column) string {
	step, typical := spacingOf(c.values).step, median(c.values)
	if unit := epochUnit(typical); unit != "" && step/unitsPerSec[unit] < 1e4 {
		return unit
	}
	if c.isCounter() {
		return sampleUnit
	}
	for _, unit := range fineUnits {
		if math.Abs(step*t.knownRate()/unitsPerSec[unit]-1) < 0.05 {
			return unit
		}
	}
	if step == 1 && t.knownRate() > 0 || step == 1 && c.time == hardly {
		return sampleUnit
	}
	unit := "s"
	switch {
	case isSpreadsheetDay(typical) && step < 2e-5:
		unit = "d"
	case step < 1:
		return unit
	case step == 1 || spacingOf(c.values).even <= 0.5 && t.rows.count < sampleRows || t.namesEvents():
	case step <= 1000:
		unit = "ms"
	case step <= 1e5:
		unit = "us"
	default:
		unit = "ns"
	}
	t.warn("%s states no unit, and was taken to be in %s", c, unit)
	return unit
}

// median returns the median of the first values, or 0.
func median(values []float64) float64 {
	values = slices.DeleteFunc(slices.Clone(values[:min(len(values), 9)]), math.IsNaN)
	if len(values) == 0 {
		return 0
	}
	slices.Sort(values)
	return values[len(values)/2]
}
