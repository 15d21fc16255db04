package arrays

import (
	"cmp"
	"strings"

	"github.com/roscope/roscope/dsp/format/internal/source"
	"github.com/roscope/roscope/dsp/internal/series"
	"github.com/roscope/roscope/dsp/signal"
)

// addEvents reads the lists time_s and label, and perhaps duration_s, rater,
// depth_mm, rate_per_min and energy_j, in a struct named events or with "events_" before them.
func (s *Set) addEvents() error {
	lists := map[string]*Variable{}
	for _, v := range s.Variables {
		for _, prefix := range []string{"events.", "events/", "events_"} {
			if field, ok := strings.CutPrefix(v.Path(), prefix); ok && v.Of == "" {
				lists[field] = v
			}
		}
	}
	if lists["time_s"] == nil {
		return nil
	}
	take := func(field string) *Variable {
		v := cmp.Or(lists[field], &Variable{})
		v.used = true
		return v
	}
	times, labels, raters := take("time_s").Numbers, take("label"), take("rater")
	if err := source.CheckEvents(len(times)); err != nil {
		return err
	}
	durations, depths, rates := take("duration_s"), take("depth_mm"), take("rate_per_min")
	energies := take("energy_j")
	for i, sec := range times {
		if !series.Finite(sec) {
			s.Warn("event %d has no time, and is left out", i+1)
			continue
		}
		number := func(v *Variable) float64 {
			if i < len(v.Numbers) && series.Finite(sec+v.Numbers[i]) {
				return v.Numbers[i]
			}
			return 0
		}
		s.Events = append(s.Events, signal.Event{
			TimeSec: sec, DurationSec: max(0, number(durations)), Label: labels.text(float64(i + 1)),
			Rater:   raters.text(float64(i + 1)),
			DepthMM: number(depths), RatePerMin: number(rates), EnergyJ: number(energies),
		})
	}
	return nil
}
