package simulate

import (
	"math"

	"github.com/roscope/roscope/dsp/signal"
)

const (
	// postShockPauseSec passes before compressions resume after a shock.
	postShockPauseSec = 1.5
	// earlyPulseSec is how long before ROSC the first weak beats come.
	earlyPulseSec = 20
)

// A protocol is the timetable of a case. What never happens is at +Inf.
type protocol struct {
	arrestSec float64
	cpr       span
	bouts     []span // the parts of cpr between the pauses for shocks, and any after a second arrest
	shocksSec []float64
	// Fibrillation ends with the shock that succeeds. The heart then stands
	// still until its first beats, which grow into ROSC.
	defibrillatedSec, firstBeatsSec, roscSec float64
	// A transient pulse fades from the end of cpr to the second arrest.
	rearrestSec, endSec float64
}

func newProtocol(p Params) protocol {
	never := math.Inf(1)
	plan := protocol{arrestSec: p.BaselineSec, defibrillatedSec: never, firstBeatsSec: never, roscSec: never, rearrestSec: never}
	startSec := p.BaselineSec + p.HandsOffSec
	stopSec := startSec + p.CPRSec
	plan.bouts = []span{{startSec, stopSec}}
	for range p.Shocks {
		shockSec := stopSec + p.PreShockPauseSec
		stopSec = shockSec + p.CycleSec
		plan.shocksSec = append(plan.shocksSec, shockSec)
		plan.bouts = append(plan.bouts, span{min(shockSec+postShockPauseSec, stopSec), stopSec})
	}
	plan.cpr, plan.endSec = span{startSec, stopSec}, stopSec
	if p.ROSC {
		delaySec := math.Round(newTraits(p, "rosc").times(p.ROSCDelaySec, 1.5)*rateHz) / rateHz
		plan.defibrillatedSec = plan.shocksSec[p.Shocks-1]
		plan.roscSec = min(plan.defibrillatedSec+delaySec, stopSec)
		plan.firstBeatsSec = max(plan.defibrillatedSec, plan.roscSec-earlyPulseSec)
		plan.endSec += p.PostROSCSec
		if p.FadeSec > 0 {
			plan.rearrestSec = stopSec + p.FadeSec
		}
	}
	if plan.rearrestSec < plan.endSec {
		plan.bouts = append(plan.bouts, span{plan.rearrestSec, plan.endSec})
	}
	return plan
}

// faded is 0 until a transient pulse begins to fade, and 1 from the second arrest on.
func (plan *protocol) faded(sec float64) float64 {
	if sec <= plan.cpr.toSec {
		return 0
	}
	return min(1, span{plan.cpr.toSec, plan.rearrestSec}.progress(sec))
}

func (plan *protocol) events() []signal.Event {
	events := []signal.Event{
		{TimeSec: plan.arrestSec, Label: signal.LabelArrest},
		{TimeSec: plan.cpr.fromSec, Label: signal.LabelCPRStart},
	}
	for _, sec := range plan.shocksSec {
		events = append(events, signal.Event{TimeSec: sec, Label: signal.LabelShock})
	}
	if plan.roscSec <= plan.endSec {
		events = append(events, signal.Event{TimeSec: plan.roscSec, Label: signal.LabelROSC})
	}
	events = append(events, signal.Event{TimeSec: plan.cpr.toSec, Label: signal.LabelCPRStop})
	if plan.rearrestSec < plan.endSec {
		events = append(events,
			signal.Event{TimeSec: plan.rearrestSec, Label: signal.LabelArrest},
			signal.Event{TimeSec: plan.rearrestSec, Label: signal.LabelCPRStart},
			signal.Event{TimeSec: plan.endSec, Label: signal.LabelCPRStop})
	}
	return events
}
