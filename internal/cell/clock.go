package cell

import (
	"bytes"
	"strings"
	"time"
)

// Clock is a date, a time of day or both.
type Clock struct {
	// Sec counts from 1970 in UTC if there is a date, and else from midnight.
	Sec float64
	// ZoneSec is the stated offset from UTC.
	ZoneSec int
	HasDate bool
	HasTime bool
	// EitherOrder is set for a date such as 01/02/2024.
	EitherOrder bool
}

// DaySec is the length of a day.
const DaySec = 86400

// The number of 1 January 1970 in two counts of days.
const (
	SpreadsheetEpochDay = 25569
	MATLABEpochDay      = 719529
)

// LabVIEWEpochSec is 1 January 1970 in seconds since 1904, as LabVIEW counts them.
const LabVIEWEpochSec = 2082844800

// SpreadsheetSec turns a spreadsheet's count of days into seconds since 1970.
func SpreadsheetSec(days float64) float64 { return (days - SpreadsheetEpochDay) * DaySec }

// ReadClock reads a date (2024-01-31, 31.01.2024, 1/31/24, 31-Jan-2024), a
// time (8:05:00.25, 0 days 08:05:00, 05:00.25, 8:05:00 PM), or both with an optional zone.
// dayFirst settles a date that can be read in either order.
func ReadClock(cell []byte, dayFirst bool) (Clock, bool) {
	r := clockReader{rest: bare(cell)}
	if r.take("[") != 0 { // as PhysioNet's tools write it
		r.rest = bytes.TrimSuffix(r.rest, []byte("]"))
	}
	var c Clock
	if dated := r; dated.date(&c, dayFirst) {
		r = dated
		if len(r.rest) == 0 {
			return c, true
		}
		r.skip(" T_,-")
		r.dated = true
	} else if days, ok := r.days(); ok {
		c.Sec = days * DaySec
	}
	if !r.time(&c) || !r.zone(&c) {
		return Clock{}, false
	}
	return c, true
}

// Time returns the moment sec seconds after 1970, to the microsecond, in the
// clock's zone.
func (c Clock) Time(sec float64) time.Time {
	whole := int64(sec)
	t := time.Unix(whole, int64((sec-float64(whole))*1e9)).Round(time.Microsecond)
	if c.ZoneSec == 0 {
		return t.UTC()
	}
	return t.In(time.FixedZone("", c.ZoneSec))
}

type clockReader struct {
	rest []byte
	// dated is set after a date, when a time may be written as in a file's name: 08-43-02.
	dated bool
}

// days consumes the "2 days " with which pandas begins a duration.
func (r *clockReader) days() (float64, bool) {
	ahead := *r
	days, digits := ahead.integer()
	if digits == 0 || !ahead.word(" days ") {
		return 0, false
	}
	*r = ahead
	return float64(days), true
}

// take consumes and returns the next byte if it is in set, or returns 0.
func (r *clockReader) take(set string) byte {
	if len(r.rest) == 0 || strings.IndexByte(set, r.rest[0]) < 0 {
		return 0
	}
	b := r.rest[0]
	r.rest = r.rest[1:]
	return b
}

func (r *clockReader) skip(set string) { r.rest = bytes.TrimLeft(r.rest, set) }

func (r *clockReader) word(word string) bool {
	if len(r.rest) < len(word) || !strings.EqualFold(string(r.rest[:len(word)]), word) {
		return false
	}
	r.rest = r.rest[len(word):]
	return true
}

// integer consumes a run of digits, of which the first 15 count.
func (r *clockReader) integer() (value, digits int) {
	for ; len(r.rest) > 0 && r.rest[0]-'0' <= 9; r.rest = r.rest[1:] {
		if digits < len(powersOfTen)-1 {
			value, digits = value*10+int(r.rest[0]-'0'), digits+1
		}
	}
	return value, digits
}

// field consumes a number or, with no digits, the English name of a month.
func (r *clockReader) field() (value, digits int) {
	if value, digits = r.integer(); digits > 0 {
		return value, digits
	}
	for month := time.January; month <= time.December; month++ {
		if r.word(month.String()) || r.word(month.String()[:3]) {
			return int(month), 0
		}
	}
	return 0, 0
}

func (r *clockReader) date(c *Clock, dayFirst bool) bool {
	first, firstDigits := r.field()
	mark := r.take("-/. ")
	if first == 0 || mark == 0 {
		return false
	}
	second, secondDigits := r.field()
	named := firstDigits == 0 || secondDigits == 0
	if named {
		r.skip("-/., ")
	} else if mark == ' ' || r.take("-/.") != mark {
		return false
	}
	year, yearDigits := r.integer()
	month, day, either := first, second, false
	switch {
	case firstDigits == 4 && yearDigits <= 2:
		year, month, day, yearDigits = first, second, year, 4
	case firstDigits == 0:
	case named || mark == '.' || first > 12:
		month, day = second, first
	case second <= 12 && first != second:
		if either = true; dayFirst {
			month, day = second, first
		}
	}
	if yearDigits == 2 {
		year = 1970 + (year+30)%100
	}
	date := time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	if (yearDigits != 2 && yearDigits != 4) || month < 1 || month > 12 || date.Day() != day {
		return false
	}
	c.Sec, c.HasDate, c.EitherOrder = float64(date.Unix()), true, either
	return true
}

func (r *clockReader) time(c *Clock) bool {
	hours, digits := r.integer()
	marks := ":"
	if r.dated && len(r.rest) > 3 && r.rest[0] == r.rest[3] {
		marks = ":-._"
	}
	mark := r.take(marks)
	if digits == 0 || digits > 4 || mark == 0 {
		return false
	}
	minutes, digits := r.integer()
	if digits == 0 || minutes > 59 {
		return false
	}
	seconds, full := 0, r.take(string(mark)) != 0
	if full {
		if seconds, digits = r.integer(); digits == 0 || seconds > 60 {
			return false
		}
	}
	fraction := 0.0
	if mark := r.take(".,:"); mark != 0 {
		value, digits := r.integer()
		if mark == ':' { // a count of milliseconds, perhaps not padded
			digits = max(digits, 3)
		}
		fraction = float64(value) / powersOfTen[digits]
	}
	r.skip(" \u202f")
	switch {
	case r.word("AM"):
		hours %= 12
	case r.word("PM"):
		hours = hours%12 + 12
	case !full && !c.HasDate:
		hours, minutes, seconds = 0, hours, minutes
	}
	c.Sec += float64(hours*3600+minutes*60+seconds) + fraction
	c.HasTime = true
	return true
}

// zone consumes all that is left, which is nothing or a time zone.
func (r *clockReader) zone(c *Clock) bool {
	r.skip(" ")
	_ = r.word("Z") || r.word("UTC") || r.word("GMT")
	if sign := r.take("+-"); sign != 0 {
		hours, digits := r.integer()
		minutes := 0
		if digits == 4 {
			hours, minutes = hours/100, hours%100
		} else if r.take(":") != 0 {
			minutes, _ = r.integer()
		}
		if digits == 0 || hours > 14 || minutes > 59 {
			return false
		}
		if c.ZoneSec = hours*3600 + minutes*60; sign == '-' {
			c.ZoneSec = -c.ZoneSec
		}
		if c.HasDate {
			c.Sec -= float64(c.ZoneSec)
		}
	}
	return len(r.rest) == 0
}
