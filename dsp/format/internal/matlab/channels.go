package matlab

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
func (w *workspace) addArray(d description, givenRateHz float64) (timed bool, err error) {
	if d.array.width() > source.MaxChannels {
		return false, fmt.Errorf("%s has %d channels, and the limit is %d", d.array.path(), d.array.width(), source.MaxChannels)
	}
	if d.array.wide {
		if err := source.AffordSamples(float64(len(d.array.numbers))); err != nil {
			return false, err
		}
	}
	channels := w.channels(d, givenRateHz)
	var timesSec []float64
	if d.time != nil {
		timesSec = scaled(d.time.numbers, secondsPer(d.time.name))
	} else if first := channels[0]; len(channels) > 1 {
		if times.alone.MatchString(plain(first.Name)) {
			timesSec, channels = scaled(first.Samples, secondsPer(cmp.Or(first.Unit, first.Name))), channels[1:]
		} else if first.RateHz == 0 && d.labels == nil && looksLikeSeconds(first.Samples) {
			w.Warn("%s rises evenly, and is taken as the time in seconds", first.Name)
			timesSec, channels = first.Samples, channels[1:]
		}
	}
	if timesSec == nil && channels[0].RateHz == 0 {
		return false, nil
	}
	// Times that contradict a stated rate are in another unit, such as samples.
	if stated := channels[0].RateHz; timesSec != nil && (d.rate != nil || d.interval != nil) && !agrees(timesSec, stated) {
		w.Warn("%s: its times do not agree with its rate of %.6g Hz, and the rate is used", d.array.path(), stated)
		timesSec = nil
	}
	for _, c := range channels {
		if timesSec != nil {
			err = w.AddStamped(c, timesSec)
		} else {
			err = w.Add(c)
		}
		if err != nil {
			return false, err
		}
	}
	return true, nil
}

// channels returns those of an array, with a rate of 0 if it is unknown.
func (w *workspace) channels(d description, givenRateHz float64) []signal.Channel {
	v := d.array
	w.markMissing(v)
	channels := make([]signal.Channel, v.width())
	for i := range channels {
		c := signal.Channel{Name: v.path(), RateHz: givenRateHz, Samples: v.channel(i)}
		if len(channels) > 1 {
			c.Name = fmt.Sprint(c.Name, " ", i+1)
		}
		if d.labels != nil {
			c.Name = cmp.Or(d.labels.texts[i], c.Name)
			if parts := nameWithUnit.FindStringSubmatch(c.Name); parts != nil {
				c.Name, c.Unit = parts[1], parts[2]
			}
		}
		if d.units != nil {
			c.Unit = d.units.texts[i%len(d.units.texts)]
		}
		if d.rate != nil {
			c.RateHz = d.rate.numbers[i%len(d.rate.numbers)]
		} else if d.interval != nil {
			c.RateHz = 1 / (d.interval.numbers[i%len(d.interval.numbers)] * w.intervalUnitSec(d.interval))
		}
		channels[i] = c
	}
	return channels
}

// intervalUnitSec reads a text beside an interval, as AcqKnowledge's isi_units.
func (w *workspace) intervalUnitSec(interval *variable) float64 {
	unit, _ := w.find(units, interval, func(c *variable) bool {
		return len(c.texts) == 1 && strings.HasPrefix(c.plainName, interval.plainName)
	})
	if unit == nil {
		return 1
	}
	unit.used = true
	return secondsPer(unit.texts[0])
}

// markMissing follows PhysioNet, whose variable val has -32768 for a missing sample.
func (w *workspace) markMissing(v *variable) {
	if v.path() != "val" || !slices.Contains(v.numbers, math.MinInt16) {
		return
	}
	w.Warn("val: samples of %d are taken as missing, as in PhysioNet's files", math.MinInt16)
	for i, x := range v.numbers {
		if x == math.MinInt16 {
			v.numbers[i] = math.NaN()
		}
	}
}
