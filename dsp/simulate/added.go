package simulate

import (
	"math"
	"slices"

	"github.com/roscope/roscope/dsp/signal"
)

// PulseWave returns the typical animal's PPG pulse at the sample times of like,
// to be mixed into a recording. It is 0 before fromSec, and from then on swings
// by 1 about a mean of 0, rising with each beat. Its rate, which is held within
// 20 to 300 /min, wanders with a standard deviation of irregularityPercent.
func PulseWave(like signal.Channel, fromSec, ratePerMin, irregularityPercent float64) signal.Channel {
	wave := signal.Channel{Name: "Added pulse", RateHz: like.RateHz, StartSec: like.StartSec, Samples: make([]float64, len(like.Samples))}
	periodSec := 60 / max(20, min(ratePerMin, 300))
	if !(periodSec*like.RateHz > 0) || !(math.Abs(irregularityPercent) <= 100) {
		return wave
	}
	cycle, tempo := pulseCycle(periodSec), newWander(newStream(0, "added pulse"), 1)
	step, beats := 1/(periodSec*like.RateHz), 0.0
	for i := wave.Index(fromSec); i < len(wave.Samples) && beats < math.MaxInt32; i++ {
		whole, part := math.Modf((beats - math.Floor(beats)) * float64(len(cycle)))
		at := int(whole)
		// The first beat grows, so that the pulse begins without a step.
		wave.Samples[i] = rise(beats) * ((1-part)*cycle[at%len(cycle)] + part*cycle[(at+1)%len(cycle)])
		beats += step * max(0.1, 1+irregularityPercent/100*tempo.at(beats))
	}
	return wave
}

// pulseCycle returns one period of a steady pulse, with a height of 1.
func pulseCycle(periodSec float64) []float64 {
	const settlingSec = 8
	length := int(math.Round(periodSec * rateHz))
	periodSec = float64(length) * stepSec
	p := Params{PPGPulsePercent: 100}
	probe, cycle := newPulseWave(p, newTraits(p, "ppg")), make([]float64, length)
	one := beat{systoleSec: systoleSec(periodSec), stroke: 1}
	beats := []beat{one, one, one}
	beats[0].atSec, beats[1].atSec = -2*periodSec, -periodSec
	for i := range length * int(math.Ceil(settlingSec/periodSec)) {
		cycle[i%length] = probe.sample(&moment{sec: float64(i%length) * stepSec, beats: beats})
	}
	height := slices.Max(cycle) - slices.Min(cycle)
	for i := range cycle {
		cycle[i] /= height
	}
	return cycle
}
