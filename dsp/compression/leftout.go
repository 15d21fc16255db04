package compression

import (
	"cmp"
	"math"
	"slices"

	"github.com/roscope/roscope/dsp/internal/series"
	"github.com/roscope/roscope/dsp/signal"
)

// Reason says why a Review does not count some time.
type Reason string

// The reasons. Where several hold, the first of this list is given.
const (
	// Stray is the time between the resuscitation and a few compressions far before or after it.
	Stray Reason = "stray compressions"
	// Excluded is the time of an exclude event.
	Excluded Reason = "excluded"
	// AfterROSC and AfterCPRStop are the rest of a pause after a rater's mark of
	// rosc or cpr-stop, until one of arrest or cpr-start.
	AfterROSC    Reason = "after rosc"
	AfterCPRStop Reason = "after cpr-stop"
	// NoSignal is a gap in the reference.
	NoSignal Reason = "no signal"
)

// LeftOut is a time that counts neither as compressions nor as a pause.
type LeftOut struct {
	StartSec, EndSec float64
	Reason           Reason
}

// uncounted has the merged spans of each Reason. Those of different reasons may overlap.
type uncounted struct{ stray, excluded, afterROSC, afterStop, missing spans }

// list returns what is left out between two times, in order and without overlap.
func (u uncounted) list(fromSec, toSec float64) []LeftOut {
	var all []LeftOut
	taken := spans{{math.Inf(-1), fromSec}, {toSec, math.Inf(1)}}.merged()
	add := func(reason Reason, times spans) {
		for _, s := range times.without(taken) {
			all = append(all, LeftOut{StartSec: s.fromSec, EndSec: s.toSec, Reason: reason})
		}
		taken = slices.Concat(taken, times).merged()
	}
	add(Stray, u.stray)
	add(Excluded, u.excluded)
	add(AfterROSC, u.afterROSC)
	add(AfterCPRStop, u.afterStop)
	add(NoSignal, u.missing)
	slices.SortFunc(all, func(a, b LeftOut) int { return cmp.Compare(a.StartSec, b.StartSec) })
	return all
}

// withoutStrays drops groups of fewer than ten compressions that lie over two minutes before or
// after all larger groups. Handling a patient makes these, and one would turn the hours up to the
// resuscitation into a pause. Without a larger group all are kept. The periods are in order of time.
func withoutStrays(periods []Period) []Period {
	const fewestCompressions, apartSec = 10, 120
	first, end := -1, 0
	for from := 0; from < len(periods); {
		to, count := from+1, len(periods[from].Compressions)
		for ; to < len(periods) && periods[to].StartSec-periods[to-1].EndSec <= apartSec; to++ {
			count += len(periods[to].Compressions)
		}
		if count >= fewestCompressions {
			end = to
			if first < 0 {
				first = from
			}
		}
		from = to
	}
	if first < 0 {
		return periods
	}
	return periods[first:end]
}

// extent returns the time from the first period to the last, which is empty if there is none.
func extent(periods []Period) span {
	if len(periods) == 0 {
		return span{}
	}
	return span{periods[0].StartSec, periods[len(periods)-1].EndSec}
}

// excused returns the parts of pauses in which no compressions were due, after the marks of one label.
// A mark within a period holds for the next pause.
func (r *Review) excused(events []signal.Event, label string) spans {
	var all spans
	resumptions := slices.Concat(labelled(events, signal.LabelArrest), labelled(events, signal.LabelCPRStart))
	for _, mark := range labelled(events, label) {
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

func (c *Counted) missing() spans {
	var all spans
	for from, to := range series.Runs(c.Stroke.Samples, math.IsNaN) {
		all = append(all, span{c.Stroke.Time(from), c.Stroke.Time(to)})
	}
	return all
}
