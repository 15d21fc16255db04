package qrs

import (
	"math"
	"slices"
)

const (
	// Complexes are at least refractoryLen samples apart, which is 260 /min.
	refractoryLen = 23
	// Any stretch of slowestLen samples holds a complex, down to 30 /min.
	slowestLen = 200
)

// The gain of a chain is the sum of its peaks' and its intervals' gains, which stand for logarithms of odds.
const (
	// A peak speaks for a complex if it is noiseTimes as high as the other peaks. That
	// threshold stays between leastThreshold and mostThreshold of the complexes' height.
	noiseTimes, leastThreshold, mostThreshold = 1.6, 0.35, 0.7
	// It gains gainSlope for each height of the other peaks by which it is higher, and mostGain at most.
	gainSlope, mostGain = 2, 4
	// An interval as long as the one before gains 1. That falls by 1 for each unevenShare
	// by which the two differ, down to −unevenLoss.
	unevenShare, unevenLoss = 0.12, 1
)

// The search is most of the time taken, and whole numbers spare it its branches. So a gain is counted in
// units of 1/gainUnit, above the lowest indexBits bits, which hold the index of a link that has it.
const (
	indexBits = 16
	gainUnit  = 1 << (indexBits + 12)
	indexMask = 1<<indexBits - 1
)

// A chainer picks the complexes among the peaks of a window. It owns scratch space.
type chainer struct {
	heights []float64
	kept    []peak
	links   []link
	// firstLink[i] is where the links that end at kept peak i begin.
	firstLink []int
}

// A link is the best chain that ends with a given interval at a given peak.
type link struct {
	// gain has the link's own index in its lowest bits. Interval is 0 at the start of a chain.
	gain, interval int64
	// before is the link that it extends, or −1.
	peak, before int32
}

// levels returns the usual height of the complexes among the peaks, and the RMS of the other peaks.
func (c *chainer) levels(peaks []peak, from, to int) (complexes, others float64) {
	parts := max(1, (to-from)/slowestLen)
	c.heights = append(c.heights[:0], make([]float64, parts)...)
	for _, p := range peaks {
		part := (p.at - from) * parts / (to - from)
		c.heights[part] = max(c.heights[part], p.height)
	}
	slices.Sort(c.heights)
	complexes = c.heights[(parts-1)/2]
	// Fast complexes leave no room for other peaks, so the mean starts with a tenth of one.
	highestOther := 0.6 * complexes
	squares, count := 0.1*highestOther*highestOther, 0.1
	for _, p := range peaks {
		if p.height < highestOther {
			squares += p.height * p.height
			count++
		}
	}
	return complexes, math.Sqrt(squares / count)
}

// pick returns the chain of peaks with the greatest gain, and that gain. The window must be shorter than half a minute.
func (c *chainer) pick(peaks []peak, from, to int) ([]peak, float64) {
	level, others := c.levels(peaks, from, to)
	if !(others > 0) {
		return nil, 0
	}
	threshold := max(leastThreshold*level, min(noiseTimes*others, mostThreshold*level))
	c.kept, c.links = c.kept[:0], c.links[:0]
	c.firstLink = append(c.firstLink[:0], 0)
	// The kept peaks before settled are too early to come just before the present one.
	settled, bestSettled := 0, int64(math.MinInt64)
	for _, p := range peaks {
		if p.height < threshold/2 {
			continue
		}
		own := int64(gainUnit*max(-mostGain, min(gainSlope*(p.height-threshold)/others, mostGain))) &^ indexMask
		c.kept = append(c.kept, p)
		for ; p.at-c.kept[settled].at > slowestLen; settled++ {
			bestSettled = max(bestSettled, bestOf(c.linksTo(settled)))
		}
		// A chain may go on after a long silence, or begin here.
		if bestSettled > unevenLoss*gainUnit {
			c.add(bestSettled+own-unevenLoss*gainUnit, 0)
		} else {
			c.add(own, 0).before = -1
		}
		for j := settled; p.at-c.kept[j].at >= refractoryLen; j++ {
			interval := int64(p.at - c.kept[j].at)
			c.add(own+bestBefore(c.linksTo(j), interval), interval)
		}
		c.firstLink = append(c.firstLink, len(c.links))
	}
	best := bestOf(c.links)
	var chain []peak
	for k := int32(best & indexMask); k >= 0; k = c.links[k].before {
		chain = append(chain, c.kept[c.links[k].peak])
	}
	slices.Reverse(chain)
	return chain, float64(best&^indexMask) / gainUnit
}

// add appends a link to the last kept peak. The lowest bits of gain name the link that it extends.
func (c *chainer) add(gain, interval int64) *link {
	index := len(c.links)
	c.links = append(c.links, link{gain&^indexMask | int64(index), interval, int32(len(c.kept) - 1), int32(gain & indexMask)})
	return &c.links[index]
}

func (c *chainer) linksTo(peak int) []link { return c.links[c.firstLink[peak]:c.firstLink[peak+1]] }

func bestOf(links []link) int64 {
	best := int64(math.MinInt64)
	for i := range links {
		best = max(best, links[i].gain)
	}
	return best
}

// bestBefore returns the greatest gain that one of the links has with a further interval.
func bestBefore(links []link, interval int64) int64 {
	lossPerSample := int64(gainUnit/(unevenShare*float64(interval))) &^ indexMask
	best := int64(math.MinInt64)
	for i := range links {
		difference := links[i].interval - interval
		best = max(best, links[i].gain+max(gainUnit-max(difference, -difference)*lossPerSample, -unevenLoss*gainUnit))
	}
	return best
}
