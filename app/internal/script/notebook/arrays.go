package notebook

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/script/wire"
	"github.com/roscope/roscope/dsp/signal"
)

// caseOfArrays returns the case in a message that has an Input with all samples, and a Table of events.
func caseOfArrays(m *wire.Message) (Case, error) {
	if m.Input == nil || m.Table == nil {
		return Case{}, errors.New("without a file, the first message must bring the channels and the events")
	}
	var c Case
	c.Input.Channels = map[method.Role][]signal.Channel{}
	for name, ids := range m.Input.Roles {
		role, err := method.ParseRole(name)
		if err != nil {
			return Case{}, err
		}
		if len(ids) > role.Capacity() {
			return Case{}, fmt.Errorf("the role %s is given %d channels, and takes at most %d", role, len(ids), role.Capacity())
		}
		for _, id := range ids {
			if id < 1 || id > len(m.Input.Channels) {
				return Case{}, fmt.Errorf("there is no channel with the id %d", id)
			}
			channel, err := decodeChannel(m.Input.Channels[id-1])
			if err != nil {
				return Case{}, err
			}
			c.Input.Channels[role] = append(c.Input.Channels[role], channel)
		}
	}
	events, err := decodeEvents(m.Table)
	for _, e := range events {
		if e.Label == signal.LabelCompression {
			c.Input.Marks = append(c.Input.Marks, e)
		} else {
			c.Events = append(c.Events, e)
		}
	}
	return c, err
}

// decodeChannel returns a channel in which an infinite sample is missing, as it is in one from a file.
func decodeChannel(s wire.Signal) (signal.Channel, error) {
	samples := s.Samples.Values()
	if len(samples) == 0 || s.RateHz <= 0 {
		return signal.Channel{}, fmt.Errorf("%s needs samples and a rate above 0; it has %d at %g Hz", s.Name, len(samples), s.RateHz)
	}
	for i, v := range samples {
		if math.IsInf(v, 0) {
			samples[i] = math.NaN()
		}
	}
	return signal.Channel{Name: s.Name, Unit: s.Unit, RateHz: s.RateHz, StartSec: s.StartSec, Samples: samples}, nil
}

// decodeEvents returns, in order of time, the events in the columns time_s, duration_s, label and rater.
func decodeEvents(t *wire.Table) ([]signal.Event, error) {
	columns := map[string]wire.Column{}
	for _, column := range t.Columns {
		columns[column.Name] = column
	}
	timesSec, durationsSec := columns["time_s"].Numbers.Values(), columns["duration_s"].Numbers.Values()
	labels, raters := columns["label"].Texts, columns["rater"].Texts
	if n := len(timesSec); len(durationsSec) != n || len(labels) != n || len(raters) != n {
		return nil, errors.New("the events' columns differ in length")
	}
	events := make([]signal.Event, len(timesSec))
	for i, sec := range timesSec {
		if !(math.Abs(sec)+durationsSec[i] < math.Inf(1) && durationsSec[i] >= 0) {
			return nil, fmt.Errorf("the event %q has the time %g and the duration %g", labels[i], sec, durationsSec[i])
		}
		events[i] = signal.Event{TimeSec: sec, DurationSec: durationsSec[i], Label: labels[i], Rater: raters[i]}
	}
	slices.SortStableFunc(events, func(a, b signal.Event) int { return cmp.Compare(a.TimeSec, b.TimeSec) })
	return events, nil
}
