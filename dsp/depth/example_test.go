package depth_test

import (
	"context"
	"fmt"
	"log"

	"github.com/roscope/roscope/dsp/depth"
	"github.com/roscope/roscope/dsp/simulate"
)

func Example() {
	p := simulate.DefaultManikinParams()
	p.DepthMM, p.DepthVariationPercent, p.RatePerMin, p.RateVariationPercent = 55, 0, 110, 0
	made, err := simulate.Manikin(context.Background(), p)
	if err != nil {
		log.Fatal(err)
	}
	result, err := depth.NewAnalyzer(made.Recording.Channels[:3], nil).Run(context.Background(), depth.DefaultParams())
	if err != nil {
		log.Fatal(err)
	}
	e := result.Estimates[1]
	fmt.Printf("%g to %g s: %.0f mm at %.0f /min\n", e.FromSec, e.ToSec, e.DepthMM, e.RatePerMin)
	// Output: 6 to 8 s: 55 mm at 110 /min
}
