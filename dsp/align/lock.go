package align

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/stat"

	"github.com/roscope/roscope/dsp/internal/series"
)

const (
	// Over the shared time, a drift must add up to leastShiftSec, and to
	// shiftPerScatter times the scatter of the delays from block to block.
	leastShiftSec, shiftPerScatter = 0.005, 3
	// The delay between two real sensors wanders by wanderPerScatter times that
	// scatter, up to mostWanderSec. Within shortSec, this looks like a drift.
	shortSec, wanderPerScatter, mostWanderSec = 300, 12, 0.05
	// A delay lies on a line if it is within narrowestLineSec, or its noise.
	narrowestLineSec = 0.004
)

// lock moves f to the nearest peak of the components' correlation, of either sign.
func (p pair) lock(f *fit, maxDrift float64) clock {
	f = p.fit(f.shifted(f.phaseShiftSec()))
	drift := 0.0
	if d := f.delays(); len(d.timesSec) > 2 && maxDrift > 0 {
		drift = min(max(d.drift(f.drift), -maxDrift), maxDrift)
	}
	f = p.fit(f.withDrift(drift, f.middleSec()))
	return f.shifted(f.phaseShiftSec())
}

// phaseShiftSec returns the shift of at most a quarter of a compression that
// brings the rhythms into phase or into antiphase.
func (f *fit) phaseShiftSec() float64 {
	phase := math.Remainder(cmplx.Phase(f.slid(0, 0).product), math.Pi)
	return -phase / (2 * math.Pi * f.compressionHz(f.blocks...))
}

// delays are the shifts that the shared blocks ask for, each by itself.
type delays struct{ timesSec, shiftsSec []float64 }

func (f *fit) delays() (d delays) {
	const whole = 0.8 // Edges of pauses have a phase of their own.
	common := cmplx.Conj(f.slid(0, 0).product)
	for _, b := range f.blocks {
		if b.sharedSec() > whole*blockSec {
			d.timesSec = append(d.timesSec, b.middleSec())
			d.shiftsSec = append(d.shiftsSec, -cmplx.Phase(b.product*common)/(2*math.Pi*f.compressionHz(b)))
		}
	}
	return d
}

// drift returns the drift of delays that were found with the drift applied, or
// 0 if they do not show one.
func (d delays) drift(applied float64) float64 {
	line := d.onOneLine()
	if len(line.timesSec) <= 2 {
		return 0
	}
	intercept, slope := stat.LinearRegression(line.timesSec, line.shiftsSec, nil, false)
	distances := make([]float64, len(d.timesSec))
	for i, t := range d.timesSec {
		distances[i] = math.Abs(d.shiftsSec[i] - intercept - slope*t)
	}
	const deviationsPerMedian = 1.48
	drift, scatter := applied+slope, deviationsPerMedian*series.Middle(distances)
	neededSec := max(leastShiftSec, shiftPerScatter*scatter)
	if line.spanSec() < shortSec {
		neededSec = max(neededSec, min(wanderPerScatter*scatter, mostWanderSec))
	}
	if math.Abs(drift)*line.spanSec() < neededSec {
		return 0
	}
	return drift
}

func (d delays) spanSec() float64 { return d.timesSec[len(d.timesSec)-1] - d.timesSec[0] }

// onOneLine returns the largest group of delays that lie on a line. The delay
// between two sensors steps when the rescuer changes or a pulse returns, and a
// fit to all would take the step for a drift.
func (d delays) onOneLine() (kept delays) {
	const mostAnchors, slopeRangeSec = 64, 0.4
	steps := make([]float64, len(d.shiftsSec)-1)
	for i := range steps {
		steps[i] = math.Abs(d.shiftsSec[i+1] - d.shiftsSec[i])
	}
	width := max(3*series.Middle(steps), narrowestLineSec)
	closeness := func(i, anchor int, slope float64) float64 {
		off := (d.shiftsSec[i] - d.shiftsSec[anchor] - slope*(d.timesSec[i]-d.timesSec[anchor])) / width
		return max(0, 1-off*off)
	}
	var bestSupport, bestSlope float64
	var bestAnchor int
	for rise := -slopeRangeSec; rise <= slopeRangeSec; rise += width / 2 {
		for anchor := 0; anchor < len(d.timesSec); anchor += len(d.timesSec)/mostAnchors + 1 {
			slope, support := rise/d.spanSec(), 0.0
			for i := range d.timesSec {
				support += closeness(i, anchor, slope)
			}
			if support > bestSupport {
				bestSupport, bestSlope, bestAnchor = support, slope, anchor
			}
		}
	}
	for i, t := range d.timesSec {
		if closeness(i, bestAnchor, bestSlope) > 0 {
			kept.timesSec, kept.shiftsSec = append(kept.timesSec, t), append(kept.shiftsSec, d.shiftsSec[i])
		}
	}
	return kept
}

// correlation returns the size of Pearson's r between the components, which have
// no mean, in and beside the shared blocks.
func (p pair) correlation(c clock) float64 {
	var s sums
	for _, b := range p.fit(c).blocks {
		if b.near {
			s.add(compare(p.fixed.component[b.from:][:blockLen], p.moving.resampled(p.moving.component, c, b.from, 1, blockLen)))
		}
	}
	return min(1, s.coherence()*math.Abs(math.Cos(cmplx.Phase(s.product))))
}
