// Package spans does arithmetic on sets of times, such as the part of a recording that is usable.
package spans

import (
	"cmp"
	"slices"
	"sort"

	"github.com/roscope/roscope/dsp/signal"
)

// Span is the time from FromSec up to but excluding ToSec.
type Span struct{ FromSec, ToSec float64 }

// Sec returns its length.
func (s Span) Sec() float64 { return s.ToSec - s.FromSec }

// Set is spans in order of time that neither overlap nor are empty. No function changes one.
type Set []Span

// Union returns the times that lie in any of some spans, which may come in any order.
func Union(all ...Span) Set {
	var set Set
	for _, next := range slices.SortedFunc(slices.Values(all), func(a, b Span) int { return cmp.Compare(a.FromSec, b.FromSec) }) {
		if last := len(set) - 1; last >= 0 && next.FromSec <= set[last].ToSec {
			set[last].ToSec = max(set[last].ToSec, next.ToSec)
		} else if next.ToSec > next.FromSec {
			set = append(set, next)
		}
	}
	return set
}

// Labelled returns the times that the events of a label last.
func Labelled(events []signal.Event, label string) Set {
	var all []Span
	for _, e := range events {
		if e.Is(label) {
			all = append(all, Span{e.TimeSec, e.TimeSec + e.DurationSec})
		}
	}
	return Union(all...)
}

// Where returns the times of a channel's samples that pass a test. Each lasts until the next.
func Where(c signal.Channel, passes func(float64) bool) Set {
	var all []Span
	for i := 0; i < len(c.Samples); i++ {
		from := i
		for i < len(c.Samples) && passes(c.Samples[i]) {
			i++
		}
		if i > from {
			all = append(all, Span{c.Time(from), c.Time(i)})
		}
	}
	return Union(all...)
}

// From returns the spans that end after a time.
func (s Set) From(sec float64) Set {
	return s[sort.Search(len(s), func(i int) bool { return s[i].ToSec > sec }):]
}

// At returns the span that holds a time, and reports whether there is one.
func (s Set) At(sec float64) (Span, bool) {
	if s = s.From(sec); len(s) > 0 && s[0].FromSec <= sec {
		return s[0], true
	}
	return Span{}, false
}

// Holds reports whether a time lies in the set.
func (s Set) Holds(sec float64) bool {
	_, holds := s.At(sec)
	return holds
}

// Sec returns how long the spans last in all.
func (s Set) Sec() (sec float64) {
	for _, one := range s {
		sec += one.Sec()
	}
	return sec
}

// SecBetween returns how much of the set lies between two times.
func (s Set) SecBetween(fromSec, toSec float64) (sec float64) {
	for s = s.From(fromSec); len(s) > 0 && s[0].FromSec < toSec; s = s[1:] {
		sec += max(0, min(s[0].ToSec, toSec)-max(s[0].FromSec, fromSec))
	}
	return sec
}

// Without returns the times of s that are not in the other set.
func (s Set) Without(other Set) Set {
	var all []Span
	for _, rest := range s {
		for cuts := other.From(rest.FromSec); len(cuts) > 0 && cuts[0].FromSec < rest.ToSec; cuts = cuts[1:] {
			all = append(all, Span{rest.FromSec, cuts[0].FromSec})
			rest.FromSec = cuts[0].ToSec
		}
		all = append(all, rest)
	}
	return Union(all...)
}

// Intersect returns the times that are in both sets.
func (s Set) Intersect(other Set) Set { return s.Without(s.Without(other)) }

// Lasting returns the spans of at least that length.
func (s Set) Lasting(sec float64) Set {
	return slices.DeleteFunc(slices.Clone(s), func(one Span) bool { return one.Sec() < sec })
}
