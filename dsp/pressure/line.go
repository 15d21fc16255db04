package pressure

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/dsp/filter"
	"github.com/roscope/roscope/dsp/internal/series"
	"github.com/roscope/roscope/dsp/signal"
)

const (
	// gridHz is the rate at which times are found. An index without another name is a sample at this rate.
	gridHz = 100
	// smoothHz keeps the shape of a pulse of 300 /min, and removes most of a catheter's ringing.
	smoothHz = 8
)

// samples returns a duration as a number of samples at gridHz.
func samples(sec float64) int { return int(math.Round(sec * gridHz)) }

// A line is a pressure in mmHg, made ready for finding times in it.
type line struct {
	// Channel is the pressure at gridHz, and smooth the same below smoothHz.
	signal.Channel
	smooth []float64
}

func newLine(c signal.Channel) (*line, error) {
	l := &line{Channel: onGrid(c)}
	smooth, err := lowPassed(l.Channel, smoothHz)
	l.smooth = smooth.Samples
	return l, err
}

// onGrid returns c at gridHz. Each sample is the mean of those around it, which unlike a sharp filter
// does not ring at the steps of a flush.
func onGrid(c signal.Channel) signal.Channel {
	grid := signal.Channel{Name: c.Name, Unit: c.Unit, RateHz: gridHz, StartSec: c.StartSec}
	if len(c.Samples) == 0 {
		return grid
	}
	step := c.RateHz / gridHz
	grid.Samples = make([]float64, int(math.Ceil(float64(len(c.Samples))/step-1e-6)))
	for i := range grid.Samples {
		v := meanAround(c.Samples, float64(i)*step, step)
		if math.IsInf(v, 0) {
			v = math.NaN()
		}
		grid.Samples[i] = v
	}
	return grid
}

// meanAround returns the mean of x over a width about a position, both counted in samples. Each sample
// stands for the half sample to each side of it, so a width of 1 or less interpolates linearly.
// The window is cut at the ends of x. The mean is NaN if a sample in the window is, or if none is in it.
func meanAround(x []float64, position, width float64) float64 {
	half := max(width, 1) / 2
	from, to := max(position+0.5-half, 0), min(position+0.5+half, float64(len(x)))
	if !(from < to) {
		return math.NaN()
	}
	first, last := int(from), int(math.Ceil(to))-1
	var sum float64
	for _, v := range x[first : last+1] {
		sum += v
	}
	sum -= (from-float64(first))*x[first] + (float64(last+1)-to)*x[last]
	return sum / (to - from)
}

// meanBetween returns the mean of c between two times, or NaN if a sample is missing there.
func meanBetween(c signal.Channel, fromSec, toSec float64) float64 {
	return meanAround(c.Samples, ((fromSec-c.StartSec)+(toSec-c.StartSec))/2*c.RateHz, (toSec-fromSec)*c.RateHz)
}

// lowPassed returns c without what lies above hz, and without delay. It returns c itself
// if hz is 0, or too high for its rate.
func lowPassed(c signal.Channel, hz float64) (signal.Channel, error) {
	if hz == 0 || hz >= 0.45*c.RateHz {
		return c, nil
	}
	lowPass, err := filter.LowPass(2, hz, c.RateHz)
	if err != nil {
		return c, err
	}
	pad := int(2 * c.RateHz / hz)
	smooth := func(x []float64) []float64 { return series.ZeroPhase(lowPass, x, pad) }
	if len(c.Samples) == 0 || !series.Finite(floats.Sum(c.Samples)) {
		c.Samples = series.PerStretch(c.Samples, smooth)
	} else {
		c.Samples = smooth(c.Samples) // which spares a copy
	}
	return c, nil
}

// nearest returns the index of the sample nearest to a time. Outside the line it is −1 or the line's length.
func (l *line) nearest(sec float64) int {
	return int(max(-1, min(math.Round((sec-l.StartSec)*gridHz), float64(len(l.Samples)))))
}

// slope returns the smooth pressure's rise from sample i−1 to sample i.
func (l *line) slope(i int) float64 { return l.smooth[i] - l.smooth[i-1] }

// extremes returns where the smooth pressure is lowest and highest, from one sample up to but excluding
// another. It reports false if that range is empty, leaves the line or has a gap.
func (l *line) extremes(from, to int) (lowest, highest int, ok bool) {
	if from < 0 || to > len(l.smooth) || from >= to {
		return 0, 0, false
	}
	lowest, highest = from, from
	for i := from; i < to; i++ {
		switch v := l.smooth[i]; {
		case v < l.smooth[lowest]:
			lowest = i
		case v > l.smooth[highest]:
			highest = i
		case math.IsNaN(v):
			return 0, 0, false
		}
	}
	return lowest, highest, true
}

// swing returns the range of the smooth pressure between two times, or NaN if a sample is missing there.
func (l *line) swing(fromSec, toSec float64) float64 {
	lowest, highest, ok := l.extremes(l.nearest(fromSec), l.nearest(toSec))
	if !ok {
		return math.NaN()
	}
	return l.smooth[highest] - l.smooth[lowest]
}

// fall returns the most that the smooth pressure falls between two times: a pulse's height, and nothing
// on the ramp behind a closed tap. It is NaN if a sample is missing.
func (l *line) fall(fromSec, toSec float64) (mmHg float64) {
	from, to := l.nearest(fromSec), l.nearest(toSec)
	if from < 0 || from >= to {
		return math.NaN()
	}
	highest := l.smooth[from]
	for _, v := range l.smooth[from:to] {
		highest = max(highest, v)
		mmHg = max(mmHg, highest-v)
	}
	return mmHg
}
