package method

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sort"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/app/internal/table"
	"github.com/roscope/roscope/dsp/depth"
	"github.com/roscope/roscope/dsp/signal"
)

var depthMethod = &Method{
	Name:    "depth",
	Title:   "Depth from acceleration",
	Summary: "Estimates the depth and rate of the compressions from an accelerometer alone, without the drift of plain integration.",
	Source:  "Ruiz de Gauna et al., Feedback on the Rate and Depth of Chest Compressions during Cardiopulmonary Resuscitation Using Only Accelerometers, 2016",
	Needs:   []Need{{Roles: []Role{Accel}}, {Roles: []Role{Depth}, OrMarks: true, Optional: true}},
	Params:  depthSpecs,
	Panes: []PaneSpec{
		{ID: "acceleration", Title: "Acceleration", Role: Accel, Weight: 1},
		{ID: "drift", Title: "Plain double integration", Weight: 1},
		{ID: "velocity", Title: "Band-passed velocity", Weight: 0.8},
		{ID: "displacement", Title: "Estimated displacement", Weight: 1},
		{ID: "true-depth", Title: "Reference depth", Role: Depth, Weight: 0.8},
		{ID: "depth", Title: "Compression depth", Weight: 1.2},
		{ID: "compression-rate", Title: "Compression rate", Weight: 0.8},
	},
	Tables:    []string{"depths", "waveforms"},
	Simulator: "manikin",
	Start:     func(in Input) Runner { return (&depthRunner{in: in}).run },
}

// depthTruth is the depths and rates that a depth channel or a device gives.
type depthTruth struct {
	name         string
	compressions []depth.Estimate
	warnings     []string
}

func (in Input) depthReference(ctx context.Context) (depthTruth, error) {
	var truth depthTruth
	if channel, has := in.First(Depth); has {
		measured, err := depth.FromChannel(ctx, channel)
		if len(measured) > 0 || ctx.Err() != nil {
			return depthTruth{name: "from " + channel.Name, compressions: measured}, ctx.Err()
		} else if err != nil {
			truth.warnings = []string{err.Error() + ", so it gives no depths."}
		}
	}
	if len(in.Marks) > 0 {
		truth.name, truth.compressions = "from the device", depth.FromMarks(in.Marks)
	}
	return truth, nil
}

func (t depthTruth) hasDepths() bool {
	return !math.IsNaN(knownMean(estimateDepths(t.compressions).Numbers))
}

func estimateTimes(all []depth.Estimate) table.Column {
	return table.Of("time_s", all, func(e depth.Estimate) float64 { return e.TimeSec })
}

func estimateDepths(all []depth.Estimate) table.Column {
	return table.Of("depth_mm", all, func(e depth.Estimate) float64 { return e.DepthMM })
}

func estimateRates(all []depth.Estimate) table.Column {
	return table.Of("rate_per_min", all, func(e depth.Estimate) float64 { return e.RatePerMin })
}

// depthRunner keeps what outlives one run.
type depthRunner struct {
	in       Input
	truth    depthTruth
	analyzer *depth.Analyzer
}

// depthRun is one run. Matched has the truth for each estimate.
type depthRun struct {
	*depth.Result
	params  depthParams
	truth   depthTruth
	matched []depth.Estimate
}

func (r *depthRunner) run(ctx context.Context, values param.Values, _ []signal.Event) (*Result, error) {
	p := buildDepthParams(values)
	if err := checkTargets(p.rate, p.depth); err != nil {
		return nil, err
	}
	if r.analyzer == nil {
		truth, err := r.in.depthReference(ctx)
		if err != nil {
			return nil, err
		}
		r.truth, r.analyzer = truth, depth.NewAnalyzer(r.in.Channels[Accel], truth.compressions)
	}
	out, err := r.analyzer.Run(ctx, p.Params)
	if err != nil {
		return nil, err
	}
	run := depthRun{out, p, r.truth, depth.Match(out.Estimates, r.truth.compressions)}
	result := &Result{Panes: run.panes(), Tables: run.tables(), Status: run.status, Warnings: slices.Concat(r.truth.warnings, out.Warnings)}
	if result.Measures, result.Charts = run.summary(); len(out.Estimates) == 0 {
		result.Warnings = append(result.Warnings, fmt.Sprintf("No compressions to measure are found in %s.", out.Acceleration.Name))
	}
	return result, nil
}

func (r depthRun) tables() map[string]func() table.Table {
	return map[string]func() table.Table{
		"depths": func() table.Table {
			return table.Table{
				estimateTimes(r.Estimates), estimateDepths(r.Estimates), estimateRates(r.Estimates),
				table.Numbers("reference_depth_mm", estimateDepths(r.matched).Numbers), table.Numbers("reference_rate_per_min", estimateRates(r.matched).Numbers),
			}
		},
		"waveforms": func() table.Table {
			return table.Table{
				table.Times(r.Acceleration), table.Numbers("acceleration", r.Acceleration.Samples), table.Numbers("velocity", r.Velocity.Samples),
				table.Numbers("displacement", r.Displacement.Samples), table.Numbers("plain_integral", r.Drift.Samples),
			}
		},
	}
}

// estimateAt returns the estimate that holds at a time, if there is one.
func estimateAt(all []depth.Estimate, sec float64) (depth.Estimate, bool) {
	const slackSec = 0.15 // the cycles of uneven compressions do not quite meet
	i := sort.Search(len(all), func(i int) bool { return all[i].ToSec > sec })
	if i == len(all) || all[i].FromSec-slackSec > sec {
		return depth.Estimate{}, false
	}
	return all[i], true
}

func (r depthRun) status(sec float64) Status {
	if e, has := estimateAt(r.Estimates, sec); has {
		return compressionStatus(e.RatePerMin, e.DepthMM, r.params.rate, r.params.depth)
	}
	return Status{"No estimate here", figure.Muted}
}
