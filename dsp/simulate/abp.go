package simulate

// valveOpensSec is the time from the R wave to the start of the ejection.
const valveOpensSec = 0.05

// An arterialLine measures the pressure in the aorta. The model is a
// windkessel that beats and compressions fill, on top of the pressure in the
// chest. All sizes are in mmHg.
type arterialLine struct {
	static, strokeSize, chestSize  float64
	arteries, veins, chest, giving lag
	tone                           wander
	catheter                       spring
	noise                          hiss
	drug                           vasopressor
}

// An aorta is the state behind one sample of the line, in mmHg.
type aorta struct {
	// pressure is the line's reading without its noise.
	pressure float64
	// stored is the part that the windkessel holds, and chest the part that the chest adds.
	stored, chest float64
}

const runOffSec = 0.9

func newArterialLine(p Params, plan protocol) *arterialLine {
	t := newTraits(p, "abp")
	return &arterialLine{
		static:     t.around(14, 3),
		strokeSize: t.times(32, 1.12),
		chestSize:  t.times(85, 1.25),
		arteries:   newLag(runOffSec),
		veins:      newLag(12),
		chest:      newLag(0.035),
		giving:     newLag(0.15),
		tone:       t.wander(9),
		catheter:   newSpring(t.times(14, 1.2), 0.025),
		noise:      newHiss(p, t, 0.15),
		drug:       newVasopressor(p, plan),
	}
}

func (s *arterialLine) step(m *moment) aorta {
	var flow, valve float64
	for _, b := range m.beats {
		sinceSec := m.sec - b.atSec - valveOpensSec
		flow += b.ejection(sinceSec)
		// The valve shuts with the dicrotic notch, and the aorta rebounds.
		closedSec := sinceSec - b.systoleSec
		valve += b.stroke * (0.1*bump((closedSec-0.06)/0.08) - 0.13*bump(closedSec/0.03))
	}
	// A compression helps an ejection that it meets, and pumps a little itself.
	flow *= (1 + 0.4*(m.press-0.5*m.underCPR)) * (1 - 0.08*m.lungs)
	pumped := 0.22 * max(0, m.pressPerSec)
	stored := s.arteries.step(s.strokeSize * runOffSec * (flow + pumped) * (1 + 0.015*s.tone.at(m.sec)))
	// The pressure in the chest gives way while it is held, and full vessels
	// pass on less of it.
	squeeze := s.chest.step(s.chestSize * m.press * (0.5 + 0.5*m.press))
	chest := (squeeze-0.55*min(squeeze, s.giving.step(squeeze)))/(1+stored/100) + 3*m.lungs
	pressure := s.static + stored + 0.15*s.veins.step(stored) + s.strokeSize*(0.1*flow+valve) + chest
	pressure += s.drug.riseMmHg(m.sec, stored)
	return aorta{pressure: s.catheter.step(pressure), stored: stored, chest: chest}
}
