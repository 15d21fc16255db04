package simulate

import (
	"context"
	"math"

	"github.com/roscope/roscope/dsp/signal"
)

// The calibration of the simulated oximeter: SpO2 = walkSpO2Offset + walkSpO2Slope·ρ.
const walkSpO2Offset, walkSpO2Slope = 111.6, -34.3

// WalkParams describe the treadmill protocol of chapter 3 of Wijshoff's thesis:
// rest, walking, and rest again. Start from DefaultWalkParams.
type WalkParams struct {
	Seed             int
	RestSec, WalkSec float64
	// The pulse rate goes from RestPulsePerMin to WalkPulsePerMin and back.
	RestPulsePerMin, WalkPulsePerMin float64
	// StepVariationPercent is the standard deviation of the step rate.
	StepRatePerMin, StepVariationPercent float64
	// PulsePercent and ArtifactPercent are heights in the infrared PPG, as a share of its level.
	PulsePercent, ArtifactPercent float64
	// SpO2Percent sets the red pulse, by SpO2 = 111.6 − 34.3·ρ.
	SpO2Percent float64
	// NoiseFactor scales the noise of every sensor.
	NoiseFactor float64
}

// DefaultWalkParams returns a brisk walk whose artefact is as large as the pulse.
func DefaultWalkParams() WalkParams {
	return WalkParams{
		Seed: 1, RestSec: 60, WalkSec: 120, RestPulsePerMin: 70, WalkPulsePerMin: 92, StepRatePerMin: 116, StepVariationPercent: 1,
		PulsePercent: 1, ArtifactPercent: 1, SpO2Percent: 97, NoiseFactor: 1,
	}
}

// WalkCase is a simulated recording and the truth behind it.
type WalkCase struct {
	// Recording has, at 250 Hz: infrared and red PPG (V, raw light intensity), ECG
	// (mV) and three axes of acceleration (g), of which the last is vertical.
	Recording *signal.Recording
	// BeatsSec are the times of the R waves.
	BeatsSec []float64
	// Pulse is the part of the infrared PPG that the beats alone cause, in V about 0.
	Pulse signal.Channel
	// PulseRate and StepRate are in /min; StepRate is NaN at rest.
	PulseRate, StepRate signal.Channel
}

// Walk simulates a forehead oximeter on a walking subject. It fails if a
// parameter is out of range, naming it, or if ctx is cancelled.
func Walk(ctx context.Context, p WalkParams) (*WalkCase, error) {
	if err := checkLimits([]limit{
		{"RestSec", p.RestSec, 0, 3600}, {"WalkSec", p.WalkSec, 1, 4 * 3600},
		{"RestPulsePerMin", p.RestPulsePerMin, 30, 220}, {"WalkPulsePerMin", p.WalkPulsePerMin, 30, 220},
		{"StepRatePerMin", p.StepRatePerMin, 40, 220}, {"StepVariationPercent", p.StepVariationPercent, 0, 10},
		{"PulsePercent", p.PulsePercent, 0, 10}, {"ArtifactPercent", p.ArtifactPercent, 0, 10},
		{"SpO2Percent", p.SpO2Percent, 50, 100}, {"NoiseFactor", p.NoiseFactor, 0, 100},
	}); err != nil {
		return nil, err
	}
	const irregularityPercent, irVolts, redVolts = 2, 1.5, 0.9
	t := &traits{source: newStream(p.Seed, "walk"), spread: 1}
	endSec := 2*p.RestSec + p.WalkSec
	pulsePerMin := func(sec float64) float64 {
		effort := rise((sec-p.RestSec)/30) - rise((sec-p.RestSec-p.WalkSec)/30)
		return p.RestPulsePerMin + (p.WalkPulsePerMin-p.RestPulsePerMin)*effort
	}
	beats := steadyBeats(endSec, pulsePerMin, irregularityPercent, t.stream())
	blood, legs, noise := newBloodPulse(p.Seed, p.PulsePercent, beats), newGait(p, t), t.stream()
	lead := ecgLead{rWave: t.times(1.1, 1.3), sWave: t.times(0.25, 1.8), tWave: t.times(0.25, 1.4)}
	ratio := (p.SpO2Percent - walkSpO2Offset) / walkSpO2Slope

	channel := func(name, unit string) signal.Channel { return newChannel(name, unit, rateHz, endSec) }
	sensors := []signal.Channel{
		channel("PPG infrared", "V"), channel("PPG red", "V"), channel("ECG", "mV"),
		channel("Acceleration x", "g"), channel("Acceleration y", "g"), channel("Acceleration z", "g"),
	}
	noises := []float64{0.0002, 0.0002, 0.01, 0.004, 0.004, 0.004}
	c := &WalkCase{
		Recording: &signal.Recording{Origin: signal.Simulated, Channels: sensors, Events: []signal.Event{{TimeSec: p.RestSec, DurationSec: p.WalkSec, Label: "walking"}}},
		Pulse:     channel("True pulse", "V"), PulseRate: channel("True pulse rate", "/min"), StepRate: channel("True step rate", "/min"),
	}
	for i := range c.Pulse.Samples {
		if i%4096 == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		filling := blood.at(i)
		step := legs.step(blood.now.sec)
		var mv float64
		for _, b := range blood.now.beats {
			mv += lead.complex(b, blood.now.sec-b.atSec)
		}
		// Motion changes both colours alike, which pulls ρ towards 1.
		for k, v := range [...]float64{
			irVolts * (1 - filling - step.artifact), redVolts * (1 - ratio*filling - step.artifact),
			mv + 0.2*step.upward, step.forward, step.sideways, 1 + step.upward,
		} {
			sensors[k].Samples[i] = v + p.NoiseFactor*noises[k]*noise.normal(i*len(sensors)+k)
		}
		c.Pulse.Samples[i], c.PulseRate.Samples[i], c.StepRate.Samples[i] = -irVolts*filling, pulsePerMin(blood.now.sec), step.ratePerMin
	}
	for _, b := range beats {
		if b.atSec >= 0 {
			c.BeatsSec = append(c.BeatsSec, b.atSec)
		}
	}
	return c, nil
}

// A gait turns time into steps. A stride is two steps, and sways the head once.
type gait struct {
	p              WalkParams
	strides        float64 // in radians
	pace, coupling wander
	sizes, phases  [4]float64 // of the artefact, at each multiple of the stride rate
}

// A footfall is what walking does at one sample. Accelerations are in g, and the
// artefact is a share of the light level.
type footfall struct{ ratePerMin, forward, sideways, upward, artifact float64 }

func newGait(p WalkParams, t *traits) *gait {
	g := &gait{p: p, pace: t.wander(6), coupling: t.wander(10), sizes: [4]float64{t.times(0.1, 1.5), 0.42, t.times(0.03, 1.5), t.times(0.1, 1.5)}}
	for k := range g.phases {
		g.phases[k] = t.around(0, math.Pi)
	}
	return g
}

func (g *gait) step(sec float64) footfall {
	const rampSec = 2
	vigour := rise((sec-g.p.RestSec)/rampSec) * rise((g.p.RestSec+g.p.WalkSec-sec)/rampSec)
	if vigour == 0 {
		return footfall{ratePerMin: math.NaN()}
	}
	f := footfall{ratePerMin: g.p.StepRatePerMin * (1 + g.p.StepVariationPercent/100*g.pace.at(sec))}
	g.strides += math.Pi * f.ratePerMin / 60 * stepSec
	f.upward = vigour * (0.3*math.Sin(2*g.strides) + 0.05*math.Sin(4*g.strides+1) + 0.01*math.Sin(g.strides))
	f.forward, f.sideways = vigour*0.1*math.Cos(2*g.strides+0.5), vigour*0.08*math.Sin(g.strides)
	for k, size := range g.sizes {
		f.artifact += size * math.Sin(float64(k+1)*g.strides+g.phases[k])
	}
	f.artifact *= vigour * g.p.ArtifactPercent / 100 * (1 + 0.1*g.coupling.at(sec))
	return f
}
