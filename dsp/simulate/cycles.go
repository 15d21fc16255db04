package simulate

import (
	"cmp"
	"slices"
)

// Cycle is the truth of one compression, or of one beat that no compression overlaps.
type Cycle struct {
	// Compression is false for a beat.
	Compression bool
	// FromSec is when the chest starts down, or the aortic valve opens. ToSec is the end of
	// decompression, one period later, or the valve's next opening.
	FromSec, ToSec float64
	// Arterial and Venous are those of the channels ABP and RAP, without their noise.
	Arterial, Venous Pressures
}

// Pressures describes the samples of one line from a cycle's FromSec up to its ToSec.
type Pressures struct {
	// SystolicMmHg is the highest sample, DiastolicMmHg the last and MeanMmHg the mean.
	SystolicMmHg, DiastolicMmHg, MeanMmHg float64
}

// PerfusionMmHg returns the coronary perfusion pressure: aortic less right atrial pressure
// at the cycle's end.
func (c Cycle) PerfusionMmHg() float64 { return c.Arterial.DiastolicMmHg - c.Venous.DiastolicMmHg }

// add takes in the cycle's sample number n, counted from 1.
func (p *Pressures) add(n int, mmHg float64) {
	if n == 1 || mmHg > p.SystolicMmHg {
		p.SystolicMmHg = mmHg
	}
	p.DiastolicMmHg = mmHg
	p.MeanMmHg += (mmHg - p.MeanMmHg) / float64(n)
}

// A cycleLog fills in the pressures of planned cycles, sample by sample.
type cycleLog struct {
	cycles []Cycle
	// current is the cycle that is under way or comes next, and samples how many it has had.
	current, samples int
}

// newCycleLog plans the cycles that lie wholly in the case. The last beat before an arrest has no end, and is none.
func newCycleLog(plan protocol, compressions []compression, beats []beat) cycleLog {
	var cycles []Cycle
	for _, c := range compressions {
		cycles = append(cycles, Cycle{Compression: true, FromSec: c.fromSec, ToSec: c.toSec})
	}
	pressing := compressions // those that are not over when the beat begins
	for i := 1; i < len(beats); i++ {
		fromSec, toSec := beats[i-1].atSec+valveOpensSec, beats[i].atSec+valveOpensSec
		for len(pressing) > 0 && pressing[0].toSec <= fromSec {
			pressing = pressing[1:]
		}
		overlapped := len(pressing) > 0 && pressing[0].fromSec < toSec
		arrested := beats[i-1].atSec < plan.arrestSec && beats[i].atSec >= plan.arrestSec
		if !overlapped && !arrested && fromSec >= 0 && toSec <= plan.endSec {
			cycles = append(cycles, Cycle{FromSec: fromSec, ToSec: toSec})
		}
	}
	slices.SortFunc(cycles, func(a, b Cycle) int { return cmp.Compare(a.FromSec, b.FromSec) })
	return cycleLog{cycles: cycles}
}

// add must be called in order of time.
func (l *cycleLog) add(sec, arterialMmHg, venousMmHg float64) {
	sec += timeSlackSec
	for l.current < len(l.cycles) && sec >= l.cycles[l.current].ToSec {
		l.current++
		l.samples = 0
	}
	if l.current < len(l.cycles) && sec >= l.cycles[l.current].FromSec {
		l.samples++
		l.cycles[l.current].Arterial.add(l.samples, arterialMmHg)
		l.cycles[l.current].Venous.add(l.samples, venousMmHg)
	}
}
