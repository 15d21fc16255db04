package simulate

import (
	"math"

	"github.com/roscope/roscope/dsp/signal"
)

// A beat is one contraction.
type beat struct {
	atSec      float64 // the R wave
	systoleSec float64 // how long the ejection lasts
	stroke     float64 // the stroke volume; 1 is a healthy heart's at 120 /min
	recovery   float64 // 0 for a wide escape beat, 1 for a sinus beat
}

// bounds reach from before the P wave until the pulse has passed the probe.
func (b beat) bounds() span { return span{b.atSec - 0.25, b.atSec + 0.3 + 2*b.systoleSec} }

// A heart beats before the arrest and again after a shock that succeeds.
type heart struct {
	p                            Params
	plan                         protocol
	baselinePerMin, returnPerMin float64
	// The rhythm settles later than the strength, and later in some animals.
	settlingSec   float64
	drift         wander
	before, after stream
}

func newHeart(p Params, plan protocol) *heart {
	t := newTraits(p, "heart")
	return &heart{
		p: p, plan: plan,
		baselinePerMin: p.BaselinePulseRatePerMin * t.around(1, p.PulseRateSpreadPercent/100),
		returnPerMin:   p.PulseRatePerMin * t.around(1, p.PulseRateSpreadPercent/100),
		settlingSec:    t.times(100, 1.8),
		drift:          t.wander(12),
		before:         t.stream(),
		after:          t.stream(),
	}
}

// SettledPulseRatePerMin returns the rate at which this seed's returned pulse
// settles: PulseRatePerMin with the animal's share of the spread.
func (p Params) SettledPulseRatePerMin() float64 { return newHeart(p, protocol{}).returnPerMin }

// fadedShare is how much of its strength a transient pulse loses before it stops.
const fadedShare = 0.95

// A rhythm is the state of the heart, apart from the scatter of single beats.
type rhythm struct{ ratePerMin, irregularityPercent, strength, recovery float64 }

// rhythmAt reports false while the heart does not beat.
func (h *heart) rhythmAt(sec float64) (rhythm, bool) {
	if sec < h.plan.arrestSec {
		return rhythm{h.baselinePerMin * scatter(h.drift.at(sec), 1), 1, 1, 1}, true
	}
	if sec < h.plan.firstBeatsSec || sec >= h.plan.rearrestSec {
		return rhythm{}, false
	}
	sinceROSC := sec - h.plan.roscSec
	recovery := rise(0.5 + sinceROSC/(3*earlyPulseSec))
	unsettled := 1 - rise((sinceROSC+2*earlyPulseSec)/(2*earlyPulseSec+h.settlingSec))
	slowing := 1 - unsettled*h.p.EarlyPulseSlowingPercent/100
	irregularity := h.p.PulseIrregularityPercent
	return rhythm{
		ratePerMin:          h.returnPerMin * slowing * scatter(h.drift.at(sec), min(irregularity/2, 2)),
		irregularityPercent: irregularity + unsettled*min(5*irregularity, 20),
		strength:            h.p.PulseStrength * recovery * (1 - fadedShare*h.plan.faded(sec)),
		recovery:            recovery,
	}, true
}

func (h *heart) beats() []beat {
	return append(
		h.beatsDuring(span{-warmUpSec, h.plan.arrestSec}, h.before),
		h.beatsDuring(span{h.plan.firstBeatsSec, min(h.plan.rearrestSec, h.plan.endSec)}, h.after)...)
}

func (h *heart) beatsDuring(during span, chance stream) []beat {
	var beats []beat
	for sec := during.fromSec; sec < during.toSec; {
		now, _ := h.rhythmAt(sec)
		meanSec := 60 / now.ratePerMin
		refractorySec := 1.2 * systoleSec(meanSec)
		intervalSec := max(refractorySec, meanSec*scatter(chance.normal(len(beats)), now.irregularityPercent))
		if sec += intervalSec; sec >= during.toSec {
			break
		}
		beats = append(beats, beat{
			atSec:      sec,
			systoleSec: systoleSec(meanSec),
			// A longer interval fills the ventricle more.
			stroke:   now.strength * min(math.Pow(intervalSec/0.5, 0.8), 1.8),
			recovery: now.recovery,
		})
	}
	return beats
}

func systoleSec(periodSec float64) float64 {
	return min(0.34*math.Sqrt(periodSec), 0.6*periodSec, 0.36)
}

func (h *heart) rateChannel() signal.Channel {
	c := newChannel("True pulse rate", "/min", pulseRateHz, h.plan.endSec)
	for i := range c.Samples {
		c.Samples[i] = math.NaN()
		if now, beating := h.rhythmAt(c.Time(i)); beating {
			c.Samples[i] = now.ratePerMin
		}
	}
	return c
}

// ejection returns the flow out of the ventricle in stroke volumes a second,
// sinceSec after the valve opens. It rises faster than it falls.
func (b beat) ejection(sinceSec float64) float64 {
	u := sinceSec / b.systoleSec
	if u <= 0 || u >= 1 {
		return 0
	}
	return b.stroke / b.systoleSec * 3.75 * u * (1 - u) * (2.4 - 1.6*u)
}
