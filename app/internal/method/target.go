package method

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/signal"
)

// A target is the band in which a guideline wants a quantity.
type target struct{ low, high float64 }

// The targets for adults.
var (
	rateTarget  = target{100, 120}
	depthTarget = target{50, 60}
)

func (t *target) fields(quantity, suffix, unit string, most float64) []param.Field {
	field := func(value *float64, end, label string) param.Field {
		return param.Float(value, param.Spec{
			Name: "target_" + quantity + "_" + end + "_" + suffix, Label: "Target " + quantity + " " + label, Unit: unit, Max: most, Late: true,
			Help: "The " + end + " end of the band that the " + quantity + " is held against.",
		})
	}
	return []param.Field{field(&t.low, "low", "from"), field(&t.high, "high", "to")}
}

func checkTargets(targets ...target) error {
	for _, t := range targets {
		if t.low > t.high {
			return fmt.Errorf("a target band runs from %g to %g, which is backwards", t.low, t.high)
		}
	}
	return nil
}

// holds rounds the value, as a device would that shows whole numbers.
func (t target) holds(v float64) bool { return math.Round(v) >= t.low && math.Round(v) <= t.high }

// share returns the percentage of the known values that are in the band.
func (t target) share(key, quantity, unit string, values []float64) Measure {
	var known, held float64
	for _, v := range values {
		if !math.IsNaN(v) {
			known++
		}
		if t.holds(v) {
			held++
		}
	}
	return Measure{Key: key, Label: fmt.Sprintf("%s within %g–%g %s", quantity, t.low, t.high, unit), Unit: "%", Value: 100 * held / known, Decimals: 1}
}

// compressionStatus gives a rate and a depth, either of which may be unknown, and says which is off its target.
func compressionStatus(perMin, mm float64, rate, depth target) Status {
	status := Status{"Compressing", figure.Good}
	add := func(v float64, unit string, t target, under, over string) {
		if math.IsNaN(v) {
			return
		}
		if status.Text += fmt.Sprintf(" · %.0f %s", v, unit); t.holds(v) {
			return
		} else if v > t.high {
			under = over
		}
		status = Status{status.Text + ", " + under, figure.Caution}
	}
	add(perMin, "/min", rate, "slow", "fast")
	add(mm, "mm", depth, "shallow", "deep")
	return status
}

func (t target) band() figure.Layer {
	return figure.Layer{Kind: figure.Band, Name: "target", Hue: figure.Good, Low: t.low, High: t.high}
}

// pane shows a rate over its target.
func (t target) pane(ratePerMin signal.Channel) figure.Pane {
	pane := untitled(ratePerMin, figure.Amber)
	pane.Layers = slices.Insert(pane.Layers, 0, t.band())
	return pane
}

// histogram counts the values by whole numbers, and shades the target.
func (t target) histogram(label string, hue figure.Hue, values []float64) func(context.Context, float64) (figure.Chart, error) {
	const last, margin = 400, 10 // the last bin takes all beyond it
	return func(context.Context, float64) (figure.Chart, error) {
		var counts [last + 1]float64
		from, to := int(t.low), int(t.high)
		for _, v := range values {
			if v >= 0 {
				bin := int(min(v+0.5, last))
				counts[bin], from, to = counts[bin]+1, min(from, bin), max(to, bin)
			}
		}
		steps := figure.Series{Hue: hue}
		for bin := max(0, from-margin); bin <= min(to+margin, last); bin++ {
			steps.X, steps.Y = append(steps.X, float64(bin)-0.5, float64(bin)+0.5), append(steps.Y, counts[bin], counts[bin])
		}
		return figure.Chart{
			X: figure.Axis{Label: label}, Y: figure.Axis{Label: "compressions", High: 1.08 * max(4, slices.Max(counts[:]))},
			Series: []figure.Series{{Style: figure.Spans, Name: "target", Hue: figure.Good, X: []float64{t.low - 0.5, t.high + 0.5}}, steps},
		}, nil
	}
}
