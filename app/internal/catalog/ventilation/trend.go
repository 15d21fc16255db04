package ventilation

import (
	"math"
	"regexp"

	"github.com/roscope/roscope/dsp/signal"
)

var trendName = regexp.MustCompile(`(?i)et[ _]?co[2₂]|end.?tidal`)

// isTrend reports whether a channel, in which that many breaths were found, holds a monitor's EtCO2 numbers
// at the rate of a waveform. It then has hardly any breath, and either moves in steps, or is named so and
// never comes near zero.
func isTrend(c signal.Channel, values co2Values, breaths int) bool {
	const mostPerSec = 1.0 / 120
	if float64(breaths) > mostPerSec*(c.EndSec()-c.StartSec) {
		return false
	}
	return trendName.MatchString(c.Name) && values.low > values.peak/10 || movesInSteps(c)
}

// movesInSteps reports whether a channel changes now and then, and nearly always holds the new value for a while.
func movesInSteps(c signal.Channel) bool {
	const heldSec, leastSteps = 0.4, 5
	var steps, hasty, last int
	for i := 1; i < len(c.Samples); i++ {
		if math.Abs(c.Samples[i]-c.Samples[i-1]) > 0 {
			steps++
			if float64(i-last) < heldSec*c.RateHz {
				hasty++
			}
			last = i
		}
	}
	return steps >= leastSteps && hasty <= steps/20
}
