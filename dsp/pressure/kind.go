package pressure

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/roscope/roscope/dsp/compression"
)

// The greatest weight of each source of evidence. A compression in the reference settles the matter. The
// venous line outweighs a reference that shows none, since that may have lost its contact, and each outweighs the marks,
// which do not tell of pauses. The marks outweigh the shape, so that a user can overrule that.
// The ECG settles a doubtful shape and no clear one, since a loose electrode makes sharp complexes too.
const (
	referencedWeight  = 20
	venousWeight      = 6
	quietSignalWeight = 4
	markedWeight      = 3
	shapeWeight       = 2.5
	ecgWeight         = shapeWeight
	doubtfulWeight    = 1
)

// ramp is −1 at and beyond the value that speaks for a beat, 1 at and beyond that
// for a compression, and linear between. It is 0 for NaN.
func ramp(value, beat, compression float64) float64 {
	if math.IsNaN(value) {
		return 0
	}
	return max(-1, min(2*(value-beat)/(compression-beat)-1, 1))
}

// witnesses are all that can tell a cycle's kind.
type witnesses struct {
	arterial, venous usableLine
	// reference is nil if there is none, or if the pressure does not follow it.
	reference *compression.Counted
	marks     phaseMarks
	ecg       *ecg
}

// weigh returns the evidence for each cycle. That of the pressures is the median over the nearby cycles of a series.
func (w witnesses) weigh(cycles []timedWave) []Evidence {
	const venousReach, shapeReach = 2, 10
	all := make([]Evidence, 0, len(cycles))
	for _, run := range splitWhere(cycles, func(a, b timedWave) bool { return a.end != b.onset || a.guide != b.guide }) {
		venous, shape := make([]float64, len(run)), make([]float64, len(run))
		for i, c := range run {
			venous[i], shape[i] = w.venousPulse(c), w.shape(c)
		}
		isFringe := isFringe(cycles, len(all), len(all)+len(run))
		pauses := w.pausesAround(cycles, len(all), len(all)+len(run))
		venous, shape = runningMedian(venous, venousReach), runningMedian(shape, shapeReach)
		for i, c := range run {
			reference := w.referenceAt(c)
			if isFringe {
				reference = 0
			}
			e := Evidence{
				Reference: reference,
				Marks:     markedWeight * w.marks.at(w.arterial.Time(c.peak)),
				Shape:     shapeWeight * max(-1, min(shape[i]+pauses, 1)),
			}
			e.Venous = venousWeight * e.doubting(venous[i])
			// The ECG is searched only where it can turn the scale, as that takes time.
			if math.Abs(e.Sum()) < ecgWeight {
				e.ECG = ecgWeight * e.doubting(w.ecg.says(w.arterial.line, run, i))
			}
			all = append(all, e)
		}
	}
	return all
}

// doubting returns a sign of a beat, which is below 0, faded out as the shape becomes clearly that of a compression.
// A damped venous line has a small pulse too, and a machine's artefact can pass for QRS complexes.
func (e Evidence) doubting(sign float64) float64 {
	if sign >= 0 {
		return sign
	}
	return sign * (1 - ramp(e.Shape/shapeWeight, 0.7, 1)) / 2
}

// isFringe reports whether some cycles are a few that adjoin the reference's. Counting often
// misses the first and last compressions of a bout, so the reference says nothing of these.
func isFringe(cycles []timedWave, first, end int) bool {
	const most = 3
	follows := first > 0 && cycles[first-1].guide == byReference && !cycles[first-1].isLast
	leads := end < len(cycles) && cycles[end].guide == byReference && !cycles[end-1].isLast
	return cycles[first].guide != byReference && end-first <= most && (follows || leads)
}

// referenceAt weighs what the reference says of a cycle. A device's marks do not say when the
// device was in use, so their absence counts for little, and only between the first and the last. So does
// a signal that never shows a compression, as it may be unable to. One that stands still is not connected.
func (w witnesses) referenceAt(c timedWave) float64 {
	const stillStroke = 1e-9
	if c.guide == byReference {
		return referencedWeight
	}
	if w.reference == nil {
		return 0
	}
	fromSec, toSec := w.arterial.Time(c.onset), w.arterial.Time(c.end)
	stroke, all := w.reference.Stroke, w.reference.Compressions
	stats := stroke.Slice(fromSec, toSec).Stats()
	hasSignal := stats.Missing == 0 && stats.Max-stats.Min > stillStroke
	switch {
	case hasSignal && len(all) > 0:
		return -quietSignalWeight
	case hasSignal, len(stroke.Samples) == 0 && len(all) > 0 && all[0].TimeSec < fromSec && toSec < all[len(all)-1].TimeSec:
		return -doubtfulWeight
	}
	return 0
}

// venousPulse is from −1 to 1. A compression squeezes the right atrium about as hard as the aorta,
// whereas a beat moves it by a few mmHg.
func (w witnesses) venousPulse(c timedWave) float64 {
	fromSec, toSec := w.arterial.Time(c.onset), w.arterial.Time(c.end)
	if !w.venous.isSound(fromSec, toSec) {
		return 0
	}
	venous := w.venous.fall(fromSec, toSec)
	if venous < stillVenousMMHg {
		return 0 // the line is closed, or shows only a mean
	}
	return min(ramp(venous/w.arterial.swing(fromSec, toSec), 0.2, 0.5), ramp(venous, 8, 20))
}

// shape is above 0 for the wave of a compression and below for that of a beat; ±1 is clear. A beating heart keeps the
// diastolic pressure up, and the arteries drain until the next beat. A compression's wave falls to a low
// pressure, often beyond it, and then stays level or recovers. Nobody compresses at 60 or at 200 /min,
// or as unevenly as a heart in atrial fibrillation beats.
func (w witnesses) shape(c timedWave) float64 {
	x, length := w.arterial.smooth, c.end-c.onset
	start := max(0, c.smoothEnd-length)
	systolic, diastolic := x[c.peak], x[c.smoothEnd]
	late := stat.Mean(x[start+length*6/10:start+length*8/10+1], nil)
	undershoot := diastolic - floats.Min(x[c.peak:c.smoothEnd+1])
	perMin := 60 * gridHz / float64(c.period)
	return 0.8*ramp(diastolic/max(systolic, 1), 0.7, 0.35) +
		0.3*ramp(diastolic, 60, 25) +
		0.6*ramp((late-diastolic)/(systolic-diastolic), 0.2, 0.02) +
		0.4*(ramp(undershoot/(systolic-diastolic), 0.03, 0.15)+1) +
		0.4*(ramp(math.Abs(float64(length)/float64(c.period)-1), 0.25, 0.08)-1) +
		1.1*(min(ramp(perMin, 60, 95), ramp(perMin, 210, 150))-1)
}

// pausesAround adds to the shape of a series that sets in after a pause and stops for another, as 30:2 does and a heart seldom.
func (w witnesses) pausesAround(cycles []timedWave, first, end int) float64 {
	const pauseSec, weight = 1.5, 0.5
	l := w.arterial
	from, to := cycles[first].onset, cycles[end-1].end
	pausedBefore := (first == 0 || from-cycles[first-1].end >= samples(pauseSec)) && l.isSound(l.Time(from)-pauseSec, l.Time(from))
	pausedAfter := (end == len(cycles) || cycles[end].onset-to >= samples(pauseSec)) && l.isSound(l.Time(to), l.Time(to)+pauseSec)
	if pausedBefore && pausedAfter {
		return weight
	}
	return 0
}
