package report

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/roscope/roscope/app/internal/figure"
)

type tick struct {
	value float64
	text  string
}

// ticks returns round values that are at least a distance apart.
func (s scale) ticks(apart float64) []tick {
	low, high := min(s.low, s.high), max(s.low, s.high)
	steps := max(1, min(s.length()/apart, 50))
	if s.log && high > 8*low {
		return logTicks(low, high, steps)
	}
	step := roundStep(high/steps - low/steps)
	ticks := multiples(low, high, step, tickText)
	if len(ticks) < 2 && s.length() > apart {
		return multiples(low, high, roundStep(0.39*step), tickText)
	}
	return ticks
}

// roundStep returns the least of 1, 2 and 5 times a power of ten that is no less than least.
func roundStep(least float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(least)))
	for _, factor := range [...]float64{1, 2, 5} {
		if factor*power >= least*(1-1e-9) {
			return factor * power
		}
	}
	return 10 * power
}

func multiples(low, high, step float64, text func(v, step, largest float64) string) []tick {
	const most = 200
	var ticks []tick
	first := math.Ceil(low/step - 1e-9)
	for i := 0.0; i < most && first+i <= high/step+1e-9 && (i == 0 || first+i > first+i-1); i++ {
		v := (first + i) * step
		ticks = append(ticks, tick{v, text(v, step, max(-low, high))})
	}
	return ticks
}

func tickText(v, step, largest float64) string {
	decimals := -int(math.Floor(math.Log10(step) + 1e-9))
	if v == 0 {
		return "0"
	} else if largest < 1e7 && largest >= 1e-4 {
		return figure.Fixed(v, max(0, decimals))
	}
	digits := max(1, 1+decimals+int(math.Floor(math.Log10(math.Abs(v))+1e-9)))
	return strings.NewReplacer("e+0", "e", "e+", "e", "e-0", "e−", "-", "−").Replace(strconv.FormatFloat(v, 'e', digits-1, 64))
}

func logTicks(low, high, steps float64) []tick {
	decades := math.Log10(high) - math.Log10(low)
	factors, stride := []float64{1}, math.Ceil(decades/steps)
	if steps >= 2.5*decades || decades < 1.5 && steps > 2 {
		factors = []float64{1, 2, 5}
	} else if steps >= 1.5*decades || decades < 2 {
		factors = []float64{1, 3}
	}
	var ticks []tick
	for exponent := stride * math.Floor(math.Log10(low)/stride); exponent <= math.Log10(high)+1e-9; exponent += stride {
		for _, factor := range factors {
			if v := factor * math.Pow(10, exponent); v >= low*(1-1e-9) && v/(1+1e-9) <= high {
				ticks = append(ticks, tick{v, tickText(v, v, v)})
			}
		}
	}
	return ticks
}

// timeTicks returns round times as the window writes them, and the form that they have.
func timeTicks(p painter, time scale) (ticks []tick, form string) {
	const hourSec = 3600
	text := func(sec, step, _ float64) string {
		return figure.Clock(sec, max(0, min(9, -int(math.Floor(math.Log10(step)+1e-9)))))
	}
	length, face := time.high-time.low, p.small(figure.Muted)
	width := max(face.Width(text(time.low, length/20, 0)), face.Width(text(time.high, length/20, 0)))
	least := length * (width + 1.6*p.em) / time.length()
	step := hourSec * roundStep(least/hourSec)
	if least <= 10 {
		step = roundStep(least)
	} else if steps := []float64{15, 30, 60, 120, 300, 600, 900, 1800, hourSec}; least <= hourSec {
		i, _ := slices.BinarySearch(steps, least)
		step = steps[i]
	}
	if form = "m:ss"; max(-time.low, time.high) >= hourSec {
		form = "h:mm:ss"
	}
	return multiples(time.low, time.high, step, text), form
}
