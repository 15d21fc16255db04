package smi_test

import (
	"context"
	"fmt"
	"log"

	"github.com/roscope/roscope/dsp/simulate"
	"github.com/roscope/roscope/dsp/smi"
)

func ExampleAnalyzer() {
	laser := simulate.DefaultLaserParams()
	laser.DurationSec, laser.StepRatePerMin = 3, 120
	simulated, err := simulate.Laser(context.Background(), laser)
	if err != nil {
		log.Fatal(err)
	}
	channels := simulated.Recording.Channels
	result, err := smi.NewAnalyzer(channels[0], channels[1]).Run(context.Background(), smi.DefaultParams())
	if err != nil {
		log.Fatal(err)
	}
	accuracy, err := result.Compare(channels[3])
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("scale %.1f, within 6 µm: %t\n", accuracy.Scale, accuracy.ErrorUM < 6)
	// Output: scale 1.0, within 6 µm: true
}
