package filter_test

import (
	"fmt"
	"log"
	"math"

	"github.com/roscope/roscope/dsp/filter"
	"github.com/roscope/roscope/dsp/signal"
)

// A high-pass takes the baseline off, and starts afresh after a gap.
func ExampleHighPass() {
	const rateHz = 250
	high, err := filter.HighPass(2, 0.5, rateHz)
	if err != nil {
		log.Fatal(err)
	}
	gain, _ := high.Response(0.5)
	fmt.Printf("gain %.3f at the cutoff\n", gain)
	for _, v := range high.Apply([]float64{70, 71, math.NaN(), 80, 81}) {
		fmt.Printf("%.2f ", math.Abs(v))
	}
	// Output:
	// gain 0.707 at the cutoff
	// 0.00 0.99 NaN 0.00 0.99
}

func ExampleResample() {
	c := signal.Channel{RateHz: 1000, Samples: make([]float64, 4000)}
	for i := range c.Samples {
		c.Samples[i] = math.Cos(2 * math.Pi * c.Time(i))
	}
	slow, err := filter.Resample(c, 50)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%d samples, %.2f at 2 s\n", len(slow.Samples), slow.At(2))
	// Output: 200 samples, 1.00 at 2 s
}
