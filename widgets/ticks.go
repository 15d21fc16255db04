package widgets

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// roundStep returns the least of 1, 2 or 5 times a power of ten that is at least atLeast.
func roundStep(atLeast float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(atLeast)))
	for _, multiple := range [...]float64{1, 2, 5} {
		if multiple*power >= atLeast*(1-1e-9) {
			return multiple * power
		}
	}
	return 10 * power
}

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

func decimalsOf(step float64) int { return max(0, -int(math.Floor(math.Log10(step)+1e-9))) }

// valueTicks returns about that many round values within b, and at least two
// where the room allows. They are round after multiplying by factor.
func valueTicks(b bounds, factor, about float64) []tick {
	low, high := b.low*factor, b.high*factor
	step := roundStep((high - low) / max(about, 1))
	if about >= 1.5 && math.Floor(high/step-0.1)-math.Ceil(low/step+0.1) < 1 {
		step = roundStep(step / 2.6)
	}
	ticks := ticksOf(low, high, step, func(v float64) string {
		text := strconv.FormatFloat(v+0, 'f', decimalsOf(step), 64)
		if v == 0 {
			text = "0"
		} else if len(text) > 8 {
			text = strconv.FormatFloat(v, 'e', min(6, decimalsOf(step/math.Pow(10, math.Floor(math.Log10(math.Abs(v)))))), 64)
		}
		return strings.ReplaceAll(text, "-", "−")
	})
	for i := range ticks {
		ticks[i].value /= factor
	}
	return ticks
}

// timeTicks returns at most that many round times within an interval.
func timeTicks(i Interval, most float64) []tick {
	least := i.Length() / max(most, 1)
	step := roundStep(least)
	if least > 10 {
		step = 86400 * roundStep(least/86400)
		for _, sec := range [...]float64{86400, 43200, 21600, 10800, 7200, 3600, 1800, 900, 600, 300, 120, 60, 30, 15} {
			if sec >= least {
				step = sec
			}
		}
	}
	return ticksOf(i.From, i.To, step, func(sec float64) string { return clockText(sec, decimalsOf(step)) })
}

// signed returns a number to four digits at most, with a true minus sign.
func signed(v float64) string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'g', 4, 64), 64)
	return strings.ReplaceAll(strconv.FormatFloat(rounded+0, 'f', -1, 64), "-", "−")
}

// clockText returns a tick's time as m:ss or h:mm:ss, with that many decimals.
func clockText(sec float64, decimals int) string {
	whole, fraction, _ := strings.Cut(strconv.FormatFloat(math.Abs(sec), 'f', decimals, 64), ".")
	n, _ := strconv.Atoi(whole)
	text := fmt.Sprintf("%d:%02d", n/60, n%60)
	if n >= 3600 {
		text = fmt.Sprintf("%d:%02d:%02d", n/3600, n/60%60, n%60)
	}
	if sec < 0 {
		text = "−" + text
	}
	return strings.TrimSuffix(text+"."+fraction, ".")
}
