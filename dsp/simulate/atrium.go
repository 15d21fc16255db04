package simulate

// A venousLine measures the pressure in the right atrium. With no flow that is the
// aorta's too; flow empties the veins, and the pressure in the chest bears on both
// alike. All sizes are in mmHg.
type venousLine struct {
	static, emptied, waveSize float64
	// chestShare is how much more of a compression the atrium feels than the aorta.
	chestShare       float64
	emptying, recoil lag
	tone             wander
	catheter         spring
	noise            hiss
}

// newVenousLine takes the pressure at which all vessels settle when nothing flows.
func newVenousLine(p Params, staticMmHg float64) *venousLine {
	t := newTraits(p, "rap")
	return &venousLine{
		static:     staticMmHg,
		emptied:    t.times(5, 1.4),
		waveSize:   t.times(2.5, 1.3),
		chestShare: t.times(1.15, 1.2),
		emptying:   newLag(4),
		recoil:     newLag(0.04),
		tone:       t.wander(25),
		catheter:   newSpring(t.times(12, 1.2), 0.025),
		noise:      newHiss(p, t, 0.15),
	}
}

// pressure returns the line's reading without its noise.
func (s *venousLine) pressure(m *moment, a aorta) float64 {
	var waves float64
	for _, b := range m.beats {
		// The atrium contracts (a), the valve bulges (c), and the atrium fills against it (v).
		sinceSec := m.sec - b.atSec
		waves += b.recovery*bump((sinceSec+0.04)/0.09) +
			b.stroke*(0.4*bump((sinceSec-0.08)/0.05)+0.7*bump((sinceSec-valveOpensSec-b.systoleSec)/0.13))
	}
	const halfEmptyingMmHg = 8
	flowing := s.emptying.step(a.stored / (a.stored + halfEmptyingMmHg))
	filling := s.static + flowing*(s.emptied+0.5*s.tone.at(m.sec)-s.static)
	// The chest sucks as it springs back, so a cycle's minimum lies below its end.
	suction := s.recoil.step(1.5 * max(0, -m.pressPerSec))
	return s.catheter.step(filling + s.waveSize*waves + s.chestShare*a.chest - suction)
}
