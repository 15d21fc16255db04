package table

import (
	"bytes"
	"cmp"
	"io/fs"
	"math"
	"path"
	"slices"
	"time"

	"github.com/roscope/roscope/dsp/format/internal/timeaxis"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/internal/cell"
)

// toSeconds turns a column of this time's unit into seconds, in place. It
// reports whether they are absolute, and so count from 1970.
func (tc *timeColumn) toSeconds(c *column) (absolute bool, err error) {
	if c.clock != nil {
		return clockSeconds(c, tc.date), nil
	}
	return tc.axis.ToSeconds(c.values)
}

// clockSeconds adds the dates to times of day, or carries them over midnight.
// Times that begin in the first hour are taken as time elapsed.
func clockSeconds(c, date *column) (absolute bool) {
	if c.clock.HasDate {
		return true
	}
	if date != nil {
		for i := range c.values {
			c.values[i] += date.at(i) - float64(c.clock.ZoneSec)
		}
		return true
	}
	previous := c.clock.Sec
	for i, v := range c.values {
		if math.IsNaN(v) {
			continue
		}
		// Only a step across midnight, by less than a quarter of a day, changes the day.
		day := math.Floor(previous/cell.DaySec) * cell.DaySec
		if v < cell.DaySec {
			v += day
			if math.Abs(v-previous) > 0.75*cell.DaySec {
				v -= math.Copysign(cell.DaySec, v-previous)
			}
		}
		c.values[i], previous = v, v
	}
	if slices.Contains(c.Words, "elapsed") {
		return false
	}
	return c.clock.Sec >= 3600 || slices.Contains(c.Words, "clock")
}

// setClock turns the time columns, and the given columns in the first one's
// unit, into seconds. It returns the clock at 0 s, if the table states one.
func (t *table) setClock(also ...*column) (start time.Time, err error) {
	var absolutes []timeColumn
	convert := func(tc *timeColumn, c *column) {
		absolute, failure := tc.toSeconds(c)
		if err = cmp.Or(err, failure); absolute {
			absolutes = append(absolutes, timeColumn{column: c, axis: tc.axis})
		}
	}
	for _, tc := range t.times {
		t.warnings = append(t.warnings, tc.axis.Warnings...)
		convert(tc, tc.column)
	}
	for _, c := range also {
		convert(t.times[0], c)
	}
	if err != nil || len(t.times) == 0 {
		return t.layout.start, err
	}
	if len(absolutes) == 0 {
		return t.setRelativeClock(also), nil
	}
	// One wild stamp must not cost the others their precision.
	zero := timeaxis.EarlyMedian(absolutes[0].values)
	for _, tc := range absolutes {
		tc.axis.CountFrom(zero, tc.values)
	}
	t.absolute = true
	return cmp.Or(absolutes[0].clock, &cell.Clock{}).Time(zero), nil
}

// setRelativeClock returns the clock at 0 s for times that do not count from
// 1970. If they count from long before the recording, as from a sensor's own
// zero, it makes them count from its beginning.
func (t *table) setRelativeClock(also []*column) time.Time {
	first := t.times[0]
	zero := timeaxis.EarlyMedian(first.values)
	clock, atSec := t.spareClock()
	switch {
	case t.file.FirstEdition, clock.IsZero() && zero < timeaxis.YearSec:
		return cmp.Or(t.layout.start, t.phyphoxClock())
	case clock.IsZero():
		t.warn("%s counts from %.6g s before the recording; its beginning was taken as 0 s", first, zero)
	case math.Abs(atSec) < cell.DaySec:
		return clock.Add(-time.Duration(atSec * 1e9)).Round(time.Microsecond)
	default:
		zero = atSec
	}
	for _, tc := range t.times {
		tc.axis.CountFrom(zero, tc.values)
	}
	for _, c := range also {
		first.axis.CountFrom(zero, c.values)
	}
	t.absolute = true
	return clock
}

// spareClock returns what a second, absolute time column shows in the first row,
// and the time of that row. The clock is zero if there is no such column.
func (t *table) spareClock() (clock time.Time, atSec float64) {
	first := t.times[0]
	for _, c := range first.spares {
		spare := &timeColumn{column: c, axis: &timeaxis.Axis{Unit: timeaxis.EpochUnit(timeaxis.EarlyMedian(c.values))}}
		if c.clock == nil && (spare.axis.Unit == "" || c == first.counter) || c.clock != nil && !c.clock.HasTime {
			continue
		}
		if c.clock != nil {
			spare.date = t.dateFor(c)
		}
		if absolute, _ := spare.toSeconds(c); absolute && math.Abs(c.at(0)) < 1e11 && !math.IsNaN(first.at(0)) {
			return cmp.Or(c.clock, &cell.Clock{}).Time(c.at(0)), first.at(0)
		}
	}
	return time.Time{}, 0
}

// phyphoxClock reads the clock at 0 s from the log that the phyphox app
// exports beside its tables.
func (t *table) phyphoxClock() time.Time {
	if t.file.Dir == nil || t.times[0].Name != "Time" {
		return time.Time{}
	}
	log, err := fs.ReadFile(t.file.Dir, path.Join(path.Dir(t.file.Name), "meta/time.csv"))
	if err != nil {
		return time.Time{}
	}
	for s := cell.NewScanner(log, t.layout.separator); s.Next(); {
		if len(s.Cells) < 4 || !bytes.Equal(s.Cells[0], []byte("START")) {
			continue
		}
		clock, _ := cell.ReadClock(s.Cells[3], false)
		if sec := cell.AnyNumber(s.Cells[2]) - cell.AnyNumber(s.Cells[1]); timeaxis.IsEpoch(sec) {
			return clock.Time(sec)
		}
	}
	return time.Time{}
}

// zeroAtFirst moves 0 s of a recording with absolute times to its beginning.
func zeroAtFirst(r *signal.Recording) {
	first, _ := r.Span()
	for i := range r.Channels {
		r.Channels[i].StartSec -= first
	}
	for i := range r.Events {
		r.Events[i].TimeSec = math.Round((r.Events[i].TimeSec-first)*1e6) / 1e6
	}
	if !r.Start.IsZero() {
		r.Start = r.Start.Add(time.Duration(first * float64(time.Second))).Round(time.Microsecond)
	}
}
