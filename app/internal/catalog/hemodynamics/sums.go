package hemodynamics

import (
	"math"
	"sort"

	"github.com/roscope/roscope/app/internal/catalog/internal/numbers"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/dsp/pressure"
)

// This file sums up the cycles of a time.

// A quantity is a pressure that each cycle has. The first four can be held against the threshold.
type quantity int

const (
	diastolic quantity = iota
	cpp
	mean
	systolic
	venousSystolic
	venousDiastolic
	venousMean
)

// quantityNames are the values of the parameter threshold_of.
var quantityNames = []string{diastolic: "diastolic", cpp: "cpp", mean: "mean", systolic: "systolic"}

// quantities has the measure of each quantity. Its key is also that of its column.
var quantities = []method.Measure{
	systolic: inMMHg("systolic_mmhg", "Systolic pressure", "The highest arterial pressure of each compression or beat"),
	diastolic: inMMHg("diastolic_mmhg", "Diastolic pressure", "The arterial pressure in each decompression, read as the parameter "+
		"diastole says (by default at its end), or just before the next beat"),
	mean: inMMHg("mean_mmhg", "Mean pressure", "The mean arterial pressure over each compression or beat"),
	cpp: inMMHg("cpp_mmhg", "Coronary perfusion pressure",
		"The diastolic arterial pressure less the venous pressure at the same moment"),
	venousSystolic: inMMHg("venous_systolic_mmhg", "Venous systolic", "The highest venous pressure of each compression or beat"),
	venousDiastolic: inMMHg("venous_diastolic_mmhg", "Venous diastolic",
		"The venous pressure at the moment of the arterial diastole"),
	venousMean: inMMHg("venous_mean_mmhg", "Venous mean", "The mean venous pressure over each compression or beat"),
}

func inMMHg(key, label, definition string) method.Measure {
	return method.Measure{Key: key, Label: label, Unit: unit, Decimals: 1, Help: definition + ", averaged over the cycles."}
}

// inOrder lists the quantities as the tables and measures do.
var inOrder = []quantity{systolic, diastolic, mean, cpp, venousSystolic, venousDiastolic, venousMean}

// The keys of the measures that are no mean of a quantity.
const (
	belowTimeKey = "below_threshold_s"
	belowAreaKey = "below_threshold_mmhg_s"
	usableKey    = "pressure_usable_percent"
)

var intervalMeasures = func() (all []method.Measure) {
	for _, q := range inOrder {
		all = append(all, quantities[q])
	}
	return append(all, method.Measure{
		Key: belowTimeKey, Label: "Time below threshold", Unit: "s", Decimals: 1,
		Help: "The usable time in which the pressure of threshold_of (by default the diastolic) was below threshold_mmhg (25).",
	}, method.Measure{
		Key: belowAreaKey, Label: "Area below threshold", Unit: "mmHg·s",
		Help: "How far that pressure was below the threshold, multiplied by how long.",
	}, method.Measure{
		Key: usableKey, Label: "Pressure usable", Unit: "%",
		Help: "The share of the time in which the arterial line has a signal that is not left out, with or without cycles.",
	})
}()

// of returns the quantity in a cycle, or NaN.
func (q quantity) of(c pressure.Cycle) float64 {
	switch q {
	case systolic:
		return c.Arterial.Systolic
	case diastolic:
		return c.Arterial.Diastolic
	case mean:
		return c.Arterial.Mean
	case cpp:
		return c.Arterial.Diastolic - c.Venous.Diastolic
	case venousSystolic:
		return c.Venous.Systolic
	case venousDiastolic:
		return c.Venous.Diastolic
	}
	return c.Venous.Mean
}

// meanOf returns the quantity's mean over the cycles that have it, or NaN.
func (q quantity) meanOf(cycles []pressure.Cycle) float64 {
	return numbers.Mean(numbers.Of(cycles, q.of))
}

// inPause returns what stands for a quantity of the threshold where there is no cycle.
func (q quantity) inPause(p pressure.Pause) float64 {
	if q == cpp {
		return p.ArterialMMHg - p.VenousMMHg
	}
	return p.ArterialMMHg
}

// A threshold is a level of one quantity.
type threshold struct {
	of           quantity
	mmHg         float64
	countsPauses bool
}

// sums holds no samples, so that a summary of many cases can keep it for each.
type sums struct {
	cycles    []pressure.Cycle
	pauses    []pressure.Pause
	threshold threshold
}

// A step is a usable time, and the value that the threshold's quantity has throughout it, which may be NaN.
type step struct{ fromSec, toSec, mmHg float64 }

// steps returns the cycles and the pauses between two times, cut at those, in order of time.
func (s sums) steps(fromSec, toSec float64) (all []step) {
	cycles := s.cycles[sort.Search(len(s.cycles), func(i int) bool { return s.cycles[i].EndSec > fromSec }):]
	pauses := s.pauses[sort.Search(len(s.pauses), func(i int) bool { return s.pauses[i].EndSec > fromSec }):]
	for len(cycles)+len(pauses) > 0 {
		var next step
		if len(pauses) == 0 || len(cycles) > 0 && cycles[0].StartSec < pauses[0].StartSec {
			next = step{cycles[0].StartSec, cycles[0].EndSec, s.threshold.of.of(cycles[0])}
			cycles = cycles[1:]
		} else {
			next = step{pauses[0].StartSec, pauses[0].EndSec, math.NaN()}
			if s.threshold.countsPauses {
				next.mmHg = s.threshold.of.inPause(pauses[0])
			}
			pauses = pauses[1:]
		}
		if next.fromSec >= toSec {
			break
		}
		all = append(all, step{max(next.fromSec, fromSec), min(next.toSec, toSec), next.mmHg})
	}
	return all
}

// between is method.Result.Between. A cycle belongs to the interval that holds its arterial peak.
func (s sums) between(fromSec, toSec float64) map[string]float64 {
	firstFrom := func(sec float64) int {
		return sort.Search(len(s.cycles), func(i int) bool { return s.cycles[i].Arterial.SystolicSec >= sec })
	}
	cycles := s.cycles[firstFrom(fromSec):firstFrom(max(fromSec, toSec))]
	values := map[string]float64{belowTimeKey: math.NaN(), belowAreaKey: math.NaN()}
	var usableSec, belowSec, area float64
	for _, step := range s.steps(fromSec, toSec) {
		sec := step.toSec - step.fromSec
		usableSec += sec
		if step.mmHg < s.threshold.mmHg {
			belowSec += sec
			area += sec * (s.threshold.mmHg - step.mmHg)
		}
		if !math.IsNaN(step.mmHg) {
			values[belowTimeKey], values[belowAreaKey] = belowSec, area
		}
	}
	values[usableKey] = min(100, 100*usableSec/(toSec-fromSec))
	if areStray(cycles, usableSec) {
		cycles = nil
	}
	for q, measure := range quantities {
		values[measure.Key] = quantity(q).meanOf(cycles)
	}
	return values
}

// areStray reports whether some cycles are too few to stand for a usable time, as the last beats are in a minute of arrest.
func areStray(cycles []pressure.Cycle, usableSec float64) bool {
	const enough, leastShare = 15, 0.1
	if len(cycles) >= enough {
		return false
	}
	var sec float64
	for _, c := range cycles {
		sec += c.EndSec - c.StartSec
	}
	return sec < leastShare*usableSec
}

// A dip is an unbroken time below the threshold.
type dip struct{ fromSec, toSec, lowestMMHg, areaMMHgSec float64 }

func (s sums) dips() (all []dip) {
	const slackSec = 1e-3
	for _, step := range s.steps(math.Inf(-1), math.Inf(1)) {
		if !(step.mmHg < s.threshold.mmHg) {
			continue
		}
		if len(all) == 0 || step.fromSec > all[len(all)-1].toSec+slackSec {
			all = append(all, dip{fromSec: step.fromSec, lowestMMHg: step.mmHg})
		}
		last := &all[len(all)-1]
		last.toSec = step.toSec
		last.lowestMMHg = min(last.lowestMMHg, step.mmHg)
		last.areaMMHgSec += (step.toSec - step.fromSec) * (s.threshold.mmHg - step.mmHg)
	}
	return all
}
