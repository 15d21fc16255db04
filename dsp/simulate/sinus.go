package simulate

import "math"

// steadyBeats returns a healthy heart's beats, from the warm-up until endSec.
func steadyBeats(endSec float64, ratePerMin func(sec float64) float64, irregularityPercent float64, chance stream) []beat {
	var beats []beat
	for sec := 0.4 - warmUpSec; sec < endSec; {
		meanSec := 60 / ratePerMin(sec)
		beats = append(beats, beat{atSec: sec, systoleSec: min(0.34*math.Sqrt(meanSec), 0.6*meanSec), stroke: 1, recovery: 1})
		sec += meanSec * scatter(chance.normal(len(beats)), irregularityPercent)
	}
	return beats
}

// bloodPulse plays beats as the share of the light that their blood takes away.
type bloodPulse struct {
	beats playlist[beat]
	wave  pulseWave
	now   moment
}

// newBloodPulse returns a pulse that has been played up to 0 s.
func newBloodPulse(seed int, percent float64, beats []beat) *bloodPulse {
	typical := Params{Seed: seed, PPGPulsePercent: percent}
	b := &bloodPulse{beats: newPlaylist(beats), wave: newPulseWave(typical, newTraits(typical, "blood"))}
	for i := -warmUpSec * rateHz; i < 0; i++ {
		b.at(i)
	}
	return b
}

// at takes the samples in turn.
func (b *bloodPulse) at(i int) float64 {
	b.now = moment{index: i, sec: float64(i) * stepSec}
	b.now.beats = b.beats.at(b.now.sec)
	return b.wave.sample(&b.now)
}
