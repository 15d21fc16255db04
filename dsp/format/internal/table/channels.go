package table

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"

	"github.com/roscope/roscope/dsp/format/internal/grid"
	"github.com/roscope/roscope/dsp/format/internal/heading"
	"github.com/roscope/roscope/dsp/format/internal/timeaxis"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/internal/cell"
)

// recording makes channels of the columns of numbers, and events of the text.
func (t *table) recording() (*signal.Recording, error) {
	start, err := t.setClock()
	if err != nil {
		return nil, err
	}
	r := &signal.Recording{Start: start, Origin: t.origin()}
	times := t.times
	if len(times) == 0 {
		times = []*timeColumn{nil}
	}
	for i, tc := range times {
		from, to := 0, len(t.columns)
		if i > 0 {
			from = tc.index
		}
		if i+1 < len(times) {
			to = times[i+1].index
		}
		if err := t.addGroup(r, tc, t.columns[from:to]); err != nil {
			return nil, err
		}
	}
	if len(r.Channels) == 0 && len(r.Events) == 0 && !t.hasEventsColumn() {
		return nil, fmt.Errorf("%w besides the time", ErrNoRows)
	}
	if len(r.Channels) > 0 {
		t.warnings = append(t.warnings, grid.RateWarnings(r.Channels[0].RateHz, t.file.RateHz)...)
	}
	return t.finish(r), nil
}

func (t *table) finish(r *signal.Recording) *signal.Recording {
	if t.absolute {
		zeroAtFirst(r)
	}
	for _, tc := range t.times {
		for _, c := range tc.spares {
			if c.Name != "" {
				t.warn("%s is no channel, as it only repeats the time of %s", c, tc)
			}
		}
	}
	r.Warnings = t.warnings
	return r
}

// origin reads the word that Write puts in the name of the time column.
func (t *table) origin() signal.Origin {
	for _, origin := range []signal.Origin{signal.Simulated, signal.Mixture} {
		if len(t.times) > 0 && slices.Contains(t.times[0].Words, string(origin)) {
			return origin
		}
	}
	return signal.Recorded
}

// addGroup adds the columns that share a time column, which may be nil.
func (t *table) addGroup(r *signal.Recording, tc *timeColumn, columns []*column) error {
	var numbers, texts []*column
	for _, c := range columns {
		switch {
		case c.taken:
		case t.holdsText(c):
			texts = append(texts, c)
		case c.Name != "" || len(c.values) > 0:
			numbers = append(numbers, c)
		}
	}
	rows := t.rows.count
	if tc != nil {
		rows = len(tc.values)
		for _, c := range numbers {
			rows = max(rows, len(c.values))
		}
	}
	for i, c := range texts {
		if len(t.times) != 1 || len(numbers) == 0 {
			break
		}
		if all := t.longSeries(c); all != nil {
			if err := t.addSeries(r, all, numbers); err != nil {
				return err
			}
			numbers, texts = nil, slices.Delete(texts, i, i+1)
		}
	}
	if len(numbers) == 0 && tc == nil {
		return ErrNoRows
	}
	if err := t.addChannels(r, tc, numbers, rows); err != nil {
		return err
	}
	for _, c := range texts {
		timeOf := func(row int) float64 { return float64(row) / t.known().RateHz() }
		if tc != nil {
			timeOf = t.eventTimes(c, tc).at
		}
		if err := t.addEvents(r, c, timeOf); err != nil {
			return err
		}
	}
	return nil
}

// addChannels makes channels of the first rows of some columns.
func (t *table) addChannels(r *signal.Recording, tc *timeColumn, columns []*column, rows int) error {
	if len(columns) == 0 {
		return nil
	}
	for _, c := range columns {
		c.pad(rows)
	}
	g, err := t.place(tc, columns, rows)
	if err != nil {
		return err
	}
	for _, c := range columns {
		r.Channels = append(r.Channels, t.channel(c, g))
	}
	return nil
}

var notedRate = regexp.MustCompile(`\(([0-9.]+) Hz\)`)

// place finds the grid of the first rows of some columns.
func (t *table) place(tc *timeColumn, columns []*column, rows int) (*grid.Grid, error) {
	if rows == 0 && (tc == nil || !notedRate.MatchString(tc.Name)) {
		return nil, fmt.Errorf("%w under the header", ErrNoRows)
	}
	stamped := grid.Rows{Number: t.rows.number}
	for _, c := range columns {
		stamped.Columns = append(stamped.Columns, c.values)
	}
	if t.layout.rateAbove && (tc == nil || tc.axis.Unit == heading.SampleUnit) {
		t.warn("the rate of %.6g Hz was taken from the text above the table", t.layout.statedHz)
	}
	if tc == nil {
		return t.placeUnstamped(stamped, rows)
	}
	tc.pad(rows)
	stamped.Sec = tc.values
	if tc.counter != nil && len(tc.counter.values) == rows {
		stamped.Counts = timeaxis.Counts(tc.counter.asTime())
	}
	axis := *tc.axis
	if m := notedRate.FindStringSubmatch(tc.Name); m != nil && rows < 2 {
		axis.StatedHz = cell.AnyNumber([]byte(m[1]))
	}
	g, err := axis.Place(stamped, rows, 0)
	if err != nil {
		return nil, err
	}
	t.warnings = append(t.warnings, g.Warnings...)
	return g, nil
}

func (t *table) placeUnstamped(rows grid.Rows, n int) (*grid.Grid, error) {
	if t.known().RateHz() == 0 {
		return nil, timeaxis.ErrNeedRate("the table has no time column")
	}
	var empty cell.Tally
	for i := range n {
		if rows.Blank(i) {
			empty.Add(t.rows.number(i))
		}
	}
	t.tell(empty, "no values; taken as missing samples")
	return grid.Even(n, t.known().RateHz(), 0), nil
}

func (t *table) channel(c *column, g *grid.Grid) signal.Channel {
	var bad cell.Tally
	example := ""
	for _, run := range c.texts {
		for row := run.from; row < run.from+run.rows; row++ {
			if math.IsNaN(c.at(row)) {
				bad.Add(t.rows.number(row))
				example = cmp.Or(example, run.text)
			}
		}
	}
	t.tell(bad, fmt.Sprintf("%s holds %.40q, which is no number; the sample is missing", c, example))
	channel := g.Channel(cmp.Or(c.Name, fmt.Sprint("Column ", c.index+1)), cmp.Or(c.Unit, c.suffix), c.values)
	if slow, ok := grid.Thin(channel); ok {
		t.warn("%s has values only at %.6g Hz, and was given that rate", c, slow.RateHz)
		return slow
	}
	return channel
}
