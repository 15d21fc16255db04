package simulate

// impedancePads measure the transthoracic impedance. All sizes are in ohms.
type impedancePads struct {
	level, compression, ventilation, heartbeat float64
	skin                                       spring
	aorta                                      lag
	contact, drift                             wander
	noise                                      hiss
}

func newImpedancePads(p Params) *impedancePads {
	t := newTraits(p, "tti")
	return &impedancePads{
		level:       t.times(70, 1.3),
		compression: t.times(1.2, 1.6),
		ventilation: t.times(0.9, 1.4),
		heartbeat:   t.times(0.018, 1.4),
		skin:        newSpring(t.times(9, 1.25), t.times(0.05, 1.3)),
		aorta:       newLag(0.15),
		contact:     t.wander(2.5),
		drift:       t.wander(6),
		noise:       newHiss(p, t, 0.008),
	}
}

func (s *impedancePads) sample(m *moment) float64 {
	var flow float64
	for _, b := range m.beats {
		flow += b.ejection(m.sec - b.atSec - valveOpensSec)
	}
	// Air raises the impedance, and blood in the aorta lowers it.
	return s.level + 0.08*s.drift.at(m.sec) +
		s.compression*s.skin.step(m.press)*(1+0.05*s.contact.at(m.sec)) +
		s.ventilation*m.lungs - s.heartbeat*s.aorta.step(flow) + s.noise.at(m)
}

// An accelerometer lies on the breastbone. Gravity is taken off, but a small
// offset remains, which makes a double integral drift. Sizes are in m/s².
type accelerometer struct {
	offset float64
	drift  wander
	noise  hiss
}

func newAccelerometer(p Params) *accelerometer {
	t := newTraits(p, "acceleration")
	return &accelerometer{
		offset: p.NoiseFactor * t.times(0.03, 2),
		drift:  t.wander(20),
		noise:  newHiss(p, t, 0.04),
	}
}

func (s *accelerometer) sample(m *moment) float64 {
	return m.upwardMPerSec2 + s.offset*(1+0.3*s.drift.at(m.sec)) + s.noise.at(m)
}
