package table

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/roscope/roscope/dsp/format/internal/grid"
	"github.com/roscope/roscope/dsp/format/internal/heading"
	"github.com/roscope/roscope/dsp/format/internal/timeaxis"
	"github.com/roscope/roscope/dsp/internal/kernel"
)

// timeColumn is a column that gives the time of the columns on its right, up
// to the next such column. The first also serves those on its left.
type timeColumn struct {
	*column
	// axis has no unit for clock times.
	axis *timeaxis.Axis
	// date is a column that holds the days of this column's clock times.
	date *column
	// spares are the time columns beside it that tell the same in another way.
	spares []*column
	// counter is a spare that numbers the samples, or nil.
	counter *column
}

// asTime returns the column as package timeaxis sees it. A first column without
// a name may be the numbers of the rows.
func (c *column) asTime() timeaxis.Column {
	h := c.Heading
	h.Counts = h.Counts || (h.Name == "" && c.index == 0 && timeaxis.SpacingOf(c.values).Step == 1)
	return timeaxis.Column{Heading: h, Label: c.String(), Values: c.values}
}

func (c *column) isCounter() bool { return c.asTime().IsCounter() }

// known returns what the text above the table and the user say of the rate.
func (t *table) known() timeaxis.Known {
	return timeaxis.Known{UserHz: t.file.RateHz, StatedHz: t.layout.statedHz}
}

func (t *table) timeRank(c *column, leading bool) timeaxis.Rank {
	switch {
	case c.field != noField && c.field != startField:
		return timeaxis.NoRank
	case c.clock == nil && len(c.texts) > len(c.values) && c.field == noField:
		return timeaxis.NoRank
	case c.clock == nil && c.field == startField && c.Time == heading.Hardly:
		return timeaxis.LikelyRank
	case c.clock == nil:
		return c.asTime().Rank(t.known(), leading)
	case !c.clock.HasTime:
		return timeaxis.DateRank
	case timeaxis.SpacingOf(c.values).Rising < 0.9:
		return timeaxis.LikelyRank
	}
	return timeaxis.ClockRank
}

func (t *table) findTimes() error {
	option := t.options.TimeColumn
	if option > len(t.columns) {
		return fmt.Errorf("the time is to be in column %d, but the table has %d", option, len(t.columns))
	}
	t.takeRateColumn()
	if option == None {
		return nil
	}
	t.joinTimeParts()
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
		if c := t.columns[i]; !c.taken && !t.columns[i-1].taken && c.Time == heading.Surely &&
			t.columns[i+1].Time != heading.Surely && c.resembles(first) {
			t.addTime(c)
		}
	}
	for _, c := range t.columns {
		if c.taken {
			continue
		}
		counts := c.isCounter() && len(c.values) > 2
		named := c.Time == heading.Surely && t.timeRank(c, false) == timeaxis.NamedRank
		if counts || named || c.isOtherStamp() || c.clock != nil && c.field == noField {
			c.taken = true
			t.times[0].spares = append(t.times[0].spares, c)
		}
		if counts {
			t.times[0].counter = cmp.Or(t.times[0].counter, c)
		}
	}
	return nil
}

// isOtherStamp reports whether the column is a device's own stamp or its number
// of the packet, which only rise along with the time.
func (c *column) isOtherStamp() bool {
	if !c.NumbersPackets() && (c.Time != heading.Perhaps || !slices.Contains(c.Words, "timestamp")) {
		return false
	}
	s := timeaxis.SpacingOf(c.values)
	return s.Rising > 0 && s.Falling <= s.Rising/50
}

// resembles reports whether two columns are named alike, as the time columns
// of different channels are.
func (c *column) resembles(other *column) bool {
	return len(other.Words) > 0 && c.Words[0] == other.Words[0] && (c.clock == nil) == (other.clock == nil) &&
		c.StatedTimeUnit() == other.StatedTimeUnit()
}

// takeRateColumn takes the rate from a column that states it, in one row or in all.
func (t *table) takeRateColumn() {
	for _, c := range t.columns {
		if t.layout.statedHz > 0 || !c.StatesRate() {
			continue
		}
		if least, greatest := kernel.Extremes(c.values); least == greatest && grid.Plausible(least) > 0 {
			t.layout.statedHz, c.taken = least, true
			t.warn("%s is no channel, as it only states the rate", c)
		}
	}
}

// bestTime returns the leftmost of the best time columns, or nil. Of two that
// are named as the time, the one that rises more often is the better.
func (t *table) bestTime() (best *column) {
	const mostTried = 64
	bestRank, leading := timeaxis.NoRank, true
	for _, c := range t.columns {
		hinted := c.Time != heading.Hardly || c.clock != nil || c.Counts || c.field != noField
		if c.taken || !hinted && !leading && (bestRank > timeaxis.CounterRank || c.index > mostTried) {
			continue
		}
		rank := t.timeRank(c, leading)
		if rank > bestRank || rank == bestRank && rank >= timeaxis.LikelyRank && c.isFinerThan(best) {
			best, bestRank = c, rank
		}
		leading = leading && (rank == timeaxis.CounterRank || len(c.values) == 0)
	}
	return best
}

// isFinerThan reports whether the column has a time for each row where the other
// repeats its stamps, or has a unit where the other only counts.
func (c *column) isFinerThan(other *column) bool {
	const manySteps = 20
	s := timeaxis.SpacingOf(other.values)
	if s.Step == 1 && other.clock == nil && other.StatedTimeUnit() == "" && c.StatedTimeUnit() != "" {
		return true
	}
	return s.Steps >= manySteps && s.Rising < 0.5 && timeaxis.SpacingOf(c.values).Rising > 0.9
}

func (t *table) addTime(c *column) {
	c.taken = true
	tc := &timeColumn{column: c, axis: &timeaxis.Axis{Known: t.known()}}
	t.times = append(t.times, tc)
	if c.clock != nil {
		tc.date = t.dateFor(c)
	} else if c.Time == heading.Hardly && c.field == noField && !c.isCounter() && t.options.TimeColumn == 0 {
		t.warn("%s rises evenly, and was taken as the time", c)
	}
}

// findAxes settles the unit of each time column, and whether the table is a list.
// With asList it is one in any case.
func (t *table) findAxes(asList bool) {
	for i, tc := range t.times {
		unit := cmp.Or(tc.StatedTimeUnit(), heading.TimeUnit(tc.suffix))
		if i == 0 {
			unit = cmp.Or(t.options.TimeUnit, unit)
			if tc.clock == nil {
				tc.axis = timeaxis.ForEvents(tc.asTime(), unit, t.known(), t.namesEvents() || t.mayListBreaths())
			}
			if t.listed = t.isList(); t.listed || asList && !t.hasEventsColumn() {
				return
			}
		}
		if tc.clock == nil {
			tc.axis = timeaxis.New(tc.asTime(), unit, t.known())
		}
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
