package method

import (
	"context"
	"fmt"
	"slices"

	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/compression"
	"github.com/roscope/roscope/dsp/depth"
	"github.com/roscope/roscope/dsp/signal"
)

// Quality returns the method that reviews the compressions, which every report includes.
func Quality() *Method { return qualityMethod }

var qualityMethod = &Method{
	Name:    "cpr-quality",
	Title:   "CPR quality",
	Summary: "Finds the compressions and their pauses, and holds rate and depth against the guidelines.",
	Source:  "roscope's own; the bands are the 2015 guidelines', as Ruiz de Gauna et al., 2016, give them",
	Needs:   []Need{{Roles: []Role{TTI, Accel, Depth}, OrMarks: true}},
	Params:  qualitySpecs,
	Panes: []PaneSpec{
		{ID: "ecg", Title: "ECG", Role: ECG, Weight: 0.8},
		{ID: "reference", Title: "Compressions", Role: TTI, Weight: 1},
		{ID: "stroke", Title: "Stroke, as counted"},
		{ID: "compression-rate", Title: "Compression rate", Weight: 1},
		{ID: "depth", Title: "Compression depth", Weight: 1},
		{ID: "pauses", Title: "Pauses", Weight: 0.8},
		{ID: "periods", Title: "Compression periods", Weight: 0.4},
	},
	Tables:    []string{"periods", "compressions", "pauses", "shocks"},
	Simulator: "manual",
	Start:     func(in Input) Runner { return (&qualityRunner{in: in}).run },
}

// qualityRunner keeps the counting, which neither the events nor the threshold change.
type qualityRunner struct {
	in       Input
	counting qualityCounting
	found    *qualityFound
}

type qualityFound struct {
	*compression.Counted
	reference compression.Reference
	// depths has the compressions' depths from depthSource, which is empty if there are none.
	depths      []depth.Estimate
	depthSource string
	warnings    []string
}

func (r *qualityRunner) run(ctx context.Context, values param.Values, events []signal.Event) (*Result, error) {
	p := buildQualityParams(values)
	if err := checkTargets(p.rate, p.depth); err != nil {
		return nil, err
	}
	if r.found == nil || p.counting != r.counting {
		found, err := r.in.countCompressions(ctx, p.counting)
		if err != nil {
			return nil, err
		}
		r.counting, r.found = p.counting, found
	}
	run := newQualityRun(r.found, p, events)
	return &Result{
		Panes: run.panes(), Tables: run.tables(), Measures: run.measures(), Charts: run.charts(),
		Warnings: slices.Concat(r.found.warnings, run.warnings()), Status: run.status,
	}, nil
}

// countCompressions counts in the reference of the user's choice. With auto, one
// in which nothing is found gives way to the next.
func (in Input) countCompressions(ctx context.Context, p qualityCounting) (*qualityFound, error) {
	choices := []referenceChoice{p.reference}
	if p.reference == autoReference {
		choices = append(choices, accelReference, depthReference, marksReference)
	}
	var found *qualityFound
	for _, choice := range choices {
		reference, _, err := in.compressionReference(choice, nil)
		if found != nil && (err != nil || len(found.Compressions) > 0 || reference.Kind == found.reference.Kind) {
			continue
		} else if err != nil {
			return nil, err
		}
		counted, err := compression.Count(ctx, reference, p.CountParams)
		if err != nil {
			return nil, err
		}
		if next := (&qualityFound{Counted: counted, reference: reference, warnings: slices.Clone(counted.Warnings)}); found == nil {
			found = next
		} else if len(counted.Compressions) > 0 {
			next.warnings = append(next.warnings, fmt.Sprintf("No compressions are found in %s, so they are taken from %s.", found.source(), next.source()))
			found = next
		}
	}
	return found, found.addDepths(ctx, in, p)
}

func (f *qualityFound) source() string {
	if f.reference.Kind == compression.Marks {
		return "the device's marks"
	}
	return f.Stroke.Name
}

// addDepths takes the depths from a depth channel, the device, or else the acceleration.
func (f *qualityFound) addDepths(ctx context.Context, in Input, p qualityCounting) error {
	truth, err := in.depthReference(ctx)
	f.depths, f.depthSource, f.warnings = truth.compressions, truth.name, append(f.warnings, truth.warnings...)
	if axes := in.Channels[Accel]; err == nil && !truth.hasDepths() && len(axes) > 0 {
		params := depth.DefaultParams()
		params.Scale, params.Count = p.accelScale, p.CountParams
		params.Harmonics = 9 // the paper's three overstate a piston's flat-topped stroke by a tenth
		estimated, err := depth.NewAnalyzer(axes, nil).Run(ctx, params)
		if err != nil {
			return err
		}
		f.depths, f.depthSource = nil, "estimated from "+estimated.Acceleration.Name
		for _, c := range f.Compressions {
			if window, has := estimateAt(estimated.Estimates, c.TimeSec); has {
				f.depths = append(f.depths, depth.Estimate{TimeSec: c.TimeSec, DepthMM: window.DepthMM})
			}
		}
		f.warnings = slices.Compact(append(f.warnings, estimated.Warnings...))
	}
	return err
}
