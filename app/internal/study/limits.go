package study

import (
	"fmt"

	"github.com/roscope/roscope/app/internal/memory"
)

// A case file may name one recording many times, so a case has limits besides its files'.
const (
	maxSources     = 64
	maxCaseSamples = 200_000_000
)

var errManySources = fmt.Errorf("a case can have at most %d recordings", maxSources)

// checkSize refuses sources that are together too much for one case.
func checkSize(sources []Source) error {
	samples := 0
	for _, s := range sources {
		for _, c := range s.Recording.Channels {
			samples += len(c.Samples)
		}
	}
	switch {
	case len(sources) > maxSources:
		return errManySources
	case samples > maxCaseSamples:
		return fmt.Errorf("the recordings together have over %d million samples, which is the limit for a case", maxCaseSamples/1_000_000)
	}
	return memory.Check("the case", 8*float64(samples))
}
