package acq

import (
	"fmt"
	"math"
	"slices"
	"sort"
)

// A plain file stores, tick after tick, one sample of each channel that is due
// at that tick and has not run out.

// ticksPerBlock is a good amount to read at once.
const ticksPerBlock = 1 << 15

// offsetOf returns where sample i of a channel lies in a plain file.
func (l *layout) offsetOf(index int, i int64) int64 {
	tick, at := i*l.channels[index].divider, l.samplesAt
	for k, c := range l.channels {
		before := (tick + c.divider - 1) / c.divider
		if k < index {
			before = tick/c.divider + 1
		}
		at += min(before, c.count) * int64(c.kind.Size())
	}
	return at
}

// storedCount returns how many samples of a channel lie before the file's end.
func (l *layout) storedCount(index int) int64 {
	c := l.channels[index]
	return int64(sort.Search(int(c.count), func(i int) bool { return l.offsetOf(index, int64(i))+int64(c.kind.Size()) > l.size }))
}

// periodTicks returns after how many ticks from fromTick the order of channels
// repeats. It returns 0 if it does not before toTick, or if a channel runs out on the way.
func (l *layout) periodTicks(fromTick, toTick int64) int64 {
	period := int64(1)
	for _, c := range l.channels {
		switch end := c.count * c.divider; {
		case end <= fromTick:
			continue
		case end <= toTick:
			return 0
		}
		if period *= c.divider / greatestCommonDivisor(period, c.divider); period > toTick-fromTick {
			return 0
		}
	}
	return period
}

func greatestCommonDivisor(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// A plainReader reads parts of channels from a plain file, and owns the scratch space for it.
type plainReader struct {
	offsets        []int64
	stored, picked []byte
}

// read fills dst, which must not be empty, with a channel's samples from number
// from on, in its unit. It holds all channels' bytes for that time in memory.
func (r *plainReader) read(dst []float64, l *layout, index int, from int64) error {
	c := l.channels[index]
	r.locate(l, index, from, len(dst))
	first, size := r.offsets[0], int64(c.kind.Size())
	span := int(r.offsets[len(dst)-1] + size - first)
	r.stored = slices.Grow(r.stored[:0], span)[:span]
	if n, err := l.ReadAt(r.stored, first); n < span {
		return fmt.Errorf("%s: the samples at byte %d cannot be read: %w", c.name, first+int64(n), err)
	}
	r.picked = r.picked[:0]
	for _, at := range r.offsets {
		r.picked = append(r.picked, r.stored[at-first:at-first+size]...)
	}
	c.toUnit(c.kind.Append(dst[:0], r.picked, l.order))
	return nil
}

// locate sets the offsets of count samples. After one period, they follow from those before.
func (r *plainReader) locate(l *layout, index int, from int64, count int) {
	divider := l.channels[index].divider
	perPeriod := int(l.periodTicks(from*divider, (from+int64(count)-1)*divider) / divider)
	r.offsets = r.offsets[:0]
	for i := range count {
		if perPeriod == 0 || i <= perPeriod {
			r.offsets = append(r.offsets, l.offsetOf(index, from+int64(i)))
		} else {
			r.offsets = append(r.offsets, r.offsets[i-perPeriod]+r.offsets[perPeriod]-r.offsets[0])
		}
	}
}

// scrambledEndSec returns the time from which the samples look scrambled, or 0.
//
// A slow channel may lack its last sample. AcqKnowledge versions disagree on
// whether its place is then left out, so that after a conversion the samples
// beyond that place belong to other channels. They are taken as scrambled if a
// channel there jumps more than twice as far as anywhere before.
func scrambledEndSec(l *layout, samples [][]float64) float64 {
	shortest, longest, slowest := int64(math.MaxInt64), int64(0), int64(1)
	for _, c := range l.channels {
		if c.count > 0 {
			shortest = min(shortest, c.count*c.divider)
			longest = max(longest, c.count*c.divider)
			slowest = max(slowest, c.divider)
		}
	}
	if longest-shortest >= slowest {
		return 0
	}
	for i, c := range l.channels {
		edge := int(shortest / c.divider)
		if edge < 2 || edge >= len(samples[i]) {
			continue
		}
		if before := largestStep(samples[i][:edge]); before > 0 && largestStep(samples[i][edge-1:]) > 2*before {
			return float64(shortest) * l.tickMs / 1000
		}
	}
	return 0
}

func largestStep(samples []float64) (largest float64) {
	for i := 1; i < len(samples); i++ {
		if step := math.Abs(samples[i] - samples[i-1]); step > largest {
			largest = step
		}
	}
	return largest
}
