package simulate

import (
	"math"

	"github.com/roscope/roscope/dsp/signal"
)

// A compression spans one whole period: down, up and rest.
type compression struct {
	span
	depthMM float64
}

// No new series is begun with less time left in a bout.
const shortestSeriesSec = 3

// planCompressions fills the bouts with whole compressions, and returns them
// and the ventilation pauses.
func planCompressions(p Params, plan protocol) (compressions []compression, pauses []span) {
	rescuer := newTraits(p, "rescuer")
	for _, bout := range plan.bouts {
		tempo, force, pause := newHabit(rescuer), newHabit(rescuer), rescuer.stream()
		for i, sec := 0, bout.fromSec; ; i++ {
			periodSec := 60 / p.CompressionRatePerMin * scatter(tempo.at(i), p.CompressionRateVariationPercent)
			if sec+periodSec > bout.toSec+timeSlackSec {
				break
			}
			depthMM := p.DepthMM * scatter(force.at(i), p.DepthVariationPercent)
			compressions = append(compressions, compression{span{sec, sec + periodSec}, depthMM})
			sec += periodSec
			if !p.Continuous && (i+1)%p.CompressionsPerSeries == 0 {
				pauseSec := p.PauseSec * scatter(pause.normal(i/p.CompressionsPerSeries), p.PauseVariationPercent)
				pauses = append(pauses, span{sec, min(sec+pauseSec, bout.toSec)})
				if sec += pauseSec; sec+shortestSeriesSec > bout.toSec {
					break
				}
			}
		}
	}
	return compressions, pauses
}

// A habit varies from one compression to the next, and drifts over some
// dozens of them. Its variance is 1.
type habit struct {
	jitter stream
	drift  wander
}

func newHabit(t *traits) habit { return habit{t.stream(), t.wander(15)} }

func (h *habit) at(i int) float64 { return 0.6*h.jitter.normal(i) + 0.8*h.drift.at(float64(i)) }

// A stroke is the course of a compression, in shares of its period and depth.
type stroke struct {
	depth   func(progress float64) float64
	deepest float64
}

func newStroke(manual bool) stroke {
	if manual {
		return stroke{handStroke, handDown * handEnd}
	}
	return stroke{pistonStroke, (pistonTravel + pistonRelease) / 2}
}

const (
	pistonTravel, pistonRelease = 0.24, 0.5
	// Hands are back up at handEnd, and go down for handDown of that.
	handEnd, handDown = 0.9, 0.44
)

// pistonStroke is a trapezoid with a duty cycle of a half.
func pistonStroke(u float64) float64 {
	return rise(u/pistonTravel) - rise((u-pistonRelease)/pistonTravel)
}

// handStroke sets off abruptly, turns round smoothly and comes up more slowly.
func handStroke(u float64) float64 {
	const skew = (0.5 - handDown) / (handDown * (1 - handDown))
	u /= handEnd
	s := max(0, math.Sin(math.Pi*(u+skew*u*(1-u))))
	return s * s * math.Sqrt(math.Sqrt(s))
}

// A chest moves with the compressions.
type chest struct {
	compressions playlist[compression]
	stroke       stroke
}

// depthMM must be asked in order of time.
func (c *chest) depthMM(sec float64) float64 {
	var mm float64
	for _, now := range c.compressions.at(sec) {
		mm += now.depthMM * c.stroke.depth(now.progress(sec))
	}
	return mm
}

func (c *chest) events() []signal.Event {
	events := make([]signal.Event, len(c.compressions.items))
	for i, one := range c.compressions.items {
		events[i] = signal.Event{
			TimeSec:    one.fromSec + c.stroke.deepest*one.lengthSec(),
			Label:      signal.LabelCompression,
			DepthMM:    one.depthMM,
			RatePerMin: 60 / one.lengthSec(),
		}
	}
	return events
}
