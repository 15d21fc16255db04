package pressure

import (
	"math"
	"testing"

	"github.com/roscope/roscope/dsp/signal"
)

// The faults of these tests begin at faultSec, in a line of 70 s.
const faultSec = 30.2

type fault struct {
	name, reason string
	sec          float64
	mmHg         func(sinceSec float64) float64
}

func climbing(fromMMHg, perSec float64) func(float64) float64 {
	return func(sinceSec float64) float64 { return fromMMHg + perSec*sinceSec }
}

// damped returns a pump's pressure from faultSec on, with a share of its pulse and all of its mean.
func damped(p pump, share float64) func(float64) float64 {
	return func(sinceSec float64) float64 { return p.mean() + share*(p.at(faultSec+sinceSec)-p.mean()) }
}

// check wants the fault left out whole for its reason, with no more than 2 s beside its margins.
func (f fault) check(t *testing.T, l Line) {
	t.Helper()
	if len(l.LeftOut) != 1 || l.LeftOut[0].Reason != f.reason || !l.LeftOut[0].IsFault {
		t.Fatalf("left out: %v, want one %s", l.LeftOut, f.reason)
	}
	out := l.LeftOut[0]
	if out.StartSec > faultSec || out.EndSec < faultSec+f.sec || out.StartSec < faultSec-4 || out.EndSec > faultSec+f.sec+4 {
		t.Errorf("left out: %v", out)
	}
}

func TestArterialFaults(t *testing.T) {
	beating := sampled(250, 0, 70, heart(80, 70, 45, 0.1))
	for state, in := range map[string]trial{
		"beating":             {arterial: beating},
		"CPR":                 {arterial: aorta.line(250)},
		"CPR with marks":      {arterial: aorta.line(250), reference: aorta.marks(t, 0.1, 0, 70)},
		"CPR with both lines": {arterial: aorta.line(250), venous: atrium.line(250)},
		"arrest":              {arterial: sampled(250, 0, 70, constant(20))},
	} {
		level := in.arterial.At(faultSec - 0.15)
		for _, f := range []fault{
			{"a flush", "flush", 3, constant(300)},
			{"a short flush", "flush", 0.5, constant(300)},
			{"a clipped flush", "flush", 1.5, constant(200)},
			{"a flush of a second", "flush", 1, constant(300)},
			{"a draw", "blood draw", 4, constant(-40)},
			{"zeroing", "zeroing", 6, constant(1)},
			{"a closed tap", "closed line", 12, climbing(level, 8)},
			{"a slow trickle", "closed line", 30, climbing(level, 1.5)},
			{"a held pressure", "closed line", 10, constant(85)},
		} {
			t.Run(state+", "+f.name, func(t *testing.T) {
				faulty := in
				faulty.arterial = replaced(in.arterial, faultSec, faultSec+f.sec, f.mmHg)
				r := faulty.run(t)
				f.check(t, r.Arterial)
				if n := len(peaking(r, faultSec, faultSec+f.sec)); n > 0 || len(r.Venous.LeftOut) > 0 {
					t.Errorf("%d cycles in it, and left out of the venous line: %v", n, r.Venous.LeftOut)
				}
			})
		}
		if out := in.run(t).Arterial.LeftOut; len(out) > 0 {
			t.Errorf("%s: left out of the sound line: %v", state, out)
		}
	}
}

func TestALineThatIgnoresCompressionsIsClosed(t *testing.T) {
	f := fault{reason: "closed line", sec: 10, mmHg: constant(28)}
	line := replaced(aorta.line(250), faultSec, faultSec+f.sec, f.mmHg)
	f.check(t, trial{arterial: line, reference: aorta.marks(t, 0.1, 0, 70)}.run(t).Arterial)
	f.check(t, trial{arterial: line, venous: atrium.line(250)}.run(t).Arterial)
	if out := (trial{arterial: line}).run(t).Arterial.LeftOut; len(out) > 0 {
		t.Errorf("alone it is a pause, but left out: %v", out)
	}
}

func TestADampedLineIsLeftOutButWeakCompressionsAreNot(t *testing.T) {
	f := fault{reason: "damped line", sec: 15, mmHg: damped(aorta, 0.2)}
	f.check(t, trial{arterial: replaced(aorta.line(250), faultSec, faultSec+f.sec, f.mmHg)}.run(t).Arterial)
	weak := aorta
	weak.height, weak.atRelease = 14, 28
	r := trial{arterial: replaced(aorta.line(250), faultSec, faultSec+f.sec, func(sec float64) float64 {
		return weak.at(faultSec + sec)
	})}.run(t)
	if len(r.Arterial.LeftOut) > 0 || len(r.Cycles) != 100 {
		t.Errorf("%d cycles, and left out %v", len(r.Cycles), r.Arterial.LeftOut)
	}
}

func TestALowSquareWaveAmongBeatsIsLeftOut(t *testing.T) {
	f := fault{reason: "closed line", sec: 1.5, mmHg: constant(135)}
	beating := sampled(250, 0, 70, heart(80, 70, 45, 0.1))
	f.check(t, trial{arterial: replaced(beating, faultSec, faultSec+f.sec, f.mmHg)}.run(t).Arterial)
}

func TestAPauseUnderAVasopressorIsNoFault(t *testing.T) {
	raised := pump{perMin: 100, startSec: 0, stopSec: 30, height: 60, atRelease: 75, atEnd: 72}
	line := replaced(raised.line(250), 30, 70, func(sinceSec float64) float64 { return 60 + 12*math.Exp(-sinceSec) })
	if out := (trial{arterial: line}).run(t).Arterial.LeftOut; len(out) > 0 {
		t.Errorf("left out %v", out)
	}
}

func TestHighPressuresWithAPulseAreNoFault(t *testing.T) {
	beat := heart(200, 0, 60, 0.1)
	afterAdrenaline := sampled(250, 0, 70, func(sec float64) float64 { return beat(sec) + min(50+8*sec, 220) })
	if r := (trial{arterial: afterAdrenaline}).run(t); len(r.Arterial.LeftOut) > 0 || len(r.Cycles) < 228 {
		t.Errorf("%d cycles, and left out %v", len(r.Cycles), r.Arterial.LeftOut)
	}
}

func TestAVenousFaultCostsOnlyTheVenousPressures(t *testing.T) {
	for _, f := range []fault{
		{"a flush", "flush", 2, constant(150)},
		{"a short flush", "flush", 0.3, constant(300)},
		{"damping", "damped line", 15, damped(atrium, 0.1)},
		{"a draw", "blood draw", 4, constant(-40)},
		{"zeroing", "zeroing", 6, constant(0)},
		{"a closed tap", "closed line", 15, climbing(10, 5)},
		{"a held pressure", "closed line", 10, constant(12)},
	} {
		t.Run(f.name, func(t *testing.T) {
			r := trial{arterial: aorta.line(250), venous: replaced(atrium.line(125), faultSec, faultSec+f.sec, f.mmHg)}.run(t)
			f.check(t, r.Venous)
			if len(r.Cycles) != 100 || countKind(r.Cycles, Compression) != 100 {
				t.Errorf("%d cycles, %d compressions", len(r.Cycles), countKind(r.Cycles, Compression))
			}
			for _, c := range r.Cycles {
				checkNear(t, "the arterial diastole", c.Arterial.Diastolic, 29, 1)
				if isOut := leftOutSec(r.Venous, c.StartSec, c.EndSec) > 0.005; isOut != math.IsNaN(c.Venous.Diastolic) {
					t.Errorf("at %.1f s the venous diastole is %g", c.StartSec, c.Venous.Diastolic)
				}
			}
		})
	}
}

func TestAVenousMeanIsNoFault(t *testing.T) {
	r := trial{arterial: aorta.line(250), venous: sampled(10, 0, 70, constant(9)), reference: aorta.marks(t, 0, 0, 70)}.run(t)
	checkNear(t, "venous diastolic", r.Cycles[50].Venous.Diastolic, 9, 1e-9)
}

func TestGapsCostOnlyTheirCycles(t *testing.T) {
	r := trial{
		arterial: replaced(aorta.line(250), 20, 26, constant(math.NaN())),
		venous:   replaced(atrium.line(100), 44, 47, constant(math.NaN())).Slice(11, 70),
	}.run(t)
	if len(r.Arterial.LeftOut) != 1 || r.Arterial.LeftOut[0].Reason != "no signal" || len(r.Venous.LeftOut) != 1 {
		t.Fatalf("left out: %v and %v", r.Arterial.LeftOut, r.Venous.LeftOut)
	}
	checkNear(t, "the count", float64(len(r.Cycles)), 89, 1)
	for _, c := range r.Cycles {
		checkNear(t, "diastolic", c.Arterial.Diastolic, 29, 0.7)
		if lacks := c.StartSec < 11 || c.EndSec > 44 && c.StartSec < 47; lacks != math.IsNaN(c.Venous.Mean) {
			t.Errorf("at %.2f s the venous mean is %g", c.StartSec, c.Venous.Mean)
		}
	}
}

func TestTheUserOverrules(t *testing.T) {
	// Two flushes, with 8 s of sound compressions between them that go with them.
	line := replaced(replaced(aorta.line(250), 20, 22, constant(300)), 30, 32, constant(300))
	event := func(label string, sec, durationSec float64) []signal.Event {
		return []signal.Event{{Label: label, TimeSec: sec, DurationSec: durationSec}}
	}
	for name, c := range map[string]struct {
		in     trial
		outSec float64
		cycles int
	}{
		"nothing":          {trial{}, 16, 0},
		"the switch":       {trial{change: func(p *Params) { p.FindFaults = false }}, 0, 5},
		"no joining":       {trial{change: func(p *Params) { p.JoinSec = 0 }}, 12, 5},
		"keep at a moment": {trial{events: event("Keep", 21, 0)}, 0, 5},
		"keep elsewhere":   {trial{events: event(signal.LabelKeep, 50, 0)}, 16, 0},
		"keep an interval": {trial{events: event(signal.LabelKeep, 24, 4)}, 12, 5},
		"exclude":          {trial{events: event(signal.LabelExclude, 40, 7)}, 23, 0},
		"exclude and keep": {trial{events: append(event(signal.LabelExclude, 24, 4), event(signal.LabelKeep, 25, 0)...)}, 4, 0},
	} {
		c.in.arterial = line
		r := c.in.run(t)
		checkNear(t, name+": the time left out", leftOutSec(r.Arterial, 0, 70), c.outSec, 0.3)
		checkNear(t, name+": the cycles between the flushes", float64(len(peaking(r, 24.5, 27.5))), float64(c.cycles), 0)
	}
}
