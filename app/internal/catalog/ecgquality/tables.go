package ecgquality

import (
	"math"
	"slices"

	"github.com/roscope/roscope/app/internal/catalog/internal/numbers"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/table"
	"github.com/roscope/roscope/dsp/ecg"
)

// counts returns the number of compressions in each epoch, NaN for one with a gap.
func (a *analysis) counts() []float64 {
	return numbers.Of(a.Epochs, func(e ecg.Epoch) float64 { return e.Count })
}

// ratesPerMin returns the compression rate of each epoch, NaN for one without a series.
func (a *analysis) ratesPerMin() []float64 {
	return numbers.Of(a.Epochs, func(e ecg.Epoch) float64 { return e.RatePerMin })
}

// kurtoses returns the spectral kurtosis of each epoch.
func (a *analysis) kurtoses() []float64 {
	return numbers.Of(a.Epochs, func(e ecg.Epoch) float64 { return e.Kurtosis })
}

// goodAsNumber is 1 for a good epoch, NaN for one with a gap, and else 0.
func goodAsNumber(e ecg.Epoch) float64 {
	switch {
	case e.Good():
		return 1
	case math.IsNaN(e.Count):
		return math.NaN()
	}
	return 0
}

func (a *analysis) epochsTable() table.Table {
	t := table.Table{
		table.Of("time_s", a.Epochs, func(e ecg.Epoch) float64 { return e.ToSec }),
		table.Numbers("count", a.counts()),
		table.Numbers("rate_per_min", a.ratesPerMin()),
		table.Numbers("kurtosis", a.kurtoses()),
		table.Of("good", a.Epochs, goodAsNumber),
		table.Of("fundamental_hz", a.Epochs, func(e ecg.Epoch) float64 { return e.FundamentalHz }),
		table.Of("ecg_peak_hz", a.Epochs, func(e ecg.Epoch) float64 { return e.PeakHz }),
	}
	if a.device.hasMarks() {
		t = append(t, table.Numbers("device_count", a.device.counts), table.Numbers("device_rate_per_min", a.device.ratesPerMin))
	}
	return t
}

// measures returns those that need no device's marks.
func (a *analysis) measures() []method.Measure {
	withCPR := slices.DeleteFunc(slices.Clone(a.Epochs), func(e ecg.Epoch) bool { return math.IsNaN(e.RatePerMin) })
	meanPerMin, _ := numbers.FiniteMeanSD(a.ratesPerMin())
	goodShare, _ := numbers.FiniteMeanSD(numbers.Of(withCPR, goodAsNumber))
	return []method.Measure{
		{Key: "compressions", Label: "Compressions", Value: float64(len(a.CompressionsSec))},
		{Key: "compression_rate_per_min", Label: "Compression rate", Unit: "/min", Value: meanPerMin, Decimals: 1},
		{Key: "good_epochs_percent", Label: "Good epochs, of those with CPR", Unit: "%", Value: 100 * goodShare},
	}
}
