package pressure

import (
	"cmp"
	"slices"
	"sort"

	"github.com/roscope/roscope/dsp/signal"
)

// phaseMarks are a person's marks of arrest, cpr-start, rosc and cpr-stop, in order of time.
type phaseMarks []signal.Event

// phaseMarksOf picks the marks from a case's events. A cpr-start with a duration also gives a cpr-stop at its end.
func phaseMarksOf(events []signal.Event) (marks phaseMarks) {
	labels := []string{signal.LabelArrest, signal.LabelCPRStart, signal.LabelROSC, signal.LabelCPRStop}
	for _, e := range events {
		i := slices.IndexFunc(labels, e.Is)
		if i < 0 || e.IsGuess() {
			continue
		}
		marks = append(marks, signal.Event{TimeSec: e.TimeSec, Label: labels[i]})
		if labels[i] == signal.LabelCPRStart && e.DurationSec > 0 {
			marks = append(marks, signal.Event{TimeSec: e.TimeSec + e.DurationSec, Label: signal.LabelCPRStop})
		}
	}
	slices.SortStableFunc(marks, func(a, b signal.Event) int { return cmp.Compare(a.TimeSec, b.TimeSec) })
	return marks
}

// at returns 1 where the marks speak for compressions, −1 where for beats, and 0 where they say nothing.
func (m phaseMarks) at(sec float64) float64 {
	var last, next string
	i := sort.Search(len(m), func(i int) bool { return m[i].TimeSec > sec })
	if i > 0 {
		last = m[i-1].Label
	}
	if i < len(m) {
		next = m[i].Label
	}
	switch {
	case last == signal.LabelArrest, last == signal.LabelCPRStart:
		return 1
	case last == signal.LabelROSC && next == signal.LabelCPRStop:
		return 1 // compressions often go on after a ROSC
	case last != "", next == signal.LabelArrest, next == signal.LabelCPRStart:
		return -1
	}
	return 0
}
