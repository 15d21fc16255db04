package compression

import (
	"math"
	"slices"
	"sort"
)

// Beside a chain a crest needs less: the first and last compressions are often uneven.
const edgeIntervalFactor, edgeSwingShare, edgeLikeness = 1.6, 0.45, 0.5

// grow returns the crests of the chains and those that continue them.
func (m *motion) grow(crests []crest, chains []chain, p CountParams) []crest {
	var kept []crest
	for i, c := range chains {
		earliest, latest := math.Inf(-1), math.Inf(1)
		if i > 0 {
			earliest = kept[len(kept)-1].at
		}
		if i+1 < len(chains) {
			latest = chains[i+1].crests[0].at
		}
		last := len(c.crests) - 1
		period := (c.crests[last].at - c.crests[0].at) / float64(last)
		before := growth{m, p, crests, -period, min(c.swing, c.crests[1].swing)}.from(c.crests[0], earliest)
		slices.Reverse(before)
		kept = append(append(kept, before...), c.crests...)
		kept = append(kept, growth{m, p, crests, period, min(c.swing, c.crests[last-1].swing)}.from(c.crests[last], latest)...)
	}
	return kept
}

// A growth continues a chain in one direction.
type growth struct {
	*motion
	params CountParams
	all    []crest
	// step is the chain's period in samples, negative towards the past.
	step, swing float64
}

// from returns the crests that follow one, and stop short of a limit.
func (g growth) from(end crest, limit float64) []crest {
	var grown []crest
	for size := 1.0; ; {
		next, ratio, found := g.repeat(end)
		if size *= ratio; !found || !within(size, 1, swingFactor) {
			next, found = g.neighbour(end)
			size = next.swing / g.swing
		}
		if !found || (limit-next.at)/g.step < 1/edgeIntervalFactor {
			return grown
		}
		grown, end = append(grown, next), next
	}
}

// repeat looks a period away for the same shape, and also returns its relative size. It needs no
// peak of the displacement, which the sway of a vehicle hides while the acceleration still repeats.
func (g growth) repeat(of crest) (next crest, ratio float64, found bool) {
	period, best := math.Abs(g.step), g.params.MinLikeness
	for lag := math.Ceil(period / intervalFactor); lag <= period*intervalFactor; lag++ {
		at := of.at + math.Copysign(lag, g.step)
		if r, size := g.compare(int(of.at+0.5), int(math.Floor(at+0.5)), int(period/2)); r >= best && g.params.allows(lag) {
			next, ratio, found, best = crest{at, of.swing}, size, true, r
		}
	}
	return next, ratio, found
}

// neighbour returns the nearest peak that may be a compression beside a crest.
func (g growth) neighbour(of crest) (next crest, found bool) {
	period, direction := math.Abs(g.step), int(math.Copysign(1, g.step))
	i := sort.Search(len(g.all), func(i int) bool { return g.all[i].at > of.at }) + min(direction, 0)
	for ; i >= 0 && i < len(g.all) && math.Abs(g.all[i].at-of.at) <= edgeIntervalFactor*period; i += direction {
		next, interval := g.all[i], math.Abs(g.all[i].at-of.at)
		if interval >= period/edgeIntervalFactor && g.params.allows(interval) && next.swing >= edgeSwingShare*g.swing && g.likeness(of, next) >= edgeLikeness {
			return next, true
		}
	}
	return crest{}, false
}
