package depth

import (
	"github.com/roscope/roscope/app/internal/catalog/internal/depths"
	"github.com/roscope/roscope/app/internal/catalog/internal/numbers"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/table"
	"github.com/roscope/roscope/dsp/depth"
)

func (a *analysis) depthsTable() table.Table {
	return table.Table{
		table.Numbers("time_s", depths.TimesSec(a.Estimates)),
		table.Numbers("depth_mm", depths.MM(a.Estimates)),
		table.Numbers("rate_per_min", depths.RatesPerMin(a.Estimates)),
		table.Numbers("reference_depth_mm", depths.MM(a.matched)),
		table.Numbers("reference_rate_per_min", depths.RatesPerMin(a.matched)),
		table.Numbers("by_machine", a.byMachine()),
	}
}

func (a *analysis) waveformsTable() table.Table {
	return table.Table{
		table.Times(a.Acceleration),
		table.Numbers("acceleration", a.Acceleration.Samples),
		table.Numbers("velocity", a.Velocity.Samples),
		table.Numbers("displacement", a.Displacement.Samples),
		table.Numbers("plain_integral", a.Drift.Samples),
	}
}

// measures returns those that need no reference.
func (a *analysis) measures(p depth.Params) []method.Measure {
	depthsMM := depths.MM(a.Estimates)
	ratesPerMin := depths.RatesPerMin(a.Estimates)
	return []method.Measure{
		{Key: "estimates", Label: "Estimates", Value: float64(len(a.Estimates))},
		{Key: "depth_mm", Label: depthLabel(p), Unit: "mm", Value: numbers.Mean(depthsMM), Decimals: 1},
		a.targets.DepthShare(depthsMM),
		{Key: "compression_rate_per_min", Label: "Compression rate", Unit: "/min", Value: numbers.Mean(ratesPerMin), Decimals: 1},
		a.targets.RateShare(ratesPerMin),
		{Key: "machine_percent", Label: "Estimates by machine", Unit: "%", Value: 100 * numbers.Mean(a.byMachine())},
	}
}
