package table

import (
	"math"
	"slices"

	"github.com/roscope/roscope/dsp/format/internal/grid"
)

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

// earlyMedian returns the median of the first values, or 0.
func earlyMedian(values []float64) float64 {
	values = slices.DeleteFunc(slices.Clone(values[:min(len(values), 9)]), math.IsNaN)
	if len(values) == 0 {
		return 0
	}
	slices.Sort(values)
	return values[len(values)/2]
}
