package method

import (
	"context"
	"fmt"
	"slices"

	"github.com/roscope/roscope/app/internal/figure"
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

// A target is the band in which a guideline wants a quantity.
type target struct{ low, high float64 }

// The targets for adults.
var (
	rateTarget  = target{100, 120}
	depthTarget = target{50, 60}
)

type qualityParams struct {
	pauseSec    float64
	rate, depth target
	counting    qualityCounting
}

// qualityCounting is all that the counting reads.
type qualityCounting struct {
	compression.CountParams
	reference  referenceChoice
	accelScale float64
}

var qualitySpecs, buildQualityParams = param.Declare(
	qualityParams{pauseSec: 1.5, rate: rateTarget, depth: depthTarget, counting: qualityCounting{CountParams: compression.DefaultCountParams()}},
	func(p *qualityParams) []param.Field {
		return slices.Concat(
			[]param.Field{
				param.Float(&p.pauseSec, param.Spec{Name: "pause_s", Label: "Pause threshold", Unit: "s", Min: 0.2, Max: 60, SliderMin: 0.5, SliderMax: 10, Late: true,
					Help: "The shortest time without compressions that is a pause and ends a period.",
					Consequence: func(v param.Values) string {
						return fmt.Sprintf("a break under %g s counts as compressing", v["pause_s"])
					}}),
				referenceField(&p.counting.reference),
			},
			countFields(&p.counting.CountParams, ""),
			param.Group("Guidelines", slices.Concat(
				p.rate.fields("rate", "per_min", "/min", 300), p.depth.fields("depth", "mm", "mm", 150))...),
			param.Group("Recording", accelScaleField(&p.counting.accelScale)),
		)
	})

func (t *target) fields(quantity, suffix, unit string, most float64) []param.Field {
	field := func(value *float64, end, label string) param.Field {
		return param.Float(value, param.Spec{
			Name: "target_" + quantity + "_" + end + "_" + suffix, Label: "Target " + quantity + " " + label, Unit: unit, Max: most, Late: true,
			Help: "The " + end + " end of the band that the " + quantity + " is held against.",
		})
	}
	return []param.Field{field(&t.low, "low", "from"), field(&t.high, "high", "to")}
}

// countFields ties specs to the constants of the counting. The least amplitude stands in the group given.
func countFields(p *compression.CountParams, amplitudeGroup string) []param.Field {
	type s = param.Spec
	return append([]param.Field{
		param.Float(&p.MinAmplitudeOhm, s{Name: "z_min", Label: "Least amplitude", Group: amplitudeGroup, Unit: "Ω", Min: 0.001, Max: 10, SliderMin: 0.02, SliderMax: 2, Log: true,
			Help: "The least swing of a series. For depth and acceleration 1 Ω stands for 40 mm, and in an unknown unit for the strongest series.",
			Consequence: func(v param.Values) string {
				return fmt.Sprintf("or %s mm of depth", figure.Number(40*v["z_min"], 2))
			}})},
		param.Group("Counting",
			param.Float(&p.MinLikeness, s{Name: "likeness", Label: "Least likeness", Max: 0.999, Help: "The least correlation of a cycle with the one before, for four in a row. Lower it for a noisy sensor."}),
			param.Float(&p.MinRatePerMin, s{Name: "rate_min_per_min", Label: "Lowest rate", Unit: "/min", Min: 30, Max: 100, Help: "A longer interval ends a series."}),
			param.Float(&p.MaxRatePerMin, s{Name: "rate_max_per_min", Label: "Highest rate", Unit: "/min", Min: 120, Max: 300, Help: "A quicker rhythm is taken for vibration."}),
		)...)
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

func checkTargets(targets ...target) error {
	for _, t := range targets {
		if t.low > t.high {
			return fmt.Errorf("a target band runs from %g to %g, which is backwards", t.low, t.high)
		}
	}
	return nil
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
