package casefile

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/tomlfile"
)

// reviewEntries are the tables of a document that hold its cases.Review.
type reviewEntries struct {
	HiddenKinds  []tomlfile.Text    `toml:"hidden_events,omitempty"`
	Time         *timeEntry         `toml:"time"`
	Pin          *pinEntry          `toml:"pin"`
	Measurements []measurementEntry `toml:"measurement,omitempty"`
}

type timeEntry struct {
	Clock  bool          `toml:"clock,omitempty"`
	Label  tomlfile.Text `toml:"from_event,omitempty"`
	Number int           `toml:"number,omitzero"`
}

type pinEntry struct {
	Method     string                     `toml:"method"`
	Parameters map[string]tomlfile.Scalar `toml:"parameters,omitempty"`
}

type measurementEntry struct {
	Label    tomlfile.Text  `toml:"label"`
	FromSec  float64        `toml:"from_s"`
	ToSec    float64        `toml:"to_s"`
	Readings []readingEntry `toml:"signal,omitempty"`
}

type readingEntry struct {
	Signal tomlfile.Text `toml:"name"`
	Unit   tomlfile.Text `toml:"unit,omitempty"`
	Min    float64       `toml:"min"`
	Mean   float64       `toml:"mean"`
	Max    float64       `toml:"max"`
}

func newReviewEntries(r cases.Review, savedPath func(path string) string) reviewEntries {
	var e reviewEntries
	for _, kind := range r.HiddenKinds {
		e.HiddenKinds = append(e.HiddenKinds, tomlfile.Text(kind))
	}
	if r.Time != (cases.TimeChoice{}) {
		e.Time = &timeEntry{Clock: r.Time.Clock, Label: tomlfile.Text(r.Time.Label), Number: r.Time.Number}
	}
	if pin := r.Pin; pin != nil {
		e.Pin = &pinEntry{Method: savedName(pin.Method, savedPath), Parameters: newParameterTable(*pin)}
	}
	for _, m := range r.Measurements {
		entry := measurementEntry{Label: tomlfile.Text(m.Label), FromSec: m.FromSec, ToSec: m.ToSec}
		for _, r := range m.Readings {
			entry.Readings = append(entry.Readings, readingEntry{
				Signal: tomlfile.Text(r.Signal), Unit: tomlfile.Text(r.Unit), Min: r.Min, Mean: r.Mean, Max: r.Max,
			})
		}
		e.Measurements = append(e.Measurements, entry)
	}
	return e
}

// review is the inverse of newReviewEntries. Its error names the table that is wrong.
func (e reviewEntries) review(casePath string) (r cases.Review, err error) {
	for _, kind := range e.HiddenKinds {
		r.HiddenKinds = append(r.HiddenKinds, string(kind))
	}
	if r.Time, err = e.Time.choice(); err != nil {
		return r, fmt.Errorf("time: %w", err)
	}
	if r.Pin, err = e.Pin.setting(casePath); err != nil {
		return r, fmt.Errorf("pin: %w", err)
	}
	for i, entry := range e.Measurements {
		m, err := entry.measurement()
		if err != nil {
			return r, fmt.Errorf("measurement %d, %q: %w", i+1, entry.Label, err)
		}
		r.Measurements = append(r.Measurements, m)
	}
	return r, nil
}

func (e *timeEntry) choice() (cases.TimeChoice, error) {
	switch {
	case e == nil:
		return cases.TimeChoice{}, nil
	case e.Clock && e.Label != "":
		return cases.TimeChoice{}, errors.New("it has both clock and from_event")
	case e.Number < 0:
		return cases.TimeChoice{}, fmt.Errorf("number is %d, and counts from 1", e.Number)
	case e.Label == "":
		return cases.TimeChoice{Clock: e.Clock}, nil
	}
	return cases.TimeChoice{Label: string(e.Label), Number: cmp.Or(e.Number, 1)}, nil
}

func (e *pinEntry) setting(casePath string) (*cases.Setting, error) {
	if e == nil {
		return nil, nil
	}
	s, err := readSetting(e.Method, e.Parameters, casePath)
	return &s, err
}

func (e measurementEntry) measurement() (cases.Measurement, error) {
	m := cases.Measurement{Label: string(e.Label), FromSec: e.FromSec, ToSec: e.ToSec}
	if !cases.Finite(m.FromSec, m.ToSec) || m.ToSec < m.FromSec {
		return m, fmt.Errorf("it runs from %g to %g s", m.FromSec, m.ToSec)
	}
	for _, r := range e.Readings {
		reading := cases.Reading{Signal: string(r.Signal), Unit: string(r.Unit), Min: r.Min, Mean: r.Mean, Max: r.Max}
		if !reading.Finite() {
			return m, fmt.Errorf("signal %q has a number that is not finite", r.Signal)
		}
		m.Readings = append(m.Readings, reading)
	}
	return m, nil
}
