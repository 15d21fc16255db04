package table

import (
	"math"
	"path"
	"slices"

	"github.com/roscope/roscope/dsp/format/internal/heading"
	"github.com/roscope/roscope/dsp/format/internal/timeaxis"
	"github.com/roscope/roscope/dsp/internal/series"
	"github.com/roscope/roscope/dsp/signal"
)

// labelBreath is the label of the events in a list of breaths.
const labelBreath = "breath"

const slowestBreathSec = 30

// cycles describes a list with a row for each compression or each breath.
type cycles struct {
	label string
	// depth and rate are nil if the list has no such column.
	depth, rate *column
}

var (
	compressionWords = heading.Set(`compression compressions cc cpm cpr comp`)
	breathWords      = heading.Set(`breath breaths ventilation ventilations inspiration insp tidal vt vti vte etco rr`)
	depthWords       = heading.Set(`depth tiefe drucktiefe`)
	rateWords        = heading.Set(`rate cpm frequency freq frequenz rr`)

	millimetresPer = map[string]float64{"mm": 1, "cm": 10, "m": 1000, "in": 25.4, "inch": 25.4, "inches": 25.4, "mil": 0.0254,
		"mils": 0.0254}
)

// allWords returns the words of the column's name and of its unit.
func (c *column) allWords() []string { return slices.Concat(c.Words, heading.Words(c.Unit)) }

func hasAny(words []string, set map[string]bool) bool {
	return slices.ContainsFunc(words, func(word string) bool { return set[word] })
}

// named returns the first column of numbers that has one of the words, or nil.
func (t *table) named(words map[string]bool) *column {
	for _, c := range t.columns {
		if !c.taken && len(c.values) > 0 && !t.holdsText(c) && hasAny(c.allWords(), words) {
			return c
		}
	}
	return nil
}

// findCycles tells a list of compressions or breaths from a monitor's trend of
// the same measures. The rows of a list are as far apart as their rate says or,
// if none is stated, unevenly apart. A trend follows the clock.
func (t *table) findCycles(s timeaxis.Spacing, stepSec float64) *cycles {
	words := heading.Words(path.Base(t.file.Name))
	for _, c := range t.columns {
		words = append(words, c.allWords()...)
	}
	list := &cycles{depth: t.named(depthWords), rate: t.named(rateWords)}
	switch compressions := hasAny(words, compressionWords); {
	case stepSec > 0.25 && stepSec < 1.2 && (list.depth != nil || compressions && list.rate != nil):
		list.label = signal.LabelCompression
	case stepSec > 0.8 && stepSec < slowestBreathSec && hasAny(words, breathWords):
		list.label, list.depth = labelBreath, nil
	default:
		return nil
	}
	steady := t.steadyShare(s.Step) > 0.8
	agrees := list.rate != nil && math.Abs(typicalValue(list.rate.values)*stepSec/60-1) < 0.1
	// A machine compresses or ventilates as steadily as a clock ticks, and then only the names tell.
	named := hasAny(words, compressionWords) || slices.Contains(words, "breath") || slices.Contains(words, "breaths")
	roundStep := math.Abs(2*stepSec-math.Round(2*stepSec)) < 0.01
	byRate := agrees && (named || !steady || !roundStep)
	byUnevenness := !steady && (list.rate == nil || s.Even < 0.9)
	byName := named && list.rate == nil && !roundStep
	if byRate || byUnevenness || byName {
		return list
	}
	return nil
}

// mayListBreaths reports whether times without a unit are more likely the seconds
// of breaths than the milliseconds of samples: they are few, uneven and not whole.
func (t *table) mayListBreaths() bool {
	times := t.times[0].values
	s := timeaxis.SpacingOf(times)
	return len(times) < sampleRows && s.Step < slowestBreathSec && t.named(breathWords) != nil && t.steadyShare(s.Step) < 0.8 &&
		slices.ContainsFunc(times, func(v float64) bool { return v-math.Floor(v) > 0 })
}

// steadyShare returns the share of the rows that follow the one before within 3 % of a step.
func (t *table) steadyShare(step float64) float64 {
	times, steady := t.times[0].values, 0.0
	for i := 1; i < len(times); i++ {
		if math.Abs(times[i]-times[i-1]-step) <= 0.03*step {
			steady++
		}
	}
	return steady / float64(max(1, len(times)-1))
}

// typicalValue returns the median size of the values that are not missing, or 0.
func typicalValue(values []float64) float64 {
	values = slices.DeleteFunc(slices.Clone(values), math.IsNaN)
	if len(values) == 0 {
		return 0
	}
	return math.Abs(series.Middle(values))
}

// toMillimetres converts a column of depths in place. Without a unit, it takes
// the one in which they are the depths of chest compressions.
func (t *table) toMillimetres(c *column) {
	unit := c.suffix
	for _, word := range c.allWords() {
		if millimetresPer[word] > 0 {
			unit = word
		}
	}
	if millimetresPer[unit] == 0 && len(c.values) > 0 {
		switch typical := typicalValue(c.values); {
		case typical < 3:
			unit = "inches"
		case typical < 10:
			unit = "cm"
		case typical < 200:
			unit = "mm"
		default:
			unit = "mils"
		}
		t.warn("%s states no unit, and was taken to be in %s", c, unit)
	}
	for i, v := range c.values {
		if unit != "mm" {
			c.values[i] = math.Round(v*millimetresPer[unit]*1e6) / 1e6
		}
	}
}
