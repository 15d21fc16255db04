package arrays

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/dsp/internal/series"
)

func scaled(values []float64, factor float64) []float64 {
	return floats.ScaleTo(make([]float64, len(values)), factor, values)
}

func steps(values []float64) []float64 {
	return floats.SubTo(make([]float64, len(values)-1), values[1:], values[:len(values)-1])
}

// looksLikeSeconds reports whether values rise in even steps that are below 1.
// Larger steps could be sample numbers or milliseconds.
func looksLikeSeconds(values []float64) bool {
	if len(values) <= longestSetting {
		return false
	}
	rises := steps(values)
	return slices.Min(rises) > 0 && slices.Max(rises) < min(1, 1.5*slices.Min(rises))
}

// agrees reports whether the usual step of timesSec is that of the rate.
func agrees(timesSec []float64, rateHz float64) bool {
	rises := steps(timesSec)
	if len(rises) == 0 {
		return false
	}
	return math.Abs(series.Middle(rises)*rateHz-1) < 0.3
}
