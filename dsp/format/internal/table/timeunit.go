package table

import "math"

// guessUnit finds the unit of a time column whose heading gives none.
func (t *table) guessUnit(c *column) string {
	step, typical := spacingOf(c.values).step, earlyMedian(c.values)
	if unit := epochUnit(typical); unit != "" && step/unitsPerSec[unit] < 1e4 {
		return unit
	}
	if c.isCounter() {
		return sampleUnit
	}
	if unit := t.unitAtRate(step); unit != "" {
		return unit
	}
	if step == 1 && (t.knownRate() > 0 || c.time == hardly) {
		return sampleUnit
	}
	unit := "s"
	switch {
	case isSpreadsheetDay(typical) && step < 2e-5:
		unit = "d"
	case step < 1:
		return unit
	case step == 1 || spacingOf(c.values).even <= 0.5 && t.rows.count < sampleRows || t.namesEvents():
	case step <= 1000:
		unit = "ms"
	case step <= 1e5:
		unit = "us"
	default:
		unit = "ns"
	}
	t.warn("%s states no unit, and was taken to be in %s", c, unit)
	return unit
}

// unitAtRate returns the unit in which step is one sample at the known rate, or "".
func (t *table) unitAtRate(step float64) string {
	for _, unit := range fineUnits {
		if math.Abs(step*t.knownRate()/unitsPerSec[unit]-1) < 0.05 {
			return unit
		}
	}
	return ""
}
