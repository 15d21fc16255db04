package cases

import (
	"fmt"
	"math"
	"slices"

	"github.com/roscope/roscope/app/internal/memory"
)

// A case file may name one recording many times, so a case has limits besides its files'.
const (
	// MaxSources is the most sources that a case may have.
	MaxSources     = 64
	maxCaseSamples = 200_000_000
)

// ErrManySources is the error for more than MaxSources.
var ErrManySources = fmt.Errorf("a case can have at most %d recordings", MaxSources)

// CheckSize returns an error if the sources are too many for one case, or have more samples
// than a case or the memory allows.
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
		return fmt.Errorf("the recordings together have over %d million samples, which is the limit for a case",
			maxCaseSamples/1_000_000)
	}
	return memory.Check("the case", 8*float64(samples))
}

// hugeNumber bounds the times and other numbers of a case, so that their sums and differences
// are finite too.
const hugeNumber = 1e300

// Finite reports whether all numbers can be computed with: none is NaN, infinite or nearly so.
func Finite(numbers ...float64) bool {
	return !slices.ContainsFunc(numbers, func(v float64) bool { return !(math.Abs(v) < hugeNumber) })
}
