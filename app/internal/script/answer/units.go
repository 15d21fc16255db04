package answer

import (
	"fmt"
	"math"
	"slices"
)

// leastUsualPerMin is slower than a heart that gives a pulse, and above its rate in Hz or its period in seconds.
const leastUsualPerMin = 10

// unitWarnings tells of rates and times that are allowed, but look as if they were in another unit.
// hasRates says that the rates were given, and not inferred from beats.
func (r rows) unitWarnings(hasRates bool, c clock) []string {
	var warnings []string
	if rates := slices.DeleteFunc(slices.Clone(r.ratesPerMin), math.IsNaN); hasRates && len(rates) > 0 {
		slices.Sort(rates)
		if middle := rates[len(rates)/2]; middle < leastUsualPerMin {
			warnings = append(warnings, fmt.Sprintf("The median of pulse_rate_per_min is only %.3g. "+
				"If that is in Hz, multiply it by 60; if it is the time between beats, divide 60 by it.", middle))
		}
	}
	if n := len(r.timesSec); n > 1 && c.endsIfInMinutes(r.timesSec[n-1]) {
		warnings = append(warnings, fmt.Sprintf("time_s ends at %.6g s, and the case at %.6g s. "+
			"If it is in minutes, multiply it by 60.", r.timesSec[n-1], c.toSec))
	}
	return warnings
}

// endsIfInMinutes reports whether a time lies in the case's first half, but would lie in its last quarter if it were in minutes.
func (c clock) endsIfInMinutes(last float64) bool {
	lengthSec := c.toSec - c.fromSec
	return last < c.fromSec+lengthSec/2 && 60*last > c.toSec-lengthSec/4 && 60*last <= c.toSec+1
}
