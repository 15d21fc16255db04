package widgets

import (
	"math"
	"strconv"
	"strings"

	"github.com/roscope/roscope/internal/axis"
)

type tick struct {
	value float64
	label string
}

func ticksOf(low, high, step float64, label func(float64) string) []tick {
	var ticks []tick
	const most = 200
	for n := math.Ceil(low / step); n*step <= high && len(ticks) < most; n++ {
		ticks = append(ticks, tick{n * step, label(n * step)})
	}
	return ticks
}

// valueTicks returns about that many round values within b, and at least two
// where the room allows. They are round after multiplying by factor.
func valueTicks(b bounds, factor, about float64) []tick {
	low, high := b.low*factor, b.high*factor
	step := axis.RoundStep((high - low) / max(about, 1))
	if about >= 1.5 && math.Floor(high/step-0.1)-math.Ceil(low/step+0.1) < 1 {
		step = axis.RoundStep(step / 2.6)
	}
	ticks := ticksOf(low, high, step, func(v float64) string {
		text := strconv.FormatFloat(v+0, 'f', axis.Decimals(step), 64)
		if v == 0 {
			text = "0"
		} else if len(text) > 8 {
			text = strconv.FormatFloat(v, 'e', min(6, axis.Decimals(step/math.Pow(10, math.Floor(math.Log10(math.Abs(v)))))), 64)
		}
		return strings.ReplaceAll(text, "-", "−")
	})
	for i := range ticks {
		ticks[i].value /= factor
	}
	return ticks
}

// timeTicks returns at most that many times within an interval that are round as the labels write them.
func timeTicks(i Interval, labels TimeLabels, most float64) []tick {
	least := i.Length() / max(most, 1)
	step := timeStep(least)
	ticks := ticksOf(i.From-labels.ZeroSec, i.To-labels.ZeroSec, step, func(sec float64) string {
		return axis.Timebase{TimeOfDay: labels.TimeOfDay}.Format(sec, axis.Decimals(step))
	})
	for n := range ticks {
		ticks[n].value += labels.ZeroSec
	}
	return ticks
}

// timeStep returns the least step that is not below leastSec and is round on a
// clock, divides a day, or is a round number of days.
func timeStep(leastSec float64) float64 {
	if leastSec <= axis.HourSec {
		return axis.ClockStep(leastSec)
	}
	for _, hours := range [...]float64{2, 3, 6, 12, 24} {
		if hours*axis.HourSec >= leastSec {
			return hours * axis.HourSec
		}
	}
	return axis.DaySec * axis.RoundStep(leastSec/axis.DaySec)
}

// signed returns a number to four digits at most, with a true minus sign.
func signed(v float64) string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'g', 4, 64), 64)
	return strings.ReplaceAll(strconv.FormatFloat(rounded+0, 'f', -1, 64), "-", "−")
}
