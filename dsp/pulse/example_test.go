package pulse_test

import (
	"context"
	"fmt"
	"log"

	"github.com/roscope/roscope/dsp/compression"
	"github.com/roscope/roscope/dsp/pulse"
	"github.com/roscope/roscope/dsp/simulate"
)

// In a simulated case the pulse returns, at 140 /min, while compressions go on.
// A recording from format.Open serves in the same way.
func Example() {
	ctx := context.Background()
	protocol := simulate.DefaultParams()
	protocol.CPRSec, protocol.PulseRatePerMin, protocol.PulseRateSpreadPercent = 120, 140, 0
	simulated, err := simulate.Run(ctx, protocol)
	if err != nil {
		log.Fatal(err)
	}
	channels := simulated.Recording.Channels
	analyzer := pulse.NewAnalyzer(channels[0], compression.Reference{Kind: compression.Impedance, Channels: channels[1:2]})

	params := pulse.DefaultParams()
	params.Mu = 0.003
	result, err := analyzer.Run(ctx, params)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("about %.0f0 /min in the last half minute of CPR\n", result.RatePerMin.Slice(905, 935).Stats().Mean/10)
	// Output: about 140 /min in the last half minute of CPR
}
