package signal_test

import (
	"fmt"
	"math"

	"github.com/roscope/roscope/dsp/signal"
)

// Times stay on the recording's axis, and a missing sample is NaN.
func ExampleChannel() {
	tti := signal.Channel{Name: "TTI", Unit: "Ohm", RateHz: 2, StartSec: 10, Samples: []float64{70, 71, math.NaN(), 73, 74}}
	part := tti.Slice(10.5, 12)
	fmt.Println(part.StartSec, part.Samples, part.Stats().Mean, part.At(11.5))
	// Output: 10.5 [71 NaN 73] 72 73
}
