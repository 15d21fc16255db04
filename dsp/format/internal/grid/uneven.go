package grid

import (
	"math"

	"github.com/roscope/roscope/dsp/internal/series"
)

// resample gives up on a slot for each row, and takes a grid of the typical
// step over the same time.
func (g *Grid) resample(sec, slots []float64) {
	g.uneven, g.RateHz = sec, Significant(1/TypicalStep(sec), 3)
	slots[len(slots)-1] = math.Round((sec[len(sec)-1] - sec[0]) * g.RateHz)
	g.Warn("the time stamps fit no even rate; the values were interpolated to %.6g Hz", g.RateHz)
}

// interpolate joins each row to the next by a straight line, except across a
// step much longer than those around it.
func (g *Grid) interpolate(values []float64) []float64 {
	const gapSteps = 8
	samples, sec := series.Missing(g.length), g.uneven
	position := func(i int) float64 { return (sec[max(0, min(i, len(sec)-1))] - sec[0]) * g.RateHz }
	for i := range sec {
		samples[int(math.Round(position(i)))] = values[g.row(i)]
	}
	for i := 1; i < len(sec); i++ {
		from, to := position(i-1), position(i)
		a, b := values[g.row(i-1)], values[g.row(i)]
		if to == from || math.IsNaN(a+b) || to-from > gapSteps*max(1, from-position(i-2), position(i+1)-to) {
			continue
		}
		for slot := math.Ceil(from); slot <= to; slot++ {
			samples[int(slot)] = a + (b-a)*(slot-from)/(to-from)
		}
	}
	return samples
}
