package align_test

import (
	"context"
	"fmt"
	"log"

	"github.com/roscope/roscope/dsp/align"
	"github.com/roscope/roscope/dsp/simulate"
)

func ExampleFind() {
	p, err := simulate.Preset("manual")
	if err != nil {
		log.Fatal(err)
	}
	c, err := simulate.Run(context.Background(), p)
	if err != nil {
		log.Fatal(err)
	}
	impedance, pressure := c.Recording.Channels[1], c.Recording.Channels[2].Slice(800, 1500)
	pressure.StartSec = 0

	match, err := align.Find(context.Background(), impedance, pressure, align.DefaultParams())
	fmt.Printf("%.1f s, %.0f ppm, %v\n", match.OffsetSec, match.DriftPPM, err)
	// Output: 800.0 s, 0 ppm, <nil>
}
