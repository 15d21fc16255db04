package figure

import (
	"fmt"
	"math"
	"strings"

	"github.com/roscope/roscope/internal/axis"
)

// Timebase says how the times of a case are written: as they are, from an event, or as the time of day.
type Timebase = axis.Timebase

// ParseTime returns the time of the case that a text means in a base. A time of
// day is hh:mm or hh:mm:ss, and is taken on the day that brings it nearest to nearSec.
func ParseTime(text string, base Timebase, nearSec float64) (float64, error) {
	if !base.TimeOfDay {
		sec, err := ParseClock(text)
		return base.ZeroSec + sec, err
	}
	whole := strings.TrimSpace(text)
	if strings.Count(whole, ":") == 1 {
		whole += ":00"
	}
	sec, err := ParseClock(whole)
	if err != nil || strings.Count(whole, ":") != 2 || sec < 0 || sec >= axis.DaySec {
		return 0, fmt.Errorf("%q is no time of day: give hh:mm or hh:mm:ss", text)
	}
	sec += base.ZeroSec
	return sec + axis.DaySec*math.Round((nearSec-sec)/axis.DaySec), nil
}

// TimeForms returns what ParseTime reads in a base, for a hint.
func TimeForms(base Timebase) string {
	if base.TimeOfDay {
		return "hh:mm or hh:mm:ss"
	}
	return strings.TrimSpace("seconds, m:ss or h:mm:ss " + base.Caption)
}
