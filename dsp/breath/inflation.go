package breath

import (
	"math"
	"slices"

	"github.com/roscope/roscope/dsp/internal/series"
)

const (
	// inflationFactor raises Params.SmallestShare for the signals that have no fixed baseline to tell a breath by.
	inflationFactor = 1.5
	// leastOverRipple is the least size of a breath as a share of the range with compressions, of which
	// the average leaves a little.
	leastOverRipple = 0.08
	// longestInflation is how long the chest may stay more than half inflated. What lasts longer is a
	// shift of the baseline, as when compressions begin.
	longestInflation = 5 * second
	// longestRise is from the start of inspiration to half of it.
	longestRise = 1.5 * second
	// longestTopping is from there to the peak of an impedance.
	longestTopping = 2.5 * second
)

// swings returns the turns of flow, pressure or impedance that are large enough for a breath.
func (s *stretch) swings(p Params) []turn {
	return turns(s.level, func(i int) float64 { return s.leastSwing(p, i) })
}

func (s *stretch) leastSwing(p Params, i int) float64 {
	return max(p.LeastSize, min(inflationFactor*p.SmallestShare, 0.95)*s.rangeAt(i), leastOverRipple*s.rawRange[i])
}

// inflations returns the humps of a pressure or an impedance.
func (s *stretch) inflations(kind Kind, p Params) []candidate {
	var found []candidate
	all := s.swings(p)
	for k := 1; k < len(all); k++ {
		isLast := k == len(all)-1
		if !all[k].isPeak || isLast && kind == Impedance {
			continue
		}
		trough, peak, end := all[k-1].at, all[k].at, len(s.level)-1
		foot := s.level[trough]
		if !isLast {
			end = all[k+1].at
			foot = max(foot, s.level[end])
		}
		if kind == Pressure && len(found) > 0 && s.staysInflated(found[len(found)-1], trough) {
			continue
		}
		if !s.liftsAll(trough, peak) && !s.liftsAll(end, peak) {
			continue
		}
		half := (s.level[peak] + foot) / 2
		if crossing(s.level, peak, end, half)-crossing(s.level, peak, trough, half) > longestInflation {
			continue
		}
		// The baseline may have drifted since the trough.
		low := s.level[peak]
		for _, v := range s.level[max(trough, int(crossing(s.level, peak, trough, half)-longestRise)):peak] {
			low = min(low, v)
		}
		c := s.rise(trough, peak, low)
		// A rise that is small or peaks late is a drift on top of the step with which compressions began.
		isDrift := c.size < s.leastSwing(p, peak) || kind == Impedance && float64(peak)-c.middle > longestTopping
		if c.onset >= 0 && !isDrift {
			found = append(found, c)
		}
	}
	return spaced(found)
}

// liftsAll reports whether both the tops and the bottoms of the compressions are higher at a peak than at a trough.
// A breath lifts both, whereas harder compressions or a pause move only one.
func (s *stretch) liftsAll(trough, peak int) bool {
	const leastShare = 0.2
	lowThere, highThere := s.extremesAt(trough)
	lowHere, highHere := s.extremesAt(peak)
	return min(lowHere-lowThere, highHere-highThere) > leastShare*(s.level[peak]-s.level[trough])
}

// staysInflated reports whether a trough is only a notch in an inflation: the pressure has not been released since.
func (s *stretch) staysInflated(last candidate, trough int) bool {
	if trough-last.to > longestInflation {
		return false
	}
	// A gasp draws the pressure below its resting level, which is therefore the median of the lowest third.
	rest := series.Quantile(1.0/6, series.Around(s.level, trough, envelopeReach))
	return slices.Min(s.level[last.to:trough+1])-rest > (s.level[last.to]-rest)/6
}

// rise returns the candidate that climbs from the level low to a peak. Its onset is where the line through the
// points at a half and a quarter of the climb meets that level, less what the average has spread it.
func (s *stretch) rise(trough, peak int, low float64) candidate {
	size := s.level[peak] - low
	half := crossing(s.level, peak, trough, low+size/2)
	quarter := crossing(s.level, int(math.Ceil(half)), trough, low+size/4)
	lead := min(2*(half-quarter), longestRise)
	blur := s.width[int(half)] / 2
	onset := max(half-math.Sqrt(max(0, lead*lead-blur*blur)), crossing(s.level, peak, trough, low))
	if onset == 0 { // it began before the signal did
		onset = -1
	}
	return candidate{
		from: trough, to: peak, middle: half, onset: onset,
		size: size, share: size / s.rangeAt(peak),
	}
}
