package ecgquality

import (
	"math"
	"slices"

	"github.com/roscope/roscope/app/internal/catalog/internal/numbers"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/table"
	"github.com/roscope/roscope/dsp/ecg"
)

// counts returns the number of compressions in each epoch, NaN for one with a gap or that cannot tell.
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

// lockings returns how steadily the ECG repeats with the reference in each epoch.
func (a *analysis) lockings() []float64 {
	return numbers.Of(a.Epochs, func(e ecg.Epoch) float64 { return e.Locking })
}

// epochsWithCPR returns those that have a series of compressions in the ECG, or compressions that it does not show.
func (a *analysis) epochsWithCPR() []ecg.Epoch {
	return slices.DeleteFunc(slices.Clone(a.Epochs), func(e ecg.Epoch) bool { return math.IsNaN(e.RatePerMin) && !e.CannotTell() })
}

// cannotTellShare returns the share of epochsWithCPR that cannot tell, or NaN if there are none.
func (a *analysis) cannotTellShare() float64 {
	withCPR := a.epochsWithCPR()
	all := float64(len(withCPR))
	return 1 - float64(len(slices.DeleteFunc(withCPR, ecg.Epoch.CannotTell)))/all
}

// mostlyCannotTell reports whether the epochs with a count are too few to stand for the case. An ECG
// without any artefact passes in some epochs by chance, and has the reference's count and rate in those.
func (a *analysis) mostlyCannotTell() bool { return a.cannotTellShare() > 0.5 }

// goodAsNumber is 1 for a good epoch, NaN for one with a gap, and else 0.
func goodAsNumber(e ecg.Epoch) float64 {
	switch {
	case e.Good():
		return 1
	case math.IsNaN(e.Count) && !e.CannotTell():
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
	return append(t,
		table.Numbers("locking", a.lockings()),
		table.Of("unseen", a.Epochs, func(e ecg.Epoch) float64 { return e.Unseen }))
}

// measures returns those that need no device's marks.
func (a *analysis) measures() []method.Measure {
	meanPerMin := math.NaN()
	if !a.mostlyCannotTell() {
		meanPerMin = numbers.Mean(a.ratesPerMin())
	}
	goodShare, _ := numbers.FiniteMeanSD(numbers.Of(a.epochsWithCPR(), goodAsNumber))
	return []method.Measure{
		{Key: "compressions", Label: "Compressions", Value: float64(len(a.CompressionsSec))},
		{Key: "compression_rate_per_min", Label: "Compression rate", Unit: "/min", Value: meanPerMin, Decimals: 1},
		{Key: "good_epochs_percent", Label: "Good epochs, of those with CPR", Unit: "%", Value: 100 * goodShare},
		{Key: "cannot_tell_percent", Label: "Cannot tell, of those with CPR", Unit: "%", Value: 100 * a.cannotTellShare()},
	}
}
