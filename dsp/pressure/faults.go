package pressure

import (
	"math"

	"github.com/roscope/roscope/dsp/internal/series"
)

// A reason is why a sample is left out. Where several hold, the greatest is given.
type reason uint8

const (
	sound reason = iota
	noise
	closedLine
	zeroing
	bloodDraw
	flush
	noSignal
	excluded
)

var reasonNames = [...]string{
	noise: "noise", closedLine: "closed line", zeroing: "zeroing", bloodDraw: "blood draw", flush: "flush",
	noSignal: "no signal", excluded: "excluded",
}

func (r reason) isFault() bool { return r > sound && r < noSignal }

// faults holds the reason for each sample of a line.
type faults struct {
	*line
	reasons []reason
}

func newFaults(l *line) faults { return faults{line: l, reasons: make([]reason, len(l.Samples))} }

// mark gives samples a reason, unless they have a greater one.
func (f faults) mark(from, to int, r reason) {
	for i := max(from, 0); i < min(to, len(f.reasons)); i++ {
		f.reasons[i] = max(f.reasons[i], r)
	}
}

// markRuns marks each run of at least sec in which the smooth pressure passes a test.
func (f faults) markRuns(sec float64, r reason, passes func(mmHg float64) bool) {
	for from, to := range series.Runs(f.smooth, passes) {
		if to-from >= samples(sec) {
			f.mark(from, to, r)
		}
	}
}

// markImpossible marks what no vessel shows: suction, a pressure beyond any systole, and the still zero of a
// transducer that is open to the air. A release undershoots too, and a gasp sucks, but for less than suctionSec.
func (f faults) markImpossible(suctionSec float64) {
	const (
		suctionMMHg, lowestMMHg, highestMMHg = -15, -80, 400
		zeroMMHg, zeroSec, zeroRippleMMHg    = 3, 1, 1
	)
	f.markRuns(suctionSec, bloodDraw, func(mmHg float64) bool { return mmHg < suctionMMHg })
	f.markRuns(0, bloodDraw, func(mmHg float64) bool { return mmHg < lowestMMHg })
	f.markRuns(0, flush, func(mmHg float64) bool { return mmHg > highestMMHg })
	for from, to := range series.Runs(f.smooth, func(mmHg float64) bool { return math.Abs(mmHg) < zeroMMHg }) {
		if to-from >= samples(zeroSec) && f.stillShare(from, to, zeroRippleMMHg) > 0.5 && f.stepsAt(from, to) {
			f.mark(from, to, zeroing)
		}
	}
}

// stillShare returns the share of the half seconds between two samples in which the pressure moves by less than a ripple.
func (f faults) stillShare(from, to int, rippleMMHg float64) float64 {
	var still, all float64
	for i := from; i+gridHz/2 <= to; i += gridHz / 4 {
		all++
		if lowest, highest, ok := f.extremes(i, i+gridHz/2); ok && f.smooth[highest]-f.smooth[lowest] < rippleMMHg {
			still++
		}
	}
	return still / all
}

// stepsAt reports whether a run of samples is entered or left by a step, as when a tap is turned, or is the
// whole of the signal between two gaps. A pressure that sinks to zero by itself does so slowly.
func (f faults) stepsAt(from, to int) bool {
	const stepSec, stepMMHg = 0.3, 2
	before := f.swing(f.Time(from)-stepSec, f.Time(from+1))
	after := f.swing(f.Time(to-1), f.Time(to)+stepSec)
	return before >= stepMMHg || after >= stepMMHg || math.IsNaN(before) && math.IsNaN(after)
}

// flushMMHg is the least pressure that is called a flush, and not a closed line. A pressure bag holds about 300.
const flushMMHg = 180

// arterialFaults finds the faults of the arterial line, given its cycles.
func arterialFaults(l *line, found *waves, m *matching, cycles []timedWave, p Params) faults {
	f := newFaults(l)
	f.markImpossible(0.4)
	pulsing := make([]bool, len(l.Samples))
	for _, c := range cycles {
		fill(pulsing, c.onset, min(c.end, c.onset+c.period*3/2), true)
	}
	for _, w := range found.surges {
		from, to := l.above(w.peak, l.smooth[w.peak]-w.size/2)
		r := noise
		if l.smooth[w.peak] >= flushMMHg {
			r = flush
		}
		f.mark(from, to, r)
	}
	for _, w := range found.noise {
		if !pulsing[w.peak] && w.size >= 2*p.MinPulseMMHg {
			f.mark(w.onset, 2*w.peak-w.onset, noise)
		}
	}
	f.markSilent(m.unanswered)
	for from, to := range runsOf(pulsing) {
		if !pulsing[from] {
			f.markPulseless(from, to, p.MaxStillMMHg)
		}
	}
	return f
}

// markSilent marks a closed line where several compressions in a row leave no trace in the pressure.
// The waves are theirs, as samples of this line.
func (f faults) markSilent(unanswered []wave) {
	const fewest, apartSec = 5, 1.3
	for _, run := range splitWhere(unanswered, func(a, b wave) bool { return b.anchor-a.anchor > samples(apartSec) }) {
		if len(run) >= fewest {
			f.mark(run[0].anchor, run[len(run)-1].anchor, closedLine)
		}
	}
}

// markPulseless marks the faults in a stretch without cycles. Without a pulse, an artery's pressure falls
// within seconds to that of the still circulation, and stays there. So it is a fault if it holds a high level,
// or climbs, as the flush device's trickle makes it do behind a closed tap.
func (f faults) markPulseless(from, to int, maxStillMMHg float64) {
	const (
		step = gridHz / 4
		// A true fall loses at least fallShare a second of what the pressure has above half of maxStillMMHg.
		fallShare = 0.03
		// The floor is the lowest pressure in floorSec, which a breath or a gasp does not lift.
		floorSec            = 1.5
		climbMMHg, climbSec = 12, 6
	)
	for start, end := range series.Runs(f.smooth[from:to], func(mmHg float64) bool { return mmHg > max(flushMMHg, maxStillMMHg) }) {
		if end-start >= step && f.smooth[from+start+(end-start)/2] >= f.smooth[from+start] && start > 0 {
			f.mark(from+start, from+end, flush)
		}
	}
	var floors []float64
	for i := from; i+samples(floorSec) <= to; i += step {
		floor := math.NaN()
		if lowest, _, ok := f.extremes(i, i+samples(floorSec)); ok {
			floor = f.smooth[lowest]
		}
		floors = append(floors, floor)
	}
	const stepsPerSec = gridHz / step
	for k, floor := range floors {
		end := from + k*step + samples(floorSec)
		if k >= stepsPerSec && floor > maxStillMMHg && floors[k-stepsPerSec]-floor < fallShare*(floor-maxStillMMHg/2) {
			f.mark(from+k*step, end, closedLine)
		}
		for back := 1; back <= min(k, climbSec*stepsPerSec); back++ {
			if floor-floors[k-back] >= climbMMHg {
				f.mark(from+(k-back)*step, end, closedLine)
				break
			}
		}
	}
}

// venousFaults finds the faults of the venous line. Its own pulse is too small to go by, but every
// compression shows in it, and between two compressions it is low.
func venousFaults(l, arterial *line, cycles []timedWave, p Params) faults {
	const (
		heldSec = 0.7
		// A compression moves an open line by more than silentShare of the arterial swing.
		silentShare = 0.05
	)
	f := newFaults(l)
	f.markImpossible(1)
	for from, to := range series.Runs(l.smooth, func(mmHg float64) bool { return mmHg > p.MaxStillMMHg }) {
		if to-from < samples(heldSec) {
			continue
		}
		if start := f.climbStart(from); from-start > gridHz {
			f.mark(start, to, closedLine)
		} else {
			f.mark(from, to, flush)
		}
	}
	var unanswered []wave
	for _, c := range cycles {
		fromSec, toSec := arterial.Time(c.onset), arterial.Time(c.end)
		if c.referenced && f.fall(l.nearest(fromSec), l.nearest(toSec)) < silentShare*c.size {
			unanswered = append(unanswered, wave{anchor: l.nearest(arterial.Time(c.peak))})
		}
	}
	f.markSilent(unanswered)
	return f
}

// fall returns the most that the smooth pressure falls between two samples, which is nothing
// on the ramp behind a closed tap. It is NaN if a sample is missing.
func (f faults) fall(from, to int) (mmHg float64) {
	if from < 0 || to > len(f.smooth) || from >= to {
		return math.NaN()
	}
	highest := f.smooth[from]
	for _, v := range f.smooth[from:to] {
		highest = max(highest, v)
		mmHg = max(mmHg, highest-v)
	}
	return mmHg
}

// climbStart returns where the steady climb to a sample began, to half a second.
func (f faults) climbStart(at int) int {
	const step, leastRiseMMHg, rippleMMHg = gridHz / 2, 0.2, 2
	for at >= step && f.smooth[at]-f.smooth[at-step] > leastRiseMMHg && f.fall(at-step, at) < rippleMMHg {
		at -= step
	}
	return at
}
