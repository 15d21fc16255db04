package source

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// Warnings collects what a reader or a writer has to tell.
type Warnings []string

// Add appends a warning. A damaged file can give one for every record, so the
// list ends after a screenful.
func (w *Warnings) Add(format string, args ...any) {
	const most = 40
	switch {
	case len(*w) < most:
		*w = append(*w, fmt.Sprintf(format, args...))
	case len(*w) == most:
		*w = append(*w, "there are more warnings, which are not shown")
	}
}

// List joins names for a message, and counts those after the first dozen.
func List(names []string) string {
	const most = 12
	if len(names) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), len(names)-most)
	}
	return strings.Join(names, ", ")
}

// Text decodes UTF-8, and takes what is not UTF-8 for Windows-1252.
func Text(raw []byte) string {
	if !utf8.Valid(raw) {
		raw, _ = charmap.Windows1252.NewDecoder().Bytes(raw) // every byte decodes
	}
	return string(raw)
}

// IsText reports whether raw is free of the control characters that text lacks.
func IsText(raw []byte) bool {
	return !slices.ContainsFunc(raw, func(b byte) bool { return b < '\t' || '\r' < b && b < ' ' })
}

// NoDate is the day of a clock that states only the time of day.
var NoDate = time.Unix(0, 0).UTC()

// OnDate returns the time of day of clock on date. Midnight on NoDate is what
// files without a clock state, so it gives the zero Time.
func OnDate(date, clock time.Time) time.Time {
	if at := date.Add(clock.Sub(clock.Truncate(24 * time.Hour))); !at.Equal(NoDate) {
		return at
	}
	return time.Time{}
}

// Number reads a finite number, or returns NaN. It takes a decimal point or the
// decimal comma of the computer that wrote the file.
func Number(text string) float64 {
	v, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
	if err != nil || math.IsInf(v, 0) {
		return math.NaN()
	}
	return v
}
