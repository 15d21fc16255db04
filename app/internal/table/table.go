// Package table holds a result as columns and writes it as CSV or JSON.
package table

import (
	"math"
	"strconv"

	"github.com/roscope/roscope/dsp/signal"
)

// Table is columns of one length.
type Table []Column

// Column holds numbers, of which NaN is missing, or else texts: it is a column of
// texts if Texts is not nil.
type Column struct {
	Name    string
	Numbers []float64
	Texts   []string
}

// Numbers returns a column of numbers. It keeps the slice, and does not copy it.
func Numbers(name string, values []float64) Column { return Column{Name: name, Numbers: values} }

// Of returns a column with a number for each item.
func Of[T any](name string, items []T, value func(T) float64) Column {
	numbers := make([]float64, len(items))
	for i, item := range items {
		numbers[i] = value(item)
	}
	return Numbers(name, numbers)
}

// OfTexts returns a column with a text for each item.
func OfTexts[T any](name string, items []T, text func(T) string) Column {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = text(item)
	}
	return Column{Name: name, Texts: texts}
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

// appendNumber appends v with twelve digits, which hold any measurement and hide
// the rounding of times. For NaN and infinities it appends the text missing.
func appendNumber(dst []byte, v float64, missing string) []byte {
	if math.IsNaN(v) || math.IsInf(v, 0) {
		return append(dst, missing...)
	}
	return strconv.AppendFloat(dst, v+0, 'g', 12, 64) // adding 0 turns −0 into 0
}
