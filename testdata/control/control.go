// Package control makes the signals on which a method must fail. Each stands in
// for a real channel and keeps its name, unit, times and gaps, but holds nothing of
// what the method looks for. A figure that survives the swap does not depend on that channel.
package control

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/roscope/roscope/dsp/signal"
)

// A Control is a stand-in for a channel, with a name for messages.
type Control struct {
	Name    string
	Channel signal.Channel
}

// All returns Noises and then a flat line.
func All(like signal.Channel, seed uint64) []Control {
	return append(Noises(like, seed), Control{"a flat line", Flat(like)})
}

// Noises returns Gaussian noise of three colours, with the channel's mean and
// standard deviation. Above 0.1 Hz the power of white noise is level, that of pink
// noise falls as 1/f, and that of brown noise as 1/f².
func Noises(like signal.Channel, seed uint64) []Control {
	random := rand.New(rand.NewPCG(seed, 0))
	white, pink, brown := make([]float64, len(like.Samples)), make([]float64, len(like.Samples)), make([]float64, len(like.Samples))
	for i := range white {
		white[i] = random.NormFloat64()
	}
	const lowestHz = 0.1
	// Relaxations of equal variance, evenly spread over the octaves, add up to 1/f.
	for hz := lowestHz; hz < like.RateHz/2; hz *= 4 {
		addRelaxation(pink, hz/like.RateHz, random)
	}
	addRelaxation(brown, lowestHz/like.RateHz, random)
	return []Control{{"white noise", sized(like, white)}, {"pink noise", sized(like, pink)}, {"brown noise", sized(like, brown)}}
}

// addRelaxation adds first-order low-passed noise of variance 1. The cutoff is in cycles per sample.
func addRelaxation(x []float64, cutoff float64, random *rand.Rand) {
	kept := math.Exp(-2 * math.Pi * cutoff)
	fresh := math.Sqrt(1 - kept*kept)
	value := random.NormFloat64()
	for i := range x {
		value = kept*value + fresh*random.NormFloat64()
		x[i] += value
	}
}

// Flat returns the channel's mean throughout.
func Flat(like signal.Channel) signal.Channel {
	mean, _ := meanAndSD(like.Samples)
	return Looped(like, []float64{mean})
}

// Shifted returns what the channel holds that much later. Its end is continued by its beginning.
func Shifted(c signal.Channel, sec float64) signal.Channel {
	n := int(sec*c.RateHz) % len(c.Samples)
	return Looped(c, slices.Concat(c.Samples[n:], c.Samples[:n]))
}

// Looped returns other samples in place of the channel's, repeated as often as it takes.
func Looped(like signal.Channel, samples []float64) signal.Channel {
	like.Samples = slices.Clone(like.Samples)
	for i, v := range like.Samples {
		if !math.IsNaN(v) {
			like.Samples[i] = samples[i%len(samples)]
		}
	}
	return like
}

// sized overwrites x to have the channel's mean and standard deviation, and returns it in the channel's place.
func sized(like signal.Channel, x []float64) signal.Channel {
	wantMean, wantSD := meanAndSD(like.Samples)
	mean, sd := meanAndSD(x)
	for i, v := range x {
		x[i] = wantMean + (v-mean)*wantSD/sd
	}
	return Looped(like, x)
}

// meanAndSD leaves missing samples out.
func meanAndSD(x []float64) (mean, sd float64) {
	stats := signal.Channel{Samples: x}.Stats()
	var squares float64
	for _, v := range x {
		if !math.IsNaN(v) {
			squares += (v - stats.Mean) * (v - stats.Mean)
		}
	}
	return stats.Mean, math.Sqrt(squares / float64(len(x)-stats.Missing))
}
