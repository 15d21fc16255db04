package axis

import (
	"fmt"
	"math"
)

// DaySec is a day in seconds.
const DaySec = 24 * HourSec

// Timebase says how the times of a case are written. The zero value writes them as they are.
type Timebase struct {
	// ZeroSec is the time of the case that is written as 0 or, with TimeOfDay, a midnight.
	ZeroSec float64
	// TimeOfDay writes hh:mm:ss on a clock of 24 hours.
	TimeOfDay bool
	// Caption names the base for an axis, as in "from shock 2". It is "" for the case's own times.
	Caption string
}

// Format returns a time of the case in this base, rounded to that many decimals.
func (b Timebase) Format(sec float64, decimals int) string {
	sec -= b.ZeroSec
	if !b.TimeOfDay || math.IsNaN(sec) || math.IsInf(sec, 0) {
		return Clock(sec, decimals)
	}
	scale := math.Pow10(decimals)
	sec = math.Round(sec*scale) / scale
	sec -= DaySec * math.Floor(sec/DaySec)
	minutes := int(sec / 60)
	width := 2
	if decimals > 0 {
		width += 1 + decimals
	}
	return fmt.Sprintf("%02d:%02d:%0*.*f", minutes/60, minutes%60, width, decimals, sec-60*float64(minutes))
}
