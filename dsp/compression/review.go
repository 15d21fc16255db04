package compression

import (
	"math"
	"slices"
	"sort"

	"github.com/roscope/roscope/dsp/internal/series"
	"github.com/roscope/roscope/dsp/signal"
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

// Shock has the pauses around a shock: 0 if compressions went on, NaN if unknown.
type Shock struct{ TimeSec, PauseBeforeSec, PauseAfterSec float64 }

// Review sums up how steadily the chest was compressed.
type Review struct {
	// Compressions are those that are not excluded.
	Compressions []Compression
	Periods      []Period
	// Pauses are those of which at least the threshold counts.
	Pauses []Pause
	Shocks []Shock
	// CompressingSec over CountedSec is the compression fraction. MissingSec is
	// what the reference lacks of the pauses.
	CompressingSec, CountedSec, MissingSec float64
}

// Review groups the compressions into periods, between which lie pauses of at
// least pauseSec. Time counts from the first period to the last, except where
// the reference is missing, in an exclude event, and in a pause from a mark of
// rosc or cpr-stop until one of arrest or cpr-start. The events are in order of time.
func (c *Counted) Review(events []signal.Event, pauseSec float64) *Review {
	excluded, missing := labelled(events, signal.LabelExclude).merged(), c.missing()
	r := &Review{Compressions: slices.DeleteFunc(slices.Clone(c.Compressions), func(one Compression) bool { return excluded.hold(one.TimeSec) })}
	r.Periods = Periods(r.Compressions, pauseSec)
	excused := r.excused(events)
	uncounted := slices.Concat(excluded, missing, excused).merged()
	for i, period := range r.Periods {
		r.CompressingSec += period.EndSec - period.StartSec - uncounted.within(period.StartSec, period.EndSec)
		if i == 0 {
			continue
		}
		pause := Pause{StartSec: r.Periods[i-1].EndSec, EndSec: period.StartSec}
		pause.CountedSec = pause.EndSec - pause.StartSec - uncounted.within(pause.StartSec, pause.EndSec)
		r.CountedSec, r.MissingSec = r.CountedSec+pause.CountedSec, r.MissingSec+missing.within(pause.StartSec, pause.EndSec)
		if pause.CountedSec >= pauseSec {
			r.Pauses = append(r.Pauses, pause)
		}
	}
	r.CountedSec += r.CompressingSec
	for _, shock := range labelled(events, signal.LabelShock) {
		const sameShockSec = 1 // two devices or raters may have marked it
		if n := len(r.Shocks); !excluded.hold(shock.fromSec) && (n == 0 || shock.fromSec-r.Shocks[n-1].TimeSec > sameShockSec) {
			r.Shocks = append(r.Shocks, r.around(shock.fromSec, missing, slices.Concat(excluded, excused).merged()))
		}
	}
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

// excused returns the parts of pauses in which no compressions were due.
func (r *Review) excused(events []signal.Event) spans {
	var all spans
	resumptions := slices.Concat(labelled(events, signal.LabelArrest), labelled(events, signal.LabelCPRStart))
	for _, mark := range slices.Concat(labelled(events, signal.LabelROSC), labelled(events, signal.LabelCPRStop)) {
		s, next := span{mark.fromSec, math.Inf(1)}, r.after(mark.fromSec)
		if next < len(r.Periods) && r.Periods[next].StartSec <= s.fromSec {
			s.fromSec, next = r.Periods[next].EndSec, next+1
		}
		if next < len(r.Periods) {
			s.toSec = r.Periods[next].StartSec
		}
		for _, resumption := range resumptions {
			if resumption.fromSec >= mark.fromSec {
				s.toSec = min(s.toSec, resumption.fromSec)
			}
		}
		all = append(all, s)
	}
	return all.merged()
}

// around measures the pauses around a shock. A defibrillator records nothing for
// some seconds at a shock, so a short gap is taken as part of the pause.
func (r *Review) around(sec float64, missing, uncounted spans) Shock {
	const longestGapSec = 5
	length := func(fromSec, toSec float64) float64 {
		if missing.within(fromSec, toSec) > longestGapSec || uncounted.within(fromSec, toSec) > 0 {
			return math.NaN()
		}
		return toSec - fromSec
	}
	shock, next := Shock{TimeSec: sec, PauseBeforeSec: math.NaN(), PauseAfterSec: math.NaN()}, r.after(sec)
	if next < len(r.Periods) && r.Periods[next].StartSec <= sec {
		return Shock{TimeSec: sec}
	}
	if next > 0 {
		shock.PauseBeforeSec = length(r.Periods[next-1].EndSec, sec)
	}
	if next < len(r.Periods) {
		shock.PauseAfterSec = length(sec, r.Periods[next].StartSec)
	}
	return shock
}

func (c *Counted) missing() spans {
	var all spans
	for from, to := range series.Runs(c.Stroke.Samples, math.IsNaN) {
		all = append(all, span{c.Stroke.Time(from), c.Stroke.Time(to)})
	}
	return all
}
