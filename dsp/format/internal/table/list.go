package table

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"path"
	"slices"
	"strings"

	"github.com/roscope/roscope/dsp/format/internal/heading"
	"github.com/roscope/roscope/dsp/format/internal/source"
	"github.com/roscope/roscope/dsp/format/internal/timeaxis"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/internal/cell"
)

// find returns the first column that gives the field, or nil.
func (t *table) find(f field) *column {
	if i := slices.IndexFunc(t.columns, func(c *column) bool { return c.field == f }); i >= 0 {
		return t.columns[i]
	}
	return nil
}

// others returns the columns of numbers that give no part of an event.
func (t *table) others() []*column {
	return slices.DeleteFunc(slices.Clone(t.columns), func(c *column) bool {
		return c.taken || c.field != noField || t.holdsText(c) || (c.Name == "" && len(c.values) == 0)
	})
}

// namesEvents reports whether the header is that of a list of events.
func (t *table) namesEvents() bool {
	bounded := t.find(startField) != nil && t.find(endField) != nil
	labelled := t.find(labelField) != nil
	measured := t.find(depthField) != nil || t.find(rateField) != nil
	measured = measured || t.find(energyField) != nil && !labelled
	return bounded || (labelled && (t.find(durationField) != nil || t.find(raterField) != nil)) || (len(t.others()) == 0 && !measured)
}

// isList tells a list of moments or periods from a table of samples: by its
// header, or by times that are far apart and uneven.
func (t *table) isList() bool {
	const compressionSec, eventSec = 0.2, 10
	if len(t.times) != 1 || t.hasEventsColumn() || t.times[0].axis.Unit == heading.SampleUnit {
		return false
	}
	tc := t.times[0]
	s := timeaxis.SpacingOf(tc.values)
	stepSec := s.MeanStep / cmp.Or(heading.UnitsPerSec[tc.axis.Unit], 1)
	if t.cycles = t.findCycles(s, stepSec); t.cycles != nil || t.dialect != nil && t.dialect.EventLabel != "" {
		return true
	}
	if t.namesEvents() {
		// One rising column on its own is more likely a signal than a list.
		return tc.Time != heading.Hardly || tc.field == startField || len(t.columns) > 1 || t.options.TimeColumn > 0
	}
	if len(t.others()) == 0 {
		shocks := t.find(energyField) != nil && stepSec > eventSec
		return s.Steps < 1 || shocks || (stepSec > compressionSec && (t.find(depthField) != nil || stepSec < 1))
	}
	return stepSec > eventSec && s.Even <= 0.5
}

// list makes an event of each row.
func (t *table) list() (*signal.Recording, error) {
	if len(t.times) == 0 || t.times[0].isCounter() && t.times[0].Name == "" {
		return nil, errors.New("no column holds the times of the events; the header should be " + strings.Join(eventColumns[:4], ","))
	}
	tc, end := t.times[0], t.find(endField)
	// In a list, a row number is a detail like any other.
	tc.spares = slices.DeleteFunc(tc.spares, func(c *column) bool {
		c.taken = !c.Counts
		return c.Counts
	})
	var also []*column
	if end != nil && end != tc.column {
		also = append(also, end)
	}
	start, err := t.setClock(also...)
	if err != nil {
		return nil, err
	}
	r := &signal.Recording{Start: start, Origin: t.origin()}
	l := t.newLister()
	for row := range t.rows.count {
		if !slices.ContainsFunc(t.columns, func(c *column) bool { return c.has(row) }) {
			continue
		}
		event, err := l.event(row)
		if err := cmp.Or(err, source.CheckEvents(len(r.Events)+1)); err != nil {
			return nil, fmt.Errorf("row %d: %w", t.rows.number(row), err)
		}
		r.Events = append(r.Events, event)
	}
	return t.finish(r), nil
}

// lister knows which column gives which part of an event. A part that no
// column gives has an empty one.
type lister struct {
	time, end, duration, label, rater, depth, rate, energy *column
	// stock is the label if no column gives one, and details are added to it.
	stock   string
	details []*column
}

func (t *table) newLister() lister {
	find := func(f field) *column { return cmp.Or(t.find(f), &column{}) }
	l := lister{
		time: t.times[0].column, end: find(endField), duration: find(durationField),
		label: t.find(labelField), rater: find(raterField), depth: find(depthField), rate: find(rateField),
		energy: find(energyField),
	}
	if t.cycles != nil && t.cycles.label == signal.LabelCompression {
		l.depth, l.rate = cmp.Or(t.cycles.depth, l.depth), cmp.Or(t.cycles.rate, l.rate)
		t.toMillimetres(l.depth)
	}
	for _, c := range t.columns {
		switch {
		case c == l.depth || c == l.rate:
		case c.taken || c == l.label || (len(c.values) == 0 && len(c.texts) == 0):
		case c.field != noField && c == t.find(c.field):
		case l.label == nil && t.cycles == nil && t.holdsText(c):
			l.label = c
		default:
			l.details = append(l.details, c)
		}
	}
	if t.cycles != nil && t.find(raterField) == nil {
		l.stock = t.cycles.label // for the rows that have no comment
	}
	if l.label == nil {
		// A label with a meaning to the methods takes no details.
		if l.stock = t.stockLabel(); l.stock != signal.LabelCompression {
			return l
		}
	}
	for _, c := range l.details {
		t.warn("%s is no part of an event, and was left out", c)
	}
	l.details = nil
	return l
}

// stockLabel names the events of a list after its columns, or after the file.
func (t *table) stockLabel() string {
	switch {
	case t.dialect != nil && t.dialect.EventLabel != "":
		return t.dialect.EventLabel
	case t.cycles != nil:
		return t.cycles.label
	case t.find(depthField) != nil || t.find(rateField) != nil:
		return signal.LabelCompression
	case t.find(energyField) != nil && len(t.others()) == 0:
		return signal.LabelShock
	}
	if tc := t.times[0]; tc.field == startField {
		if last := tc.Words[len(tc.Words)-1]; startWords[last] && len(tc.Words) > 1 &&
			strings.HasSuffix(strings.ToLower(tc.Name), last) {
			return strings.TrimRight(tc.Name[:len(tc.Name)-len(last)], " -_.")
		}
	}
	stem, _, _ := strings.Cut(path.Base(t.file.Name), ".")
	return cmp.Or(stem, "event")
}

func (l lister) event(row int) (e signal.Event, err error) {
	number := func(c *column) float64 {
		if text := c.textAt(row); text != "" {
			err = cmp.Or(err, fmt.Errorf("%s holds %.40q, which is no number", c, text))
		}
		if v := c.at(row); !math.IsNaN(v) {
			return v
		}
		return 0
	}
	e = signal.Event{
		TimeSec: number(l.time), DurationSec: number(l.duration), Label: l.labelAt(row),
		Rater: cell.Unguard(l.rater.textAt(row)), DepthMM: number(l.depth), RatePerMin: number(l.rate),
		EnergyJ: number(l.energy),
	}
	if perSec := heading.UnitsPerSec[l.duration.StatedTimeUnit()]; perSec > 0 && l.duration.clock == nil {
		e.DurationSec /= perSec
	}
	if end := number(l.end); l.end.has(row) && !l.duration.has(row) {
		e.DurationSec = math.Round((end-e.TimeSec)*1e9) / 1e9
	}
	switch {
	case err != nil:
	case !l.time.has(row):
		err = fmt.Errorf("%s is empty, so the event has no time", l.time)
	case e.DurationSec < 0 || math.IsInf(e.TimeSec+e.DurationSec, 0):
		err = fmt.Errorf("the event lasts %g s", e.DurationSec)
	}
	return e, err
}

func (l lister) labelAt(row int) string {
	if l.label != nil {
		if !l.label.has(row) {
			return l.stock
		}
		if v := l.label.at(row); l.label.textAt(row) == "" && !math.IsNaN(v) {
			return fmt.Sprint(v)
		}
		return cell.Unguard(l.label.textAt(row))
	}
	var details []string
	for _, c := range l.details {
		if c.has(row) {
			details = append(details, strings.TrimSpace(fmt.Sprint(c.Name, " ", cmp.Or(c.textAt(row), fmt.Sprint(c.at(row))),
				" ", c.Unit)))
		}
	}
	if len(details) == 0 {
		return l.stock
	}
	return l.stock + " (" + strings.Join(details, ", ") + ")"
}
