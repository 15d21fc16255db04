package compression_test

import (
	"context"
	"fmt"
	"log"

	"github.com/roscope/roscope/dsp/compression"
	"github.com/roscope/roscope/dsp/simulate"
)

func ExampleCount() {
	made, err := simulate.Manikin(context.Background(), simulate.DefaultManikinParams())
	if err != nil {
		log.Fatal(err)
	}
	reference := compression.Reference{Kind: compression.Acceleration, Channels: made.Recording.Channels[:3]}
	counted, err := compression.Count(context.Background(), reference, compression.DefaultCountParams())
	if err != nil {
		log.Fatal(err)
	}
	review := counted.Review(nil, 1.5)
	fmt.Printf("%d compressions, then a pause of %.0f s\n", len(review.Periods[0].Compressions), review.Pauses[0].CountedSec)
	// Output: 30 compressions, then a pause of 5 s
}
