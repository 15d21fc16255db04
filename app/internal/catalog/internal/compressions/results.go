package compressions

import (
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/roscope/roscope/app/internal/catalog/internal/panes"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/table"
	"github.com/roscope/roscope/dsp/compression"
	"github.com/roscope/roscope/dsp/signal"
)

// Times returns the column time_s, with a row for each compression.
func Times(all []compression.Compression) table.Column {
	return table.Of("time_s", all, func(c compression.Compression) float64 { return c.TimeSec })
}

// Rates returns the column rate_per_min, with a row for each compression.
func Rates(all []compression.Compression) table.Column {
	return table.Of("rate_per_min", all, func(c compression.Compression) float64 { return c.RatePerMin })
}

// Measures returns the count and the mean rate.
func Measures(all []compression.Compression) []method.Measure {
	meanPerMin := stat.Mean(Rates(all).Numbers, nil)
	return []method.Measure{
		{Key: "compressions", Label: "Compressions", Value: float64(len(all))},
		{Key: "compression_rate_per_min", Label: "Compression rate", Unit: "/min", Value: meanPerMin, Decimals: 1},
	}
}

// WithMarks returns the pane with a compression's tick at each of the times, which may be in any order.
func WithMarks(pane figure.Pane, timesSec []float64) figure.Pane {
	return panes.WithMarks(pane, "compression", slices.Sorted(slices.Values(timesSec)))
}

// Pane returns the entry of Result.Panes that shows the compressions as ticks on
// the channel named usedName. If no channel has that name, they stand alone as a
// device's marks.
func Pane(channels []signal.Channel, usedName string, all []compression.Compression) func() figure.Pane {
	return func() figure.Pane {
		pane := figure.Pane{Title: "Device's marks", Hue: figure.Amber}
		for _, c := range channels {
			if c.Name == usedName {
				pane = figure.Trace(c, figure.Amber)
			}
		}
		return WithMarks(pane, Times(all).Numbers)
	}
}
