// Package hemodynamics declares the method hemodynamics: the arterial, venous and coronary
// perfusion pressures of each compression and each beat, which dsp/pressure measures.
package hemodynamics

import (
	"context"
	"slices"

	"github.com/roscope/roscope/app/internal/catalog/internal/compressions"
	"github.com/roscope/roscope/app/internal/catalog/internal/cprsim"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/compression"
	"github.com/roscope/roscope/dsp/pressure"
	"github.com/roscope/roscope/dsp/signal"
)

// Method is the declaration that the catalog lists.
var Method = &method.Method{
	Name:    "hemodynamics",
	Title:   "Blood pressures",
	Summary: "Measures systolic, diastolic, mean and coronary perfusion pressure for each compression and each beat.",
	Source:  "roscope's own",
	Needs: []method.Need{
		{Roles: []method.Role{method.ABP}},
		{Roles: []method.Role{method.CVP}, Optional: true},
		{Roles: []method.Role{method.TTI, method.Accel, method.Depth}, OrMarks: true, Optional: true},
		{Roles: []method.Role{method.ECG}, Optional: true},
	},
	Params: method.WithBridging(specs),
	Panes: []method.PaneSpec{
		{ID: "ecg", Title: "ECG", Role: method.ECG},
		{ID: "reference", Title: "Compressions", Role: method.TTI, Weight: 0.6},
		{ID: "abp", Title: "Arterial pressure", Role: method.ABP, Weight: 1.5},
		{ID: "cvp", Title: "Venous pressure", Role: method.CVP, Weight: 1.1},
		{ID: "diastolic", Title: "Diastolic pressure", Weight: 1},
		{ID: "cpp", Title: "Coronary perfusion", Weight: 1},
		{ID: "systolic", Title: "Systolic pressure"},
		{ID: "mean", Title: "Mean pressure"},
	},
	Tables:           []string{"cycles", "left-out", "below"},
	IntervalMeasures: intervalMeasures,
	Simulator:        cprsim.Manual,
	Start:            func(in method.Input) method.Runner { return (&runner{in: in}).run },
}

// runner keeps the stages of the last run: the lines in mmHg with their analyzer, the
// reference's count, and the cycles, which the threshold does not change.
type runner struct {
	in method.Input

	scales scales
	lines  *lines

	counting  counting
	reference *reference

	measuredWith measuredWith
	events       []signal.Event
	measured     *pressure.Result
}

// measuredWith is all that the cycles depend on, but for the events.
type measuredWith struct {
	lines    *lines
	counting counting
	params   pressure.Params
}

// reference is the compressions of another signal than the pressure. Its count is nil if there is none.
type reference struct {
	count    *compressions.Count
	warnings []string
}

func (r *runner) run(ctx context.Context, values param.Values, events []signal.Event) (*method.Result, error) {
	p := buildParams(values)
	if r.lines == nil || p.scales != r.scales {
		calibrated, err := newLines(r.in, p.scales)
		if err != nil {
			return nil, err
		}
		r.scales, r.lines = p.scales, calibrated
	}
	if err := r.measure(ctx, p, events); err != nil {
		return nil, err
	}
	a := &analysis{Result: r.measured, lines: r.lines, reference: r.reference, params: p}
	a.sums = sums{cycles: a.Cycles, pauses: a.Pauses, threshold: p.threshold}
	return &method.Result{
		Panes:    a.panes(),
		Tables:   method.TableFuncs{"cycles": a.cyclesTable, "left-out": a.leftOutTable, "below": a.belowTable},
		Measures: a.measures(),
		Between:  a.sums.between,
		Charts:   a.charts(),
		Warnings: a.warnings(),
		Unused:   a.unused(),
		Status:   a.status,
		Explain:  a.explain,
	}, nil
}

// measure brings the reference and the cycles up to date.
func (r *runner) measure(ctx context.Context, p params, events []signal.Event) error {
	with := measuredWith{lines: r.lines, counting: p.counting, params: p.Params}
	if with == r.measuredWith && slices.Equal(events, r.events) {
		return nil
	}
	r.measuredWith = measuredWith{} // a run that fails may leave another reference than the cycles had
	count := func() (*compression.Counted, error) {
		if r.reference == nil || p.counting != r.counting {
			counted, err := countReference(ctx, r.in, p.counting)
			if err != nil {
				return nil, err
			}
			r.counting, r.reference = p.counting, counted
		}
		return r.reference.counted(), nil
	}
	measured, err := r.lines.analyzer.Run(ctx, p.Params, count, events)
	if err != nil {
		return err
	}
	r.measuredWith, r.events, r.measured = with, slices.Clone(events), measured
	return nil
}

func countReference(ctx context.Context, in method.Input, p counting) (*reference, error) {
	arterial, _ := in.First(method.ABP)
	first, warnings, err := compressions.Reference(in, p.source, &arterial)
	if err != nil || first.Kind == compression.None {
		return &reference{warnings: warnings}, err
	}
	count, err := compressions.CountIn(ctx, in, first, p.source, p.CountParams)
	if err != nil {
		return nil, err
	}
	return &reference{count: count, warnings: slices.Concat(warnings, count.Warnings)}, nil
}

func (r *reference) counted() *compression.Counted {
	if r.count == nil {
		return nil
	}
	return r.count.Counted
}
