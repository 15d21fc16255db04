package cases

import (
	"fmt"
	"math"
	"slices"

	"github.com/roscope/roscope/app/internal/memory"
)

// A case file may name one recording many times, so a case has limits besides its files'.
const (
	MaxSources     = 64
	maxCaseSamples = 200_000_000
)

var ErrManySources = fmt.Errorf("a case can have at most %d recordings", MaxSources)

// CheckSize refuses sources that are together too much for one case.
func CheckSize(sources []Source) error {
	samples := 0
	for _, s := range sources {
		for _, c := range s.Recording.Channels {
			samples += len(c.Samples)
		}
	}
	switch {
	case len(sources) > MaxSources:
		return ErrManySources
	case samples > maxCaseSamples:
		return fmt.Errorf("the recordings together have over %d million samples, which is the limit for a case", maxCaseSamples/1_000_000)
	}
	return memory.Check("the case", 8*float64(samples))
}

// Times, and the other numbers of a case file, are smaller than hugeNumber.
const hugeNumber = 1e300

func Finite(numbers ...float64) bool {
	return !slices.ContainsFunc(numbers, func(v float64) bool { return !(math.Abs(v) < hugeNumber) })
}
