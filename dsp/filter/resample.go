package filter

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/dsp/internal/kernel"
	"github.com/roscope/roscope/dsp/signal"
)

const (
	// The kernel is a Blackman-windowed sinc of this many periods of the lower
	// rate on each side. It is flat within 0.1 % up to 0.35 of that rate and
	// 70 dB down from 0.6 of it.
	kernelPeriods = 12
	kernelCutoff  = 0.47
	// kernelPhases is how finely a period of the lower rate is divided.
	kernelPhases = 2048
	maxResampled = 400_000_000
	maxReduction = 100_000
)

// Resample returns c at rateHz, with the same start and no delay. An anti-alias
// filter removes what the lower of the two rates cannot hold. Gaps keep their
// place; beside one, the edge sample stands in for the missing ones. A channel
// that already has the rate is returned as it is.
func Resample(c signal.Channel, rateHz float64) (signal.Channel, error) {
	step := c.RateHz / rateHz // input samples for each output sample
	if !(rateHz > 0 && step > 0 && step <= maxReduction && float64(len(c.Samples))/step <= maxResampled) {
		return c, fmt.Errorf("%s: %d samples at %g Hz cannot be resampled to %g Hz", c.Name, len(c.Samples), c.RateHz, rateHz)
	}
	if math.Abs(step-1)*float64(len(c.Samples)) < 0.01 {
		c.RateHz = rateHz
		return c, nil
	}
	first := func(i int) int { return int(math.Ceil(float64(i)/step - 1e-6)) } // the first output at or after input i
	y := kernel.Make[float64](first(len(c.Samples)))
	k := newSinc(step)
	done := 0
	for from, to := range kernel.Runs(c.Samples, kernel.IsFinite) {
		// A gap shorter than an output interval still takes a sample.
		begin := first(from)
		if from > 0 {
			begin = min(max(begin, done+1), len(y))
		}
		fillNaN(y[done:begin])
		done = max(begin, first(to))
		for j := begin; j < done; j++ {
			y[j] = k.at(c.Samples[from:to], max(0, float64(j)*step-float64(from)))
		}
	}
	fillNaN(y[done:])
	c.RateHz, c.Samples = rateHz, y
	return c, nil
}

// A sinc holds the interpolation weights for each fraction of a sample.
type sinc struct {
	stretch float64 // input samples in a period of the lower rate
	half    int
	phases  [][]float64 // made when first needed
}

func newSinc(step float64) *sinc {
	stretch := max(step, 1)
	return &sinc{
		stretch: stretch,
		half:    int(math.Ceil(kernelPeriods * stretch)),
		phases:  make([][]float64, 2*int(math.Ceil(kernelPhases/stretch/2))),
	}
}

// at interpolates x at a position counted in samples.
func (k *sinc) at(x []float64, position float64) float64 {
	ticks := int(position*float64(len(k.phases)) + 0.5)
	weights, from := k.weights(ticks%len(k.phases)), ticks/len(k.phases)-k.half+1
	if from >= 0 && from+len(weights) <= len(x) {
		return floats.Dot(weights, x[from:from+len(weights)])
	}
	var sum float64
	for i, w := range weights {
		sum += w * x[max(0, min(from+i, len(x)-1))]
	}
	return sum
}

func (k *sinc) weights(phase int) []float64 {
	if k.phases[phase] != nil {
		return k.phases[phase]
	}
	weights := make([]float64, 2*k.half)
	for i := range weights {
		periods := (float64(i-k.half+1) - float64(phase)/float64(len(k.phases))) / k.stretch
		angle := math.Pi * min(math.Abs(periods)/kernelPeriods, 1)
		weights[i] = 0.42 + 0.5*math.Cos(angle) + 0.08*math.Cos(2*angle)
		if turn := 2 * math.Pi * kernelCutoff * periods; turn != 0 {
			weights[i] *= math.Sin(turn) / turn
		}
	}
	floats.Scale(1/floats.Sum(weights), weights)
	k.phases[phase] = weights
	return weights
}
