package grid

import (
	"fmt"
	"math"

	"github.com/roscope/roscope/dsp/signal"
)

// Thin recognises a slower channel that was stored among faster ones, with a
// value in every nth row only, and returns it at its own rate.
func Thin(c signal.Channel) (signal.Channel, bool) {
	const leastValues = 10
	first, last, stride, count := -1, -1, 0, 0
	for i, v := range c.Samples {
		if math.IsNaN(v) {
			continue
		}
		if first < 0 {
			first = i
		} else if stride = greatestDivisor(stride, i-last); stride == 1 {
			return c, false
		}
		last, count = i, count+1
	}
	if count < leastValues || 2*count*stride < last-first {
		return c, false
	}
	slow := c
	slow.RateHz, slow.StartSec, slow.Samples = c.RateHz/float64(stride), c.Time(first%stride), nil
	for i := first % stride; i < len(c.Samples); i += stride {
		slow.Samples = append(slow.Samples, c.Samples[i])
	}
	return slow, true
}

func greatestDivisor(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// RateWarnings tells that the user's rate, if there is one, was not used.
func RateWarnings(fileHz, userHz float64) []string {
	if userHz == 0 || math.Abs(userHz-fileHz) <= 1e-4*fileHz {
		return nil
	}
	return []string{fmt.Sprintf("the file's own rate of %.6g Hz was used, and not the %.6g Hz given", fileHz, userHz)}
}
