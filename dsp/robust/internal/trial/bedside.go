package trial

import (
	"fmt"
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/floats"

	"github.com/roscope/roscope/dsp/signal"
)

// The second simulator shares nothing with package simulate. That one models a
// body; this one draws waveforms at random, and adds what clinical equipment
// does to them: delay, automatic gain, clipping and coarse steps.
const (
	bedsideHz                              = 100
	bedsideSamples                         = 300 * bedsideHz
	firstBeatSec, returnedSec, lastPushSec = 160.0, 170.0, 280.0
)

// A wave has a value for each sample of a case.
type wave []float64

func newWave(at func(i int, sec float64) float64) wave {
	w := make(wave, bedsideSamples)
	for i := range w {
		w[i] = at(i, float64(i)/bedsideHz)
	}
	return w
}

// add adds a shape, given over 0 to 1, that lasts from fromSec for lengthSec.
func (w wave) add(fromSec, lengthSec float64, shape func(u float64) float64) {
	for i := int(math.Ceil(fromSec * bedsideHz)); i < min(len(w), int(math.Ceil((fromSec+lengthSec)*bedsideHz))); i++ {
		w[i] += shape((float64(i)/bedsideHz - fromSec) / lengthSec)
	}
}

func (w wave) smoothed(tauSec float64) wave {
	level := w[0]
	return newWave(func(i int, _ float64) float64 {
		level += (w[i] - level) / (1 + tauSec*bedsideHz)
		return level
	})
}

func (w wave) swing(tauSec float64) wave {
	return floats.SubTo(make(wave, len(w)), w, w.smoothed(tauSec))
}

// unit scales w so that its swing from fromSec to toSec has an RMS of 1.
func (w wave) unit(fromSec, toSec float64) wave {
	part := w.swing(1)[int(fromSec*bedsideHz):int(toSec*bedsideHz)]
	floats.Scale(math.Sqrt(float64(len(part)))/floats.Norm(part, 2), w)
	return w
}

func (w wave) channel(name, unit string) signal.Channel {
	return signal.Channel{Name: name, Unit: unit, RateHz: bedsideHz, Samples: w}
}

// wander is noise of variance 1 that forgets in about tauSec.
func (d dice) wander(tauSec float64) wave {
	w := newWave(func(i int, _ float64) float64 { return d.NormFloat64() * float64(min(i, 1)) }).smoothed(tauSec).smoothed(tauSec / 4)
	floats.Scale(math.Sqrt(bedsideSamples)/floats.Norm(w, 2), w)
	return w
}

func hump(u float64) float64 { return (1 - math.Cos(2*math.Pi*u)) / 2 }

// A resuscitation is what the rescuers do.
type resuscitation struct {
	// depth is about 1 at the bottom of a stroke. Through each stroke, turn runs
	// from 0 to 1 and force is constant.
	depth, turn, force, lungs wave
	marksSec                  []float64
}

func (d dice) resuscitation(manual bool) resuscitation {
	r := resuscitation{depth: make(wave, bedsideSamples), turn: make(wave, bedsideSamples), force: make(wave, bedsideSamples), lungs: make(wave, bedsideSamples)}
	perMin, unsteady, duty, squareness := d.between(80, 120), 0.002, d.between(0.6, 0.9), 2.5
	if manual {
		perMin, unsteady, squareness = d.between(90, 135), d.between(0.02, 0.06), 0.3
	}
	series := []int{30, 30, 15, math.MaxInt, math.MaxInt}[d.IntN(5)]
	tempo, effort := d.wander(10), d.wander(6)
	for n, sec := 1, d.between(5, 15); sec < lastPushSec; n++ {
		now := int(sec * bedsideHz)
		periodSec := 60 / perMin * math.Exp(unsteady*(tempo[now]+0.7*d.NormFloat64()))
		force := math.Exp(2.5 * unsteady * (effort[now] + 0.6*d.NormFloat64()))
		r.depth.add(sec, duty*periodSec, func(u float64) float64 { return force * math.Tanh(squareness*hump(u)) / math.Tanh(squareness) })
		r.turn.add(sec, periodSec, func(u float64) float64 { return u })
		r.force.add(sec, periodSec, func(float64) float64 { return force })
		r.marksSec = append(r.marksSec, sec+duty*periodSec/2)
		if sec += periodSec; n%series == 0 {
			pauseSec := d.between(3, 6)
			r.lungs.add(sec, pauseSec, func(u float64) float64 { return hump(2 * u) })
			sec += pauseSec
		}
	}
	for sec, everySec := 0.0, 60/d.between(8, 22); series == math.MaxInt && sec < lastPushSec; sec += everySec * d.between(0.95, 1.05) {
		r.lungs.add(sec, min(2.5, 0.7*everySec), hump)
	}
	return r
}

// artefact is a Fourier series over each stroke, whose terms wander and follow the breaths.
func (d dice) artefact(r resuscitation, manual bool) wave {
	w, restless := make(wave, bedsideSamples), d.scale(0.03, 0.15)
	if manual {
		restless *= 2
	}
	fall, breathing, power := d.between(0.8, 2), d.between(0, 0.35), d.between(0.6, 1.6)
	for k := 1.0; k <= 6; k++ {
		term := cmplx.Rect(d.scale(0.6, 1.6)*math.Pow(k, -fall), d.between(0, 2*math.Pi))
		size, angle, twist := d.wander(d.scale(1, 5)), d.wander(d.scale(1, 5)), d.between(-0.5, 0.5)
		for i, force := range r.force {
			if force > 0 {
				breath := breathing * r.lungs[i]
				w[i] += real(term * cmplx.Rect(math.Pow(force, power)*(1+restless*size[i]+breath), 2*math.Pi*k*r.turn[i]+restless*angle[i]+twist*breath))
			}
		}
	}
	w = w.smoothed(0.02).unit(20, lastPushSec)
	floats.AddScaled(w, d.between(0, 2), r.force.smoothed(d.between(1, 4)))
	return w
}

// heart returns a pulse of RMS 1 and its beats. One heart in five fibrillates
// in its atria, and one in five has premature beats.
func (d dice) heart() (pulse wave, beatsSec []float64) {
	pulse = make(wave, bedsideSamples)
	perMin, scatter, premature, drift := d.scale(40, 200), d.scale(0.01, 0.05), 0.0, d.wander(20)
	switch d.IntN(5) {
	case 0:
		scatter = d.between(0.1, 0.2)
	case 1:
		premature = 0.08
	}
	echo, lengthSec := d.between(0.1, 0.5), min(1.2, 1.5*60/perMin)
	for sec := firstBeatSec; sec < bedsideSamples/bedsideHz; {
		stretch := math.Exp(scatter * d.NormFloat64())
		beatSec := sec + 60/perMin*math.Exp(0.05*drift[int(sec*bedsideHz)])*stretch
		if sec = beatSec; d.chance(premature) {
			beatSec, stretch = beatSec-0.3*60/perMin, 0.5
		}
		height := stretch * min(1, (sec-firstBeatSec)/(returnedSec-firstBeatSec))
		pulse.add(beatSec, lengthSec, func(u float64) float64 {
			return height * (u*u*math.Exp(2-u/0.09)/0.0324 + echo*math.Exp(-(u-0.5)*(u-0.5)/0.02))
		})
		beatsSec = append(beatsSec, beatSec)
	}
	return pulse.unit(returnedSec, lastPushSec), beatsSec
}

// Bedside returns a case of the second simulator: CPR without a pulse, and then with one.
func Bedside(seed int, manual bool) Case {
	d := newDice(seed)
	r := d.resuscitation(manual)
	pulse, beatsSec := d.heart()
	return d.bedside(fmt.Sprintf("bedside %d", seed), r, manual, pulse, beatsSec)
}

// bedside adds a pulse to the artefact of a resuscitation, and records both.
func (d dice) bedside(name string, r resuscitation, manual bool, pulse wave, beatsSec []float64) Case {
	blood, strength, mixing := d.artefact(r, manual), d.scale(0.3, 1.5), d.between(0, 0.5)
	for i, push := range r.depth.swing(1) {
		blood[i] += strength * pulse[i] * (1 + 2*mixing*push)
	}
	floats.AddScaled(blood, d.scale(0.1, 1), r.lungs)
	floats.AddScaled(blood, d.scale(0.1, 0.8), d.wander(2))
	floats.AddScaled(blood, d.scale(0.02, 0.15), d.wander(0.1))
	floats.AddScaled(blood, d.scale(0.01, 0.1), d.wander(0.005))
	for range d.IntN(8) { // knocks against the probe
		fromSec, lengthSec, size, shake := d.between(0, 290), d.between(0.5, 3), d.scale(0.5, 3), d.wander(0.15)
		blood.add(fromSec, lengthSec, func(u float64) float64 { return size * hump(u) * shake[int((fromSec+u*lengthSec)*bedsideHz)] })
	}
	return Case{
		Name: name, PPG: d.probe(blood), Reference: d.sensor(r, pulse),
		Pulseless: Span{0, firstBeatSec}, Beating: Span{returnedSec, lastPushSec},
		RatePerMin: rateOfBeats(beatsSec, bedsideSamples/bedsideHz),
	}
}
