package table

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/roscope/roscope/dsp/format/internal/grid"
	"github.com/roscope/roscope/dsp/format/internal/heading"
	"github.com/roscope/roscope/dsp/internal/kernel"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/internal/cell"
)

// Write writes the recording as CSV with one header row: "Time [s]", then
// each channel as "Name [unit]", with empty cells for missing samples. A
// channel on another grid than the one before it has a time column of its own.
// Events go in a last column, and with them the recording's Start.
func Write(w io.Writer, r *signal.Recording) error {
	groups, err := groupChannels(r)
	if err != nil {
		return err
	}
	events, err := eventCells(r, groups[0])
	if err != nil {
		return err
	}
	out := bufio.NewWriterSize(w, 1<<16)
	line, rows := appendHeader(nil, r, groups), 0
	for _, g := range groups {
		rows = max(rows, g.rows)
	}
	if hasEvents := len(events) > 0 || len(r.Channels) == 0; hasEvents {
		line, rows = append(line, eventsName+","...), max(rows, min(1, len(events)))
	}
	for row := 0; ; row++ {
		line[len(line)-1] = '\n'
		if _, err := out.Write(line); err != nil {
			return err
		}
		if row == rows {
			return out.Flush()
		}
		line = line[:0]
		for _, g := range groups {
			line = g.appendRow(line, row)
		}
		if len(events) > 0 {
			line = append(cell.AppendQuoted(line, events[row]), ',')
		}
	}
}

// group is a time column and the channels that share it.
type group struct {
	channels []signal.Channel
	rows     int
	time     func(row int) float64
	// decimals is how many the times need, or -1 for all that a float has.
	decimals int
}

func groupChannels(r *signal.Recording) (groups []group, err error) {
	if len(r.Channels) == 0 {
		return []group{{rows: len(r.Events), decimals: -1, time: func(row int) float64 { return r.Events[row].TimeSec }}}, nil
	}
	for i, c := range r.Channels {
		if grid.Plausible(c.RateHz) == 0 || !kernel.IsFinite(c.StartSec) {
			return nil, fmt.Errorf("channel %q has a rate of %g Hz and starts at %g s", c.Name, c.RateHz, c.StartSec)
		}
		if before := r.Channels[max(0, i-1)]; i == 0 || before.RateHz != c.RateHz || before.StartSec != c.StartSec ||
			len(before.Samples) != len(c.Samples) {
			groups = append(groups, group{rows: len(c.Samples), time: c.Time, decimals: timeDecimals(c)})
		}
		groups[len(groups)-1].channels = append(groups[len(groups)-1].channels, c)
	}
	return groups, nil
}

// timeDecimals returns the fewest decimals that hold every time, or -1.
func timeDecimals(c signal.Channel) int {
	const most = 9
	isWhole := func(x float64) bool { return math.Abs(x-math.Round(x)) <= 1e-15*math.Abs(x) }
	for decimals := range most + 1 {
		if scale := math.Pow10(decimals); isWhole(scale/c.RateHz) && isWhole(scale*c.StartSec) {
			return decimals
		}
	}
	return -1
}

func appendHeader(line []byte, r *signal.Recording, groups []group) []byte {
	for i, g := range groups {
		line = append(line, "Time "...)
		if i == 0 && r.Origin != signal.Recorded {
			line = fmt.Appendf(line, "(%s) ", r.Origin)
		}
		if g.rows < 2 && len(g.channels) > 0 { // too few times to show the rate
			line = fmt.Appendf(line, "(%s Hz) ", strconv.FormatFloat(g.channels[0].RateHz, 'f', -1, 64))
		}
		line = append(line, "[s],"...)
		for _, c := range g.channels {
			line = append(cell.AppendQuoted(line, channelHeading(c)), ',')
		}
	}
	return line
}

// channelHeading returns the plainest heading that reads back as this channel.
func channelHeading(c signal.Channel) string {
	full := c.Name + " [" + c.Unit + "]"
	for _, text := range []string{c.Name, full} {
		h := readHeading(text, "")
		plain := h.Time != heading.Surely && !h.Counts && h.field == noField && kindOf([]byte(text)) == textCell
		if plain && h.Name == c.Name && h.Unit == c.Unit && cell.Guard(text) == text {
			return text
		}
	}
	if h := readHeading("'"+c.Name, ""); h.Name == c.Name && c.Unit == "" && kindOf([]byte("'"+c.Name)) == textCell &&
		c.Name == strings.TrimSpace(c.Name) {
		return "'" + c.Name
	}
	return "'" + full
}

func (g group) appendTime(line []byte, row int) []byte {
	return strconv.AppendFloat(line, g.time(row), 'f', g.decimals, 64)
}

// appendRow appends the group's cells, each with a comma after it.
func (g group) appendRow(line []byte, row int) []byte {
	if row >= g.rows {
		return append(line, strings.Repeat(",", 1+len(g.channels))...)
	}
	line = append(g.appendTime(line, row), ',')
	for _, c := range g.channels {
		if v := c.Samples[row]; kernel.IsFinite(v) {
			line = appendNumber(line, v)
		}
		line = append(line, ',')
	}
	return line
}

// appendNumber appends the shortest text that reads back as v.
func appendNumber(line []byte, v float64) []byte {
	if size := math.Abs(v); size != 0 && (size < 1e-6 || size >= 1e15) {
		return strconv.AppendFloat(line, v, 'e', -1, 64)
	}
	return strconv.AppendFloat(line, v, 'f', -1, 64)
}

// eventCells returns the cells of the events column by row. Each event is in
// the row of the first group that is nearest in time.
func eventCells(r *signal.Recording, first group) (map[int]string, error) {
	entries := map[int][]entry{}
	if len(r.Events) > 0 && !r.Start.IsZero() {
		entries[0] = []entry{{Start: r.Start}}
	}
	for row, e := range r.Events {
		if len(first.channels) > 0 {
			c := first.channels[0]
			row = max(0, min(c.Index(e.TimeSec-0.5/c.RateHz), first.rows-1))
		}
		entries[row] = append(entries[row], entry{
			TimeSec: &e.TimeSec, DurationSec: e.DurationSec, Label: e.Label, Rater: e.Rater,
			DepthMM: e.DepthMM, RatePerMin: e.RatePerMin, EnergyJ: e.EnergyJ,
		})
	}
	cells := make(map[int]string, len(entries))
	for row, list := range entries {
		if e := list[0]; len(list) == 1 && e.isJustLabel() && row < first.rows &&
			*e.TimeSec == cell.AnyNumber(first.appendTime(nil, row)) {
			cells[row] = cell.Guard(e.Label)
			continue
		}
		text, err := json.Marshal(list)
		if err != nil {
			return nil, fmt.Errorf("the event %q cannot be written: %w", list[len(list)-1].Label, err)
		}
		cells[row] = string(text)
	}
	return cells, nil
}

func (e entry) isJustLabel() bool {
	return e == entry{TimeSec: e.TimeSec, Label: e.Label} && e.Label != "" && kernel.IsFinite(*e.TimeSec) &&
		!strings.HasPrefix(e.Label, entriesMark) && !strings.ContainsFunc(e.Label, unicode.IsControl)
}

// WriteEvents writes an events file.
func WriteEvents(w io.Writer, events []signal.Event) error {
	columns := eventColumns[:4]
	if slices.ContainsFunc(events, func(e signal.Event) bool { return e.DepthMM != 0 || e.RatePerMin != 0 }) {
		columns = eventColumns[:6]
	}
	if slices.ContainsFunc(events, func(e signal.Event) bool { return e.EnergyJ != 0 }) {
		columns = eventColumns
	}
	text := []byte(strings.Join(columns, ",") + "\n")
	for _, e := range events {
		if !kernel.IsFinite(e.TimeSec+e.DurationSec+e.DepthMM+e.RatePerMin+e.EnergyJ) || e.DurationSec < 0 {
			return fmt.Errorf("the event %q at %g s, lasting %g s, cannot be written", e.Label, e.TimeSec, e.DurationSec)
		}
		text = append(appendNumber(text, e.TimeSec), ',')
		text = append(appendNumber(text, e.DurationSec), ',')
		text = append(cell.AppendQuoted(text, cell.Guard(e.Label)), ',')
		text = cell.AppendQuoted(text, cell.Guard(e.Rater))
		for _, v := range []float64{e.DepthMM, e.RatePerMin, e.EnergyJ}[:len(columns)-4] {
			if text = append(text, ','); v != 0 {
				text = appendNumber(text, v)
			}
		}
		text = append(text, '\n')
	}
	_, err := w.Write(text)
	return err
}
