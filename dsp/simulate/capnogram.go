package simulate

import "math"

// Breath is the truth of one ventilation.
type Breath struct {
	// InspirationSec is when the lungs begin to fill and the CO2 to fall. The capnogram does
	// not show that if it was at 0 before: at the case's first breath, and after a long apnoea.
	InspirationSec float64
	// ExpirationSec is when the CO2 begins to rise again.
	ExpirationSec float64
	// EtCO2MmHg is the end-tidal CO2: the top of the plateau that follows, without noise or chopping.
	EtCO2MmHg float64
}

const (
	// The CO2 takes downstrokeSec to fall and upstrokeSec to rise, or a share of a very short breath.
	downstrokeSec, upstrokeSec = 0.15, 0.3
	// The plateau climbs by plateauSlope of its top, until the next breath or for plateauSec.
	plateauSlope, plateauSec = 0.08, 3
	// With no further breath the gas stays in the sensor for lingerSec, and is gone after as long again.
	lingerSec = 25
	// etCO2RiseSec is how long the rise at ROSC takes. Half of it has come at the rosc event.
	etCO2RiseSec = 20
)

// alveoli hold the CO2 that the circulation brings to the lungs. All sizes are in mmHg.
type alveoli struct {
	plan                       protocol
	healthy, underCPR, atROSC  float64
	declinePerSec, settlingSec float64
	drift                      wander
	scatter                    stream
}

func newAlveoli(p Params, plan protocol) *alveoli {
	t := newTraits(p, "alveoli")
	return &alveoli{
		plan:          plan,
		healthy:       t.times(40, 1.1),
		underCPR:      t.times(p.EtCO2MmHg, 1.25) * p.DepthMM / referenceDepthMM,
		atROSC:        t.times(p.EtCO2RiseMmHg, 1.25),
		declinePerSec: t.times(0.01, 2) / 60,
		settlingSec:   t.times(240, 1.4),
		drift:         t.wander(45),
		scatter:       t.stream(),
	}
}

// levelMmHg returns the EtCO2 about which the breaths at sec scatter.
func (a *alveoli) levelMmHg(sec float64) float64 {
	plan := &a.plan
	if sec < plan.arrestSec {
		return a.healthy
	}
	// Compressions move ever less blood, down to half.
	arrested := a.underCPR * (0.5 + 0.5*math.Exp(-2*a.declinePerSec*max(0, sec-plan.cpr.fromSec)))
	returned := rise(0.5+(sec-plan.roscSec)/etCO2RiseSec) * (1 - plan.faded(sec))
	settled := rise((sec - plan.cpr.toSec) / a.settlingSec)
	return arrested + returned*((1-settled)*a.atROSC+settled*(a.healthy-arrested))
}

// exhale returns the truth of the planned breaths.
func (a *alveoli) exhale(planned []breath) []Breath {
	breaths := make([]Breath, len(planned))
	for i, b := range planned {
		sec := b.fromSec + inflationShare*b.lengthSec()
		percent := 4.0
		if sec < a.plan.cpr.fromSec || sec > a.plan.cpr.toSec {
			percent = 1 // a ventilator and a heart are steadier than a bag and compressions
		}
		variation := scatter(0.8*a.drift.at(sec)+0.6*a.scatter.normal(i), percent)
		breaths[i] = Breath{InspirationSec: b.fromSec, ExpirationSec: sec, EtCO2MmHg: a.levelMmHg(sec) * variation}
	}
	return breaths
}

// A capnograph measures the CO2 at the mouth, in mmHg and without delay.
type capnograph struct {
	breaths []Breath
	begun   int // how many of them have begun
	// stale is the CO2 in the sensor as the latest breath began.
	stale, last float64
	chopping    float64
	noise       hiss
}

func newCapnograph(p Params, breaths []Breath) *capnograph {
	return &capnograph{breaths: breaths, chopping: p.CO2ChoppingPercent / 100, noise: newHiss(p, newTraits(p, "co2"), 0.1)}
}

func (s *capnograph) sample(m *moment) float64 {
	for s.begun < len(s.breaths) && s.breaths[s.begun].InspirationSec <= m.sec {
		s.begun++
		s.stale = s.last
	}
	if s.begun > 0 {
		s.last = s.envelope(m.sec)
	}
	// The chest draws fresh gas over the sensor as it springs back.
	const deepestDraw, halfWidth = 0.72, 0.28
	drawn := s.chopping * bump((m.strokeProgress-deepestDraw)/halfWidth)
	return s.last*(1-drawn) + s.noise.at(m)
}

// envelope returns the CO2 as it would be without compressions, during the latest breath.
func (s *capnograph) envelope(sec float64) float64 {
	b := s.breaths[s.begun-1]
	if sec < b.ExpirationSec {
		return s.stale * (1 - rise((sec-b.InspirationSec)/min(downstrokeSec, (b.ExpirationSec-b.InspirationSec)/2)))
	}
	climbSec := float64(plateauSec)
	if s.begun < len(s.breaths) {
		climbSec = min(climbSec, s.breaths[s.begun].InspirationSec-b.ExpirationSec)
	}
	sinceSec := sec - b.ExpirationSec
	plateau := 1 - plateauSlope*max(0, 1-sinceSec/climbSec)
	return b.EtCO2MmHg * plateau * rise(sinceSec/min(upstrokeSec, climbSec/2)) * (1 - rise(sinceSec/lingerSec-1))
}
