// Package numbers does arithmetic on series in which NaN is a missing value.
// No function changes its arguments.
package numbers

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/roscope/roscope/app/internal/table"
	"github.com/roscope/roscope/dsp/signal"
)

// Of returns a number for each item.
func Of[T any](items []T, value func(T) float64) []float64 {
	return table.Of("", items, value).Numbers
}

// EventTimes returns the time of each event, in seconds.
func EventTimes(events []signal.Event) []float64 {
	return Of(events, func(e signal.Event) float64 { return e.TimeSec })
}

// Missing returns n missing values.
func Missing(n int) []float64 { return slices.Repeat([]float64{math.NaN()}, n) }

// Mean returns the mean of the values that are not missing, or NaN if there are none.
func Mean(values []float64) float64 { return signal.Channel{Samples: values}.Stats().Mean }

// Max returns the greatest of the values that are not missing, or NaN if there are none.
func Max(values []float64) float64 { return signal.Channel{Samples: values}.Stats().Max }

// FiniteMeanSD returns the mean and the sample standard deviation of the finite
// values. Both are NaN if there are none.
func FiniteMeanSD(values []float64) (mean, sd float64) {
	finite := slices.DeleteFunc(slices.Clone(values), func(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) })
	if len(finite) == 0 {
		return math.NaN(), math.NaN()
	}
	return stat.MeanStdDev(finite, nil)
}

// Difference returns a less b, with the name and unit of a. They must have the same sample times.
func Difference(a, b signal.Channel) signal.Channel {
	a.Samples = floats.SubTo(make([]float64, len(a.Samples)), a.Samples, b.Samples)
	return a
}

// Quantile returns the least value that has that share of the values at or below it. Missing
// ones do not count, and without others it is NaN.
func Quantile(share float64, values []float64) float64 {
	sorted := slices.DeleteFunc(slices.Clone(values), math.IsNaN)
	if len(sorted) == 0 {
		return math.NaN()
	}
	slices.Sort(sorted)
	return stat.Quantile(share, stat.Empirical, sorted, nil)
}
