package timeaxis

import (
	"math"

	"github.com/roscope/roscope/dsp/format/internal/heading"
)

// Rank is how good a column is as the time, from worst to best.
type Rank int

// The ranks. Only text has dates and clock times.
const (
	NoRank Rank = iota
	DateRank
	CounterRank
	RisingRank // only the rise of its values speaks for it
	LikelyRank // its name or size hints at time, or it is a clock coarser than the rows
	ClockRank
	NamedRank
)

// IsCounter reports whether the column is named as a row number and is one,
// perhaps one that wraps.
func (c Column) IsCounter() bool {
	if !c.Counts {
		return false
	}
	s := SpacingOf(c.Values)
	return s.Even > 0.8 && (s.Step == 1 || s.Falling > 0 && s.Step == math.Round(s.Step))
}

// Rank ranks a column of numbers. leading tells that it comes first, or after
// row numbers only. A column that merely rises may be a signal, such as a volume:
// it is no time if its name and the known rate say otherwise, and one that is not
// leading is the time only if there is no other way to a rate.
func (c Column) Rank(known Known, leading bool) Rank {
	const manyBursts = 12
	s := SpacingOf(c.Values)
	climbs := s.Falling < s.Rising/8 && (s.Rising > 0.2 || s.Falling == 0 && s.Rising*float64(s.Steps) >= manyBursts)
	switch {
	case c.Time == heading.Surely && (s.Rising > 0 || s.Falling > 0 || s.Steps < 1 || c.StatedTimeUnit() != ""):
		return NamedRank
	case c.Time == heading.Perhaps && climbs:
		return LikelyRank
	case c.IsCounter():
		return CounterRank
	case c.Unit != "" || c.NumbersPackets():
		return NoRank
	case climbs && s.Falling < 0.02 && isEpochIn(EpochUnit(EarlyMedian(c.Values)), s):
		return LikelyRank
	case !c.rises(s, leading):
		return NoRank
	case known.RateHz() > 0 && (!leading || c.Name != "" && unitAtRate(s, known.RateHz()) == ""):
		return NoRank
	}
	return RisingRank
}

// rises reports whether the values rise as times do: evenly, or else for long
// without ever falling.
func (c Column) rises(s Spacing, leading bool) bool {
	const fewSteps, manySteps = 7, 100
	switch {
	case s.Steps >= manySteps && s.Falling == 0 && s.Rising >= 0.5 && (leading || s.Rising == 1):
		return true
	case !leading:
		return false
	}
	return s.Even > 0.6 && s.Falling < 0.02 && s.Rising > 0.9 && (s.Steps >= fewSteps || c.Name == "" && s.Steps > 0 && s.Even == 1)
}
