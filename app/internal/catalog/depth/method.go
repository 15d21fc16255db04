// Package depth declares the method depth: the three algorithms of Ruiz de Gauna
// et al., 2016, which dsp/depth computes. Equations, tables and figures are that paper's.
package depth

import (
	"context"
	"fmt"
	"slices"

	"github.com/roscope/roscope/app/internal/catalog/internal/depths"
	"github.com/roscope/roscope/app/internal/catalog/internal/guideline"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/depth"
	"github.com/roscope/roscope/dsp/signal"
)

// Method is the declaration that the catalog lists.
var Method = &method.Method{
	Name:  "depth",
	Title: "Depth from acceleration",
	Summary: "Estimates the depth and rate of the compressions from an accelerometer alone, " +
		"without the drift of plain integration.",
	Source: "Ruiz de Gauna et al., Feedback on the Rate and Depth of Chest Compressions " +
		"during Cardiopulmonary Resuscitation Using Only Accelerometers, 2016",
	Needs: []method.Need{
		{Roles: []method.Role{method.Accel}},
		{Roles: []method.Role{method.Depth}, OrMarks: true, Optional: true},
	},
	Params: method.WithBridging(specs),
	Panes: []method.PaneSpec{
		{ID: "acceleration", Title: "Acceleration", Role: method.Accel, Weight: 1},
		{ID: "drift", Title: "Plain double integration", Weight: 1},
		{ID: "velocity", Title: "Band-passed velocity", Weight: 0.8},
		{ID: "displacement", Title: "Estimated displacement", Weight: 1},
		{ID: "true-depth", Title: "Reference depth", Role: method.Depth, Weight: 0.8},
		{ID: "depth", Title: "Compression depth", Weight: 1.2},
		{ID: "compression-rate", Title: "Compression rate", Weight: 0.8},
	},
	Tables:        []string{"depths", "waveforms"},
	Simulator:     simulator.Name,
	OwnSimulators: []*method.Simulator{simulator},
	Start:         func(in method.Input) method.Runner { return (&runner{in: in}).run },
}

// runner keeps what outlives one run.
type runner struct {
	in        method.Input
	reference depths.Reference
	analyzer  *depth.Analyzer
}

// analysis is one run with all that its panes, tables and charts read.
type analysis struct {
	*depth.Result
	targets   guideline.Targets
	reference depths.Reference
	// matched has the reference's depth and rate for each estimate, NaN where it has none.
	matched []depth.Estimate
}

func (r *runner) run(ctx context.Context, values param.Values, _ []signal.Event) (*method.Result, error) {
	p := buildParams(values)
	if err := p.targets.Check(); err != nil {
		return nil, err
	}
	if r.analyzer == nil {
		reference, err := depths.FindReference(ctx, r.in)
		if err != nil {
			return nil, err
		}
		r.reference = reference
		r.analyzer = depth.NewAnalyzer(r.in.Channels[method.Accel], reference.Compressions)
	}
	out, err := r.analyzer.Run(ctx, p.Params)
	if err != nil {
		return nil, err
	}
	a := &analysis{
		Result:    out,
		targets:   p.targets,
		reference: r.reference,
		matched:   depth.Match(out.Estimates, r.reference.Compressions),
	}
	result := &method.Result{
		Panes:    a.panes(),
		Tables:   method.TableFuncs{"depths": a.depthsTable, "waveforms": a.waveformsTable},
		Measures: a.measures(p.Params),
		Warnings: slices.Concat(r.reference.Warnings, out.Warnings, a.misreadWarnings(p.Params), a.deviceWarnings(r.in)),
		Unused:   a.unused(p.Algorithm),
		Status:   a.status,
	}
	result.Measures = append(result.Measures, a.rescuerMeasures()...)
	for _, c := range a.comparisons() {
		result.Measures = append(result.Measures, c.measures()...)
		result.Charts = append(result.Charts, c.charts(r.reference.Name)...)
	}
	result.Measures = append(result.Measures, a.referenceMeasures()...)
	result.Warnings = append(result.Warnings, a.meanWarnings()...)
	if len(out.Estimates) == 0 {
		result.Warnings = append(result.Warnings,
			fmt.Sprintf("No compressions to measure are found in %s.", out.Acceleration.Name))
	}
	return result, nil
}

func (a *analysis) status(sec float64) method.Status {
	e, has := depths.At(a.Estimates, sec)
	if !has {
		return method.Status{Text: "No estimate here", Hue: figure.Muted}
	}
	s := a.SeriesOf(e)
	if !s.Misread() {
		return a.targets.Status(e.RatePerMin, e.DepthMM)
	}
	// A doubtful depth is not held against the target.
	return method.Status{Text: fmt.Sprintf("Depth doubtful: %.0f mm, unfiltered %.0f", e.DepthMM, s.UnfilteredMM), Hue: figure.Caution}
}
