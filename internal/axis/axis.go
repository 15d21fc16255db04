// Package axis chooses the steps between an axis's ticks and writes times as a
// clock does. The widgets and the printed figures share it, so that they agree.
package axis

import (
	"fmt"
	"math"
)

// HourSec is an hour in seconds.
const HourSec = 3600

// RoundStep returns the least of 1, 2 and 5 times a power of ten that is not
// below least, which must be positive. A shortfall from rounding is ignored.
func RoundStep(least float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(least)))
	for _, factor := range [...]float64{1, 2, 5} {
		if factor*power >= least*(1-1e-9) {
			return factor * power
		}
	}
	return 10 * power
}

// ClockStep returns the least step that is round on a clock and not below
// leastSec: a RoundStep up to 10 s, then 15 or 30 s, then 1, 2, 5, 10, 15 or
// 30 min. It returns at most an hour; longer steps are the caller's choice.
func ClockStep(leastSec float64) float64 {
	if leastSec <= 10 {
		return RoundStep(leastSec)
	}
	for _, sec := range [...]float64{15, 30, 60, 120, 300, 600, 900, 1800} {
		if sec >= leastSec {
			return sec
		}
	}
	return HourSec
}

// Exponent returns the power of ten of the first digit of v, which must be
// positive: 2 for 500, and −3 for 0.001 even if rounding left it just below.
func Exponent(v float64) int { return int(math.Floor(math.Log10(v) + 1e-9)) }

// Decimals returns how many decimals tell apart the multiples of a round step.
func Decimals(step float64) int { return max(0, -Exponent(step)) }

// Clock returns seconds as m:ss, or from an hour on as h:mm:ss, rounded to that
// many decimals. A negative time has a true minus sign; NaN and ±Inf are a dash.
func Clock(sec float64, decimals int) string {
	if math.IsNaN(sec) || math.IsInf(sec, 0) {
		return "–"
	}
	scale := math.Pow10(decimals)
	rounded := math.Round(math.Abs(sec)*scale) / scale
	minutes := int(rounded / 60)
	width := 2
	if decimals > 0 {
		width += 1 + decimals
	}
	seconds := fmt.Sprintf("%0*.*f", width, decimals, rounded-60*float64(minutes))
	text := fmt.Sprintf("%d:%s", minutes, seconds)
	if minutes >= 60 {
		text = fmt.Sprintf("%d:%02d:%s", minutes/60, minutes%60, seconds)
	}
	if sec < 0 && rounded > 0 {
		return "−" + text
	}
	return text
}
