// Package simulate makes recordings of a cardiac arrest whose truth is known.
// It follows the animal protocol of Wijshoff et al., "Photoplethysmography-Based
// Algorithm for Detection of Cardiogenic Output During Cardiopulmonary
// Resuscitation" (2015), and has the troubles that paper describes. The model
// is made to look and behave like such recordings; it is no validated physiology.
//
// A case is planned first: the protocol, then every compression, breath and
// beat. A body plays that plan sample by sample, and each sensor turns what the
// body does into a channel.
package simulate

import (
	"context"
	"math"

	"github.com/roscope/roscope/dsp/signal"
)

const (
	rateHz      = 250
	stepSec     = 1.0 / rateHz
	pulseRateHz = 10
	// The model runs for warmUpSec before 0 s, so that it starts settled.
	warmUpSec = 40
	// timeSlackSec lets what fits but for rounding count as fitting.
	timeSlackSec = 1e-6
)

// Case is a simulated recording and the truth behind it.
type Case struct {
	// Recording has, at 250 Hz and in this order: PPG (V, raw light intensity),
	// TTI (Ohm, rising with a compression), ABP (mmHg), ECG (mV) and
	// Acceleration (m/s^2, upwards, without gravity). Params.RAPAndCO2 adds RAP
	// (mmHg, in the right atrium) and CO2 (mmHg). Its events are arrest,
	// cpr-start, each shock, rosc if there is one, and cpr-stop. A transient
	// ROSC adds a second arrest, cpr-start and cpr-stop.
	Recording *signal.Recording
	// Compressions are timed at their deepest, with their depth and rate.
	Compressions []signal.Event
	// BeatsSec are the times of the R waves.
	BeatsSec []float64
	// PulseRate, in /min at 10 Hz, is the rate about which the beats scatter,
	// and NaN while there are none. Weak beats begin up to 20 s before rosc.
	PulseRate signal.Channel
	// Pulse is the part of the PPG that the beats alone cause, in V about 0. It
	// falls with each beat and has no sum or difference frequencies.
	Pulse signal.Channel
	// Depth is how far the chest is pressed in, in mm.
	Depth signal.Channel
	// Cycles and Breaths are in order of time, and nil without Params.RAPAndCO2.
	Cycles  []Cycle
	Breaths []Breath
}

// Run simulates a case. The same parameters give the same case, and a change
// to one leaves the random parts that it does not concern as they were. Run
// fails if a parameter is out of range, naming it, or if ctx is cancelled.
func Run(ctx context.Context, p Params) (*Case, error) {
	if err := p.check(); err != nil {
		return nil, err
	}
	plan := newProtocol(p)
	heart := newHeart(p, plan)
	beats := heart.beats()
	body := newBody(p, plan, beats)
	c, err := record(ctx, p, plan, body)
	if err != nil {
		return nil, err
	}
	c.Compressions, c.PulseRate = body.chest.events(), heart.rateChannel()
	for _, b := range beats {
		if b.atSec >= 0 {
			c.BeatsSec = append(c.BeatsSec, b.atSec)
		}
	}
	return c, nil
}

// record returns a case with all that is sampled at rateHz.
func record(ctx context.Context, p Params, plan protocol, body *body) (*Case, error) {
	channel := func(name, unit string) signal.Channel { return newChannel(name, unit, rateHz, plan.endSec) }
	ppg, tti, abp := channel("PPG", "V"), channel("TTI", "Ohm"), channel("ABP", "mmHg")
	ecg, acceleration := channel("ECG", "mV"), channel("Acceleration", "m/s^2")
	pulse, depth := channel("True pulse", "V"), channel("True depth", "mm")
	probe, pads, line := newPPGProbe(p, plan), newImpedancePads(p), newArterialLine(p, plan)
	lead, sensor := newECGLead(p, plan), newAccelerometer(p)
	var added *rapAndCO2
	if p.RAPAndCO2 {
		added = newRAPAndCO2(p, plan, body, line.static)
	}

	const samplesBetweenChecks = 4096
	for i := -warmUpSec * rateHz; i < len(ppg.Samples); i++ {
		if i%samplesBetweenChecks == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		m := body.step(i)
		volts, pulseVolts := probe.sample(m)
		aorta := line.step(m)
		ohms, mmHg, mv := pads.sample(m), aorta.pressure+line.noise.at(m), lead.sample(m)
		if added != nil {
			added.record(m, aorta)
		}
		if i >= 0 {
			ppg.Samples[i], tti.Samples[i], abp.Samples[i], ecg.Samples[i] = volts, ohms, mmHg, mv
			acceleration.Samples[i], pulse.Samples[i], depth.Samples[i] = sensor.sample(m), pulseVolts, m.depthMM
		}
	}
	recording := &signal.Recording{
		Origin:   signal.Simulated,
		Channels: []signal.Channel{ppg, tti, abp, ecg, acceleration},
		Events:   plan.events(),
	}
	c := &Case{Recording: recording, Pulse: pulse, Depth: depth}
	if added != nil {
		recording.Channels = append(recording.Channels, added.rap, added.co2)
		c.Cycles, c.Breaths = added.log.cycles, added.capnograph.breaths
	}
	return c, nil
}

// rapAndCO2 records the two optional channels and their truth.
type rapAndCO2 struct {
	rap, co2   signal.Channel
	line       *venousLine
	capnograph *capnograph
	log        cycleLog
}

func newRAPAndCO2(p Params, plan protocol, body *body, staticMmHg float64) *rapAndCO2 {
	return &rapAndCO2{
		rap:        newChannel("RAP", "mmHg", rateHz, plan.endSec),
		co2:        newChannel("CO2", "mmHg", rateHz, plan.endSec),
		line:       newVenousLine(p, staticMmHg),
		capnograph: newCapnograph(p, newAlveoli(p, plan).exhale(body.breaths.items)),
		log:        newCycleLog(plan, body.chest.compressions.items, body.beats.items),
	}
}

func (r *rapAndCO2) record(m *moment, a aorta) {
	venous := r.line.pressure(m, a)
	if m.index >= 0 {
		r.rap.Samples[m.index] = venous + r.line.noise.at(m)
		r.co2.Samples[m.index] = r.capnograph.sample(m)
		r.log.add(m.sec, a.pressure, venous)
	}
}

func newChannel(name, unit string, hz, lengthSec float64) signal.Channel {
	samples := make([]float64, int(math.Ceil((lengthSec-timeSlackSec)*hz)))
	return signal.Channel{Name: name, Unit: unit, RateHz: hz, Samples: samples}
}
