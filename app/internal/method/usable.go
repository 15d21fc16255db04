package method

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/roscope/roscope/dsp/signal"
)

// Usable is the time in which a signal can be measured: stretches in order, without overlap.
type Usable []stretch

type stretch struct{ fromSec, toSec float64 }

// UsableTime returns the time in which a channel has samples and no event excludes them. A
// sample lasts until the next. The result does not hold on to the samples.
func UsableTime(c signal.Channel, events []signal.Event) Usable {
	var lost []stretch
	for _, e := range events {
		if e.Is(signal.LabelExclude) && e.DurationSec > 0 {
			lost = append(lost, stretch{e.TimeSec, e.TimeSec + e.DurationSec})
		}
	}
	for i := 0; i < len(c.Samples); i++ {
		first := i
		for i < len(c.Samples) && math.IsNaN(c.Samples[i]) {
			i++
		}
		if i > first {
			lost = append(lost, stretch{c.Time(first), c.Time(i)})
		}
	}
	slices.SortFunc(lost, func(a, b stretch) int { return cmp.Compare(a.fromSec, b.fromSec) })
	var usable Usable
	fromSec, endSec := c.StartSec, c.EndSec()
	for _, gap := range append(lost, stretch{endSec, endSec}) {
		if toSec := min(gap.fromSec, endSec); toSec > fromSec {
			usable = append(usable, stretch{fromSec, toSec})
		}
		fromSec = max(fromSec, gap.toSec)
	}
	return usable
}

// endingAfter returns the stretches that end after a time.
func (u Usable) endingAfter(sec float64) Usable {
	return u[sort.Search(len(u), func(i int) bool { return u[i].toSec > sec }):]
}

// Holds reports whether a time is usable.
func (u Usable) Holds(sec float64) bool {
	later := u.endingAfter(sec)
	return len(later) > 0 && later[0].fromSec <= sec
}

// Percent returns the usable share of the time from fromSec to a later toSec.
func (u Usable) Percent(fromSec, toSec float64) float64 {
	var sec float64
	for _, s := range u.endingAfter(fromSec) {
		if s.fromSec >= toSec {
			break
		}
		sec += min(toSec, s.toSec) - max(fromSec, s.fromSec)
	}
	return 100 * sec / (toSec - fromSec)
}
