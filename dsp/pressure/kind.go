package pressure

import (
	"math"

	"github.com/roscope/roscope/dsp/compression"
	"github.com/roscope/roscope/dsp/internal/series"
	"github.com/roscope/roscope/dsp/signal"
)

// The greatest weight of each source of evidence. A compression in the reference settles the matter. The
// venous line outweighs a reference that shows none, since that may have lost its contact, and each outweighs the marks,
// which do not tell of pauses. The marks outweigh the shape, so that a user can overrule that.
const (
	referencedWeight    = 20
	venousWeight        = 6
	quietSignalWeight   = 4
	markedWeight        = 3
	shapeWeight         = 2.5
	betweenDeviceWeight = 1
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
	events    []signal.Event
}

// weigh returns the evidence for each cycle. That of the pressures is the median over the nearby cycles of a series.
func (w witnesses) weigh(cycles []timedWave) []Evidence {
	const venousReach, shapeReach = 2, 7
	all := make([]Evidence, 0, len(cycles))
	marks := markReader{events: w.events}
	marks.begin()
	for _, run := range splitWhere(cycles, func(a, b timedWave) bool { return a.end != b.onset || a.referenced != b.referenced }) {
		venous, shape := make([]float64, len(run)), make([]float64, len(run))
		for i, c := range run {
			venous[i], shape[i] = w.venousPulse(c), w.shape(c)
		}
		venous, shape = runningMedian(venous, venousReach), runningMedian(shape, shapeReach)
		for i, c := range run {
			all = append(all, Evidence{
				Reference: w.referenceAt(c),
				Venous:    venousWeight * venous[i],
				Marks:     markedWeight * marks.at(w.arterial.Time(c.peak)),
				Shape:     shapeWeight * shape[i],
			})
		}
	}
	return all
}

// referenceAt weighs what the reference says of a cycle. A device's marks do not say when the
// device was in use, so their absence counts for little, and only between the first and the last.
func (w witnesses) referenceAt(c timedWave) float64 {
	if c.referenced {
		return referencedWeight
	}
	if w.reference == nil {
		return 0
	}
	fromSec, toSec := w.arterial.Time(c.onset), w.arterial.Time(c.end)
	stroke, marks := w.reference.Stroke, w.reference.Compressions
	if len(stroke.Samples) == 0 {
		if len(marks) > 0 && marks[0].TimeSec < fromSec && toSec < marks[len(marks)-1].TimeSec {
			return -betweenDeviceWeight
		}
		return 0
	}
	if stats := stroke.Slice(fromSec, toSec).Stats(); stats.Missing == 0 && stats.Max > stats.Min {
		return -quietSignalWeight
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
	venous := w.venous.swing(fromSec, toSec)
	return min(ramp(venous/w.arterial.swing(fromSec, toSec), 0.2, 0.5), ramp(venous, 8, 20))
}

// shape is from −1 to 1. A beating heart keeps the diastolic pressure up, and the arteries drain until the next
// beat. A compression's wave falls as quickly as it rose, to a low pressure that then stays level or recovers.
func (w witnesses) shape(c timedWave) float64 {
	l, length := w.arterial, c.end-c.onset
	x := l.smooth
	height := x[c.peak] - x[c.end]
	late := series.Median(x[c.onset+length*6/10 : c.onset+length*8/10+1])
	perMin := 60 * gridHz / float64(c.period)
	level := ramp(x[c.end], 50, 25)
	drain := ramp((late-x[c.end])/height, 0.12, 0)
	rate := min(ramp(perMin, 60, 90), ramp(perMin, 200, 160))
	return max(-1, min(0.7*level+0.4*drain+min(rate, 0)*1.2, 1))
}

// A markReader tells what a person's marks say of each time, which it is asked for in order.
type markReader struct {
	// events are those that are not yet passed.
	events []signal.Event
	// pulse and compressing are 1 or −1 as the last mark said, and 0 before any.
	pulse, compressing float64
	// compressingUntilSec is the end of a cpr-start that has a duration.
	compressingUntilSec float64
}

// begin looks at the first mark: before an arrest there was a pulse, and before CPR began there was none of it.
func (m *markReader) begin() {
	m.compressingUntilSec = math.Inf(1)
	for _, e := range m.events {
		switch {
		case e.IsGuess():
		case e.Is(signal.LabelArrest):
			m.pulse = 1
			return
		case e.Is(signal.LabelCPRStart):
			m.compressing = -1
			return
		case e.Is(signal.LabelROSC), e.Is(signal.LabelCPRStop):
			return
		}
	}
}

// at returns 1 where the marks speak for compressions, −1 where for beats, and 0 where for neither or both.
func (m *markReader) at(sec float64) float64 {
	for ; len(m.events) > 0 && m.events[0].TimeSec <= sec; m.events = m.events[1:] {
		m.pass(m.events[0])
	}
	if sec >= m.compressingUntilSec {
		m.compressing, m.compressingUntilSec = -1, math.Inf(1)
	}
	switch {
	case m.compressing > 0 && m.pulse > 0:
		return 0 // compressions often go on after a ROSC
	case m.compressing != 0:
		return m.compressing
	}
	return -m.pulse
}

func (m *markReader) pass(e signal.Event) {
	switch {
	case e.IsGuess():
	case e.Is(signal.LabelArrest):
		m.pulse, m.compressing = -1, max(m.compressing, 0)
	case e.Is(signal.LabelROSC):
		m.pulse = 1
	case e.Is(signal.LabelCPRStop):
		m.compressing = -1
	case e.Is(signal.LabelCPRStart):
		m.pulse, m.compressing, m.compressingUntilSec = -1, 1, math.Inf(1)
		if e.DurationSec > 0 {
			m.compressingUntilSec = e.TimeSec + e.DurationSec
		}
	}
}
