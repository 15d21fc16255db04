package axis

import (
	"math"
	"slices"
)

// A shock leaves a spike in most channels that is many times their size. A
// vertical range that held it would flatten all else, so an automatic one leaves
// it out. Spikes are found once for a whole waveform, so that a range does not
// depend on how many heartbeats happen to be in view.
const (
	// blockSec is the length of the blocks that a waveform is cut into. One holds a heartbeat.
	blockSec = 2.0
	// minSpikeRateHz is the least rate of a waveform. A slower signal, such as a trend, has no spikes.
	minSpikeRateHz = 20

	// A block is held against this many on either side.
	neighbourBlocks = 15
	// The usual range of some blocks leaves out this share of them at each end,
	// which of a neighbourhood is 12 s: longer than an amplifier takes to recover.
	unusualShare = 0.2
	// A spike lies beyond its neighbours' usual range by spikeSizes times its size,
	// and beyond all that is no spike by clearSizes times the size of that.
	spikeSizes, clearSizes = 2.0, 0.25
)

// Extent is the least and greatest of some values. Without any, Low is above High or NaN.
type Extent struct{ Low, High float64 }

// NoExtent is the extent of no values.
var NoExtent = Extent{Low: math.Inf(1), High: math.Inf(-1)}

func (e Extent) valid() bool { return e.Low <= e.High }

func (e Extent) with(other Extent) Extent {
	if !other.valid() {
		return e
	}
	return Extent{Low: min(e.Low, other.Low), High: max(e.High, other.High)}
}

// beyond reports whether e reaches out of usual by more than that many times its size.
func (e Extent) beyond(usual Extent, sizes float64) bool {
	margin := sizes * (usual.High - usual.Low)
	return e.High > usual.High+margin || e.Low < usual.Low-margin
}

// Spikes takes the extent of each block of a waveform, and returns the places of
// those that hold a spike, in rising order. A pulse on a flat line is no spike, nor
// is anything that is no larger than what the waveform does at length elsewhere.
func Spikes(blocks []Extent) []int {
	whole := usualExtent(blocks)
	var candidates []int
	rest := NoExtent
	for i, block := range blocks {
		if block.beyond(whole, clearSizes) && standsOut(blocks, i) {
			candidates = append(candidates, i)
		} else {
			rest = rest.with(block)
		}
	}
	return slices.DeleteFunc(candidates, func(i int) bool { return !blocks[i].beyond(rest, clearSizes) })
}

func standsOut(blocks []Extent, i int) bool {
	near := usualExtent(blocks[max(0, i-neighbourBlocks):min(len(blocks), i+neighbourBlocks+1)])
	return near.High > near.Low && blocks[i].beyond(near, spikeSizes)
}

func usualExtent(blocks []Extent) Extent {
	lows, highs := make([]float64, 0, len(blocks)), make([]float64, 0, len(blocks))
	for _, block := range blocks {
		if block.valid() {
			lows = append(lows, block.Low)
			highs = append(highs, block.High)
		}
	}
	if len(lows) == 0 {
		return NoExtent
	}
	slices.Sort(lows)
	slices.Sort(highs)
	unusual := int(unusualShare * float64(len(lows)))
	return Extent{Low: lows[unusual], High: highs[len(highs)-1-unusual]}
}

// WithoutSpikes returns the extent that an automatic range should hold of the
// samples from up to but excluding to. Spikes are as Spikes returns them for blocks
// of blockLen samples, and extentOf gives the extent of any samples. A view that is
// mostly spike has been zoomed in to look at it, and so gets all of it.
func WithoutSpikes(from, to int, spikes []int, blockLen int, extentOf func(from, to int) Extent) Extent {
	first, _ := slices.BinarySearch(spikes, from/blockLen)
	kept, keptLen, next := NoExtent, 0, from
	keep := func(end int) {
		if end > next {
			kept = kept.with(extentOf(next, end))
			keptLen += end - next
		}
	}
	for _, block := range spikes[first:] {
		if block*blockLen >= to {
			break
		}
		keep(block * blockLen)
		next = (block + 1) * blockLen
	}
	keep(to)
	if 2*keptLen < to-from || !kept.valid() {
		return extentOf(from, to)
	}
	return kept
}

// FindSpikes cuts a signal of that many samples into blocks, and returns the Spikes among them and the blocks' length.
func FindSpikes(length int, rateHz float64, extentOf func(from, to int) Extent) (spikes []int, blockLen int) {
	blockLen = int(max(1, min(blockSec*rateHz, float64(length))))
	if rateHz < minSpikeRateHz {
		return nil, blockLen
	}
	blocks := make([]Extent, (length+blockLen-1)/blockLen)
	for i := range blocks {
		blocks[i] = extentOf(i*blockLen, min((i+1)*blockLen, length))
	}
	return Spikes(blocks), blockLen
}
