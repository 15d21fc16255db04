package breath

import (
	"math"

	"github.com/roscope/roscope/dsp/internal/series"
)

// secondPushReach is how soon after an inflow another needs a clear outflow before it. Later a faint
// one will do, as when most of the air escapes beside a mask.
const secondPushReach = 5 * second / 2

// zeroFlow returns the level of no flow around a sample. A sensor may have an offset, but as much air
// leaves as enters, so it is the mean of half a minute.
func (s *stretch) zeroFlow(i int) float64 { return meanAround(s.level, float64(i), 30*second) }

// inflows returns the positive lobes of a flow.
func (s *stretch) inflows(p Params) []candidate {
	var found []candidate
	all := s.swings(p)
	lowest := math.Inf(-1) // since the last inflow
	for k := 1; k < len(all); k++ {
		if !all[k].isPeak {
			lowest = min(lowest, s.level[all[k].at])
			continue
		}
		trough, peak := all[k-1].at, all[k].at
		zero := s.zeroFlow(peak)
		size := s.level[peak] - zero
		// The end of an expiration is no inflow, nor is a second push before any air has left.
		leastOutflow := size / 20
		if len(found) > 0 && peak-found[len(found)-1].to < secondPushReach {
			leastOutflow = size / 3
		}
		if size < max(p.LeastSize/2, p.SmallestShare*(s.top[peak]-zero)) || lowest > zero-leastOutflow {
			continue
		}
		end := len(s.level) - 1
		if half := zero + size/2; crossing(s.level, peak, end, half)-crossing(s.level, peak, 0, half) > longestInflation {
			continue // the sensor's offset has shifted
		}
		lowest = math.Inf(1)
		if c := s.rise(trough, peak, max(zero, s.level[trough])); c.onset >= 0 {
			c.share = size / (s.top[peak] - zero)
			found = append(found, c)
		}
	}
	return spaced(found)
}

// direction returns the way that the signal goes with inspiration: Up or Down.
//
// A flow's is told by three signs of a passive expiration: it lasts longer than inspiration, most of
// its air leaves early, and the next breath follows it later than it follows inspiration.
func (s *smoothed) direction(kind Kind, p Params) Direction {
	switch {
	case kind == CO2:
		return Down
	case p.Inspiration == Up || p.Inspiration == Down:
		return p.Inspiration
	case kind != Flow:
		return Up
	}
	var votes []float64
	for _, part := range s.stretches {
		lobes := part.lobes(p)
		for k := 2; k < len(lobes); k++ {
			in, out, next := lobes[k-2], lobes[k-1], lobes[k]
			if in.isPositive && !out.isPositive && next.isPositive {
				votes = append(votes, contrast(out.length, in.length)+2*contrast(in.lateness, out.lateness)+
					contrast(next.centre-out.centre, out.centre-in.centre))
			}
		}
	}
	// A flow that is alike both ways is taken as usual: inspiration is positive.
	const undecided = 0.05
	if series.Median(votes) < -undecided {
		return Down
	}
	return Up
}

// contrast returns how much greater a is than b, from −1 to 1.
func contrast(a, b float64) float64 { return (a - b) / (a + b) }

// A lobe is the flow in one direction, while it is above a fifth of its peak.
type lobe struct {
	isPositive bool
	// centre is the place by which its air is balanced, and lateness is that as a share of its length.
	length, centre, lateness float64
}

func (s *stretch) lobes(p Params) []lobe {
	var found []lobe
	all := s.swings(p)
	for k := 1; k < len(all)-1; k++ {
		at := all[k].at
		zero := s.zeroFlow(at)
		height := s.level[at] - zero
		if (height > 0) != all[k].isPeak || math.Abs(height) < s.rangeAt(at)/8 {
			continue
		}
		from := crossing(s.level, at, all[k-1].at, zero+height/5)
		to := crossing(s.level, at, all[k+1].at, zero+height/5)
		var volume, moment float64
		for i := int(math.Ceil(from)); float64(i) <= to; i++ {
			volume += s.level[i] - zero
			moment += float64(i) * (s.level[i] - zero)
		}
		centre := moment / volume
		found = append(found, lobe{isPositive: height > 0, length: to - from, centre: centre, lateness: (centre - from) / (to - from)})
	}
	return found
}
