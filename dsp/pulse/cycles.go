package pulse

import (
	"sync"

	"github.com/roscope/roscope/dsp/adaptive"
	"github.com/roscope/roscope/dsp/compression"
	"github.com/roscope/roscope/dsp/signal"
)

// cycles is the compressions as the later stages read them.
type cycles struct {
	found *compression.Result
	// spans are the phase and the envelope, on the PPG's grid.
	spans []adaptive.Span
	// sampled returns those two with a value for each sample, which few callers need.
	sampled func() (phase, envelope signal.Channel)
}

func newCycles(found *compression.Result, grid signal.Channel, rampPeriods float64) *cycles {
	return &cycles{
		found: found, spans: compression.Spans(found.Compressions, grid, rampPeriods),
		sampled: sync.OnceValues(func() (phase, envelope signal.Channel) {
			phase, envelope = grid, grid
			phase.Unit, envelope.Unit = "rad", ""
			phase.Samples, envelope.Samples = compression.Phase(found.Compressions, grid, rampPeriods)
			return phase, envelope
		}),
	}
}

// lacksSamples reports whether the reference has a gap between two times, or does
// not reach them. A reference without a signal, such as marks, has no gaps.
func (c *cycles) lacksSamples(fromSec, toSec float64) bool {
	reference := &c.found.Used
	if reference.RateHz == 0 {
		return false
	}
	const slackSec = 1 / DecimatedRateHz
	return fromSec < reference.StartSec-slackSec || toSec > reference.EndSec()+slackSec || c.found.Lacks(fromSec, toSec)
}

func (c *cycles) phase() signal.Channel {
	phase, _ := c.sampled()
	return phase
}

func (c *cycles) envelope() signal.Channel {
	_, envelope := c.sampled()
	return envelope
}
