// Package depths gets the depths of compressions from a case, and reads lists of depth estimates.
package depths

import (
	"context"
	"math"
	"sort"

	"github.com/roscope/roscope/app/internal/catalog/internal/numbers"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/depth"
)

// Reference holds the depths and rates that a depth channel or a device gives.
type Reference struct {
	// Name says where they are from, as in "from the device". It is empty if there is no source.
	Name         string
	Compressions []depth.Estimate
	Warnings     []string
}

// FindReference measures the compressions in the input's depth channel. If that
// gives none, it takes the device's marks, and without those the reference is
// empty. The only error is the context's.
func FindReference(ctx context.Context, in method.Input) (Reference, error) {
	var reference Reference
	if channel, has := in.First(method.Depth); has {
		measured, err := depth.FromChannel(ctx, channel)
		if len(measured) > 0 || ctx.Err() != nil {
			return Reference{Name: "from " + channel.Name, Compressions: measured}, ctx.Err()
		}
		if err != nil {
			reference.Warnings = []string{err.Error() + ", so it gives no depths."}
		}
	}
	if len(in.Marks) > 0 {
		reference.Name = "from the device"
		reference.Compressions = depth.FromMarks(in.Marks)
	}
	return reference, nil
}

// HasDepths reports whether any compression has a depth. A device may mark them without.
func (r Reference) HasDepths() bool { return !math.IsNaN(numbers.Mean(MM(r.Compressions))) }

// TimesSec returns the time of each estimate.
func TimesSec(all []depth.Estimate) []float64 {
	return numbers.Of(all, func(e depth.Estimate) float64 { return e.TimeSec })
}

// MM returns the depth of each estimate.
func MM(all []depth.Estimate) []float64 {
	return numbers.Of(all, func(e depth.Estimate) float64 { return e.DepthMM })
}

// RatesPerMin returns the compression rate of each estimate.
func RatesPerMin(all []depth.Estimate) []float64 {
	return numbers.Of(all, func(e depth.Estimate) float64 { return e.RatePerMin })
}

// At returns the estimate that holds at a time, and reports whether there is one.
// The estimates are in order of time.
func At(all []depth.Estimate, sec float64) (depth.Estimate, bool) {
	const slackSec = 0.15 // the cycles of uneven compressions do not quite meet
	i := sort.Search(len(all), func(i int) bool { return all[i].ToSec > sec })
	if i == len(all) || all[i].FromSec-slackSec > sec {
		return depth.Estimate{}, false
	}
	return all[i], true
}

// ScaleField declares the parameter scale, which turns an accelerometer's unit into m/s².
func ScaleField(scale *float64) param.Field {
	return param.Float(scale, param.Spec{
		Name: "scale", Label: "Accelerometer's scale", Unit: "m/s²",
		Max: 1e6, SliderMax: 10,
		Help: "What one unit of the acceleration is in m/s². With 0 the file's unit holds, or else it is guessed.",
	})
}
