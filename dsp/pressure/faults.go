package pressure

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/dsp/internal/series"
)

// A reason is why a sample is left out. Where several hold, the greatest is given.
type reason uint8

const (
	sound reason = iota
	noise
	dampedLine
	closedLine
	zeroing
	bloodDraw
	flush
	noSignal
	excluded
)

var reasonNames = [...]string{
	noise: "noise", dampedLine: "damped line", closedLine: "closed line", zeroing: "zeroing", bloodDraw: "blood draw",
	flush: "flush", noSignal: "no signal", excluded: "excluded",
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

// limits tell a line's true extremes from its faults.
type limits struct {
	// A release undershoots, and a gasp sucks, for less than suctionSec.
	suctionSec float64
	// An open transducer reads within zeroMMHg of 0, for at least zeroSec.
	zeroMMHg, zeroSec float64
}

// A vein's own pressure can be near 0, and an artery's cannot.
var (
	arterialLimits = limits{suctionSec: 0.6, zeroMMHg: 4, zeroSec: 0.7}
	venousLimits   = limits{suctionSec: 1.5, zeroMMHg: 1.5, zeroSec: 2}
)

// markImpossible marks what no vessel shows: suction, a pressure beyond any systole, and the still zero of a
// transducer that is open to the air.
func (f faults) markImpossible(within limits) {
	const (
		suctionMMHg, lowestMMHg, highestMMHg = -12, -80, 400
		zeroRippleShare                      = 0.3
	)
	for from, to := range series.Runs(f.smooth, func(mmHg float64) bool { return mmHg < 0 }) {
		if to-from >= samples(within.suctionSec) && floats.Sum(f.smooth[from:to]) < suctionMMHg*float64(to-from) {
			f.mark(from, to, bloodDraw)
		}
	}
	for i, mmHg := range f.smooth {
		if mmHg < lowestMMHg {
			f.mark(i, i+1, bloodDraw)
		} else if mmHg > highestMMHg {
			f.mark(i, i+1, flush)
		}
	}
	for from, to := range series.Runs(f.smooth, func(mmHg float64) bool { return math.Abs(mmHg) < within.zeroMMHg }) {
		isLong := to-from >= samples(within.zeroSec)
		if isLong && f.stillShare(from, to, zeroRippleShare*within.zeroMMHg) > 0.5 && f.stepsAt(from, to) {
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
	const stepSec, stepMMHg = 0.2, 2
	before := f.swing(f.Time(from)-stepSec, f.Time(from+1))
	after := f.swing(f.Time(to-1), f.Time(to)+stepSec)
	return before >= stepMMHg || after >= stepMMHg || math.IsNaN(before) && math.IsNaN(after)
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

// climbStart returns where the steady climb to a sample began, to half a second.
func (l *line) climbStart(at int) int {
	const step, leastRiseMMHg, rippleMMHg = gridHz / 2, 0.2, 2
	for at >= step && l.smooth[at]-l.smooth[at-step] > leastRiseMMHg && l.fall(l.Time(at-step), l.Time(at)) < rippleMMHg {
		at -= step
	}
	return at
}
