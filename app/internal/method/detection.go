package method

import (
	"slices"

	"github.com/roscope/roscope/dsp/signal"
)

// DetectsPulse reports whether m declares that it detects a pulse. Every script does, and only its result can tell otherwise.
func (m *Method) DetectsPulse() bool { return slices.Equal(m.IntervalMeasures, PulseMeasures) }

// PulseMeasures are the IntervalMeasures of every pulse detector, which Detection.Between gives.
var PulseMeasures = []Measure{
	{
		Key: "detection_percent", Label: "Seconds with a pulse", Unit: "%",
		Help: "The share of the usable seconds in which the detector's state is above 0: it found a pulse rate or a baseline drop.",
	},
	{
		Key: "pulse_rate_percent", Label: "Pulse rate found", Unit: "%",
		Help: "The share of the usable seconds in which the detector found a pulse rate.",
	},
	{
		Key: "pulse_rate_per_min", Label: "Pulse rate", Unit: "/min", Decimals: 1,
		Help: "The mean of the pulse rates that the detector found in the usable seconds.",
	},
	{
		Key: "pulse_usable_percent", Label: "PPG usable", Unit: "%",
		Help: "The share of the interval that has a detector's state and is not marked exclude.",
	},
}

// Between returns a detector's Result.Between. A window belongs to the interval in which it ends,
// and does not count if an event excludes that time.
func (d *Detection) Between(events []signal.Event) func(fromSec, toSec float64) map[string]float64 {
	states, rates := d.State, d.RatePerMin // not d, which holds the waveforms
	usable := UsableTime(states, events)
	return func(fromSec, toSec float64) map[string]float64 {
		var counted, detected, withRate, rateSum float64
		for i, end := states.Index(fromSec), states.Index(toSec); i < end; i++ {
			if !usable.Holds(states.Time(i)) {
				continue
			}
			counted++
			if states.Samples[i] > 0 {
				detected++
			}
			if i < len(rates.Samples) && rates.Samples[i] > 0 {
				withRate++
				rateSum += rates.Samples[i]
			}
		}
		return map[string]float64{
			"detection_percent":    100 * detected / counted,
			"pulse_rate_percent":   100 * withRate / counted,
			"pulse_rate_per_min":   rateSum / withRate,
			"pulse_usable_percent": 100 * usable.SecBetween(fromSec, toSec) / (toSec - fromSec),
		}
	}
}
