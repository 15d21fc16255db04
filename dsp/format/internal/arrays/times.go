package arrays

import (
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/roscope/roscope/dsp/format/internal/heading"
	"github.com/roscope/roscope/dsp/format/internal/timeaxis"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/internal/cell"
)

// cellNumber returns the "2}" of "trial{2}", or "" for what is no cell.
func (v *Variable) cellNumber() string {
	_, number, _ := strings.Cut(v.Name, "{")
	return number
}

func (v *Variable) heading() heading.Heading {
	name, _, _ := strings.Cut(v.Name, "{")
	h := heading.Read(name, v.Unit)
	// A name such as "tms" or "timesec" has no break before its unit.
	if m := joinedUnit.FindStringSubmatch(v.plainName); m != nil && h.Unit == "" {
		h.Unit = m[1]
	}
	return h
}

var joinedUnit = regexp.MustCompile(`^(?:t|time|timestamps?|dt)(sec|seconds|ms|us|ns|min)$`)

func (v *Variable) asTime() timeaxis.Column {
	return timeaxis.Column{Heading: v.heading(), Label: v.Path(), Values: v.Numbers}
}

// advances reports whether the values go forward more often than back.
func (v *Variable) advances() bool {
	if v.rising == nil {
		s := timeaxis.SpacingOf(v.Numbers)
		v.rising = new(s.Rising > 2*s.Falling)
	}
	return *v.rising
}

// findUnnamedTimes is for a file that gives its longest arrays neither a rate
// nor times by name. A vector beside them that rises as times do is their time.
func (s *Set) findUnnamedTimes(described []description) {
	longest := 0
	for _, d := range described {
		longest = max(longest, d.array.length())
	}
	byScope := map[string][]*description{}
	for i, d := range described {
		if d.array.length() == longest && longest > longestSetting && !d.array.used && d.rate == nil && d.interval == nil &&
			d.time == nil {
			byScope[d.array.Scope] = append(byScope[d.array.Scope], &described[i])
		}
	}
	for _, scope := range slices.Sorted(maps.Keys(byScope)) {
		untimed := byScope[scope]
		i := slices.IndexFunc(untimed, func(d *description) bool {
			return d.array.width() == 1 && d.array.asTime().Rank(timeaxis.Known{UserHz: s.userHz}, true) == timeaxis.RisingRank
		})
		if i < 0 || len(untimed) == 1 {
			continue
		}
		times := untimed[i].array
		times.used = true
		s.Warn("%s rises evenly, and is taken as the time", times.Path())
		for _, d := range untimed {
			d.time = times
		}
	}
}

// timesOf returns the times of an array, without Values if it has none, and the
// channels that remain if they were one of its columns.
func (s *Set) timesOf(d description, channels []signal.Channel, known timeaxis.Known) (timeaxis.Column, []signal.Channel) {
	if d.time != nil {
		times := d.time.asTime()
		unit, rank := s.find(units, d.time, func(c *Variable) bool { return len(c.Texts) == 1 && heading.TimeUnit(c.Texts[0]) != "" })
		if rank >= byName {
			unit.used, times.Unit = true, unit.Texts[0]
		}
		return times, channels
	}
	const mostTried = 64
	var best timeaxis.Column
	bestRank, at := timeaxis.CounterRank, -1
	for i, c := range channels[:min(len(channels), mostTried)] {
		column := timeaxis.Column{Label: c.Name, Values: c.Samples}
		if d.labels != nil {
			column.Heading = heading.Read(c.Name, c.Unit)
		} else if known.RateHz() > 0 {
			column.Name = c.Name // so that a rise at another rate is a signal
		}
		rank := column.Rank(known, i == 0)
		if rank > bestRank && len(channels) > 1 && (rank > timeaxis.RisingRank || len(c.Samples) > longestSetting) {
			best, bestRank, at = column, rank, i
		}
	}
	if at < 0 {
		return best, channels
	}
	if best.Time == heading.Hardly {
		s.Warn("%s rises evenly, and is taken as the time", best.Label)
	}
	return best, slices.Delete(channels, at, at+1)
}

// setClock makes times of some calendar count from the first sample.
func (s *Set) setClock() {
	switch originSec := s.StartAtClock(); {
	case originSec == 0:
	case s.hasClock || timeaxis.IsEpoch(originSec):
		s.Start = cell.Clock{}.Time(originSec)
		for i, e := range s.Events {
			if e.TimeSec > timeaxis.YearSec {
				s.Events[i].TimeSec -= originSec
			}
		}
	default:
		s.Warn("the times count from %.6g s before the recording; its beginning was taken as 0 s", originSec)
	}
}
