package arrays

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/roscope/roscope/dsp/format/internal/source"
	"github.com/roscope/roscope/dsp/signal"
)

var nameWithUnit = regexp.MustCompile(`^(.+?)\s*\[(.+)\]$`)

// addArray adds the channels of an array and reports whether their times are known.
func (s *Set) addArray(d description, givenRateHz float64) (timed bool, err error) {
	if d.array.width() > source.MaxChannels {
		return false, fmt.Errorf("%s has %d channels, and the limit is %d", d.array.Path(), d.array.width(), source.MaxChannels)
	}
	if d.array.wide {
		if err := source.AffordSamples(float64(len(d.array.Numbers))); err != nil {
			return false, err
		}
	}
	channels := s.channels(d, givenRateHz)
	var timesSec []float64
	if d.time != nil {
		timesSec = scaled(d.time.Numbers, secondsPer(cmp.Or(d.time.Unit, d.time.Name)))
	} else if first := channels[0]; len(channels) > 1 {
		if times.alone.MatchString(plain(first.Name)) {
			timesSec, channels = scaled(first.Samples, secondsPer(cmp.Or(first.Unit, first.Name))), channels[1:]
		} else if first.RateHz == 0 && d.labels == nil && looksLikeSeconds(first.Samples) {
			s.Warn("%s rises evenly, and is taken as the time in seconds", first.Name)
			timesSec, channels = first.Samples, channels[1:]
		}
	}
	if timesSec == nil && channels[0].RateHz == 0 {
		return false, nil
	}
	// Times that contradict a stated rate are in another unit, such as samples.
	if stated := channels[0].RateHz; timesSec != nil && (d.rate != nil || d.interval != nil) && !agrees(timesSec, stated) {
		s.Warn("%s: its times do not agree with its rate of %.6g Hz, and the rate is used", d.array.Path(), stated)
		timesSec = nil
	}
	for _, c := range channels {
		if timesSec != nil {
			err = s.AddStamped(c, timesSec)
		} else {
			err = s.Add(c)
		}
		if err != nil {
			return false, err
		}
	}
	return true, nil
}

// channels returns those of an array, with a rate of 0 if it is unknown.
func (s *Set) channels(d description, givenRateHz float64) []signal.Channel {
	v := d.array
	s.markMissing(v)
	channels := make([]signal.Channel, v.width())
	for i := range channels {
		c := signal.Channel{Name: v.Path(), Unit: v.Unit, RateHz: givenRateHz, Samples: v.channel(i)}
		if len(channels) > 1 {
			c.Name = fmt.Sprint(c.Name, " ", i+1)
		}
		if d.labels != nil {
			c.Name = cmp.Or(d.labels.Texts[i], c.Name)
			if parts := nameWithUnit.FindStringSubmatch(c.Name); parts != nil {
				c.Name, c.Unit = parts[1], parts[2]
			}
		}
		if d.units != nil {
			c.Unit = d.units.Texts[i%len(d.units.Texts)]
		}
		if d.rate != nil {
			c.RateHz = d.rate.Numbers[i%len(d.rate.Numbers)]
		} else if d.interval != nil {
			c.RateHz = 1 / (d.interval.Numbers[i%len(d.interval.Numbers)] * s.intervalUnitSec(d.interval))
		}
		channels[i] = c
	}
	return channels
}

// intervalUnitSec reads a text beside an interval, as AcqKnowledge's isi_units.
func (s *Set) intervalUnitSec(interval *Variable) float64 {
	unit, _ := s.find(units, interval, func(c *Variable) bool {
		return len(c.Texts) == 1 && strings.HasPrefix(c.plainName, interval.plainName)
	})
	if unit == nil {
		return 1
	}
	unit.used = true
	return secondsPer(unit.Texts[0])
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
