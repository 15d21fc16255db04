package adaptive_test

import (
	"fmt"
	"log"
	"math"
	"slices"

	"github.com/roscope/roscope/dsp/adaptive"
)

// Compressions at 100 /min hide a pulse at 72 /min that is a fifth of their size.
func ExampleHarmonicLMS_Cancel() {
	const rateHz = 250
	var ppg, phase, envelope []float64
	for i := range 30 * rateHz {
		sec := float64(i) / rateHz
		phase, envelope = append(phase, 2*math.Pi*100/60*sec), append(envelope, 1)
		ppg = append(ppg, math.Cos(phase[i]-1)+0.2*math.Sin(2*math.Pi*72/60*sec))
	}
	lms := adaptive.HarmonicLMS{Mu: 0.002, Harmonics: 3}
	clean, err := lms.Cancel(ppg, phase, envelope)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("height %.1f before, %.1f after\n", slices.Max(ppg), slices.Max(clean[20*rateHz:]))
	// Output: height 1.2 before, 0.2 after
}
