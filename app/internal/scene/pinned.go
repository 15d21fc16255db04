package scene

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/score"
)

// pinnedLayers returns what the pinned result has in a pane, where it is not the
// same signal as the live result's.
func pinnedLayers(id string, live figure.Pane, pinned *method.Result) []figure.Layer {
	if pinned == nil || pinned.Panes[id] == nil {
		return nil
	}
	pane := pinned.Panes[id]()
	own, _ := live.Signal()
	for _, layer := range pane.Layers {
		drawable := layer.Signal.RateHz > 0 || layer.Kind == figure.Bars
		same := layer.Kind == figure.Line && floats.Same(layer.Signal.Samples, own.Samples)
		if drawable && !layer.Behind && !same && pane.Unit == live.Unit {
			layer.Name = "A"
			layer.Hue = figure.Muted
			layer.Behind = true
			return []figure.Layer{layer}
		}
	}
	return nil
}

// Differences returns the times at which two detections, either of which may be
// nil, differ in state or by more than score.RateTolerancePerMin in rate.
func Differences(a, b *method.Detection) []float64 {
	if a == nil || b == nil {
		return nil
	}
	var times []float64
	for i, state := range b.State.Samples {
		sec := b.State.Time(i)
		// A value that either lacks is NaN, and makes no difference.
		stateDiffers := math.Abs(state-a.State.At(sec)) > 0
		rateDiffers := math.Abs(b.RatePerMin.Samples[i]-a.RatePerMin.At(sec)) > score.RateTolerancePerMin
		if stateDiffers || rateDiffers {
			times = append(times, sec)
		}
	}
	return times
}
