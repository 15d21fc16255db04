package pressure

import (
	"github.com/roscope/roscope/dsp/internal/series"
)

// stillVenousMMHg is less than any beat or compression moves an open venous line.
const stillVenousMMHg = 0.5

// venousFaults finds the faults of the venous line, given the arterial cycles. Its own pulse is
// too small to go by, but between two compressions its pressure is low.
func venousFaults(l, arterial *line, cycles []timedWave, p Params) faults {
	const heldSec = 0.7
	f := newFaults(l)
	f.markImpossible(venousLimits)
	for from, to := range series.Runs(l.smooth, func(mmHg float64) bool { return mmHg > p.MaxStillMMHg }) {
		if to-from < samples(heldSec) {
			continue
		}
		if start := l.climbStart(from); from-start > gridHz {
			f.mark(start, to, closedLine)
		} else {
			f.mark(from, to, flush)
		}
	}
	in := l.levelsIn(arterial, cycles)
	f.markSilent(unansweredInVein(l, arterial, cycles, in.falls))
	f.markTowering(in)
	f.markDamped(cycles, in)
	return f
}

// unansweredInVein returns the arterial cycles that leave no trace in the venous line, each with its anchor
// as a sample of that line. A line that never shows a pulse may have been recorded as a mean, and has none.
func unansweredInVein(l, arterial *line, cycles []timedWave, falls []float64) (unanswered []wave) {
	// A compression moves an open line by more than silentShare of what is usual, which is the upper quartile.
	const silentShare, usualQuantile = 0.08, 0.75
	var referencedFalls []float64
	for i, c := range cycles {
		if c.guide == byReference {
			referencedFalls = append(referencedFalls, falls[i])
		}
	}
	least, leastIfReferenced := 0.0, silentShare*series.Quantile(usualQuantile, referencedFalls)
	if series.Quantile(usualQuantile, falls) > 4*stillVenousMMHg {
		least = stillVenousMMHg
	}
	for i, c := range cycles {
		if falls[i] < least || c.guide == byReference && falls[i] < leastIfReferenced {
			unanswered = append(unanswered, wave{anchor: l.nearest(arterial.Time(c.peak))})
		}
	}
	return unanswered
}
