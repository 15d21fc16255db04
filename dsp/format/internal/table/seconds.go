package table

import (
	"bytes"
	"cmp"
	"fmt"
	"io/fs"
	"math"
	"path"
	"slices"
	"time"

	"github.com/roscope/roscope/dsp/format/internal/cell"
	"github.com/roscope/roscope/dsp/format/internal/grid"
	"github.com/roscope/roscope/dsp/format/internal/source"
	"github.com/roscope/roscope/dsp/signal"
)

// isEpoch reports whether sec, counted from 1970, is a date from 2001 to 2096.
func isEpoch(sec float64) bool { return sec >= 1e9 && sec < 4e9 }

func isSpreadsheetDay(day float64) bool { return isEpoch(cell.SpreadsheetSec(day)) }

// knownRate returns the rate that the text states, else the user's, else 0.
func (t *table) knownRate() float64 {
	return cmp.Or(t.layout.statedHz, grid.Plausible(t.file.RateHz))
}

func errNeedRate(why string) error { return fmt.Errorf("%w: %s", source.ErrNeedRate, why) }

// toSeconds turns a column of this time's unit into seconds, in place. It
// reports whether they are absolute, and so count from 1970.
func (t *table) toSeconds(tc *timeColumn, c *column) (absolute bool, err error) {
	values := c.values
	switch {
	case c.clock != nil:
		return clockSeconds(c, tc.date), nil
	case tc.unit == sampleUnit:
		if t.knownRate() == 0 {
			return false, errNeedRate(fmt.Sprintf("%s only counts the samples", tc))
		}
		// Counting from 1 is the same as counting from 0.
		first := 0.0
		if tc.at(0) == 1 && tc.field == noField {
			first = 1
		}
		for i, v := range values {
			values[i] = (v - first) / t.knownRate()
		}
		return false, nil
	case tc.unit == "d" && isSpreadsheetDay(earlyMedian(values)):
		for i, v := range values {
			values[i] = cell.SpreadsheetSec(v)
		}
		tc.resolution = 1e-6
	case tc.unit != "s":
		perSec := unitsPerSec[cmp.Or(tc.unit, "s")]
		for i, v := range values {
			values[i] = v / perSec
		}
	}
	return isEpoch(earlyMedian(values)), nil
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
	if slices.Contains(c.words, "elapsed") {
		return false
	}
	return c.clock.Sec >= 3600 || slices.Contains(c.words, "clock")
}

// setClock turns the time columns, and the given columns in the first one's
// unit, into seconds. It returns the clock at 0 s, if the table states one.
func (t *table) setClock(also ...*column) (start time.Time, err error) {
	var absolutes []*column
	convert := func(tc *timeColumn, c *column) {
		absolute, failure := t.toSeconds(tc, c)
		if err = cmp.Or(err, failure); absolute {
			absolutes = append(absolutes, c)
			tc.resolution = max(tc.resolution, 0x1p-52*math.Abs(earlyMedian(c.values)))
		}
	}
	for _, tc := range t.times {
		convert(tc, tc.column)
	}
	for _, c := range also {
		convert(t.times[0], c)
	}
	if err != nil || len(t.times) == 0 {
		return time.Time{}, err
	}
	if len(absolutes) == 0 {
		return cmp.Or(t.spareClock(), t.phyphoxClock()), nil
	}
	// One wild stamp must not cost the others their precision.
	zero := earlyMedian(absolutes[0].values)
	for _, c := range absolutes {
		for i, v := range c.values {
			c.values[i] = math.Round((v-zero)*1e6) / 1e6
		}
	}
	t.absolute = true
	return cmp.Or(absolutes[0].clock, &cell.Clock{}).Time(zero), nil
}

// spareClock takes the clock at 0 s from a second, absolute time column.
func (t *table) spareClock() time.Time {
	first := t.times[0]
	for _, c := range first.spares {
		spare := &timeColumn{column: c, unit: epochUnit(earlyMedian(c.values))}
		if c.clock == nil && spare.unit == "" || c.clock != nil && !c.clock.HasTime {
			continue
		}
		if c.clock != nil {
			spare.date = t.dateFor(c)
		}
		if absolute, _ := t.toSeconds(spare, c); absolute && math.Abs(c.at(0)-first.at(0)) < 1e11 {
			return cmp.Or(c.clock, &cell.Clock{}).Time(c.at(0) - first.at(0))
		}
	}
	return time.Time{}
}

// epochUnit returns the unit in which value is a time since 1970, or "".
func epochUnit(value float64) string {
	for _, unit := range fineUnits {
		if isEpoch(value / unitsPerSec[unit]) {
			return unit
		}
	}
	return ""
}

// phyphoxClock reads the clock at 0 s from the log that the phyphox app
// exports beside its tables.
func (t *table) phyphoxClock() time.Time {
	if t.file.Dir == nil || t.times[0].name != "Time" {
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
		if sec := cell.AnyNumber(s.Cells[2]) - cell.AnyNumber(s.Cells[1]); isEpoch(sec) {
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
	r.Start = r.Start.Add(time.Duration(first * float64(time.Second))).Round(time.Microsecond)
}
