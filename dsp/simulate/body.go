package simulate

// A moment is what the sensors have to go on at one sample.
type moment struct {
	index int
	sec   float64
	// press is the depth in units of referenceDepthMM, pressPerSec its slope.
	press, pressPerSec float64
	depthMM            float64
	upwardMPerSec2     float64
	// strokeProgress goes from 0 to 1 in each compression's period, and is 0 outside them.
	strokeProgress float64
	// underCPR rises to 1 in the first seconds of a series and falls in a pause.
	underCPR float64
	lungs    float64 // inflation in tidal volumes
	beats    []beat  // those near enough to be felt
}

// referenceDepthMM is the depth for which the sizes of artefacts are stated.
const referenceDepthMM = 50

// A body plays the compressions, breaths and beats sample by sample.
type body struct {
	chest    chest
	breaths  playlist[breath]
	beats    playlist[beat]
	settling lag
	nextMM   float64
	now      moment
}

func newBody(p Params, plan protocol, beats []beat) *body {
	compressions, pauses := planCompressions(p, plan)
	return &body{
		chest:    chest{newPlaylist(compressions), newStroke(p.Manual)},
		breaths:  newPlaylist(planBreaths(p, plan, pauses)),
		beats:    newPlaylist(beats),
		settling: newLag(newTraits(p, "settling").times(3, 1.4)),
	}
}

// step moves on to sample i, which must follow the one before.
func (b *body) step(i int) *moment {
	m := &b.now
	m.index, m.sec = i, float64(i)/rateHz

	lastMM := m.depthMM
	m.depthMM, b.nextMM = b.nextMM, b.chest.depthMM(float64(i+1)/rateHz)
	m.press = m.depthMM * (1.0 / referenceDepthMM)
	m.pressPerSec = (b.nextMM - lastMM) * (rateHz / 2.0 / referenceDepthMM)
	m.upwardMPerSec2 = (2*m.depthMM - lastMM - b.nextMM) * (rateHz * rateHz / 1000.0)
	pressing := b.chest.compressions.at(m.sec)
	m.underCPR = b.settling.step(float64(len(pressing)))
	m.strokeProgress = 0
	for _, one := range pressing {
		m.strokeProgress = max(0, one.progress(m.sec))
	}

	m.lungs = 0
	for _, one := range b.breaths.at(m.sec) {
		m.lungs += one.volume(m.sec)
	}
	m.beats = b.beats.at(m.sec)
	return m
}

// A hiss is the white noise of a sensor.
type hiss struct {
	source stream
	size   float64
}

func newHiss(p Params, t *traits, typical float64) hiss {
	return hiss{t.stream(), p.NoiseFactor * t.times(typical, 1.5)}
}

func (h hiss) at(m *moment) float64 { return h.size * h.source.normal(m.index) }
