package simulate

import "math"

// A ppgProbe gives the light that comes back from the tissue: more blood is
// less light. Sizes are shares of the light level.
type ppgProbe struct {
	level       lightLevel
	pulse       pulseWave
	artifact    artifact
	interaction float64
	mixing      lag
	slowSize    float64
	slow        wander
	ventilation float64
	noise       hiss
}

func newPPGProbe(p Params, plan protocol) *ppgProbe {
	t := newTraits(p, "ppg")
	return &ppgProbe{
		level:       newLightLevel(p, plan, t),
		pulse:       newPulseWave(p, t),
		artifact:    newArtifact(p, t),
		interaction: t.times(p.InteractionPercent/100, 1.7),
		mixing:      newLag(t.times(0.15, 1.8)),
		slowSize:    t.times(p.SlowWavePercent/100, 2),
		slow:        t.wander(t.times(1.6, 1.3)),
		ventilation: t.times(0.0015, 1.6),
		noise:       newHiss(p, t, 0.0004),
	}
}

// sample returns the signal and the part of it that is the pulse, in volts.
func (s *ppgProbe) sample(m *moment) (volts, pulseVolts float64) {
	level := s.level.at(m.sec)
	pulse := s.pulse.sample(m)
	compression, swing := s.artifact.sample(m)
	blood := pulse + compression + s.mixing.step(s.interaction*pulse*swing) +
		s.slowSize*(0.25+0.75*m.underCPR)*s.slow.at(m.sec) + s.ventilation*m.lungs
	return max(0, level*(1-blood+s.noise.at(m))), -level * pulse
}

// lightLevel is the baseline. It rises as blood leaves the skin in the arrest,
// falls a little when CPR starts and falls steeply at ROSC. It comes back as a
// transient pulse fades.
type lightLevel struct {
	plan                     protocol
	volts, drop, refilledSec float64
	refillSec, cprShare      float64
	drift                    wander
}

func newLightLevel(p Params, plan protocol, t *traits) lightLevel {
	return lightLevel{
		plan:        plan,
		volts:       t.times(1.5, 1.4),
		drop:        1 - math.Pow(1-p.BaselineDropPercent/100, t.times(1, 1.5)),
		refilledSec: plan.roscSec + t.around(2, 6),
		refillSec:   t.times(26, 1.25),
		cprShare:    t.around(0.4, 0.1),
		drift:       t.wander(40),
	}
}

func (l *lightLevel) at(sec float64) float64 {
	drained := 1 + 0.6*l.drop*rise((sec-l.plan.arrestSec)/40)
	pumped := 1 - l.cprShare*l.drop*rise((sec-l.plan.cpr.fromSec)/10)
	refilled := 1 - l.drop*rise(0.5+(sec-l.refilledSec)/l.refillSec)*(1-l.plan.faded(sec))
	return l.volts * drained * pumped * refilled * (1 + 0.004*l.drift.at(sec))
}

// pulseWave is the blood that the beats bring to the probe, less its mean: a
// direct and a reflected wave fill a bed that drains.
type pulseWave struct {
	size, transitSec, reflection float64
	arterioles, bed, mean        lag
}

func newPulseWave(p Params, t *traits) pulseWave {
	const drainSec, heightOfUnitStroke = 0.3, 1.55
	return pulseWave{
		size:       t.times(p.PPGPulsePercent/100, 1.8) / heightOfUnitStroke,
		transitSec: t.around(0.11, 0.02),
		reflection: t.times(0.17, 1.5),
		arterioles: newLag(0.045),
		bed:        newLag(drainSec),
		mean:       newLag(1),
	}
}

func (w *pulseWave) sample(m *moment) float64 {
	var inflow float64
	for _, b := range m.beats {
		halfWidthSec := 0.5 * b.systoleSec
		u := (m.sec - b.atSec - w.transitSec) / halfWidthSec
		inflow += b.stroke / (halfWidthSec * bumpArea) * (bump(u-1) + w.reflection*bump(u-3))
	}
	volume := w.bed.step(w.arterioles.step(inflow))
	return w.size * (volume - w.mean.step(volume))
}

// artifact is what compressions do to the PPG. They push blood to the probe,
// which gives the low harmonics, and jolt it, which gives the high ones. The
// two settle differently, so the shape changes in the course of a series.
type artifact struct {
	size                 float64
	vessels, bed, mean   lag
	probe, rattle        spring
	downJolt, upJolt     float64
	earlyBlood           float64
	earlyJolt            float64
	pooling              float64
	variation            float64
	bloodGain, joltsGain wander
}

func newArtifact(p Params, t *traits) artifact {
	const heightOfUnitPress = 0.86
	return artifact{
		size:       t.times(p.PPGArtifactPercent/100, 1.5) / heightOfUnitPress,
		vessels:    newLag(t.times(0.04, 1.5)),
		bed:        newLag(t.times(0.08, 1.5)),
		mean:       newLag(0.5),
		probe:      newSpring(t.times(7, 1.35), t.times(0.07, 1.3)),
		rattle:     newSpring(13, 0.05),
		downJolt:   t.times(0.02, 1.6),
		upJolt:     t.around(0.004, 0.012),
		earlyBlood: t.around(-0.55, 0.2),
		earlyJolt:  t.around(0.2, 0.4),
		pooling:    t.times(0.3, 2.5),
		variation:  p.PPGArtifactVariationPercent / 100,
		bloodGain:  t.wander(0.9),
		joltsGain:  t.wander(0.4),
	}
}

// sample also returns the swing of the pushed blood, about ±1 at the reference depth.
func (a *artifact) sample(m *moment) (compression, swing float64) {
	pushed := a.bed.step(a.vessels.step(m.press))
	pushed -= a.mean.step(pushed)
	jolt := a.downJolt
	if m.pressPerSec < 0 {
		jolt = a.upJolt
	}
	early := 1 - m.underCPR
	blood := pushed * (1 + a.earlyBlood*early) * (1 + a.variation*a.bloodGain.at(m.sec))
	jolts := a.probe.step(jolt*math.Abs(m.pressPerSec)) + a.rattle.step(0.12*a.downJolt*max(0, m.upwardMPerSec2))
	jolts *= (1 + a.earlyJolt*early) * (1 + 2*a.variation*a.joltsGain.at(m.sec))
	return a.size * (blood + jolts + a.pooling*m.underCPR), 2 * pushed
}
