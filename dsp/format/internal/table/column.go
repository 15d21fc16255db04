package table

import (
	"bytes"
	"fmt"
	"math"
	"sort"

	"github.com/roscope/roscope/dsp/format/internal/heading"
	"github.com/roscope/roscope/internal/cell"
)

// column is the content of one column.
type column struct {
	columnHead
	index int
	mark  byte
	// values has a number or NaN for each row up to the last that has a number.
	values []float64
	// texts are the cells that hold neither a value nor a sign of a missing one.
	texts []textRun
	// clock is the first value, if the values are clock times.
	clock    *cell.Clock
	dayFirst bool
	// suffix is the unit that the cells have after their numbers.
	suffix string
	// taken is set once the column is used for something other than a channel.
	taken bool
}

// columnHead is what the header says of a column.
type columnHead struct {
	heading.Heading
	// field is the part of an event that the name stands for, if any.
	field field
}

func readHeading(text, unitCell string) columnHead {
	h := heading.Read(text, unitCell)
	return columnHead{h, fieldOf(h.Words)}
}

// textRun is the same text in consecutive rows.
type textRun struct {
	from, rows int
	text       string
}

func (c *column) String() string {
	if c.Name == "" {
		return fmt.Sprint("column ", c.index+1)
	}
	return fmt.Sprintf("column %q", c.Name)
}

// at returns the value in a row, or NaN.
func (c *column) at(row int) float64 {
	if row < len(c.values) {
		return c.values[row]
	}
	return math.NaN()
}

// textAt returns the text in a row, or "".
func (c *column) textAt(row int) string {
	i := sort.Search(len(c.texts), func(i int) bool { return c.texts[i].from+c.texts[i].rows > row })
	if i == len(c.texts) || c.texts[i].from > row {
		return ""
	}
	return c.texts[i].text
}

// has reports whether there is a value or text in a row.
func (c *column) has(row int) bool { return !math.IsNaN(c.at(row)) || c.textAt(row) != "" }

// pad makes values as long as the given number of rows.
func (c *column) pad(rows int) {
	for len(c.values) < rows {
		c.values = append(c.values, math.NaN())
	}
}

func (c *column) addText(row int, text []byte) {
	if n := len(c.texts); n > 0 && c.texts[n-1].from+c.texts[n-1].rows == row && c.texts[n-1].text == string(text) {
		c.texts[n-1].rows++
		return
	}
	c.texts = append(c.texts, textRun{row, 1, string(text)})
}

// truncate forgets the rows from the given one on.
func (c *column) truncate(rows int) {
	c.values = c.values[:min(rows, len(c.values))]
	for len(c.texts) > 0 {
		last := &c.texts[len(c.texts)-1]
		if last.rows = min(last.rows, rows-last.from); last.rows > 0 {
			break
		}
		c.texts = c.texts[:len(c.texts)-1]
	}
}

// count returns how many rows have a value and how many have text.
func (c *column) count() (values, texts int) {
	for _, v := range c.values {
		if !math.IsNaN(v) {
			values++
		}
	}
	for _, run := range c.texts {
		texts += run.rows
	}
	return values, texts
}

// otherValue reads a cell that is not a plain number: a clock time, a number
// with the other decimal mark or with a unit, or a truth value.
func (t *table) otherValue(c *column, text []byte) (float64, bool) {
	if c.clock != nil || len(c.values) == 0 {
		if clock, ok := cell.ReadClock(text, c.dayFirst); ok {
			if c.clock == nil && clock.HasDate {
				c.dayFirst = clock.EitherOrder && t.dayComesFirst(c, text) || startsWithDay(text)
				clock, _ = cell.ReadClock(text, c.dayFirst)
			}
			if c.clock == nil {
				c.clock = new(clock)
			}
			return clock.Sec, clock.HasDate == c.clock.HasDate
		}
		if c.clock != nil {
			return 0, false
		}
	}
	if value, ok := cell.Number(text, cell.OtherMark(c.mark)); ok && t.options.DecimalMark == "" {
		return value, true
	}
	if t.rows.count == 0 || c.suffix != "" {
		if number, unit := heading.SplitQuantity(text); unit != "" && (c.suffix == "" || c.suffix == unit) {
			c.suffix = unit
			value := cell.AnyNumber(number)
			return value, !math.IsNaN(value)
		}
	}
	if bytes.EqualFold(text, []byte("true")) {
		return 1, true
	}
	return 0, bytes.EqualFold(text, []byte("false"))
}

// startsWithDay reports whether a date begins with a number that is no month.
func startsWithDay(date []byte) bool {
	return len(date) > 2 && date[2]-'0' > 9 && date[1]-'0' <= 9 && string(date[:2]) > "12"
}
