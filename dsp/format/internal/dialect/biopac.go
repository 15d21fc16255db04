package dialect

import (
	"bytes"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/roscope/roscope/dsp/format/internal/heading"
	"github.com/roscope/roscope/dsp/format/internal/source"
	"github.com/roscope/roscope/internal/cell"
)

// BIOPAC's AcqKnowledge and Student Lab write the graph's name, perhaps dates,
// the interval, the number of channels, and two lines for each channel: its name
// and its unit. Then come a row "min CH1 CH2", perhaps a row with the number of
// samples of each channel, and the samples. The column of times is optional.

var (
	biopacChannels = regexp.MustCompile(`^(\d+) channels?[\s,;]*$`)
	biopacInterval = regexp.MustCompile(`^"?[\d.,eE+-]+ ?\pL+/sample\b`)
	biopacColumn   = regexp.MustCompile(`^CH\d+$`)
)

// biopacChannelsLine returns the index of the line with the number of channels, or 0.
func biopacChannelsLine(head []string) int {
	for i := 1; i < len(head); i++ {
		if biopacChannels.MatchString(head[i]) && biopacInterval.MatchString(head[i-1]) {
			return i
		}
	}
	return 0
}

func biopac(text []byte, head []string) (*Table, error) {
	at := biopacChannelsLine(head)
	count, err := strconv.Atoi(biopacChannels.FindStringSubmatch(head[at])[1])
	if err != nil || count < 1 || count > source.MaxChannels {
		return nil, fmt.Errorf("line %d: a BIOPAC export must have from 1 to %d channels", at+1, source.MaxChannels)
	}
	t := &Table{Text: text, RateHz: heading.StatedRate(head[at-1]), Untimed: true}
	if t.RateHz == 0 {
		return nil, fmt.Errorf("line %d: %.40q is no sampling interval", at, head[at-1])
	}
	for _, line := range head[:at] {
		if date, ok := strings.CutPrefix(line, "Recording on:"); ok {
			t.Start = clockOf(strings.Trim(date, " \t,;"))
		}
	}
	s := lineScanner(text)
	var lines []string
	for len(lines) < 2*count+3 && s.Next() {
		if s.Row > at+1 {
			lines = append(lines, string(s.Cells[0]))
		}
	}
	if len(lines) <= 2*count {
		return nil, fmt.Errorf("line %d: the BIOPAC export ends within the names of its %d channels", s.Row, count)
	}
	for pair := range slices.Chunk(lines[:2*count], 2) {
		// A spreadsheet that saves the file again adds quotes and separators.
		const padding = "\t,;\" "
		t.Columns = append(t.Columns, Column{Name: strings.Trim(pair[0], padding), Unit: strings.Trim(pair[1], padding),
			Signal: true})
	}
	t.FirstDataRow = at + 2 + 2*count
	return t, t.readBiopacRows(lines[2*count:])
}

// readBiopacRows takes the separator and the column of times from the first rows under the names.
func (t *Table) readBiopacRows(rows []string) error {
	t.Separator = separatorOf(rows[0], cell.Spaces)
	cells := split(rows[0], t.Separator)
	if len(cells) == 0 || !biopacColumn.MatchString(cells[len(cells)-1]) {
		if len(cells) == 0 || math.IsNaN(cell.AnyNumber([]byte(cells[0]))) {
			return fmt.Errorf("line %d: %.40q stands where the row of CH1, CH2 and so on should", t.FirstDataRow, rows[0])
		}
		if len(cells) > len(t.Columns) {
			t.Columns, t.Untimed = slices.Insert(t.Columns, 0, Column{Name: "Time"}), false
		}
		return nil
	}
	channels := len(t.Columns)
	if !biopacColumn.MatchString(cells[0]) {
		t.Columns, t.Untimed = slices.Insert(t.Columns, 0, Column{Name: "Time", Unit: heading.TimeUnit(cells[0])}), false
	}
	if t.FirstDataRow++; len(rows) > 1 && t.countsSamples(rows[1], channels) {
		t.FirstDataRow++
	}
	if len(cells) == 1 {
		t.Separator = '\t'
	}
	return nil
}

// countsSamples tells the row with each channel's number of samples from a row
// of samples. It has no time, and its greatest number is that of the rows.
func (t *Table) countsSamples(row string, channels int) bool {
	cells := split(strings.ReplaceAll(row, " samples", ""), t.Separator)
	greatest := 0
	for _, c := range cells {
		n, err := strconv.Atoi(c)
		if err != nil || n < 0 {
			return false
		}
		greatest = max(greatest, n)
	}
	if !t.Untimed || strings.Contains(row, "samples") {
		return len(cells) == channels
	}
	const slack = 3
	rows := max(bytes.Count(t.Text, []byte{'\n'}), bytes.Count(t.Text, []byte{'\r'})) - t.FirstDataRow
	return greatest >= rows-slack
}
