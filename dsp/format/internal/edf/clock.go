package edf

import (
	"math"
	"regexp"
	"strings"
	"time"

	"github.com/roscope/roscope/dsp/format/internal/source"
)

// The years that the header's two digits can stand for.
const firstYear, lastYear = 1985, 2084

const longDate = "02-Jan-2006"

var separators = regexp.MustCompile(`\D+`)

// clock returns the header's start, or the zero Time if it is withheld or unreadable.
func (h *header) clock(fileNote note, warnings *source.Warnings) time.Time {
	date, err := time.Parse("2.1.06", separators.ReplaceAllString(h.date, "."))
	if date.Year() < firstYear {
		date = date.AddDate(100, 0, 0)
	}
	words := strings.Fields(h.recording)
	if noted, noteErr := time.Parse(time.DateOnly, fileNote[keyDate]); noteErr == nil {
		date, err = noted, nil
	} else if len(words) > 1 && words[0] == "Startdate" {
		if words[1] == "X" {
			date, err = source.NoDate, nil
		} else if long, longErr := time.Parse(longDate, words[1]); longErr == nil {
			date, err = long, nil
		}
	}
	ofDay, timeErr := time.Parse("15.4.5", separators.ReplaceAllString(h.time, "."))
	if err != nil || timeErr != nil {
		warnings.Add("the start %q %q is no date and time, so the recording has no clock", h.date, h.time)
		return time.Time{}
	}
	return source.OnDate(date, ofDay)
}

// later returns the clock sec seconds on. A clock that is not known, or a
// time too far off to be one, gives the zero Time.
func later(clock time.Time, sec float64) time.Time {
	const farSec = 1e11
	if clock.IsZero() || !(math.Abs(sec) < farSec) {
		return time.Time{}
	}
	wholeSec, fraction := math.Modf(sec)
	return time.Unix(clock.Unix()+int64(wholeSec), int64(clock.Nanosecond())+int64(math.Round(fraction*1e9))).UTC()
}

// onTick rounds a time to EDF's resolution, which rids a sum of decimal
// fractions of its rounding error.
func onTick(sec float64) float64 {
	if math.Abs(sec) > 1e8 {
		return sec // a float64 is hardly finer here
	}
	return math.Round(sec*ticksPerSec) / ticksPerSec
}
