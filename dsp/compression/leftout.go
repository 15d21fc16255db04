package compression

import (
	"cmp"
	"math"
	"slices"

	"github.com/roscope/roscope/dsp/internal/series"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/internal/spans"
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

// uncounted has the times of each Reason. Those of different reasons may overlap.
type uncounted struct{ stray, excluded, afterROSC, afterStop, missing spans.Set }

// list returns what is left out between two times, in order and without overlap.
func (u uncounted) list(fromSec, toSec float64) []LeftOut {
	var all []LeftOut
	taken := spans.Union(spans.Span{FromSec: math.Inf(-1), ToSec: fromSec}, spans.Span{FromSec: toSec, ToSec: math.Inf(1)})
	add := func(reason Reason, times spans.Set) {
		for _, s := range times.Without(taken) {
			all = append(all, LeftOut{StartSec: s.FromSec, EndSec: s.ToSec, Reason: reason})
		}
		taken = spans.Union(slices.Concat(taken, times)...)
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
func extent(periods []Period) spans.Span {
	if len(periods) == 0 {
		return spans.Span{}
	}
	return spans.Span{FromSec: periods[0].StartSec, ToSec: periods[len(periods)-1].EndSec}
}

// excused returns the parts of pauses in which no compressions were due, after the marks of one label.
// A mark within a period holds for the next pause.
func (r *Review) excused(events []signal.Event, label string) spans.Set {
	var all []spans.Span
	resumptionsSec := slices.Concat(marksSec(events, signal.LabelArrest), marksSec(events, signal.LabelCPRStart))
	for _, markSec := range marksSec(events, label) {
		s, next := spans.Span{FromSec: markSec, ToSec: math.Inf(1)}, r.after(markSec)
		if next < len(r.Periods) && r.Periods[next].StartSec <= s.FromSec {
			s.FromSec, next = r.Periods[next].EndSec, next+1
		}
		if next < len(r.Periods) {
			s.ToSec = r.Periods[next].StartSec
		}
		for _, sec := range resumptionsSec {
			if sec >= markSec {
				s.ToSec = min(s.ToSec, sec)
			}
		}
		all = append(all, s)
	}
	return spans.Union(all...)
}

// marksSec returns the times of the events of a label, without a device's guesses.
func marksSec(events []signal.Event, label string) []float64 {
	var all []float64
	for _, e := range events {
		if e.Is(label) && !e.IsGuess() {
			all = append(all, e.TimeSec)
		}
	}
	return all
}

func (c *Counted) missing() spans.Set {
	var all spans.Set
	for from, to := range series.Runs(c.Stroke.Samples, math.IsNaN) {
		all = append(all, spans.Span{FromSec: c.Stroke.Time(from), ToSec: c.Stroke.Time(to)})
	}
	return all
}
