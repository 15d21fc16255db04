package method

import (
	"fmt"
	"math"
	"sort"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/table"
	"github.com/roscope/roscope/dsp/compression"
	"github.com/roscope/roscope/dsp/depth"
	"github.com/roscope/roscope/dsp/signal"
)

// qualityRun is one run with all that its panes and tables read.
type qualityRun struct {
	*compression.Review
	found  *qualityFound
	params qualityParams
	// These have a value for each of Review.Compressions. A steady rate is that of five intervals.
	timesSec, steadyPerMin, depthsMM []float64
}

func newQualityRun(found *qualityFound, p qualityParams, events []signal.Event) *qualityRun {
	r := &qualityRun{Review: found.Review(events, p.pauseSec), found: found, params: p}
	r.timesSec = compressionTimes(r.Compressions).Numbers
	var cycles []depth.Estimate
	for _, period := range r.Periods {
		for i, c := range period.Compressions {
			around := period.Compressions[max(0, i-2):min(i+3, len(period.Compressions))]
			minutes := table.Of("", around, func(c compression.Compression) float64 { return 1 / c.RatePerMin })
			r.steadyPerMin = append(r.steadyPerMin, 1/knownMean(minutes.Numbers))
			cycles = append(cycles, depth.Estimate{FromSec: c.TimeSec - 30/c.RatePerMin, ToSec: c.TimeSec + 30/c.RatePerMin})
		}
	}
	r.depthsMM = estimateDepths(depth.Match(cycles, found.depths)).Numbers
	return r
}

func (r *qualityRun) measures() []Measure {
	longest := func(key, label string, lengths table.Column) Measure {
		return Measure{Key: key, Label: label, Unit: "s", Value: signal.Channel{Samples: lengths.Numbers}.Stats().Max, Decimals: 1}
	}
	pauses, shocks := r.pausesTable(), r.shocksTable()
	longestPause := longest("longest_pause_s", "Longest pause", pauses[2])
	if len(r.Periods) > 0 && len(r.Pauses) == 0 {
		longestPause.Value = 0
	}
	return append(compressionMeasures(r.Compressions),
		r.params.rate.share("rate_in_band_percent", "Rate", "/min", r.steadyPerMin),
		Measure{Key: "depth_mm", Label: "Compression depth", Unit: "mm", Value: knownMean(r.depthsMM), Decimals: 1},
		r.params.depth.share("depth_in_band_percent", "Depth", "mm", r.depthsMM),
		Measure{Key: "compression_fraction_percent", Label: "Compression fraction", Unit: "%", Value: 100 * r.CompressingSec / r.CountedSec, Decimals: 1},
		Measure{Key: "counted_s", Label: "Time counted", Unit: "s", Value: r.CountedSec},
		Measure{Key: "periods", Label: "Compression periods", Value: float64(len(r.Periods))},
		longestPause,
		longest("pre_shock_pause_s", "Longest pre-shock pause", shocks[1]),
		longest("post_shock_pause_s", "Longest post-shock pause", shocks[2]),
		Measure{Key: "pause_threshold_s", Label: "Pause threshold", Unit: "s", Value: r.params.pauseSec, Decimals: 2},
	)
}

func (r *qualityRun) warnings() []string {
	const suspectSec = 120
	var all []string
	if len(r.Compressions) == 0 {
		all = append(all, fmt.Sprintf("No compressions are found in %s.", r.found.source()))
	}
	if r.MissingSec >= r.params.pauseSec {
		all = append(all, fmt.Sprintf("%s is missing for %.0f s between the periods. That time counts neither as compressions nor as a pause.", r.found.source(), r.MissingSec))
	}
	for _, pause := range r.Pauses {
		if pause.CountedSec > suspectSec {
			all = append(all, fmt.Sprintf("The %s without compressions from %s counts as a pause. If the pulse had returned, mark rosc there.",
				figure.Clock(pause.CountedSec, 0), figure.Clock(pause.StartSec, 0)))
		}
	}
	return all
}

func (r *qualityRun) tables() map[string]func() table.Table {
	return map[string]func() table.Table{
		"periods": r.periodsTable, "pauses": r.pausesTable, "shocks": r.shocksTable,
		"compressions": func() table.Table {
			return table.Table{compressionTimes(r.Compressions), compressionRates(r.Compressions), table.Numbers("depth_mm", r.depthsMM)}
		},
	}
}

func (r *qualityRun) periodsTable() table.Table {
	type period = compression.Period
	return table.Table{
		table.Of("start_s", r.Periods, func(p period) float64 { return p.StartSec }),
		table.Of("end_s", r.Periods, func(p period) float64 { return p.EndSec }),
		table.Of("count", r.Periods, func(p period) float64 { return float64(len(p.Compressions)) }),
		table.Of("rate_per_min", r.Periods, func(p period) float64 { return p.RatePerMin }),
		table.Of("depth_mm", r.Periods, func(p period) float64 {
			return knownMean(r.depthsMM[sort.SearchFloat64s(r.timesSec, p.Compressions[0].TimeSec):][:len(p.Compressions)])
		}),
		table.Of("pause_threshold_s", r.Periods, func(period) float64 { return r.params.pauseSec }),
	}
}

func (r *qualityRun) pausesTable() table.Table {
	return table.Table{
		table.Of("start_s", r.Pauses, func(p compression.Pause) float64 { return p.StartSec }),
		table.Of("end_s", r.Pauses, func(p compression.Pause) float64 { return p.EndSec }),
		table.Of("counted_s", r.Pauses, func(p compression.Pause) float64 { return p.CountedSec }),
	}
}

func (r *qualityRun) shocksTable() table.Table {
	return table.Table{
		table.Of("time_s", r.Shocks, func(s compression.Shock) float64 { return s.TimeSec }),
		table.Of("pre_shock_pause_s", r.Shocks, func(s compression.Shock) float64 { return s.PauseBeforeSec }),
		table.Of("post_shock_pause_s", r.Shocks, func(s compression.Shock) float64 { return s.PauseAfterSec }),
	}
}

// nearest returns the compression nearest to a time, and whether that time is in a period.
func (r *qualityRun) nearest(sec float64) (i int, compressing bool) {
	k := sort.Search(len(r.Periods), func(k int) bool { return r.Periods[k].EndSec > sec })
	if i = sort.SearchFloat64s(r.timesSec, sec); i == len(r.timesSec) || i > 0 && sec-r.timesSec[i-1] < r.timesSec[i]-sec {
		i--
	}
	return i, k < len(r.Periods) && r.Periods[k].StartSec <= sec
}

func (r *qualityRun) status(sec float64) Status {
	if i, compressing := r.nearest(sec); compressing {
		return compressionStatus(r.steadyPerMin[i], r.depthsMM[i], r.params.rate, r.params.depth)
	}
	if stroke := r.found.Stroke; len(stroke.Samples) > 0 && math.IsNaN(stroke.At(sec)) {
		return Status{"No signal here", figure.Muted}
	}
	if k := sort.Search(len(r.Pauses), func(k int) bool { return r.Pauses[k].EndSec > sec }); k < len(r.Pauses) && r.Pauses[k].StartSec <= sec {
		if r.Pauses[k].CountedSec > longPauseSec {
			return Status{fmt.Sprintf("Long pause · %.1f s", r.Pauses[k].CountedSec), figure.Bad}
		}
		return Status{fmt.Sprintf("Pause · %.1f s", r.Pauses[k].CountedSec), figure.Caution}
	}
	return Status{"No compressions", figure.Muted}
}
