package simulate

import (
	"cmp"
	"slices"
)

// A breath spans the inflation and the passive expiration.
type breath struct {
	span
	size float64 // 1 is the usual tidal volume
}

const (
	longestBreathSec = 3
	// inflationShare is the part of a breath in which the lungs fill.
	inflationShare = 0.45
	// A shorter pause leaves no time to ventilate.
	shortestPauseSec = 1
)

// planBreaths ventilates steadily before the arrest and after CPR, and during
// CPR either twice in each pause or steadily as well.
func planBreaths(p Params, plan protocol, pauses []span) []breath {
	breaths := ventilate(span{0, plan.arrestSec}, p.VentilationRatePerMin)
	first := len(breaths)
	if p.Continuous {
		for _, bout := range plan.bouts {
			breaths = append(breaths, ventilate(bout, p.VentilationRatePerMin)...)
		}
	}
	for _, pause := range pauses {
		if pause.lengthSec() >= shortestPauseSec {
			breaths = append(breaths, ventilate(pause, 2*60/pause.lengthSec())...)
		}
	}
	bag := newStream(p.Seed, "bag")
	for i := range breaths[first:] {
		breaths[first+i].size = scatter(bag.normal(i), 12)
	}
	breaths = append(breaths, ventilate(span{plan.cpr.toSec, min(plan.rearrestSec, plan.endSec)}, p.VentilationRatePerMin)...)
	slices.SortStableFunc(breaths, func(a, b breath) int { return cmp.Compare(a.fromSec, b.fromSec) })
	return breaths
}

// ventilate returns the breaths that fit wholly into a span.
func ventilate(during span, ratePerMin float64) []breath {
	if ratePerMin == 0 {
		return nil
	}
	periodSec := 60 / ratePerMin
	lengthSec := min(periodSec, longestBreathSec)
	var breaths []breath
	for sec := during.fromSec; sec+lengthSec <= during.toSec+timeSlackSec; sec += periodSec {
		breaths = append(breaths, breath{span{sec, sec + lengthSec}, 1})
	}
	return breaths
}

// volume returns the inflation of the lungs in tidal volumes.
func (b breath) volume(sec float64) float64 {
	u := b.progress(sec)
	fromTop := min(1, max((inflationShare-u)/inflationShare, (u-inflationShare)/(1-inflationShare)))
	return b.size * (1 - fromTop*fromTop*(3-2*fromTop))
}
