package format_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"os"

	"github.com/roscope/roscope/dsp/format"
	"github.com/roscope/roscope/dsp/signal"
)

func ExampleOpen() {
	// The file has semicolons and decimal commas, which need no option.
	recording, err := format.Open(context.Background(), "testdata/example.csv", format.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, c := range recording.Channels {
		fmt.Printf("%s [%s], %g Hz from %g s: %v\n", c.Name, c.Unit, c.RateHz, c.StartSec, c.Samples)
	}
	for _, e := range recording.Events {
		fmt.Printf("%s at %g s\n", e.Label, e.TimeSec)
	}
	// Output:
	// PPG [V], 250 Hz from 158 s: [1.5 1.25 NaN 0.75]
	// TTI [Ohm], 250 Hz from 158 s: [80 80.5 81 80.5]
	// shock at 158.008 s
}

func ExampleWrite() {
	recording := &signal.Recording{
		Origin:   signal.Simulated,
		Channels: []signal.Channel{{Name: "TTI", Unit: "Ohm", RateHz: 4, Samples: []float64{80, 80.5, math.NaN(), 79}}},
		Events:   []signal.Event{{TimeSec: 0.25, Label: signal.LabelShock}},
	}
	warnings, err := format.Write(os.Stdout, format.CSV, recording)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(warnings), "warnings")
	// Output:
	// Time (simulated) [s],TTI [Ohm],Events
	// 0.00,80,
	// 0.25,80.5,shock
	// 0.50,,
	// 0.75,79,
	// 0 warnings
}
