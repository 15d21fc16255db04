package summary

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"strconv"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/internal/spans"
)

// labelRhythmCheck is the mark that ends a cycle without a shock.
const labelRhythmCheck = "rhythm-check"

const (
	// leastCycleSec is the least CPR that makes a cycle, so that stacked shocks have none between them.
	leastCycleSec = 10
	// longestPauseSec is the longest pause within a cycle. After a longer one, CPR has begun anew.
	longestPauseSec = 60
)

// cycles returns the case's CPR cycles: the CPR from one shock or rhythm check to the next. The
// first begins with the CPR and the last ends with it. docs/summaries.md has the whole rule.
func (c Case) cycles() ([]interval, error) {
	found := c.markedCycles()
	if len(c.periods) > 0 {
		found = c.compressedCycles()
	}
	if len(found) == 0 {
		return nil, errors.New("it has no CPR cycle: neither compressions were found for 10 s nor a cpr-start")
	}
	all := make([]interval, len(found))
	for i, s := range found {
		all[i] = interval{Span: s, name: "cycle " + strconv.Itoa(i+1), number: i + 1}
	}
	return all, nil
}

// cycleMarks returns the marks that a cycle may begin or end at, in order of time.
func (c Case) cycleMarks() []cases.Event {
	labels := []string{signal.LabelShock, labelRhythmCheck, signal.LabelCPRStart, signal.LabelCPRStop}
	return c.eventsThat(func(e cases.Event) bool { return slices.ContainsFunc(labels, e.Is) && !e.IsGuess() })
}

// compressedCycles returns the bouts of compressions between each mark and the next. A bout
// reaches to a mark that is no more than a pause away, so that the pauses around a shock count.
func (c Case) compressedCycles() []spans.Span {
	edge := func(sec float64) []cases.Event { return []cases.Event{{Event: signal.Event{TimeSec: sec}}} }
	marks := slices.Concat(edge(math.Inf(-1)), c.cycleMarks(), edge(math.Inf(1)))
	var all []spans.Span
	for i, after := range marks[1:] {
		before := marks[i]
		bouts := c.boutsWithin(spans.Span{FromSec: before.TimeSec, ToSec: after.TimeSec})
		if len(bouts) == 0 {
			continue
		}
		if first := &bouts[0]; first.FromSec-before.TimeSec <= longestPauseSec && !before.Is(signal.LabelCPRStop) {
			first.FromSec = before.TimeSec
		}
		if last := &bouts[len(bouts)-1]; after.TimeSec-last.ToSec <= longestPauseSec && !after.Is(signal.LabelCPRStart) {
			last.ToSec = after.TimeSec
		}
		all = append(all, bouts...)
	}
	return all
}

// boutsWithin joins the compression periods within a time across pauses of up to longestPauseSec,
// and returns the bouts that have leastCycleSec of compressions.
func (c Case) boutsWithin(within spans.Span) []spans.Span {
	var (
		bouts          []spans.Span
		bout           spans.Span
		compressingSec float64
	)
	finish := func() {
		if compressingSec >= leastCycleSec {
			bouts = append(bouts, bout)
		}
		compressingSec = 0
	}
	for _, p := range c.periods {
		p = spans.Span{FromSec: max(p.FromSec, within.FromSec), ToSec: min(p.ToSec, within.ToSec)}
		if p.ToSec <= p.FromSec {
			continue
		}
		if compressingSec == 0 || p.FromSec-bout.ToSec > longestPauseSec {
			finish()
			bout.FromSec = p.FromSec
		}
		bout.ToSec = p.ToSec
		compressingSec += p.ToSec - p.FromSec
	}
	finish()
	return bouts
}

// markedCycles returns the cycles of a case without counted compressions. CPR goes on from a cpr-start
// to the next cpr-stop; without one, to the next rosc or else to the end of the case.
func (c Case) markedCycles() []spans.Span {
	marks := c.eventsThat(func(e cases.Event) bool { return e.Is(signal.LabelROSC) })
	marks = append(marks, c.cycleMarks()...)
	slices.SortStableFunc(marks, func(a, b cases.Event) int { return cmp.Compare(a.TimeSec, b.TimeSec) })
	var all []spans.Span
	fromSec := math.NaN() // while there is no CPR
	endAt := func(sec float64) {
		if sec-fromSec >= leastCycleSec {
			all = append(all, spans.Span{FromSec: fromSec, ToSec: sec})
		}
	}
	for i, e := range marks {
		switch {
		case e.Is(signal.LabelROSC) && stopsBeforeStart(marks[i:]):
		case e.Is(signal.LabelROSC), e.Is(signal.LabelCPRStop):
			endAt(e.TimeSec)
			fromSec = math.NaN()
		case e.Is(signal.LabelCPRStart), !math.IsNaN(fromSec):
			endAt(e.TimeSec)
			fromSec = e.TimeSec
		}
	}
	endAt(c.toSec)
	return all
}

// stopsBeforeStart reports whether some marks have a cpr-stop before any cpr-start.
func stopsBeforeStart(marks []cases.Event) bool {
	i := slices.IndexFunc(marks, func(e cases.Event) bool { return e.Is(signal.LabelCPRStop) || e.Is(signal.LabelCPRStart) })
	return i >= 0 && marks[i].Is(signal.LabelCPRStop)
}

func (c Case) eventsThat(pass func(cases.Event) bool) []cases.Event {
	return slices.DeleteFunc(slices.Clone(c.events), func(e cases.Event) bool { return !pass(e) })
}
