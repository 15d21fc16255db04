package breath

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/dsp/internal/series"
)

const (
	// The lead is the time from the end of the plateau to half height. It is at most longestLead, and at most
	// mostExtraLead more than the neighbours'. hiddenLead is that of a fall whose own slope the average hides.
	longestLead   = 1 * second
	mostExtraLead = 0.4 * second
	hiddenLead    = 0.14 * second
	// shoulderReach is how far before the foot of a fall the end of its plateau is looked for.
	shoulderReach = 6 * second / 5
	// endTidalReach is how far before an inspiration its end-tidal value is looked for.
	endTidalReach = 8 * second
	// longestFall is the most that an inspiration takes from three quarters to a quarter of the height.
	longestFall = 4 * second
	// usualInspiration is how long before the CO2 rises an inspiration that it cannot show is placed.
	usualInspiration = 1.2 * second
)

// timeFalls gives each dip its onset and end-tidal value. Of two that are closer than the shortest breath it keeps the deeper.
func (s *stretch) timeFalls(dips []dip) []candidate {
	halves, leads := make([]float64, len(dips)), make([]float64, len(dips))
	for k, d := range dips {
		halves[k], leads[k] = s.measureFall(d)
	}
	var all []candidate
	for k, d := range dips {
		size := s.level[d.before] - s.level[d.trough]
		c := candidate{
			from: d.before, to: d.trough, middle: halves[k],
			size: size, share: size / s.rangeAt(d.before), fall: s.fall(d),
		}
		// The speed of a fall is mostly the analyser's, so the neighbours tell it better where it is disturbed.
		usualLead := series.Quantile(0.4, series.Around(leads, k, neighbours))
		c.onset = c.middle - min(leads[k], usualLead+mostExtraLead)
		if s.width[int(c.middle)] > 1 {
			c.onset = c.middle - usualLead
		}
		plateauEnd := c.onset
		if s.fades(d) {
			// The sensor was already empty when the next breath came, if one did. Only its expiration shows.
			_, up := s.edges(d)
			plateauEnd, c.onset = float64(d.before), up-usualInspiration
		}
		if !(c.onset >= 0) { // it lies beyond an end of the signal
			continue
		}
		from := max(0, int(plateauEnd)-endTidalReach)
		if len(all) > 0 {
			from = max(from, min(all[len(all)-1].to, int(plateauEnd)))
		}
		c.endTidal = from + floats.MaxIdx(s.raw[from:int(plateauEnd)+1])
		all = append(all, c)
	}
	return spaced(all)
}

// passes returns where a dip last falls through a share of the height from its trough to some level.
func (s *stretch) passes(d dip, share, high float64) float64 {
	low := s.level[d.trough]
	return crossing(s.level, d.trough, d.before, low+share*(high-low))
}

// shoulder returns the level from which a dip's last fall begins. It is below the peak if the plateau
// sags, or if compressions have begun on it.
func (s *stretch) shoulder(d dip) float64 {
	foot := int(s.passes(d, 0.25, s.level[d.before]))
	return slices.Max(s.level[max(d.before, foot-shoulderReach) : foot+1])
}

// fades reports whether the CO2 drains away slowly, as it does without any breath.
func (s *stretch) fades(d dip) bool {
	peak, low := s.level[d.before], s.level[d.trough]
	return s.passes(d, 0.25, peak)-s.passes(d, 0.75, peak) > longestFall && s.shoulder(d)-low < 0.4*(peak-low)
}

// measureFall returns where a fall is at half height, and its lead: to where the line through
// the points at a half and three quarters of the height reaches 95 %.
func (s *stretch) measureFall(d dip) (half, lead float64) {
	shoulder := s.shoulder(d)
	half = s.passes(d, 0.5, shoulder)
	// A fall is no slower above than below, unless a ripple of the plateau is in the way.
	lead = 1.8 * min(half-s.passes(d, 0.75, shoulder), 1.2*(s.passes(d, 0.25, shoulder)-half))
	if width := s.width[int(half)]; width > 1 {
		blur := 0.45 * width // the lead of a step, once averaged
		lead = math.Sqrt(max(lead*lead-blur*blur, min(lead*lead, hiddenLead*hiddenLead)))
	}
	return half, min(lead, longestLead)
}
