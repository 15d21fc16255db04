// Package dialect recognises the text files whose header or lines follow a
// program's own rules, and says how to read each as a plain table: BIOPAC's text
// export, OpenSignals, Empatica, and the logs of a serial port.
package dialect

import (
	"context"
	"slices"
	"strings"
	"time"

	"github.com/roscope/roscope/internal/cell"
)

// Table says how to read a text as a table. What is zero is left to be guessed.
type Table struct {
	// Text is the table. If it was rewritten, each row is still on its line.
	Text      []byte
	Separator byte
	// FirstDataRow counts from 1. No row above it is a header.
	FirstDataRow int
	Columns      []Column
	// Untimed is set if no column gives the time, whatever it looks like.
	Untimed bool
	RateHz  float64
	// Start is the clock at 0 s.
	Start time.Time
	// EventLabel is set if each row is an event with that label.
	EventLabel string
	Warnings   []string
}

// Column is the heading of a column.
type Column struct {
	Name, Unit string
	// Signal is set for a channel, even if its name is like that of a time.
	Signal bool
	// Factor, unless it is 0, turns the stored numbers into the unit.
	Factor float64
}

// Recognise returns nil for a text in no dialect. It takes UTF-8, and the name
// of the file. The error is for a header that is recognised but damaged.
func Recognise(ctx context.Context, text []byte, fileName string) (*Table, error) {
	head := firstLines(text)
	switch {
	case len(head) == 0:
		return nil, nil
	case slices.ContainsFunc(head, beginsOpenSignals):
		return openSignals(text, head)
	case biopacChannelsLine(head) > 0:
		return biopac(text, head)
	}
	if t := empatica(text, head, fileName); t != nil {
		return t, nil
	}
	if isSerialLog(text, head) {
		return serialLog(ctx, text)
	}
	return nil, nil
}

// firstLines returns the lines in which a dialect shows, each without the white space around it.
func firstLines(text []byte) (lines []string) {
	const mostLines = 12
	s := lineScanner(text[:min(len(text), maxHeaderBytes)])
	for len(lines) < mostLines && s.Next() {
		lines = append(lines, string(s.Cells[0]))
	}
	return lines
}

// maxHeaderBytes is the limit on the header of any dialect.
const maxHeaderBytes = 1 << 20

func lineScanner(text []byte) *cell.Scanner {
	s := cell.NewScanner(text, cell.WholeLine)
	s.IgnoreQuotes = true
	return s
}

// separatorOf returns the separator that a line has, or else the usual one.
func separatorOf(line string, usual byte) byte {
	for _, separator := range []byte{'\t', ';', ','} {
		if strings.IndexByte(line, separator) >= 0 {
			return separator
		}
	}
	return usual
}

// split returns the cells of a line that are not empty.
func split(line string, separator byte) []string {
	s := cell.NewScanner([]byte(line), separator)
	s.Next()
	return slices.DeleteFunc(s.Strings(), func(c string) bool { return c == "" })
}

// clockOf returns the moment that a text gives with its date, or the zero Time.
func clockOf(text string) time.Time {
	if clock, ok := cell.ReadClock([]byte(text), false); ok && clock.HasDate {
		return clock.Time(clock.Sec)
	}
	return time.Time{}
}
