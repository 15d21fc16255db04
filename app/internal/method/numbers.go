package method

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/roscope/roscope/app/internal/table"
	"github.com/roscope/roscope/dsp/signal"
)

func varies(x []float64) bool {
	first := slices.IndexFunc(x, func(v float64) bool { return !math.IsNaN(v) })
	return first >= 0 && slices.ContainsFunc(x[first:], func(v float64) bool { return v < x[first] || v > x[first] })
}

func knownMean(values []float64) float64 { return signal.Channel{Samples: values}.Stats().Mean }

// finiteMeanSpread returns the mean and standard deviation of the finite values, or NaN.
func finiteMeanSpread(x []float64) (mean, spread float64) {
	x = slices.DeleteFunc(slices.Clone(x), func(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) })
	if len(x) == 0 {
		return math.NaN(), math.NaN()
	}
	return stat.MeanStdDev(x, nil)
}

// difference returns a less b, which have the same sample times.
func difference(a, b signal.Channel) signal.Channel {
	a.Samples = floats.SubTo(make([]float64, len(a.Samples)), a.Samples, b.Samples)
	return a
}

func missing(n int) []float64 { return slices.Repeat([]float64{math.NaN()}, n) }

func eventTimes(events []signal.Event) []float64 {
	return table.Of("", events, func(e signal.Event) float64 { return e.TimeSec }).Numbers
}
