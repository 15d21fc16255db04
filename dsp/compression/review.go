package compression

import (
	"slices"
	"sort"

	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/internal/spans"
)

// Period is a time of compressions without a pause. It begins half an interval
// before the deepest point of the first, and ends as long after that of the last.
type Period struct {
	StartSec, EndSec float64
	Compressions     []Compression
	// RatePerMin is that of their mean interval, leaving out hesitations.
	RatePerMin float64
}

// Pause is the time between two periods.
type Pause struct {
	StartSec, EndSec float64
	// CountedSec is its length less what Review does not count.
	CountedSec float64
}

// Review sums up how steadily the chest was compressed.
type Review struct {
	// Compressions are those that are neither excluded nor stray.
	Compressions []Compression
	Periods      []Period
	// Pauses are those of which at least the threshold counts.
	Pauses []Pause
	Shocks []Shock
	// LeftOut is all that is not counted from the first compression that was found to the last, in order of time.
	LeftOut []LeftOut
	// CompressingSec over CountedSec is the compression fraction. MissingSec is
	// what the reference lacks of the pauses.
	CompressingSec, CountedSec, MissingSec float64
}

// Review groups the compressions into periods, between which lie pauses of at
// least pauseSec. Time counts from the first period to the last, except for each
// Reason. A device's guesses at CPR (signal.Event.IsGuess) are passed over. The
// events are in order of time.
func (c *Counted) Review(events []signal.Event, pauseSec float64) *Review {
	u := uncounted{excluded: spans.Labelled(events, signal.LabelExclude), missing: c.missing()}
	isExcluded := func(one Compression) bool { return u.excluded.Holds(one.TimeSec) }
	found := Periods(slices.DeleteFunc(slices.Clone(c.Compressions), isExcluded), pauseSec)
	r := &Review{Periods: withoutStrays(found)}
	for _, period := range r.Periods {
		r.Compressions = append(r.Compressions, period.Compressions...)
	}
	whole := extent(found)
	u.stray = spans.Union(whole).Without(spans.Union(extent(r.Periods)))
	u.afterROSC = r.excused(events, signal.LabelROSC)
	u.afterStop = r.excused(events, signal.LabelCPRStop)
	leftOut := spans.Union(slices.Concat(u.excluded, u.missing, u.afterROSC, u.afterStop)...)
	for i, period := range r.Periods {
		r.CompressingSec += period.EndSec - period.StartSec - leftOut.SecBetween(period.StartSec, period.EndSec)
		if i == 0 {
			continue
		}
		pause := Pause{StartSec: r.Periods[i-1].EndSec, EndSec: period.StartSec}
		pause.CountedSec = pause.EndSec - pause.StartSec - leftOut.SecBetween(pause.StartSec, pause.EndSec)
		r.CountedSec += pause.CountedSec
		r.MissingSec += u.missing.SecBetween(pause.StartSec, pause.EndSec)
		if pause.CountedSec >= pauseSec {
			r.Pauses = append(r.Pauses, pause)
		}
	}
	r.CountedSec += r.CompressingSec
	r.LeftOut = u.list(whole.FromSec, whole.ToSec)
	r.Shocks = r.shocks(events, u)
	return r
}

// Periods groups compressions, which are in order of time, between pauses of at least pauseSec.
func Periods(compressions []Compression, pauseSec float64) []Period {
	var periods []Period
	for first := 0; first < len(compressions); {
		period := Period{StartSec: compressions[first].TimeSec - 30/compressions[first].RatePerMin}
		end, minutes := first, 0.0
		for ; end < len(compressions); end++ {
			next := compressions[end]
			if end > first && next.TimeSec-30/next.RatePerMin-period.EndSec >= pauseSec {
				break
			}
			period.EndSec, minutes = next.TimeSec+30/next.RatePerMin, minutes+1/next.RatePerMin
		}
		period.Compressions, period.RatePerMin = compressions[first:end:end], float64(end-first)/minutes
		periods, first = append(periods, period), end
	}
	return periods
}

// after returns the index of the first period that ends after a time.
func (r *Review) after(sec float64) int {
	return sort.Search(len(r.Periods), func(i int) bool { return r.Periods[i].EndSec > sec })
}
