package breath

import (
	"math"
	"slices"

	"github.com/roscope/roscope/dsp/internal/series"
)

const (
	// mostRebreathed is the highest baseline, as a share of the plateau.
	mostRebreathed = 0.5
	// A dip that falls less than fullFall, or a hump under fullShare of its neighbours, is in doubt. It is
	// no breath if it also lasts less than briefShare of what is usual there, and under longestBrief.
	fullFall     = 0.75
	fullShare    = 0.5
	briefShare   = 0.5
	longestBrief = 0.7 * second
	// A brief hump of faintShare or more is a small breath after all, if a whole inspiration lies on each side.
	faintShare = 1.0 / 3
	// lastFall is the least fall of a dip that the end of the signal cuts off, whose length is not known.
	lastFall = 0.6
	// longestInspiration is how long the CO2 may stay down while compressions keep bringing it back.
	longestInspiration = 6 * second
	// neighbours is how many breaths to each side tell what is usual.
	neighbours = 5
)

// A dip is a trough of a capnogram with the peaks on each side. after is −1 if the stretch ends first.
type dip struct{ before, trough, after int }

// falls returns the inspirations of a capnogram.
func (s *stretch) falls(p Params) []candidate {
	all := turns(s.level, func(i int) float64 { return max(p.LeastSize, p.SmallestShare*s.rangeAt(i)) })
	var dips []dip
	for k, t := range all {
		if t.isPeak || k == 0 {
			continue
		}
		d := dip{before: all[k-1].at, trough: t.at, after: -1}
		if k+1 < len(all) {
			d.after = all[k+1].at
		}
		dips = append(dips, d)
	}
	dips = s.without(dips, func(d dip) bool { return s.fall(d) < p.LeastFall || d.after < 0 && s.fall(d) < lastFall })
	dips = s.withoutBouts(dips)
	dips = s.withoutBrief(dips)
	return s.timeFalls(dips)
}

// rim returns the lower of a dip's peaks.
func (s *stretch) rim(d dip) float64 {
	if d.after < 0 {
		return s.level[d.before]
	}
	return min(s.level[d.before], s.level[d.after])
}

// fall returns what share of the way from its rim to the baseline a dip goes.
func (s *stretch) fall(d dip) float64 {
	rim := s.rim(d)
	base := s.base[d.trough]
	if d.after < 0 { // the envelope would take the last sample for the baseline
		base = slices.Min(series.Around(s.base, d.trough, envelopeReach))
	}
	return (rim - s.level[d.trough]) / (rim - min(base, mostRebreathed*rim))
}

// withoutBouts removes the dips that are only a change in the compressions, which lower the mean of a plateau.
// The CO2 then still comes back to the plateau with each of them. So it does in a true inspiration that is shorter
// than one compression, or whose baseline is chopped. But the first has others close by, and the second whole plateaus.
func (s *stretch) withoutBouts(dips []dip) []dip {
	const stillHigh, whole = 0.85, 0.5
	isBout := map[int]bool{}
	for k, d := range dips {
		lowBefore, highBefore := s.extremesAt(d.before)
		lowAfter, highAfter := s.extremesAt(max(d.after, d.before))
		_, high := s.extremesAt(d.trough)
		if high < stillHigh*min(highBefore, highAfter) {
			continue
		}
		hasCompany := slices.ContainsFunc(series.Around(dips, k, 1), func(other dip) bool {
			return other != d && max(other.trough-d.trough, d.trough-other.trough) < longestInspiration
		})
		down, up := s.edges(d)
		isBout[d.trough] = up-down > longestInspiration || !hasCompany && (d.after < 0 || min(lowBefore, lowAfter) < whole*high)
	}
	return s.without(dips, func(d dip) bool { return isBout[d.trough] })
}

// without removes the dips that fail a test, each with the lower of its peaks. A dip that
// gains a higher peak by that is judged with it.
func (s *stretch) without(dips []dip, fails func(dip) bool) []dip {
	var kept []dip
	for k := range dips {
		d := dips[k]
		switch {
		case !fails(d):
			kept = append(kept, d)
		case d.after >= 0 && s.level[d.after] <= s.level[d.before] && k+1 < len(dips):
			dips[k+1].before = d.before
		case d.after >= 0 && s.level[d.after] > s.level[d.before] && len(kept) > 0:
			kept[len(kept)-1].after = d.after
		}
	}
	return kept
}

// edges returns where a dip's sides pass half of its depth. The second is NaN if the stretch ends first.
func (s *stretch) edges(d dip) (down, up float64) {
	half := (s.rim(d) + s.level[d.trough]) / 2
	if d.after < 0 {
		return crossing(s.level, d.trough, d.before, half), math.NaN()
	}
	return crossing(s.level, d.trough, d.before, half), crossing(s.level, d.trough, d.after, half)
}

// withoutBrief removes what is both small and brief: a cleft in the plateau, and a puff
// of CO2 that a heartbeat or a compression pushes past the sensor.
func (s *stretch) withoutBrief(dips []dip) []dip {
	lows, highs := series.Missing(len(dips)), series.Missing(len(dips)) // how long each dip, and the hump before it, last
	lastUp := math.NaN()
	for k, d := range dips {
		down, up := s.edges(d)
		lows[k], highs[k] = up-down, down-lastUp
		lastUp = up
	}
	isBrief := func(lengths []float64, k int) bool {
		return lengths[k] < longestBrief && lengths[k] < briefShare*series.Quantile(0.75, series.Around(lengths, k, neighbours))
	}
	isPuff := func(k int) bool {
		peak := dips[k].before
		_, high := s.extremesAt(peak) // the average lowers a brief hump more than the others
		share := (high - s.base[peak]) / s.rawRange[peak]
		splitsInspiration := isBrief(lows, k-1) || isBrief(lows, k)
		return isBrief(highs, k) && (share < faintShare || share < fullShare && splitsInspiration)
	}
	var merged []dip
	isCleft := map[int]bool{}
	for k, d := range dips {
		if k > 0 && isPuff(k) {
			last := &merged[len(merged)-1]
			last.after = d.after
			if s.level[d.trough] < s.level[last.trough] {
				last.trough = d.trough
			}
			continue
		}
		isCleft[d.trough] = s.fall(d) < fullFall && isBrief(lows, k)
		merged = append(merged, d)
	}
	return s.without(merged, func(d dip) bool { return isCleft[d.trough] })
}
