package motion_test

import (
	"context"
	"fmt"
	"log"

	"github.com/roscope/roscope/dsp/motion"
	"github.com/roscope/roscope/dsp/simulate"
)

func ExampleAnalyzer() {
	simulated, err := simulate.Walk(context.Background(), simulate.DefaultWalkParams())
	if err != nil {
		log.Fatal(err)
	}
	channels, p := simulated.Recording.Channels, motion.DefaultParams()
	in := motion.Input{PPGs: channels[:1], Red: channels[1], ECG: channels[2], References: channels[3:]}
	result, err := motion.NewAnalyzer(in).Run(context.Background(), p)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.0f steps/min, SpO2 %.0f %%\n", result.Evaluate(p.Calibration).StepRatePerMin, result.After.MedianSpO2(p.Calibration))
	// Output: 116 steps/min, SpO2 97 %
}
