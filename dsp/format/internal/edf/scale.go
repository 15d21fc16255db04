package edf

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/roscope/roscope/dsp/format/internal/source"
)

const (
	lowest, highest = math.MinInt16, math.MaxInt16
	steps           = highest - lowest
	// largest is the greatest magnitude whose range can still be computed with.
	largest = 1e300
)

func storable(v float64) bool { return math.Abs(v) <= largest }

// A survey is what the choice of a scale needs to know of the samples.
type survey struct {
	least, most       float64
	wholeNumbers      bool
	missing, infinite int
}

func surveyOf(samples []float64) survey {
	s := survey{least: math.Inf(1), most: math.Inf(-1), wholeNumbers: true}
	for _, v := range samples {
		switch {
		case storable(v):
			s.least, s.most = min(s.least, v), max(s.most, v)
			s.wholeNumbers = s.wholeNumbers && v == math.Trunc(v)
		case math.IsNaN(v):
			s.missing++
		default:
			s.infinite++
		}
	}
	if s.least > s.most {
		s.least, s.most = 0, 0
	}
	return s
}

// exact reports whether the samples can be stored as they are, one step to the unit.
func (s survey) exact() bool {
	return s.wholeNumbers && s.most-s.least < steps && s.least > -1e7+1 && s.least+steps < 1e8
}

// physicalRange returns the tightest range that the header's eight characters
// can state. The lowest step is kept free for missing samples if there are any.
func (s survey) physicalRange(gaps bool) (low, high string) {
	if s.exact() {
		return fmt.Sprint(int(s.least) - 1), fmt.Sprint(int(s.least) - 1 + steps)
	}
	bracket := func(exponent bool) (low, high string) {
		high = bound(s.most, +1, exponent)
		least := s.least
		if gaps || source.Number(high) == least {
			least = math.Nextafter(least-(source.Number(high)-least)/(steps-1), math.Inf(-1))
		}
		return bound(least, -1, exponent), high
	}
	// Not every program reads an exponent, so it must earn its place.
	low, high = bracket(false)
	if l, h := bracket(true); source.Number(high)-source.Number(low) > 1.5*(source.Number(h)-source.Number(l)) {
		return l, h
	}
	return low, high
}

// bound returns the nearest number of at most eight characters that is not
// below v (direction +1) or not above it (-1).
func bound(v float64, direction int64, exponent bool) string {
	exponent = exponent || math.Abs(v) >= 1e7-1
	for power := int(max(math.Log10(math.Abs(v))-numberWidth-1, -290)); ; power++ {
		digits := int64(math.Round(v / math.Pow10(power)))
		text := fmt.Sprintf("%de%d", digits, power)
		if (source.Number(text)-v)*float64(direction) < 0 {
			text = fmt.Sprintf("%de%d", digits+direction, power)
		}
		if plain := strconv.FormatFloat(source.Number(text), 'f', -1, 64); len(plain) <= numberWidth {
			return plain
		}
		if exponent && len(text) <= numberWidth {
			return text
		}
	}
}

func (c calibration) digital(v float64) int16 {
	if !storable(v) {
		return lowest
	}
	d := min(math.Floor((v-c.physicalMin)/c.gain+0.5)+lowest, highest)
	if c.missing == lowest {
		return int16(max(d, lowest+1))
	}
	return int16(d)
}

// usualRange returns the spread of the samples without their extreme hundredths.
func usualRange(samples []float64) float64 {
	var some []float64
	for i := 0; i < len(samples); i += len(samples)/4096 + 1 {
		if storable(samples[i]) {
			some = append(some, samples[i])
		}
	}
	if len(some) == 0 {
		return 0
	}
	slices.Sort(some)
	return some[len(some)-1-len(some)/100] - some[len(some)/100]
}
