package cprquality

import (
	"context"
	"fmt"
	"slices"

	"github.com/roscope/roscope/app/internal/catalog/internal/compressions"
	"github.com/roscope/roscope/app/internal/catalog/internal/depths"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/dsp/depth"
	"github.com/roscope/roscope/dsp/signal"
)

// count holds the compressions of a recording, before events and pauses are looked at.
type count struct {
	*compressions.Count
	// depths has the compressions' depths, and depthSource says in words where
	// they are from. Both are empty if there is no source.
	depths      []depth.Estimate
	depthSource string
	warnings    []string
	// estimated says that the depths are from the acceleration.
	estimated bool
}

// countCompressions counts in the source of the user's choice, and adds the depths.
func countCompressions(ctx context.Context, in method.Input, p countParams) (*count, error) {
	reference, _, err := compressions.Reference(in, p.source, nil)
	if err != nil {
		return nil, err
	}
	counted, err := compressions.CountIn(ctx, in, reference, p.source, p.CountParams)
	if err != nil {
		return nil, err
	}
	found := &count{Count: counted, warnings: slices.Clone(counted.Warnings)}
	return found, found.addDepths(ctx, in, p)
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
