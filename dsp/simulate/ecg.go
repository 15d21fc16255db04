package simulate

import "math"

// ecgLimitMV is where the amplifier saturates.
const ecgLimitMV = 5

// An ecgLead adds up beats, fibrillation, shocks and the artefact of
// compressions. All sizes are in mV.
type ecgLead struct {
	rWave, sWave, tWave float64
	fibrillation        fibrillation
	shocks              playlist[span]
	pressed, moved      float64
	electrode           spring
	coupling            lag
	contact, drift      wander
	noise               hiss
}

func newECGLead(p Params, plan protocol) *ecgLead {
	const recoverySec = 1.5
	t := newTraits(p, "ecg")
	shocks := make([]span, len(plan.shocksSec))
	for i, sec := range plan.shocksSec {
		shocks[i] = span{sec, sec + recoverySec}
	}
	return &ecgLead{
		rWave:        t.times(1.1, 1.3),
		sWave:        t.times(0.25, 1.8),
		tWave:        t.times(0.25, 1.4),
		fibrillation: newFibrillation(plan, t),
		shocks:       newPlaylist(shocks),
		pressed:      t.times(0.55, 1.8),
		moved:        t.around(0.025, 0.025),
		electrode:    newSpring(t.times(5, 1.3), 0.06),
		coupling:     newLag(0.3),
		contact:      t.wander(2),
		drift:        t.wander(2.5),
		noise:        newHiss(p, t, 0.008),
	}
}

func (s *ecgLead) sample(m *moment) float64 {
	motion := s.electrode.step(s.pressed*m.press*m.press + s.moved*m.pressPerSec)
	mv := (motion-s.coupling.step(motion))*(1+0.12*s.contact.at(m.sec)) +
		s.fibrillation.sample(m.sec) + 0.02*s.drift.at(m.sec) + 0.03*m.lungs + s.noise.at(m)
	for _, b := range m.beats {
		mv += s.complex(b, m.sec-b.atSec) * (1 - 0.06*m.lungs)
	}
	for _, shock := range s.shocks.at(m.sec) {
		left := 1 - shock.progress(m.sec)
		mv += 3 * ecgLimitMV * math.Pow(left, 10)
	}
	return max(-ecgLimitMV, min(mv, ecgLimitMV))
}

// complex returns the waves of a beat, sec after its R wave. The first beats
// after a shock are low and wide, with no P wave and an inverted T wave.
func (s *ecgLead) complex(b beat, sec float64) float64 {
	qrs := sec / (0.026 * (2.2 - 1.2*b.recovery))
	repolarisation := sec/b.systoleSec - 0.9
	if repolarisation < 0 {
		repolarisation *= 0.65 // the T wave rises more slowly than it falls
	}
	return 0.12*b.recovery*bump((sec+0.45*b.systoleSec)/0.045) +
		s.rWave*(0.6+0.4*b.recovery)*(bump(qrs)-0.1*bump(qrs*1.5+1.4)) - s.sWave*bump(qrs*1.2-1.3) +
		s.tWave*(2*b.recovery-1)*bump(repolarisation/0.3)
}

// fibrillation is two oscillations that wander in phase and size. It grows
// finer and slower while untreated, and CPR brings some of that back.
type fibrillation struct {
	during           span
	cprSec           float64
	sizeMV, hz       float64
	turns            float64
	phases, envelope [2]wander
}

func newFibrillation(plan protocol, t *traits) fibrillation {
	return fibrillation{
		during:   span{plan.arrestSec, plan.defibrillatedSec},
		cprSec:   plan.cpr.fromSec,
		sizeMV:   t.times(0.4, 1.4),
		hz:       t.times(7, 1.2),
		phases:   [2]wander{t.wander(0.35), t.wander(0.2)},
		envelope: [2]wander{t.wander(0.6), t.wander(0.3)},
	}
}

func (f *fibrillation) sample(sec float64) float64 {
	if sec < f.during.fromSec || sec >= f.during.toSec {
		return 0
	}
	sinceSec := sec - f.during.fromSec
	fatigue := sinceSec / (sinceSec + 90) * (1 - 0.4*rise((sec-f.cprSec)/120))
	f.turns += f.hz * (1 - 0.3*fatigue) * stepSec
	main := math.Sin(2*math.Pi*f.turns + 1.3*f.phases[0].at(sec))
	second := math.Sin(2*math.Pi*1.4*f.turns + 2*f.phases[1].at(sec))
	wave := (main+0.3*(main*main-0.5))*(1+0.35*f.envelope[0].at(sec)) + 0.3*second*f.envelope[1].at(sec)
	return f.sizeMV * (1 - 0.8*fatigue) * rise(sinceSec/0.3) * wave
}
