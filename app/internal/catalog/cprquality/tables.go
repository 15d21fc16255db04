package cprquality

import (
	"cmp"
	"math"
	"sort"

	"github.com/roscope/roscope/app/internal/catalog/internal/compressions"
	"github.com/roscope/roscope/app/internal/catalog/internal/numbers"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/table"
	"github.com/roscope/roscope/dsp/compression"
)

func pauseLengthSec(p compression.Pause) float64    { return p.CountedSec }
func preShockPauseSec(s compression.Shock) float64  { return s.PauseBeforeSec }
func postShockPauseSec(s compression.Shock) float64 { return s.PauseAfterSec }

func (a *analysis) periodsTable() table.Table {
	return table.Table{
		table.Of("start_s", a.Periods, func(p compression.Period) float64 { return p.StartSec }),
		table.Of("end_s", a.Periods, func(p compression.Period) float64 { return p.EndSec }),
		table.Of("count", a.Periods, func(p compression.Period) float64 { return float64(len(p.Compressions)) }),
		table.Of("rate_per_min", a.Periods, func(p compression.Period) float64 { return p.RatePerMin }),
		table.Of("depth_mm", a.Periods, a.meanDepthMM),
		table.Of("pause_threshold_s", a.Periods, func(compression.Period) float64 { return a.params.pauseSec }),
	}
}

func (a *analysis) meanDepthMM(p compression.Period) float64 {
	first := sort.SearchFloat64s(a.timesSec, p.Compressions[0].TimeSec)
	return numbers.Mean(a.depthsMM[first : first+len(p.Compressions)])
}

func (a *analysis) compressionsTable() table.Table {
	return table.Table{
		compressions.Times(a.Compressions),
		compressions.Rates(a.Compressions),
		table.Numbers("depth_mm", a.depthsMM),
	}
}

func (a *analysis) pausesTable() table.Table {
	return table.Table{
		table.Of("start_s", a.Pauses, func(p compression.Pause) float64 { return p.StartSec }),
		table.Of("end_s", a.Pauses, func(p compression.Pause) float64 { return p.EndSec }),
		table.Of("counted_s", a.Pauses, pauseLengthSec),
	}
}

func (a *analysis) shocksTable() table.Table {
	return table.Table{
		table.Of("time_s", a.Shocks, func(s compression.Shock) float64 { return s.TimeSec }),
		table.Of("pre_shock_pause_s", a.Shocks, preShockPauseSec),
		table.Of("post_shock_pause_s", a.Shocks, postShockPauseSec),
		table.Of("energy_j", a.Shocks, func(s compression.Shock) float64 { return cmp.Or(s.EnergyJ, math.NaN()) }),
	}
}

func (a *analysis) measures() []method.Measure {
	fractionPercent := 100 * a.CompressingSec / a.CountedSec
	longestSec := numbers.Max(numbers.Of(a.Pauses, pauseLengthSec))
	if len(a.Periods) > 0 && len(a.Pauses) == 0 {
		longestSec = 0
	}
	preShockSec := numbers.Max(numbers.Of(a.Shocks, preShockPauseSec))
	postShockSec := numbers.Max(numbers.Of(a.Shocks, postShockPauseSec))
	depthLabel := "Compression depth"
	if a.hasDepths() {
		depthLabel = "Depth " + a.count.depthSource
	}
	return append(compressions.Measures(a.Compressions), []method.Measure{
		a.params.targets.RateShare(a.steadyPerMin),
		{Key: "depth_mm", Label: depthLabel, Unit: "mm", Value: numbers.Mean(a.depthsMM), Decimals: 1},
		a.params.targets.DepthShare(a.depthsMM),
		{Key: "compression_fraction_percent", Label: "Compression fraction", Unit: "%", Value: fractionPercent, Decimals: 1},
		{Key: "counted_s", Label: "Time counted", Unit: "s", Value: a.CountedSec},
		{Key: "periods", Label: "Compression periods", Value: float64(len(a.Periods))},
		{Key: "longest_pause_s", Label: "Longest pause", Unit: "s", Value: longestSec, Decimals: 1},
		{Key: "pre_shock_pause_s", Label: "Longest pre-shock pause", Unit: "s", Value: preShockSec, Decimals: 1},
		{Key: "post_shock_pause_s", Label: "Longest post-shock pause", Unit: "s", Value: postShockSec, Decimals: 1},
		{Key: "pause_threshold_s", Label: "Pause threshold", Unit: "s", Value: a.params.pauseSec, Decimals: 2},
	}...)
}
