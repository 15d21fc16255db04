package robust

import (
	"fmt"
	"math"

	"github.com/roscope/roscope/dsp/filter"
	"github.com/roscope/roscope/dsp/internal/series"
	"github.com/roscope/roscope/dsp/signal"
)

const (
	// A slower channel cannot hold a fast pulse, and interpolating it would look
	// too far ahead.
	minInputHz = 10
	maxInputHz = 1e6
	// antiAliasHz keeps the second harmonic of the fastest pulse.
	antiAliasHz = 8
	// Linear interpolation is exact enough from this rate.
	interpolationHz = 100
)

// A grid is the sample times of all the detector's signals. It starts at a whole
// second, so that it does not depend on where the recording ends.
type grid struct {
	startSec float64
	length   int
	// The window of the first row ends at sample firstEnd.
	firstEnd, rows int
}

func newGrid(ppg signal.Channel) (grid, error) {
	if err := checkChannel(ppg); err != nil {
		return grid{}, err
	}
	g := grid{startSec: math.Floor(ppg.StartSec)}
	g.length = max(0, int(math.Floor((ppg.Time(len(ppg.Samples)-1)-g.startSec)*RateHz+1e-6))+1)
	g.firstEnd = RateHz * int(math.Ceil(ppg.StartSec-g.startSec+(windowLen-1.0)/RateHz))
	g.rows = max(0, (g.length-g.firstEnd+RateHz-1)/RateHz)
	return g, nil
}

func checkChannel(c signal.Channel) error {
	switch {
	case !(c.RateHz >= minInputHz && c.RateHz <= maxInputHz):
		return fmt.Errorf("%s is sampled at %g Hz, and the detector needs %d Hz to 1 MHz", c.Name, c.RateHz, minInputHz)
	case !(math.Abs(c.StartSec) < 1e12):
		return fmt.Errorf("%s starts at %g s, which is no usable time", c.Name, c.StartSec)
	}
	return nil
}

// window returns the bounds of a row's samples.
func (g grid) window(row int) (from, to int) {
	to = g.firstEnd + row*RateHz + 1
	return to - windowLen, to
}

// seconds returns the number of whole seconds that the grid has a sample at.
func (g grid) seconds() int { return (g.length + RateHz - 1) / RateHz }

// second returns the one of them at which a row's window ends.
func (g grid) second(row int) int { return g.firstEnd/RateHz + row }

func (g grid) channel(name, unit string, samples []float64) signal.Channel {
	return signal.Channel{Name: name, Unit: unit, RateHz: RateHz, StartSec: g.startSec, Samples: samples}
}

// rowChannel returns a channel with a missing sample for each row.
func (g grid) rowChannel(unit string) signal.Channel {
	return signal.Channel{Unit: unit, RateHz: 1, StartSec: g.startSec + float64(g.firstEnd/RateHz), Samples: series.Missing(g.rows)}
}

// sample puts a channel on the grid through a causal anti-alias filter, and
// looks at most one input sample ahead. It also returns that filter.
func (g grid) sample(c signal.Channel) ([]float64, filter.Cascade, error) {
	return g.sampleFiner(c, 1, antiAliasHz)
}

// sampleFiner is sample with several samples for each of the grid's, and the anti-alias filter at cutoffHz.
func (g grid) sampleFiner(c signal.Channel, times int, cutoffHz float64) ([]float64, filter.Cascade, error) {
	if err := checkChannel(c); err != nil {
		return nil, filter.Cascade{}, err
	}
	low, err := filter.LowPass(4, min(cutoffHz, 0.45*c.RateHz), c.RateHz)
	if err != nil {
		return nil, low, fmt.Errorf("%s: %w", c.Name, err)
	}
	c = c.Slice(g.startSec-WindowSec, g.startSec+float64(g.length)/RateHz+1)
	factor := max(1, int(c.RateHz/(interpolationHz*float64(times))))
	x, hz := low.Decimate(c.Samples, factor), c.RateHz/float64(factor)
	y, next := series.Missing(g.length*times), 0
	for n := range y {
		position := (g.startSec - c.StartSec + float64(n)/float64(RateHz*times)) * hz
		if position < -1e-6 || max(position, 0) >= float64(len(x)) {
			continue
		}
		i := int(position)
		y[n] = x[i] + (position-float64(i))*(x[min(i+1, len(x)-1)]-x[i])
		for ; next <= i; next++ { // a gap between two grid points is still a gap
			y[n] += 0 * x[next]
		}
	}
	return y, low, nil
}
