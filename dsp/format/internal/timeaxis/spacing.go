package timeaxis

import (
	"math"
	"slices"

	"github.com/roscope/roscope/dsp/format/internal/grid"
	"github.com/roscope/roscope/dsp/internal/series"
)

// Spacing sums up how the first few thousand values of a column follow one another.
type Spacing struct {
	// Step is the median rise, and MeanStep the mean one over bursts and ties.
	Step, MeanStep float64
	// Rising, Falling and Even are the shares of the steps that are above 0,
	// below 0, and within a quarter of Step.
	Rising, Falling, Even float64
	Steps                 int
}

// SpacingOf passes over the values that are missing.
func SpacingOf(values []float64) Spacing {
	const enough = 8192
	values = slices.DeleteFunc(slices.Clone(values[:min(len(values), enough)]), math.IsNaN)
	s := Spacing{Step: grid.TypicalStep(values), MeanStep: grid.MeanStep(values), Steps: len(values) - 1}
	for i := range s.Steps {
		step := values[i+1] - values[i]
		if step > 0 {
			s.Rising++
		} else if step < 0 {
			s.Falling++
		}
		if step > 0 && math.Abs(step-s.Step) <= s.Step/4 {
			s.Even++
		}
	}
	n := float64(max(1, s.Steps))
	s.Rising, s.Falling, s.Even = s.Rising/n, s.Falling/n, s.Even/n
	if s.Even > 0.8 || s.MeanStep == 0 || s.Falling > 0.2 {
		s.MeanStep = s.Step
	}
	return s
}

// EarlyMedian returns the median of the first values, or 0.
func EarlyMedian(values []float64) float64 {
	values = slices.DeleteFunc(slices.Clone(values[:min(len(values), 9)]), math.IsNaN)
	if len(values) == 0 {
		return 0
	}
	return series.Middle(values)
}
