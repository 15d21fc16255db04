package table

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/dsp/format/internal/heading"
	"github.com/roscope/roscope/dsp/format/internal/timeaxis"
	"github.com/roscope/roscope/dsp/internal/kernel"
)

// partUnit returns the unit of time that a column's name consists of, as in
// "Second" or "time_usec", or "".
func (c *column) partUnit() string {
	unit := c.StatedTimeUnit()
	onlyUnit := len(c.Words) == 1 && heading.TimeUnit(c.Words[0]) != "" && c.Words[0] != "hr" // a heart rate
	if c.clock != nil || c.taken || unit == heading.SampleUnit || !onlyUnit && c.Time != heading.Surely {
		return ""
	}
	return unit
}

// joinTimeParts adds to a column of whole hours, minutes or seconds, or of clock
// times, the columns beside it that count the rest: "Second,Millisecond".
func (t *table) joinTimeParts() {
	for i, whole := range t.columns {
		unit, total := whole.partUnit(), whole.partUnit()
		if whole.clock != nil && whole.clock.HasTime {
			unit, total = "s", "s"
		}
		parts := t.columns[i+1:]
		if len(parts) == 0 || !parts[0].isPartOf(unit) {
			parts = t.columns[max(0, i-1):i]
		}
		if unit == "d" || len(parts) == 0 || !parts[0].isPartOf(unit) {
			continue
		}
		if s := timeaxis.SpacingOf(whole.values); s.Falling > 0.05 ||
			slices.ContainsFunc(whole.values, func(v float64) bool { return v-math.Floor(v) > 0 }) {
			continue
		}
		for _, part := range parts {
			if !part.isPartOf(unit) {
				break
			}
			if total != "s" {
				floats.Scale(1/heading.UnitsPerSec[total], whole.values)
			}
			unit, total, part.taken = part.partUnit(), "s", true
			for row := range whole.values {
				whole.values[row] += part.at(row) / heading.UnitsPerSec[unit]
			}
			whole.Unit, whole.Time = "s", heading.Surely
		}
	}
}

// isPartOf reports whether the column counts in a finer unit up to one of the
// given unit, and starts again. A second column of times would only rise.
func (c *column) isPartOf(unit string) bool {
	if unit == "" || c.partUnit() == "" {
		return false
	}
	ratio := heading.UnitsPerSec[c.partUnit()] / heading.UnitsPerSec[unit]
	least, greatest := kernel.Extremes(c.values)
	s := timeaxis.SpacingOf(c.values)
	return ratio > 1 && least >= 0 && least <= greatest && greatest < ratio && (s.Falling > 0 || s.Rising < 0.1)
}
