package breath

import (
	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/dsp/internal/series"
)

const (
	// The lead is the time from the end of the plateau to half height. It is at most mostExtraLead more than the neighbours'.
	mostExtraLead = 0.4 * second
	// endTidalReach is how far before the end of a plateau its end-tidal value is looked for.
	endTidalReach = 8 * second
	// usualInspiration is how long before the CO2 rises an inspiration that it cannot show is placed.
	usualInspiration = 1.2 * second
)

// timeFalls gives each dip its onset and end-tidal value. Of two that are closer than the shortest breath it keeps the deeper.
func (s *stretch) timeFalls(dips []dip) []candidate {
	halves, leads := make([]float64, len(dips)), make([]float64, len(dips))
	ways := make([]descent, len(dips))
	for k, d := range dips {
		ways[k] = s.descentOf(d)
		halves[k], leads[k] = s.measureFall(ways[k])
	}
	var all []candidate
	for k, d := range dips {
		size := s.level[d.before] - s.level[d.trough]
		_, up := s.edges(d)
		c := candidate{
			from: d.before, to: d.trough, middle: halves[k], back: up,
			size: size, share: size / s.rangeAt(d.before), fall: s.fall(d),
		}
		// The speed of a fall is mostly the analyser's, so the neighbours tell it better where it is disturbed.
		usualLead := series.Quantile(0.4, series.Around(leads, k, neighbours))
		c.onset = c.middle - min(leads[k], usualLead+mostExtraLead)
		if s.width[int(c.middle)] > 1 {
			c.onset = c.middle - usualLead
		}
		if ways[k].fades() {
			// The sensor was already empty when the next breath came, if one did. Only its expiration shows.
			c.onset = up - usualInspiration
		}
		if !(c.onset >= 0) { // it lies beyond an end of the signal
			continue
		}
		// A plateau ends before the inspiration if half of it is washed out by then.
		plateauEnd := min(int(c.onset), ways[k].start+int(passes(ways[k].tops, 0.5)))
		from := max(0, plateauEnd-endTidalReach)
		if len(all) > 0 {
			from = max(from, min(all[len(all)-1].to, plateauEnd))
		}
		c.endTidal = from + floats.MaxIdx(s.raw[from:plateauEnd+1])
		all = append(all, c)
	}
	return spaced(all)
}
