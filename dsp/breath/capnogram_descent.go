package breath

import (
	"math"
	"slices"

	"github.com/roscope/roscope/dsp/internal/series"
)

const (
	// The lead is the time from the end of the plateau to half height. hiddenLead is that of a fall whose
	// own slope the average hides.
	longestLead = 1 * second
	hiddenLead  = 0.14 * second
	// The foot of a descent is where footShare of it is left. The inspiration lies within fallReach of that.
	footShare = 0.2
	fallReach = 3 * second / 2
	// The plateau ends where the descent first has kneeShare of the slope at its foot.
	kneeShare = 1.0 / 3
	// longestFall is the most that an inspiration takes from three quarters to a quarter of the height.
	longestFall = 4 * second
)

// A descent is the way of a capnogram from a peak down to the next trough.
//
// Not all of it is the inspiration. The average also drops where compressions begin to chop the plateau, but their
// tops then stay high. It drops where they cease to chop the baseline, but their bottoms were low already.
// Only an inspiration brings down the tops, the average and the bottoms together.
type descent struct {
	// start is the place in the stretch of the first sample of means and tops.
	start int
	// means is the highest average from each sample on to the trough, and tops the highest raw value.
	// So neither ever rises, and neither has clefts or ripples.
	means, tops []float64
	// from and to bound the inspiration, as indices of these.
	from, to int
}

func (s *stretch) descentOf(d dip) descent {
	start := max(0, d.before-int(s.width[d.before]/2))
	way := descent{start: start, means: slices.Clone(s.level[start : d.trough+1]), tops: slices.Clone(s.raw[start : d.trough+1])}
	last := d.trough - start
	_, way.tops[last] = s.extremesAt(d.trough)
	for i := last - 1; i >= 0; i-- {
		way.means[i] = max(way.means[i], way.means[i+1])
		way.tops[i] = max(way.tops[i], way.tops[i+1])
	}
	together := make([]float64, last+1)
	bottom := math.Inf(1)
	for i := range together {
		bottom = min(bottom, s.raw[start+i])
		together[i] = way.tops[i] + way.means[i] + bottom
	}
	foot := int(passes(together, footShare))
	way.from, way.to = knee(way.means, foot), min(last, foot+fallReach)
	return way
}

// knee returns where the fall to a foot leaves the plateau, which may itself sag.
func knee(means []float64, foot int) int {
	const slopeReach = second / 4
	leastSlope := kneeShare * height(series.Around(means, foot, slopeReach)) / (2 * slopeReach)
	found := foot
	for i := foot; i >= max(0, foot-fallReach); i-- {
		if means[i]-means[found] > leastSlope*float64(found-i) {
			found = i
		}
	}
	return found
}

// height returns the first sample less the last.
func height(x []float64) float64 { return x[0] - x[len(x)-1] }

// passes returns where samples that never rise come down to a share of their height.
func passes(x []float64, share float64) float64 {
	last := len(x) - 1
	return crossing(x, last, 0, x[last]+share*height(x))
}

// fades reports whether the CO2 drains away slowly, as it does without any breath.
func (way descent) fades() bool {
	isSlow := passes(way.tops, 0.25)-passes(way.tops, 0.75) > longestFall
	return isSlow && height(way.tops[way.from:way.to+1]) < 0.2*height(way.tops)
}

// measureFall returns where the inspiration is at half height, and its lead: back to where a line along it meets the plateau.
func (s *stretch) measureFall(way descent) (half, lead float64) {
	means, tops := way.means[way.from:way.to+1], way.tops[way.from:way.to+1]
	start := float64(way.start + way.from)
	upper, half, lower := start+passes(means, 0.75), start+passes(means, 0.5), start+passes(means, 0.25)
	width := s.width[int(half)]
	if width <= 1 {
		// A fall is no slower above than below, unless a ripple of the plateau is in the way.
		return half, min(2*(half-upper), 2.4*(lower-half), longestLead)
	}
	// The average falls in a step for each compression, so its slope is taken over more of it.
	lead = lower - upper
	blur := width / 2 // the lead of a step, once averaged
	lead = math.Sqrt(max(lead*lead-blur*blur, min(lead*lead, hiddenLead*hiddenLead)))
	// Half height comes after the last top that is still high, and before the first that is low.
	// A very short inspiration lowers no top.
	if height(tops) > height(means)/2 {
		half = max(start+passes(tops, 2.0/3), min(half, start+passes(tops, 1.0/3)+width))
	}
	return half, min(lead, longestLead)
}
