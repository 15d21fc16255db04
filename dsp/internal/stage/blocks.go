package stage

import (
	"iter"
	"slices"

	"github.com/roscope/roscope/dsp/internal/kernel"
)

// BlockLen samples go through a chain of stages while they are in the first-level cache.
const BlockLen = 1000

// Blocks yields x in pieces of BlockLen. Long signals are passed on that way,
// because fresh memory for one costs more time than filtering it.
func Blocks(x []float64) iter.Seq[[]float64] { return slices.Chunk(x, BlockLen) }

// Collect joins blocks that hold n samples in all.
func Collect(blocks iter.Seq[[]float64], n int) []float64 {
	x := kernel.Make[float64](n)[:0]
	for block := range blocks {
		x = append(x, block...)
	}
	return x
}
