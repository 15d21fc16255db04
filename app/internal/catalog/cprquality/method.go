// Package cprquality declares the method cpr-quality: the review of the
// compressions' rate, depth and pauses, which dsp/compression counts.
package cprquality

import (
	"context"
	"slices"

	"github.com/roscope/roscope/app/internal/catalog/internal/cprsim"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/signal"
)

// Method is the declaration that the catalog lists.
var Method = &method.Method{
	Name:    "cpr-quality",
	Title:   "CPR quality",
	Summary: "Finds the compressions and their pauses, and holds rate and depth against the guidelines.",
	Source:  "roscope's own; the bands are the 2015 guidelines', as Ruiz de Gauna et al., 2016, give them",
	Needs: []method.Need{
		{Roles: []method.Role{method.TTI, method.Accel, method.Depth}, OrMarks: true},
	},
	Params: method.WithBridging(specs),
	Panes: []method.PaneSpec{
		{ID: "ecg", Title: "ECG", Role: method.ECG, Weight: 0.8},
		{ID: "reference", Title: "Compressions", Role: method.TTI, Weight: 1},
		{ID: "stroke", Title: "Stroke, as counted"},
		{ID: "compression-rate", Title: "Compression rate", Weight: 1},
		{ID: "depth", Title: "Compression depth", Weight: 1},
		{ID: "pauses", Title: "Pauses", Weight: 0.8},
		{ID: "periods", Title: "Compression periods", Weight: 0.4},
	},
	Tables:           []string{"periods", "compressions", "pauses", "shocks", "left-out"},
	IntervalMeasures: intervalMeasures,
	Simulator:        cprsim.Manual,
	Start:            func(in method.Input) method.Runner { return (&runner{in: in}).run },
}

// runner keeps the count, which neither the events nor the pause threshold nor the targets change.
type runner struct {
	in          method.Input
	countParams countParams
	count       *count
}

func (r *runner) run(ctx context.Context, values param.Values, events []signal.Event) (*method.Result, error) {
	p := buildParams(values)
	if err := p.targets.Check(); err != nil {
		return nil, err
	}
	if r.count == nil || p.counting != r.countParams {
		counted, err := countCompressions(ctx, r.in, p.counting)
		if err != nil {
			return nil, err
		}
		r.countParams = p.counting
		r.count = counted
	}
	a := newAnalysis(r.count, p, events)
	return &method.Result{
		Panes: a.panes(),
		Tables: method.TableFuncs{
			"periods":      a.periodsTable,
			"compressions": a.compressionsTable,
			"pauses":       a.pausesTable,
			"shocks":       a.shocksTable,
			"left-out":     a.leftOutTable,
		},
		Measures: slices.Concat(a.measures(), a.leftOutMeasures()),
		Between:  a.intervals(events).between,
		Charts:   a.charts(),
		Warnings: slices.Concat(r.count.warnings, a.warnings(), a.leftOutWarnings()),
		Unused:   a.unused(),
		Status:   a.status,
	}, nil
}
