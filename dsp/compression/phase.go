package compression

import (
	"math"

	"github.com/roscope/roscope/dsp/signal"
)

// Phase returns the compression phase φcc in radians (equations 6 and 7) and the
// envelope A (equations 8 and 9) at the sample times of grid. The envelope rises
// and falls over rampPeriods of a compression; the paper takes a quarter. Both
// are 0 between series, and the phase is wrapped at each onset.
func Phase(compressions []Compression, grid signal.Channel, rampPeriods float64) (phase, envelope []float64) {
	phase, envelope = make([]float64, len(grid.Samples)), make([]float64, len(grid.Samples))
	if len(compressions) == 0 {
		return phase, envelope
	}
	// The nudge keeps minima that lie halfway between two samples from rounding both ways.
	sample := func(sec float64) int { return int(math.Floor((sec-grid.StartSec)*grid.RateHz + 0.5 + 1e-4)) }
	var firstStep float64 // of the series, whose phase starts at 0
	for i, c := range compressions {
		end := sample(c.EndSec)
		onset := sample(c.EndSec - 60/c.RatePerMin)
		period := float64(max(end-onset, 1))
		ramp := max(1, math.RoundToEven(rampPeriods*period)) // the paper does not say which way a half goes
		step, stop := 2*math.Pi/period, end
		if c.StartsSeries {
			firstStep = step
		}
		if i == len(compressions)-1 || compressions[i+1].StartsSeries {
			stop += int(ramp) + 1
		}
		for n := max(onset, 0); n < min(stop, len(phase)); n++ {
			phase[n], envelope[n] = step*float64(n-onset+1)-firstStep, 1
			if n >= end {
				envelope[n] = (1 + math.Cos(math.Pi*float64(n-end)/ramp)) / 2
			} else if rise := float64(n-onset) / ramp; c.StartsSeries && rise < 1 {
				envelope[n] = (1 - math.Cos(math.Pi*rise)) / 2
			}
		}
	}
	return phase, envelope
}
