package compression

import (
	"cmp"
	"slices"
	"sort"

	"github.com/roscope/roscope/dsp/signal"
)

type span struct{ fromSec, toSec float64 }

type spans []span

// labelled returns the times of the events of a label, without a device's guesses.
func labelled(events []signal.Event, label string) spans {
	var all spans
	for _, e := range events {
		if e.Is(label) && !e.IsGuess() {
			all = append(all, span{e.TimeSec, e.TimeSec + e.DurationSec})
		}
	}
	return all
}

// merged returns the same times as spans that neither overlap nor are empty, which hold and within need.
func (s spans) merged() spans {
	var all spans
	for _, next := range slices.SortedFunc(slices.Values(s), func(a, b span) int { return cmp.Compare(a.fromSec, b.fromSec) }) {
		if last := len(all) - 1; last >= 0 && next.fromSec <= all[last].toSec {
			all[last].toSec = max(all[last].toSec, next.toSec)
		} else if next.toSec > next.fromSec {
			all = append(all, next)
		}
	}
	return all
}

// from returns the spans that end after a time.
func (s spans) from(sec float64) spans {
	return s[sort.Search(len(s), func(i int) bool { return s[i].toSec > sec }):]
}

func (s spans) hold(sec float64) bool {
	s = s.from(sec)
	return len(s) > 0 && s[0].fromSec <= sec
}

// within returns how much of the spans lies between two times.
func (s spans) within(fromSec, toSec float64) (sec float64) {
	for s = s.from(fromSec); len(s) > 0 && s[0].fromSec < toSec; s = s[1:] {
		sec += min(s[0].toSec, toSec) - max(s[0].fromSec, fromSec)
	}
	return sec
}

// without returns the parts of the spans that lie outside the others. Both must be merged.
func (s spans) without(others spans) spans {
	var all spans
	for _, rest := range s {
		for cuts := others.from(rest.fromSec); len(cuts) > 0 && cuts[0].fromSec < rest.toSec; cuts = cuts[1:] {
			all = append(all, span{rest.fromSec, cuts[0].fromSec})
			rest.fromSec = cuts[0].toSec
		}
		all = append(all, rest)
	}
	return all.merged()
}
