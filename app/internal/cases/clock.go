package cases

import (
	"github.com/roscope/roscope/dsp/signal"
)

// Clock puts a source's times on the case's time axis: case time = OffsetSec + source time ×
// (1 + DriftPPM/10⁶).
type Clock struct {
	OffsetSec, DriftPPM float64
	// Confirmed says that a source without offset or drift is right as it lies, and not just unaligned.
	Confirmed bool
}

// speed returns the case's seconds for each second of the source.
func (k Clock) speed() float64 { return 1 + k.DriftPPM/1e6 }

// ToCase returns the case's time for one of the source.
func (k Clock) ToCase(sec float64) float64 { return k.OffsetSec + sec*k.speed() }

func (k Clock) fromCase(sec float64) float64 { return (sec - k.OffsetSec) / k.speed() }

// channel moves a channel from the source's clock to the case's. The samples are shared.
func (k Clock) channel(c signal.Channel) signal.Channel {
	c.StartSec = k.ToCase(c.StartSec)
	c.RateHz /= k.speed()
	return c
}

// Event moves an event from the source's clock to the case's.
func (k Clock) Event(e signal.Event) signal.Event {
	e.TimeSec = k.ToCase(e.TimeSec)
	e.DurationSec *= k.speed()
	return e
}

// SetClock moves a source, and the events that came from it, on the time axis.
func (c *Case) SetClock(source int, clock Clock) {
	old := c.Sources[source].Clock
	c.Sources[source].Clock = clock
	for i, e := range c.Events {
		if e.Source == source {
			e.TimeSec = old.fromCase(e.TimeSec)
			e.DurationSec /= old.speed()
			c.Events[i].Event = clock.Event(e.Event)
		}
	}
	c.SortEvents()
	c.recompute()
}
