package pressure

import (
	"fmt"
	"math"
	"testing"

	"github.com/roscope/roscope/dsp/compression"
	"github.com/roscope/roscope/dsp/signal"
)

// This file tests on waves whose pressures are known in closed form.

// A pump is a series of compressions. Each is a raised cosine for half of the period. In the other half the
// pressure is a straight line from its value at the release to that at the end, and the cosine rides on the way back.
type pump struct {
	perMin, startSec, stopSec float64
	height, atRelease, atEnd  float64
}

func (p pump) periodSec() float64 { return 60 / p.perMin }

func (p pump) at(sec float64) float64 {
	phase := math.Mod((sec-p.startSec)/p.periodSec(), 1)
	switch {
	case sec < p.startSec || sec >= p.stopSec:
		return p.atEnd
	case phase < 0.5:
		return p.atEnd + 2*phase*(p.atRelease-p.atEnd) + p.height*(1-math.Cos(4*math.Pi*phase))/2
	}
	return p.atRelease + (2*phase-1)*(p.atEnd-p.atRelease)
}

func (p pump) mean() float64 { return (p.atRelease+p.atEnd)/2 + p.height/4 }

// marks returns a device's marks, each that long before the pressure's peak.
func (p pump) marks(tb testing.TB, delaySec, fromSec, toSec float64) *compression.Counted {
	tb.Helper()
	reference := compression.Reference{Kind: compression.Marks}
	for sec := p.startSec + p.periodSec()/4; sec < p.stopSec; sec += p.periodSec() {
		if sec >= fromSec && sec < toSec {
			reference.MarksSec = append(reference.MarksSec, sec-delaySec)
		}
	}
	return count(tb, reference)
}

// The aorta undershoots on release and recovers, and the atrium drains. There are 100 compressions.
var (
	aorta  = pump{perMin: 100, startSec: 5, stopSec: 65, height: 60, atRelease: 18, atEnd: 30}
	atrium = pump{perMin: 100, startSec: 5, stopSec: 65, height: 70, atRelease: 14, atEnd: 8}
)

func (p pump) line(rateHz float64) signal.Channel { return sampled(rateHz, 0, 70, p.at) }

// heart returns beats with a dicrotic wave of a share of the pulse, from diastolic pressure to that plus about the pulse.
func heart(perMin, diastolic, pulse, dicrotic float64) func(float64) float64 {
	periodSec := 60 / perMin
	systoleSec := min(0.35, 0.5*periodSec)
	hump := func(x float64) float64 { return (1 - math.Cos(2*math.Pi*max(0, min(x, 1)))) / 2 }
	return func(sec float64) float64 {
		t := math.Mod(sec, periodSec)
		runOff := min(t/(systoleSec/2), (periodSec-t)/(periodSec-systoleSec/2))
		return diastolic + pulse*(0.3*runOff+0.7*hump(t/systoleSec)+dicrotic*hump((t-systoleSec)/(0.6*systoleSec)))
	}
}

func TestEachDiastoleHasItsClosedForm(t *testing.T) {
	// The end is the mean of the last 50 ms, and so lies a twelfth of the way down the line.
	wants := map[Diastole]struct{ arterial, venous float64 }{End: {29, 8.5}, Middle: {24, 11}, Mean: {24, 11}}
	for _, rates := range [][2]float64{{50, 2000}, {125, 61.038}, {250, 250}, {2000, 100}} {
		for choice, want := range wants {
			t.Run(fmt.Sprint(rates, choice), func(t *testing.T) {
				r := trial{
					arterial: aorta.line(rates[0]), venous: sampled(rates[1], -3.217, 80, atrium.at),
					change: func(p *Params) { p.Diastole = choice },
				}.run(t)
				if len(r.Cycles) != 100 || countKind(r.Cycles, Compression) != 100 {
					t.Fatalf("%d cycles, of which %d are compressions", len(r.Cycles), countKind(r.Cycles, Compression))
				}
				for _, c := range r.Cycles[1:] {
					checkNear(t, "systolic", c.Arterial.Systolic, 84.1, 0.7)
					checkNear(t, "mean", c.Arterial.Mean, aorta.mean(), 0.7)
					checkNear(t, "diastolic", c.Arterial.Diastolic, want.arterial, 1)
					checkNear(t, "venous systolic", c.Venous.Systolic, 81, 0.7)
					checkNear(t, "venous mean", c.Venous.Mean, atrium.mean(), 0.7)
					checkNear(t, "venous diastolic", c.Venous.Diastolic, want.venous, 0.6)
				}
			})
		}
	}
}

func TestTheMeanOfDecompressionIsNotItsMiddle(t *testing.T) {
	// A dip of 8 mmHg in the middle of each decompression, a raised cosine of 0.2 s, takes 4 × 0.2 / 0.3 from the mean.
	level := pump{perMin: 100, startSec: 5, stopSec: 65, height: 60, atRelease: 30, atEnd: 30}
	line := sampled(250, 0, 70, func(sec float64) float64 {
		x := (math.Mod(sec-5+6, 0.6) - 0.35) / 0.2
		return level.at(sec) - 4*(1-math.Cos(2*math.Pi*max(0, min(x, 1))))
	})
	for choice, want := range map[Diastole]float64{Middle: 22.5, Mean: 27.3} {
		r := trial{arterial: line, change: func(p *Params) { p.Diastole, p.Kind, p.MinPulseMMHg = choice, Compression, 10 }}.run(t)
		checkNear(t, "diastolic", r.Cycles[50].Arterial.Diastolic, want, 0.7)
	}
}

func TestAFarArteryIsReadBeforeTheVenousUpstroke(t *testing.T) {
	level := pump{perMin: 100, startSec: 5.12, stopSec: 65.12, height: 60, atRelease: 30, atEnd: 30}
	r := trial{arterial: level.line(250), venous: atrium.line(250)}.run(t)
	for _, c := range peaking(r, 10, 60) {
		checkNear(t, "CPP", c.Arterial.Diastolic-c.Venous.Diastolic, 30-8.5, 1)
	}
	checkNear(t, "the count", float64(len(r.Cycles)), 100, 0)
}

func TestBeatsAtAnyRate(t *testing.T) {
	for _, perMin := range []float64{30, 35, 60, 100, 150, 220, 260} {
		for _, dicrotic := range []float64{0, 0.35} {
			t.Run(fmt.Sprint(perMin, dicrotic), func(t *testing.T) {
				beat := heart(perMin, 70, 45, dicrotic)
				breathing := func(sec float64) float64 { return beat(sec) + 6*math.Sin(sec) }
				cycles := peaking(trial{arterial: sampled(250, 0, 80, breathing)}.run(t), 11.99, 71.99)
				if len(cycles) != int(perMin) || countKind(cycles, Beat) != len(cycles) {
					t.Fatalf("%d cycles, of which %d are beats", len(cycles), countKind(cycles, Beat))
				}
				for _, c := range cycles {
					checkNear(t, "diastolic", c.Arterial.Diastolic, 70+6*math.Sin(c.EndSec), 1.5)
					checkNear(t, "systolic", c.Arterial.Systolic, 115+6*math.Sin(c.Arterial.SystolicSec), 1)
				}
			})
		}
	}
}

func TestRingingMakesNoCyclesAndCanBeSmoothed(t *testing.T) {
	for _, ringHz := range []float64{9, 14, 25} {
		ringing := sampled(500, 0, 70, func(sec float64) float64 {
			if sec < 5 || sec > 65 {
				return aorta.at(sec)
			}
			sinceSec := math.Mod(sec-5, 0.6)
			return aorta.at(sec) + 20*math.Exp(-sinceSec/0.15)*math.Sin(2*math.Pi*ringHz*sinceSec)
		})
		r := trial{arterial: ringing}.run(t)
		if len(r.Cycles) != 100 {
			t.Fatalf("%g Hz: %d cycles", ringHz, len(r.Cycles))
		}
		checkNear(t, "diastolic", r.Cycles[50].Arterial.Diastolic, 29, 2)
		if ringHz == 25 {
			smoothed := trial{arterial: ringing, change: func(p *Params) { p.LowPassHz = 12 }}.run(t)
			checkNear(t, "systolic with ringing", r.Cycles[50].Arterial.Systolic, 91, 2)
			checkNear(t, "systolic without", smoothed.Cycles[50].Arterial.Systolic, 84, 1)
		}
	}
}

func TestBreathsAndGaspsInArrestAreNeitherCyclesNorFaults(t *testing.T) {
	for name, mmHg := range map[string]func(float64) float64{
		"flat":    constant(18),
		"breaths": func(sec float64) float64 { return 18 + 6*math.Sin(2*math.Pi*sec/3) },
		"bagging": func(sec float64) float64 { return 18 + 5*math.Sin(2*math.Pi*sec/1.8) },
		"gasps":   func(sec float64) float64 { return 22 - 18*math.Exp(-math.Pow((math.Mod(sec, 9)-4)/0.35, 2)) },
		"arrest":  func(sec float64) float64 { return 15 + 150*math.Exp(-sec/6) },
	} {
		r := trial{arterial: sampled(250, 0, 60, mmHg)}.run(t)
		if len(r.Cycles)+len(r.Arterial.LeftOut) > 0 || len(r.Pauses) != 60 {
			t.Errorf("%s: %d cycles, %d s of pause, and left out %v", name, len(r.Cycles), len(r.Pauses), r.Arterial.LeftOut)
		}
	}
}

func TestTheReferencesDelayIsFound(t *testing.T) {
	for _, delaySec := range []float64{-0.4, -0.1, 0, 0.15, 0.35, 0.55} {
		r := trial{arterial: aorta.line(250), reference: aorta.marks(t, delaySec, 0, 70)}.run(t)
		checkNear(t, "the delay", r.DelaySec, delaySec, 0.02)
		for _, c := range r.Cycles {
			checkNear(t, "the reference's weight", c.Evidence.Reference, referencedWeight, 0)
			checkNear(t, "diastolic", c.Arterial.Diastolic, 29, 0.7)
		}
		checkNear(t, "the count", float64(len(r.Cycles)), 100, 0)
	}
}

func TestAReferenceMayCoverAPart(t *testing.T) {
	r := trial{arterial: aorta.line(250), reference: aorta.marks(t, 0.1, 20, 41)}.run(t)
	referenced := 0
	for _, c := range r.Cycles {
		if c.Evidence.Reference > 0 {
			referenced++
		}
	}
	if len(r.Cycles) != 100 || countKind(r.Cycles, Compression) != 100 || referenced != 35 {
		t.Errorf("%d cycles, %d compressions, %d in the reference", len(r.Cycles), countKind(r.Cycles, Compression), referenced)
	}
}

func TestAReferenceOutOfStepIsNotUsed(t *testing.T) {
	r := trial{arterial: sampled(250, 0, 70, heart(73, 70, 45, 0.1)), reference: aorta.marks(t, 0, 0, 70)}.run(t)
	if len(r.Warnings) != 1 || !math.IsNaN(r.DelaySec) || countKind(r.Cycles, Compression) > 0 || len(r.Cycles) < 82 {
		t.Errorf("%d cycles, %d compressions, %q", len(r.Cycles), countKind(r.Cycles, Compression), r.Warnings)
	}
}

func TestMarksAndTheParameterOverruleTheShape(t *testing.T) {
	line := sampled(250, 0, 70, heart(100, 70, 45, 0.1))
	mark := func(label string, sec, durationSec float64) signal.Event {
		return signal.Event{Label: label, TimeSec: sec, DurationSec: durationSec}
	}
	guess := mark(signal.LabelCPRStart, 12, 0)
	guess.Rater = signal.RaterDevice
	for name, c := range map[string]struct {
		in   trial
		want int
	}{
		"nothing":        {trial{}, 0},
		"start and stop": {trial{events: []signal.Event{mark("CPR start", 12, 0), mark(signal.LabelCPRStop, 42, 0)}}, 50},
		"an interval":    {trial{events: []signal.Event{mark(signal.LabelCPRStart, 12, 6)}}, 10},
		"until rosc":     {trial{events: []signal.Event{mark(signal.LabelArrest, 12, 0), mark(signal.LabelROSC, 24, 0)}}, 20},
		"a guess":        {trial{events: []signal.Event{guess}}, 0},
		"the parameter":  {trial{change: func(p *Params) { p.Kind = Compression }}, 100},
	} {
		c.in.arterial = line
		if got := countKind(peaking(c.in.run(t), 6, 66), Compression); got != c.want {
			t.Errorf("%s: %d compressions, want %d", name, got, c.want)
		}
	}
}

func TestBadParametersAndSlowLinesAreRefused(t *testing.T) {
	var none signal.Channel
	for name, change := range map[string]func(*Params){
		"Diastole":     func(p *Params) { p.Diastole = 3 },
		"MinPulseMMHg": func(p *Params) { p.MinPulseMMHg = math.NaN() },
		"LowPassHz":    func(p *Params) { p.LowPassHz = 0.01 },
		"MarginSec":    func(p *Params) { p.MarginSec = -1 },
	} {
		p := DefaultParams()
		change(&p)
		if _, err := NewAnalyzer(aorta.line(100), none, none).Run(t.Context(), p, trial{}.count, nil); err == nil {
			t.Errorf("a bad %s is taken", name)
		}
	}
	if _, err := NewAnalyzer(aorta.line(5), none, none).Run(t.Context(), DefaultParams(), trial{}.count, nil); err == nil {
		t.Error("a line of 5 Hz is taken")
	}
}

func TestAFewBeatsInAPauseAreFound(t *testing.T) {
	// Compressions over a heart of 130 /min, with a pause from 29 to 33.2 s.
	before, after, beat := aorta, aorta, heart(130, 50, 30, 0.1)
	before.stopSec, after.startSec = 29, 33.2
	both := func(a, b pump) func(float64) float64 {
		return func(sec float64) float64 { return a.at(sec) + b.at(sec) - a.atEnd }
	}
	arterial := sampled(250, 0, 70, func(sec float64) float64 { return beat(sec) + both(before, after)(sec) })
	before, after = atrium, atrium
	before.stopSec, after.startSec = 29, 33.2
	r := trial{arterial: arterial, venous: sampled(250, 0, 70, both(before, after))}.run(t)
	checkNear(t, "the compressions before", float64(countKind(peaking(r, 5, 29), Compression)), 40, 0)
	checkNear(t, "the beats in the pause", float64(countKind(peaking(r, 29.3, 33), Beat)), 8, 1)
	checkNear(t, "the time left out", leftOutSec(r.Arterial, 0, 70), 0, 0)
}
