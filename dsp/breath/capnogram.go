package breath

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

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
	// neighbours is how many breaths to each side tell what is usual.
	neighbours = 5
	// endTidalReach is how far before an inspiration its end-tidal value is looked for.
	endTidalReach = 5 * second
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
	dips = s.without(dips, func(d dip) bool { return s.fall(d) < p.LeastFall })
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
	if rim <= 0 {
		return 0
	}
	return (rim - s.level[d.trough]) / (rim - min(s.base[d.trough], mostRebreathed*rim))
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
	var merged []dip
	isCleft := map[int]bool{}
	for k, d := range dips {
		height := s.level[d.before] - s.base[d.before]
		if k > 0 && height < fullShare*s.rangeAt(d.before) && isBrief(highs, k) {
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

// timeFalls gives each dip its onset and end-tidal value. Of two that are closer than the shortest breath it keeps the deeper.
func (s *stretch) timeFalls(dips []dip) []candidate {
	var all []candidate
	for _, d := range dips {
		size := s.level[d.before] - s.level[d.trough]
		c := candidate{from: d.before, to: d.trough, size: size, share: size / s.rangeAt(d.trough), fall: s.fall(d)}
		c.middle, c.onset = s.timeFall(d)
		if c.onset < 0 { // it began before the signal did
			continue
		}
		from := max(0, int(c.onset)-endTidalReach)
		if len(all) > 0 {
			from = max(from, min(all[len(all)-1].to, int(c.onset)))
		}
		c.endTidal = from + floats.MaxIdx(s.raw[from:int(c.onset)+1])
		all = append(all, c)
	}
	return spaced(all)
}

// timeFall returns where a fall is at half height, and the shoulder at which the plateau ends: where
// the line through the points at a half and three quarters of the height reaches nine tenths.
func (s *stretch) timeFall(d dip) (half, onset float64) {
	const (
		longestLead = 1 * second
		// usualLead is from the shoulder to half height, for a fall whose own slope the average hides.
		usualLead = 0.16 * second
	)
	low := s.level[d.trough]
	half = crossing(s.level, d.trough, d.before, (s.level[d.before]+low)/2)
	// A plateau that sags ends lower than its peak.
	shoulder := slices.Max(s.level[max(d.before, int(half)-3*second/2) : int(half)+1])
	half = crossing(s.level, d.trough, d.before, (shoulder+low)/2)
	lead := 1.6 * (half - crossing(s.level, int(half)+1, d.before, low+0.75*(shoulder-low)))
	if width := s.width[int(half)]; width > 1 {
		blur := 0.4 * width // the lead of a step, once averaged
		lead = math.Sqrt(max(lead*lead-blur*blur, min(lead*lead, usualLead*usualLead)))
	}
	return half, half - min(lead, longestLead)
}

// spaced keeps the larger of two candidates that are too close to be two breaths.
func spaced(all []candidate) []candidate {
	const jitter = 0.8 // the onsets of the fastest breaths are a little off
	var kept []candidate
	for _, c := range all {
		switch last := len(kept) - 1; {
		case last < 0 || c.onset-kept[last].onset >= jitter*shortestBreath:
			kept = append(kept, c)
		case c.size > kept[last].size && c.onset > kept[last].onset:
			kept[last] = c
		}
	}
	return kept
}
