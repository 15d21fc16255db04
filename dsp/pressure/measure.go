package pressure

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/dsp/signal"
)

// measure returns the cycles in which the arterial line is sound, with their kinds and pressures.
func (w witnesses) measure(timed []timedWave, p Params) []Cycle {
	evidence := w.weigh(timed)
	leadsSec := venousLeadsSec(w.arterial.line, w.venous.line, timed)
	cycles := make([]Cycle, 0, len(timed))
	for i, t := range timed {
		c := Cycle{StartSec: w.arterial.Time(t.onset), EndSec: w.arterial.Time(t.end), Kind: Beat, Evidence: evidence[i]}
		if !w.arterial.isSound(c.StartSec, c.EndSec) {
			continue
		}
		switch {
		case p.Kind != Unknown && t.guide != byReference:
			c.Kind = p.Kind
		case c.Evidence.Sum() > 0:
			c.Kind = Compression
		}
		if c.Kind == Beat {
			c.DiastoleFromSec, c.DiastoleToSec = w.arterial.foot(t)
		} else {
			leadSec := 0.0
			if w.venous.isSound(c.StartSec, c.EndSec) {
				leadSec = leadsSec[i]
			}
			c.DiastoleFromSec, c.DiastoleToSec = w.arterial.decompression(t, leadSec, p.Diastole)
		}
		c.Arterial, c.Venous = w.arterial.reading(c), w.venous.reading(c)
		cycles = append(cycles, c)
	}
	return cycles
}

// foot returns the 20 ms at the end of a beat in which the pressure is lowest. Smoothing
// moves an onset forward, so the search goes a little past it.
func (l *line) foot(c timedWave) (fromSec, toSec float64) {
	const beforeSec, afterSec, halfSec = 0.02, 0.06, 0.01
	x, lowest := l.Samples, c.smoothEnd
	around := func(i int) float64 { return x[i-1] + 2*x[i] + x[i+1] }
	for i := max(c.smoothEnd-samples(beforeSec), 1); !c.isLast && i <= c.smoothEnd+samples(afterSec) && i+1 < len(x); i++ {
		if lowest+1 < len(x) && around(i) < around(lowest) {
			lowest = i
		}
	}
	return l.Time(lowest) - halfSec, l.Time(lowest) + halfSec
}

// decompression returns the time over which a compression's diastolic pressure is averaged. The decompression
// ends leadSec before the cycle does. Its end and its middle are 50 ms, or a tenth of a quicker cycle,
// which evens out noise and most of a catheter's ringing.
func (l *line) decompression(c timedWave, leadSec float64, choice Diastole) (fromSec, toSec float64) {
	widthSec := min(0.05, 0.1*float64(c.period)/gridHz)
	// The upstroke is known to half a sample, and none of it may be read.
	toSec = l.Time(c.end) - leadSec - 0.5/gridHz
	fromSec = min(l.Time(l.release(c)), toSec-widthSec)
	switch choice {
	case End:
		return toSec - widthSec, toSec
	case Middle:
		middleSec := fromSec + (toSec-fromSec)/2
		return middleSec - widthSec/2, middleSec + widthSec/2
	}
	return fromSec, toSec
}

// reading returns the line's pressures in a cycle.
func (u usableLine) reading(c Cycle) Reading {
	// A venous wave that leads the arterial one has begun by the cycle's end, and belongs to the next.
	systole := u.read.Slice(c.StartSec, min(max(c.DiastoleFromSec, c.StartSec+(c.EndSec-c.StartSec)*3/4), c.EndSec))
	if !u.isSound(c.StartSec, c.EndSec) {
		nan := math.NaN()
		return Reading{Systolic: nan, SystolicSec: nan, Diastolic: nan, Mean: nan}
	}
	r := Reading{
		Systolic: math.NaN(), SystolicSec: math.NaN(),
		Diastolic: meanBetween(u.read, c.DiastoleFromSec, c.DiastoleToSec),
		Mean:      meanBetween(u.read, c.StartSec, c.EndSec),
	}
	if len(systole.Samples) > 0 {
		top := crestOf(systole, ripple(u.read, c))
		r.Systolic, r.SystolicSec = systole.Samples[top], systole.Time(top)
	}
	return r
}

// crestOf returns the sample that stands for the top of a wave with a ripple on it. Of those beside the highest, it is the
// nearest to that less the ripple, or to their mean if that is more. Without a ripple it is the highest.
func crestOf(systole signal.Channel, rippleMMHg float64) int {
	x, width := systole.Samples, rippleSec*systole.RateHz
	top := floats.MaxIdx(x)
	level := max(x[top]-rippleMMHg, meanAround(x, float64(top), width))
	crest := top
	for i := max(0, top-int(width)); i <= min(top+int(width), len(x)-1); i++ {
		if math.Abs(x[i]-level) < math.Abs(x[crest]-level) {
			crest = i
		}
	}
	return crest
}

// rippleSec is the time over which a mean is free of most noise, and of the mains' hum.
const rippleSec = 0.02

// ripple returns how far noise and hum take the samples to both sides of the mean around them, late in a cycle,
// where the pressure itself is calm. A bend of the wave takes them to one side only.
func ripple(line signal.Channel, c Cycle) (mmHg float64) {
	const calmSec = 0.06
	width := rippleSec * line.RateHz
	toSec := c.EndSec - rippleSec
	fromSec := toSec - min(calmSec, (c.EndSec-c.StartSec)/8)
	var above, below float64
	for i, end := max(0, line.Index(fromSec)), min(line.Index(toSec), len(line.Samples)); i < end; i++ {
		if off := line.Samples[i] - meanAround(line.Samples, float64(i), width); !math.IsNaN(off) {
			above, below = max(above, off), max(below, -off)
		}
	}
	return min(above, below)
}

// pauses returns the sound time of the arterial line that no cycle takes up, measured or not, in pieces of up to a second.
func (w witnesses) pauses(cycles []timedWave) (all []Pause) {
	l := w.arterial
	taken := make([]bool, len(l.reasons))
	for i, r := range l.reasons {
		taken[i] = r != sound
	}
	for _, c := range cycles {
		fill(taken, c.onset, c.end, true)
	}
	for from, to := range runsOf(taken) {
		for i := from; i < to && !taken[from]; i += gridHz {
			end := min(i+gridHz, to)
			pause := Pause{StartSec: l.Time(i), EndSec: l.Time(end), VenousMMHg: math.NaN()}
			pause.ArterialMMHg = floats.Sum(l.Samples[i:end]) / float64(end-i)
			if w.venous.isSound(pause.StartSec, pause.EndSec) {
				pause.VenousMMHg = meanBetween(w.venous.read, pause.StartSec, pause.EndSec)
			}
			all = append(all, pause)
		}
	}
	return all
}
