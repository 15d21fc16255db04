package timeaxis

import (
	"math"
	"slices"

	"github.com/roscope/roscope/dsp/format/internal/grid"
	"github.com/roscope/roscope/dsp/format/internal/heading"
	"github.com/roscope/roscope/internal/cell"
)

// fineUnits are those in which programs count time.
var fineUnits = []string{"s", "ms", "us", "ns"}

// IsEpoch reports whether sec, counted from 1970, is a date from 2001 to 2096.
func IsEpoch(sec float64) bool { return sec >= 1e9 && sec < 4e9 }

// EpochUnit returns the unit in which value is a time since 1970, or "".
func EpochUnit(value float64) string {
	for _, unit := range fineUnits {
		if IsEpoch(value / heading.UnitsPerSec[unit]) {
			return unit
		}
	}
	return ""
}

// isEpochIn reports whether stamps as large as a time since 1970 in the unit also
// step like one. A count of microseconds is as large after 17 minutes, but its
// steps, as seconds, would be minutes or hours.
func isEpochIn(unit string, s Spacing) bool {
	const longStepSec, quarterHourSec, fewSteps = 500, 900, 100
	if unit == "" {
		return false
	}
	stepSec := s.MeanStep / heading.UnitsPerSec[unit]
	return stepSec < longStepSec || stepSec < 1e4 && (s.Steps < fewSteps || math.Mod(stepSec, quarterHourSec) == 0)
}

// epochDay returns the number of 1 January 1970 in the count of days that day
// belongs to, a spreadsheet's or MATLAB's. It returns 0 if day is no date in either.
func epochDay(day float64) float64 {
	for _, zero := range []float64{cell.SpreadsheetEpochDay, cell.MATLABEpochDay} {
		if IsEpoch((day - zero) * cell.DaySec) {
			return zero
		}
	}
	return 0
}

// guessUnit finds the unit of a column whose heading gives none. Times since
// 1970 and fractions of a second are plain enough. Any other unit is a guess,
// which a known rate overrules.
func (a *Axis) guessUnit(c Column) {
	s, typical, rateHz := SpacingOf(c.Values), EarlyMedian(c.Values), a.RateHz()
	atRate, guess := unitAtRate(s, rateHz), unitBySize(s, typical)
	switch epoch := EpochUnit(typical); {
	case isEpochIn(epoch, s) && !(c.Counts && s.Step == 1) && (atRate == "" || atRate == epoch):
		a.Unit = epoch
	case c.IsCounter():
		a.Unit = heading.SampleUnit
	case atRate != "":
		a.Unit = atRate
	case s.Step == 1 && s.Even > 0.8 && (rateHz > 0 || c.Time == heading.Hardly):
		a.Unit = heading.SampleUnit
	case guess == "s" && s.MeanStep < 1:
		a.Unit = guess
	case rateHz > 0 && guess != "d" && s.MeanStep > 0:
		a.Unit, a.origin, a.ticksPerSec = guess, firstStamp(c.Values), s.MeanStep*rateHz
		a.StatedHz, a.Placeholder = rateHz, false
		a.warn("%s states no unit; its steps of %.6g were taken as one sample each, at %.6g Hz", c.Label, s.MeanStep, rateHz)
	default:
		a.assume(guess)
	}
}

func (a *Axis) assume(unit string) {
	a.Unit = unit
	a.warn("%s states no unit, and was taken to be in %s", a.label, unit)
}

func firstStamp(stamps []float64) float64 {
	return stamps[slices.IndexFunc(stamps, func(v float64) bool { return !math.IsNaN(v) })]
}

// unitBySize returns the unit in which the steps give a usual rate. A few uneven
// steps are taken as those between events, in seconds.
func unitBySize(s Spacing, typical float64) string {
	// As days, these steps are 5.8 Hz and 20 kHz; as seconds, 500 kHz and more.
	const longestDayStep, shortestDayStep = 2e-6, 5e-5 / cell.DaySec
	const manySteps = 200
	switch step := s.MeanStep; {
	case step > 0 && step < 2e-5 && epochDay(typical) > 0, step < longestDayStep && step > shortestDayStep:
		return "d"
	case step <= 1 || s.Even <= 0.5 && s.Steps < manySteps:
		return "s"
	case step <= 1000:
		return "ms"
	case step <= 1e5:
		return "us"
	}
	return "ns"
}

// unitAtRate returns the unit in which a step is one sample at the rate, or "".
func unitAtRate(s Spacing, rateHz float64) string {
	for _, unit := range []string{"s", "ms", "us", "ns", "min"} {
		if math.Abs(s.MeanStep*rateHz/heading.UnitsPerSec[unit]-1) < grid.Tolerance {
			return unit
		}
	}
	return ""
}
