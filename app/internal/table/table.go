// Package table holds a result as columns and writes it as CSV or JSON.
package table

import (
	"bufio"
	"encoding/json"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/roscope/roscope/dsp/signal"
)

// Table is columns of one length.
type Table []Column

// Column holds numbers, of which NaN is missing, or else texts.
type Column struct {
	Name    string
	Numbers []float64
	Texts   []string
}

// Numbers returns a column of numbers.
func Numbers(name string, values []float64) Column { return Column{Name: name, Numbers: values} }

// Of returns a column with a number for each item.
func Of[T any](name string, items []T, value func(T) float64) Column {
	numbers := make([]float64, len(items))
	for i, item := range items {
		numbers[i] = value(item)
	}
	return Numbers(name, numbers)
}

// Times returns the column time_s for the samples of a channel.
func Times(c signal.Channel) Column {
	times := make([]float64, len(c.Samples))
	for i := range times {
		times[i] = c.Time(i)
	}
	return Numbers("time_s", times)
}

// Rows returns the number of rows.
func (t Table) Rows() int {
	if len(t) == 0 {
		return 0
	}
	return max(len(t[0].Numbers), len(t[0].Texts))
}

// WriteCSV writes a header and the rows. A missing number is an empty cell.
func (t Table) WriteCSV(w io.Writer) error {
	out := bufio.NewWriterSize(w, 1<<16)
	var line []byte
	for row := -1; row < t.Rows(); row++ {
		line = line[:0]
		for i, column := range t {
			if i > 0 {
				line = append(line, ',')
			}
			switch {
			case row < 0:
				line = append(line, textCell(column.Name)...)
			case column.Texts != nil:
				line = append(line, textCell(column.Texts[row])...)
			default:
				line = appendNumber(line, column.Numbers[row], "")
			}
		}
		if _, err := out.Write(append(line, '\n')); err != nil {
			return err
		}
	}
	return out.Flush()
}

// textCell quotes a text, and keeps a spreadsheet from running it as a formula.
func textCell(text string) string {
	if text != "" && strings.ContainsAny(text[:1], "=+-@\t\r") {
		text = "'" + text
	}
	if strings.ContainsAny(text, ",;\"\t\r\n") {
		return `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
	}
	return text
}

// Twelve digits hold any measurement and hide the rounding of times.
func appendNumber(dst []byte, v float64, missing string) []byte {
	if math.IsNaN(v) || math.IsInf(v, 0) {
		return append(dst, missing...)
	}
	return strconv.AppendFloat(dst, v+0, 'g', 12, 64) // adding 0 turns −0 into 0
}

// Number is a number that is null in JSON when it is missing.
type Number float64

// MarshalJSON implements json.Marshaler.
func (n Number) MarshalJSON() ([]byte, error) { return appendNumber(nil, float64(n), "null"), nil }

// MarshalJSON gives a list with an object for each row.
func (t Table) MarshalJSON() ([]byte, error) {
	quoted := func(text string) []byte {
		b, _ := json.Marshal(text) // a string always can be
		return b
	}
	keys := make([][]byte, len(t))
	for i, column := range t {
		keys[i] = append(quoted(column.Name), ':')
	}
	out := []byte{'['}
	for row := range t.Rows() {
		if row > 0 {
			out = append(out, ',')
		}
		separator := byte('{')
		for i, column := range t {
			out, separator = append(append(out, separator), keys[i]...), ','
			if column.Texts != nil {
				out = append(out, quoted(column.Texts[row])...)
			} else {
				out = appendNumber(out, column.Numbers[row], "null")
			}
		}
		out = append(out, '}')
	}
	return append(out, ']'), nil
}
