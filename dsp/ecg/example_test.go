package ecg_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/roscope/roscope/dsp/compression"
	"github.com/roscope/roscope/dsp/ecg"
	"github.com/roscope/roscope/dsp/signal"
)

// wave returns a function of time sampled at 250 Hz for 20 s.
func wave(name, unit string, value func(sec float64) float64) signal.Channel {
	c := signal.Channel{Name: name, Unit: unit, RateHz: 250, Samples: make([]float64, 5000)}
	for i := range c.Samples {
		c.Samples[i] = value(c.Time(i))
	}
	return c
}

func sine(hz, sec float64) float64 { return math.Sin(2 * math.Pi * hz * sec) }

// tones returns a heart at 6.1 Hz under compressions at hz, whose second harmonic
// has that size in the ECG.
func tones(hz, second float64) (in ecg.Input, heart signal.Channel) {
	heart = wave("heart", "mV", func(sec float64) float64 { return 0.2 * sine(6.1, sec) })
	return ecg.Input{
		ECG: wave("ECG", "mV", func(sec float64) float64 { return heart.At(sec) + sine(hz, sec-0.1) + second*sine(2*hz, sec) }),
		Reference: ecg.Reference{
			Channel: wave("TTI", "Ohm", func(sec float64) float64 { return 70 + 0.5*sine(hz, sec) + 0.15*sine(2*hz, sec) }),
			Kind:    compression.Impedance,
		},
	}, heart
}

func ExampleRemover() {
	in, heart := tones(1.8, 0.5)
	out, err := ecg.NewRemover(in).Run(context.Background(), ecg.DefaultArtifactParams())
	if err != nil {
		log.Fatal(err)
	}
	for _, c := range []signal.Channel{in.ECG, out.Clean, heart} {
		fmt.Printf("%.0f Hz\n", ecg.MeanFrequency(c))
	}
	// Output:
	// 2 Hz
	// 6 Hz
	// 6 Hz
}

func ExampleAssessor() {
	in, _ := tones(1.8, 0.5)
	out, err := ecg.NewAssessor(in).Run(context.Background(), ecg.DefaultQualityParams())
	if err != nil {
		log.Fatal(err)
	}
	e := out.Epochs[1]
	fmt.Printf("%g to %g s: %g compressions at %.0f /min, good: %t\n", e.FromSec, e.ToSec, e.Count, e.RatePerMin, e.Good())
	// Output: 5 to 10 s: 9 compressions at 108 /min, good: true
}
