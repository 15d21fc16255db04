package cprquality

import (
	"context"
	"fmt"
	"slices"

	"github.com/roscope/roscope/app/internal/catalog/internal/compressions"
	"github.com/roscope/roscope/app/internal/catalog/internal/depths"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/dsp/compression"
	"github.com/roscope/roscope/dsp/depth"
	"github.com/roscope/roscope/dsp/signal"
)

// count holds the compressions of a recording, before events and pauses are looked at.
type count struct {
	*compression.Counted
	reference compression.Reference
	// depths has the compressions' depths, and depthSource says in words where
	// they are from. Both are empty if there is no source.
	depths      []depth.Estimate
	depthSource string
	warnings    []string
	// estimated says that the depths are from the acceleration, and isSecondChoice that
	// nothing was found in the source that was tried first.
	estimated, isSecondChoice bool
}

// countCompressions counts in the source of the user's choice, and adds the depths.
func countCompressions(ctx context.Context, in method.Input, p countParams) (*count, error) {
	reference, _, err := compressions.Reference(in, p.source, nil)
	if err != nil {
		return nil, err
	}
	found, err := countIn(ctx, reference, p)
	if err != nil {
		return nil, err
	}
	if p.source == compressions.Auto && len(found.Compressions) == 0 {
		found, err = countElsewhere(ctx, in, p, found)
		if err != nil {
			return nil, err
		}
	}
	return found, found.addDepths(ctx, in, p)
}

func countIn(ctx context.Context, reference compression.Reference, p countParams) (*count, error) {
	counted, err := compression.Count(ctx, reference, p.CountParams)
	if err != nil {
		return nil, err
	}
	return &count{Counted: counted, reference: reference, warnings: slices.Clone(counted.Warnings)}, nil
}

// countElsewhere follows a count that found nothing. It returns the count of the
// first other source that has compressions, with a warning, or else the empty one.
func countElsewhere(ctx context.Context, in method.Input, p countParams, empty *count) (*count, error) {
	for _, source := range []compressions.Source{compressions.FromAccel, compressions.FromDepth, compressions.FromMarks} {
		reference, _, err := compressions.Reference(in, source, nil)
		if err != nil || reference.Kind == empty.reference.Kind {
			continue // the input lacks it, or it has been tried
		}
		other, err := countIn(ctx, reference, p)
		if err != nil {
			return nil, err
		}
		if len(other.Compressions) > 0 {
			warning := fmt.Sprintf("No compressions are found in %s, so they are taken from %s.",
				empty.sourceName(), other.sourceName())
			other.warnings = append(other.warnings, warning)
			other.isSecondChoice = true
			return other, nil
		}
	}
	return empty, nil
}

// sourceName says what was counted in, for use in a sentence.
func (c *count) sourceName() string {
	if c.reference.Kind == compression.Marks {
		return "the device's marks"
	}
	return c.Stroke.Name
}

// addDepths takes the depths from a depth channel, the device, or else the acceleration.
func (c *count) addDepths(ctx context.Context, in method.Input, p countParams) error {
	measured, err := depths.FindReference(ctx, in)
	if err != nil {
		return err
	}
	c.warnings = append(c.warnings, measured.Warnings...)
	if axes := in.Channels[method.Accel]; !measured.HasDepths() && len(axes) > 0 {
		return c.estimateDepths(ctx, axes, p)
	}
	c.depths = measured.Compressions
	c.depthSource = measured.Name
	if len(in.Channels[method.Accel]) > 0 && len(in.Channels[method.Depth]) == 0 {
		c.warnings = append(c.warnings, "The depths are those that the device states. "+
			"The method depth estimates its own from the acceleration, so its mean may differ.")
	}
	return nil
}

// estimateDepths gives each compression the depth that the acceleration's spectrum gives for its time.
func (c *count) estimateDepths(ctx context.Context, axes []signal.Channel, p countParams) error {
	settings := depth.DefaultParams()
	settings.Scale = p.accelScale
	settings.Count = p.CountParams
	settings.Harmonics = 9 // the paper's three overstate a piston's flat-topped stroke by a tenth
	estimated, err := depth.NewAnalyzer(axes, nil).Run(ctx, settings)
	if err != nil {
		return err
	}
	for _, one := range c.Compressions {
		if window, has := depths.At(estimated.Estimates, one.TimeSec); has {
			c.depths = append(c.depths, depth.Estimate{TimeSec: one.TimeSec, DepthMM: window.DepthMM})
		}
	}
	c.estimated = true
	c.depthSource = fmt.Sprintf("estimated with %d harmonics", settings.Harmonics)
	c.warnings = slices.Compact(append(c.warnings, estimated.Warnings...))
	return nil
}
