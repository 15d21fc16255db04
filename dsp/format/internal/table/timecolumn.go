package table

import (
	"fmt"
	"slices"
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

// isCounter reports whether the column numbers the rows.
func (c *column) isCounter() bool {
	if !c.counts && (c.name != "" || c.index > 0) {
		return false
	}
	s := spacingOf(c.values)
	return s.step == 1 && s.even > 0.8
}

// rank is how good a time column is, from worst to best.
type rank int

const (
	noRank rank = iota
	dateRank
	counterRank
	evenRank   // it only rises evenly
	likelyRank // its name hints at time, or it is a clock coarser than the rows
	clockRank
	namedRank
)

func (c *column) timeRank() rank {
	const leastSteps = 7
	if c.field != noField && c.field != startField {
		return noRank
	}
	s := spacingOf(c.values)
	rises := s.rising > 0.2 && s.falling < s.rising/8
	switch {
	case c.clock != nil && !c.clock.HasTime:
		return dateRank
	case c.clock != nil && s.rising < 0.9:
		return likelyRank
	case c.time == surely && c.clock == nil && (s.rising > 0 || s.falling > 0 || len(c.texts) <= len(c.values) && (s.steps < 1 || c.statedTimeUnit() != "")):
		return namedRank
	case c.clock != nil:
		return clockRank
	case c.field == startField && c.time == hardly, c.time == perhaps && rises:
		return likelyRank
	case c.isCounter():
		return counterRank
	case c.unit == "" && s.even > 0.6 && s.falling < 0.02 && s.rising > 0.9 && (s.steps >= leastSteps || c.name == "" && s.steps > 0 && s.even == 1):
		return evenRank
	}
	return noRank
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
		if !c.taken && (c.clock != nil && c.field == noField || c.isCounter() && len(c.values) > 2 || c.time == surely && c.timeRank() == namedRank) {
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

// contradictsRate reports whether a named column that rises evenly does so at
// another rate than the known one, and so is a signal.
func (t *table) contradictsRate(c *column) bool {
	return c.name != "" && t.knownRate() > 0 && t.unitAtRate(spacingOf(c.values).step) == ""
}

// bestTime returns the leftmost of the best time columns, or nil. A column
// that only its even rise speaks for must come first, or after a row number.
func (t *table) bestTime() (best *column) {
	bestRank, leading := noRank, true
	for _, c := range t.columns {
		if !leading && c.time == hardly && c.clock == nil && !c.counts && c.field == noField {
			continue
		}
		rank := c.timeRank()
		if rank > bestRank && (rank != evenRank || (leading && !t.contradictsRate(c))) {
			best, bestRank = c, rank
		}
		leading = leading && (rank == counterRank || len(c.values) == 0)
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
