package arrays

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/roscope/roscope/dsp/format/internal/heading"
	"github.com/roscope/roscope/dsp/format/internal/source"
	"github.com/roscope/roscope/dsp/format/internal/timeaxis"
	"github.com/roscope/roscope/dsp/signal"
)

// addArray adds the channels of an array and reports whether their times are known.
func (s *Set) addArray(d description) (timed bool, err error) {
	if d.array.width() > source.MaxChannels {
		return false, fmt.Errorf("%s has %d channels, and the limit is %d", d.array.Path(), d.array.width(), source.MaxChannels)
	}
	if d.array.wide {
		if err := source.AffordSamples(float64(len(d.array.Numbers))); err != nil {
			return false, err
		}
	}
	channels := s.channels(d)
	known := timeaxis.Known{UserHz: s.userHz, StatedHz: channels[0].RateHz}
	times, channels := s.timesOf(d, channels, known)
	if times.Values != nil {
		isClock, err := s.AddTimed(channels, times, "", known)
		s.hasClock = s.hasClock || isClock
		if !errors.Is(err, source.ErrNeedRate) {
			return true, err
		}
		return false, nil
	}
	if known.RateHz() == 0 {
		return false, nil
	}
	for _, c := range channels {
		c.RateHz = cmp.Or(c.RateHz, known.RateHz())
		if err := s.Add(c); err != nil {
			return false, err
		}
	}
	return true, nil
}

// channels returns those of an array, with a rate of 0 if no variable states it.
func (s *Set) channels(d description) []signal.Channel {
	v := d.array
	s.markMissing(v)
	channels := make([]signal.Channel, v.width())
	for i := range channels {
		c := signal.Channel{Name: s.nameOf(v), Unit: v.Unit, Samples: v.channel(i)}
		if d.labels != nil {
			c.Name = cmp.Or(d.labels.Texts[i], c.Name)
		}
		if h := heading.Read(c.Name, ""); h.Unit != "" && h.Name != "" {
			c.Name, c.Unit = h.Name, h.Unit
		}
		if len(channels) > 1 && (d.labels == nil || d.labels.Texts[i] == "") {
			c.Name = fmt.Sprint(c.Name, " ", i+1)
		}
		if d.units != nil {
			c.Unit = d.units.Texts[i%len(d.units.Texts)]
		}
		if d.rate != nil {
			c.RateHz = d.rate.Numbers[i%len(d.rate.Numbers)]
		} else if d.interval != nil {
			c.RateHz = 1 / (d.interval.Numbers[i%len(d.interval.Numbers)] * s.intervalUnitSec(d.interval))
		}
		if d.start != nil {
			c.StartSec = d.start.Numbers[0]
		}
		channels[i] = c
	}
	return channels
}

// nameOf returns an array's path. If it is all that an HDF5 group holds, and only
// called "data" or the like, that is the group's path.
func (s *Set) nameOf(v *Variable) string {
	group, inGroup := strings.CutSuffix(v.Scope, "/")
	if !inGroup || !anonymous.MatchString(v.plainName) || slices.ContainsFunc(s.Variables, func(other *Variable) bool {
		return other != v && other.Scope == v.Scope && !other.isTime && len(other.Numbers) > longestSetting
	}) {
		return v.Path()
	}
	return group
}

// intervalUnitSec reads a text beside an interval, as AcqKnowledge's isi_units.
func (s *Set) intervalUnitSec(interval *Variable) float64 {
	unit, _ := s.find(units, interval, func(c *Variable) bool {
		return len(c.Texts) == 1 && strings.HasPrefix(c.plainName, interval.plainName)
	})
	spelled := interval.heading().StatedTimeUnit()
	if unit != nil {
		unit.used, spelled = true, heading.TimeUnit(unit.Texts[0])
	}
	return 1 / cmp.Or(heading.UnitsPerSec[spelled], 1)
}

// markMissing follows PhysioNet, whose variable val has -32768 for a missing sample.
func (s *Set) markMissing(v *Variable) {
	if v.Path() != "val" || !slices.Contains(v.Numbers, math.MinInt16) {
		return
	}
	s.Warn("val: samples of %d are taken as missing, as in PhysioNet's files", math.MinInt16)
	for i, x := range v.Numbers {
		if x == math.MinInt16 {
			v.Numbers[i] = math.NaN()
		}
	}
}
