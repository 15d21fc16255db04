package scale

import (
	"math"
	"strconv"
	"strings"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/internal/axis"
)

// Tick is a value that is marked on an axis, with its label.
type Tick struct {
	Value float64
	Text  string
}

// Ticks returns round values in rising order, whose places are at least a
// distance apart. They are closer only if there would be fewer than two.
func (s Scale) Ticks(apart float64) []Tick {
	const maxSteps = 50
	low, high := min(s.Low, s.High), max(s.Low, s.High)
	steps := max(1, min(s.Length()/apart, maxSteps))
	if s.Log && high > 8*low {
		return logTicks(low, high, steps)
	}
	numbered := func(step float64) []Tick {
		return multiples(low, high, step, func(v float64) string { return numberText(v, step, max(-low, high)) })
	}
	step := axis.RoundStep(high/steps - low/steps) // high − low may overflow
	ticks := numbered(step)
	if len(ticks) < 2 && s.Length() > apart {
		return numbered(axis.RoundStep(0.39 * step)) // the next smaller round step
	}
	return ticks
}

// ClockTicks returns round times of a rising scale of seconds, at least leastSec apart.
// Text writes each label, as ClockText does.
func (s Scale) ClockTicks(leastSec float64, text func(sec, stepSec float64) string) []Tick {
	stepSec := axis.ClockStep(leastSec)
	if leastSec > axis.HourSec {
		stepSec = axis.HourSec * axis.RoundStep(leastSec/axis.HourSec)
	}
	return multiples(s.Low, s.High, stepSec, func(sec float64) string { return text(sec, stepSec) })
}

// ClockText returns a time with the decimals that ticks stepSec apart need, down to nanoseconds.
func ClockText(sec, stepSec float64) string { return axis.Clock(sec, min(9, axis.Decimals(stepSec))) }

// multiples returns the multiples of step from low to high.
func multiples(low, high, step float64, text func(v float64) string) []Tick {
	const maxTicks = 200
	var ticks []Tick
	first := math.Ceil(low/step - 1e-9)
	for i := 0.0; i < maxTicks && first+i <= high/step+1e-9; i++ {
		if i > 0 && first+i == first+i-1 {
			break // a float64 cannot count on from here
		}
		v := (first + i) * step
		ticks = append(ticks, Tick{v, text(v)})
	}
	return ticks
}

var shortExponents = strings.NewReplacer("e+0", "e", "e+", "e", "e-0", "e−", "-", "−")

// numberText returns v with the digits that ticks a step apart need. It has an
// exponent if the largest size on the axis is very large or very small.
func numberText(v, step, largest float64) string {
	if v == 0 {
		return "0"
	}
	if largest < 1e7 && largest >= 1e-4 {
		return figure.Fixed(v, axis.Decimals(step))
	}
	decimals := max(0, axis.Exponent(math.Abs(v))-axis.Exponent(step))
	return shortExponents.Replace(strconv.FormatFloat(v, 'e', decimals, 64))
}

// logTicks returns about that many steps of a logarithmic axis: powers of ten,
// and where there is room 2 and 5 times, or 3 times, each.
func logTicks(low, high, steps float64) []Tick {
	decades := math.Log10(high) - math.Log10(low)
	factors := []float64{1}
	switch {
	case steps >= 2.5*decades || decades < 1.5 && steps > 2:
		factors = []float64{1, 2, 5}
	case steps >= 1.5*decades || decades < 2:
		factors = []float64{1, 3}
	}
	stride := math.Ceil(decades / steps)
	var ticks []Tick
	for exponent := stride * math.Floor(math.Log10(low)/stride); exponent <= math.Log10(high)+1e-9; exponent += stride {
		for _, factor := range factors {
			v := factor * math.Pow(10, exponent)
			if v >= low*(1-1e-9) && v/(1+1e-9) <= high {
				ticks = append(ticks, Tick{v, numberText(v, v, v)})
			}
		}
	}
	return ticks
}
