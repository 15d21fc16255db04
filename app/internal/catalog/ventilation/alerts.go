package ventilation

import (
	"math"
	"slices"
	"sort"

	"github.com/roscope/roscope/app/internal/catalog/internal/numbers"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/internal/spans"
)

// isOver reports whether a rate is over-ventilation. It is rounded first, so that a ventilator set to the limit is not.
func (p params) isOver(ratePerMin float64) bool { return math.Round(ratePerMin) > p.limitPerMin }

// leastOverSec is the shortest over-ventilation that is flagged.
const leastOverSec = 10

// findOver returns the usable time in arrest at which the rate is too high.
func (a *analysis) findOver() spans.Set {
	return spans.Where(a.rate, a.params.isOver).Intersect(a.arrested).Lasting(leastOverSec).Intersect(a.usable)
}

// isRise reports whether one level of EtCO2 is far enough above another. It is not if either is NaN.
func (p params) isRise(beforeMmHg, afterMmHg float64) bool {
	return afterMmHg-beforeMmHg >= max(p.riseMmHg, beforeMmHg*p.risePercent/100)
}

// arrestedTime returns all time but that in which the marks say that the heart beats: before a first
// arrest, and from a rosc to the next arrest.
func arrestedTime(events []signal.Event) spans.Set {
	var all []spans.Span
	sinceSec, isMarked := math.Inf(-1), false
	for _, e := range events {
		switch {
		case e.Is(signal.LabelArrest) && (!isMarked || math.IsInf(sinceSec, 1)):
			sinceSec, isMarked = e.TimeSec, true
		case e.Is(signal.LabelROSC):
			all = append(all, spans.Span{FromSec: sinceSec, ToSec: e.TimeSec})
			sinceSec, isMarked = math.Inf(1), true
		case e.Is(signal.LabelCPRStart) || e.Is(signal.LabelShock):
			isMarked = true // an arrest after these is not the first
		}
	}
	return spans.Union(append(all, spans.Span{FromSec: sinceSec, ToSec: math.Inf(1)})...)
}

// A rise compares the median EtCO2 of riseAfterSec with that of the riseBeforeSec before.
const (
	riseBeforeSec, riseAfterSec = 90, 30
	// riseBreaths is the least number of breaths on each side.
	riseBreaths = 3
)

// A rise is a sudden and lasting rise of EtCO2. It begins with the first breath that is high enough.
type rise struct {
	spans.Span
	beforeMmHg, afterMmHg float64
}

// medianEtCO2 returns the median between two times, or NaN with too few breaths.
func (a *analysis) medianEtCO2(fromSec, toSec float64) float64 {
	values := a.etco2MmHg[sort.SearchFloat64s(a.timesSec, fromSec):sort.SearchFloat64s(a.timesSec, toSec)]
	if values = slices.DeleteFunc(slices.Clone(values), math.IsNaN); len(values) < riseBreaths {
		return math.NaN()
	}
	return numbers.Quantile(0.5, values)
}

// findRises returns the rises, but for one that the start of CPR explains.
func (a *analysis) findRises(events []signal.Event) []rise {
	var all []rise
	for k, sec := range a.timesSec {
		before := a.medianEtCO2(sec-riseBeforeSec, sec)
		if !a.params.isRise(before, a.etco2MmHg[k]) {
			continue
		}
		after := a.medianEtCO2(sec, sec+riseAfterSec)
		if !a.params.isRise(before, after) {
			continue
		}
		if len(all) == 0 || sec > all[len(all)-1].ToSec+riseAfterSec {
			all = append(all, rise{Span: spans.Span{FromSec: sec}, beforeMmHg: before})
		}
		last := &all[len(all)-1]
		last.ToSec, last.afterMmHg = sec+riseAfterSec, max(last.afterMmHg, after)
	}
	starts := cprStartsSec(events)
	return slices.DeleteFunc(all, func(r rise) bool {
		return slices.ContainsFunc(starts, func(sec float64) bool { return r.FromSec >= sec && r.FromSec < sec+riseBeforeSec/2 })
	})
}

// cprStartsSec returns when CPR is marked to begin for the first time in each arrest.
func cprStartsSec(events []signal.Event) []float64 {
	var all []float64
	hasBegun := false
	for _, e := range events {
		switch {
		case e.Is(signal.LabelArrest):
			hasBegun = false
		case e.Is(signal.LabelCPRStart) && !e.IsGuess() && !hasBegun:
			all = append(all, e.TimeSec)
			hasBegun = true
		case e.Is(signal.LabelShock):
			hasBegun = true // a rise after a shock may be its success
		}
	}
	return all
}

// riseAt returns the rise that goes on at a time, and reports whether there is one.
func (a *analysis) riseAt(sec float64) (rise, bool) {
	k := sort.Search(len(a.rises), func(k int) bool { return a.rises[k].ToSec > sec })
	if k < len(a.rises) && a.rises[k].FromSec <= sec {
		return a.rises[k], true
	}
	return rise{}, false
}
