// Package guideline holds the rate and depth of compressions against their target bands.
package guideline

import (
	"fmt"
	"math"
	"slices"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
)

// Band is the range in which a guideline wants a quantity, both ends included.
type Band struct{ Low, High float64 }

// Targets are the bands of the rate, in /min, and of the depth, in mm.
type Targets struct{ Rate, Depth Band }

// Adult returns the targets of the 2015 guidelines for adults.
func Adult() Targets {
	return Targets{Rate: Band{Low: 100, High: 120}, Depth: Band{Low: 50, High: 60}}
}

// Fields declares the ends of both bands, under the heading Guidelines.
func (t *Targets) Fields() []param.Field {
	rate := t.Rate.fields("rate", "per_min", "/min", 300)
	depth := t.Depth.fields("depth", "mm", "mm", 150)
	return param.Group("Guidelines", slices.Concat(rate, depth)...)
}

// fields declares target_QUANTITY_low_SUFFIX and target_QUANTITY_high_SUFFIX.
func (b *Band) fields(quantity, suffix, unit string, greatest float64) []param.Field {
	field := func(value *float64, end, label string) param.Field {
		return param.Float(value, param.Spec{
			Name:  "target_" + quantity + "_" + end + "_" + suffix,
			Label: "Target " + quantity + " " + label,
			Unit:  unit, Max: greatest, Late: true,
			Help: "The " + end + " end of the band that the " + quantity + " is held against.",
		})
	}
	return []param.Field{field(&b.Low, "low", "from"), field(&b.High, "high", "to")}
}

// Check refuses a band whose low end is above its high end.
func (t *Targets) Check() error {
	for _, b := range []Band{t.Rate, t.Depth} {
		if b.Low > b.High {
			return fmt.Errorf("a target band runs from %g to %g, which is backwards", b.Low, b.High)
		}
	}
	return nil
}

// contains reports whether a value is in the band once it is rounded, as on a
// device that shows whole numbers. A missing value is not.
func (b Band) contains(v float64) bool { return math.Round(v) >= b.Low && math.Round(v) <= b.High }

// RateShare returns the measure rate_in_band_percent, of the rates that are not missing.
func (t *Targets) RateShare(ratesPerMin []float64) method.Measure {
	return t.Rate.share("rate_in_band_percent", "Rate", "/min", ratesPerMin)
}

// DepthShare returns the measure depth_in_band_percent, of the depths that are not missing.
func (t *Targets) DepthShare(depthsMM []float64) method.Measure {
	return t.Depth.share("depth_in_band_percent", "Depth", "mm", depthsMM)
}

func (b Band) share(key, quantity, unit string, values []float64) method.Measure {
	var known, inside float64
	for _, v := range values {
		if !math.IsNaN(v) {
			known++
		}
		if b.contains(v) {
			inside++
		}
	}
	label := fmt.Sprintf("%s within %g–%g %s", quantity, b.Low, b.High, unit)
	return method.Measure{Key: key, Label: label, Unit: "%", Value: 100 * inside / known, Decimals: 1}
}

// Status gives a rate and a depth, either of which may be NaN, and says which is off its target.
func (t *Targets) Status(ratePerMin, depthMM float64) method.Status {
	status := method.Status{Text: "Compressing", Hue: figure.Good}
	add := func(v float64, unit string, band Band, tooLow, tooHigh string) {
		if math.IsNaN(v) {
			return
		}
		status.Text += fmt.Sprintf(" · %.0f %s", v, unit)
		if band.contains(v) {
			return
		}
		status.Hue = figure.Caution
		if v > band.High {
			status.Text += ", " + tooHigh
		} else {
			status.Text += ", " + tooLow
		}
	}
	add(ratePerMin, "/min", t.Rate, "slow", "fast")
	add(depthMM, "mm", t.Depth, "shallow", "deep")
	return status
}

// NoteNoDepths adds the ends of the depth's band to the parameters that are not used.
func NoteNoDepths(u param.Unused) {
	u.Add("there are no depths", "target_depth_low_mm", "target_depth_high_mm")
}
