package simulate

import (
	"context"
	"math"
	"math/cmplx"

	"github.com/roscope/roscope/dsp/signal"
)

// The laser and the converter of chapter 2 of Wijshoff's thesis.
const (
	laserRateHz, laserModulationHz = 200e3, 40e3
	laserDopplerHz                 = 15e3
	// laserCycleUM makes one Doppler cycle, at 850 nm and 60°.
	laserCycleUM = 0.85
	// laserSwing is φ0, which keeps the Doppler signal out of the baseband.
	laserSwing = 0.77 * math.Pi
	// The motion and the speckle are computed for every laserStride-th sample.
	laserStride = 40
)

// LaserParams describe a PPG sensor whose laser is shaken over a skin phantom.
// Start from DefaultLaserParams.
type LaserParams struct {
	Seed        int
	DurationSec float64
	// MotionUM is the RMS displacement. It is noise from 0.5 to 10 Hz or, if
	// StepRatePerMin is above 0, a rhythm of that rate.
	MotionUM, StepRatePerMin float64
	// SpeckleUM is the distance over which the returned light changes; 0 is no speckle.
	SpeckleUM float64
	// SNRdB is the Doppler signal's RMS amplitude over three times the RMS of the
	// noise in its band (equation 2.30).
	SNRdB float64
	// ClockErrorPPM is how much faster the modulation is than it should be.
	ClockErrorPPM float64
	// PulsePercent is the pulse's height, and ArtifactPercent the change that 100 µm
	// make, both as a share of the light level.
	PulsePercent, ArtifactPercent float64
}

// DefaultLaserParams returns a case like the thesis's, with a pulse of 60 /min. Dark
// speckles take its Doppler signal below 0 dB for about 1 % of the time, and
// its speed stays within the 12.75 mm/s that the Doppler band holds.
func DefaultLaserParams() LaserParams {
	return LaserParams{Seed: 1, DurationSec: 10, MotionUM: 70, SpeckleUM: 10, SNRdB: 20, PulsePercent: 4, ArtifactPercent: 5}
}

// LaserCase is a simulated recording and the truth behind it.
type LaserCase struct {
	// Recording has the monitor diode (V, 200 kHz) and, at 250 Hz, the PPG (V), the
	// same PPG without motion, named Reference, and the true displacement (µm).
	Recording *signal.Recording
	// Pulse is the part of the PPG that the beats alone cause, in V about 0.
	Pulse signal.Channel
}

// Laser simulates self-mixing interferometry. It fails if a parameter is out of
// range, naming it, or if ctx is cancelled.
func Laser(ctx context.Context, p LaserParams) (*LaserCase, error) {
	if err := checkLimits([]limit{
		{"DurationSec", p.DurationSec, 1, 120}, {"MotionUM", p.MotionUM, 0, 2000}, {"StepRatePerMin", p.StepRatePerMin, 0, 300},
		{"SpeckleUM", p.SpeckleUM, 0, 1000}, {"SNRdB", p.SNRdB, -20, 80}, {"ClockErrorPPM", p.ClockErrorPPM, -500, 500},
		{"PulsePercent", p.PulsePercent, 0, 10}, {"ArtifactPercent", p.ArtifactPercent, 0, 10},
	}); err != nil {
		return nil, err
	}
	t := &traits{source: newStream(p.Seed, "laser"), spread: 1}
	position := newShaker(p, t)
	monitor, err := monitorDiode(ctx, p, position, t)
	if err != nil {
		return nil, err
	}
	channel := func(name, unit string) signal.Channel { return newChannel(name, unit, rateHz, p.DurationSec) }
	ppg, still, truth, pulse := channel("PPG", "V"), channel("Reference", "V"), channel("True displacement", "um"), channel("True pulse", "V")
	const volts, noise = 0.27, 0.0003
	blood := newBloodPulse(p.Seed, p.PulsePercent, steadyBeats(p.DurationSec, func(float64) float64 { return 60 }, 0, t.stream()))
	ppgNoise, stillNoise := t.stream(), t.stream()
	for i := range ppg.Samples {
		filling, um := blood.at(i), position(ppg.Time(i))
		ppg.Samples[i] = volts * ((1-filling)*(1-p.ArtifactPercent/100*um/100) + noise*ppgNoise.normal(i)) // equation 2.33
		still.Samples[i] = volts * (1 - filling + noise*stillNoise.normal(i))
		truth.Samples[i], pulse.Samples[i] = um, -volts*filling
	}
	return &LaserCase{Recording: &signal.Recording{Origin: signal.Simulated, Channels: []signal.Channel{monitor, ppg, still, truth}}, Pulse: pulse}, nil
}

// newShaker returns the displacement in µm at a time, as a sum of sines.
func newShaker(p LaserParams, t *traits) func(sec float64) float64 {
	const tones, lowHz, highHz = 40, 0.5, 10
	type tone struct{ hz, size, phase float64 }
	var all []tone
	chance := t.stream()
	if hz := p.StepRatePerMin / 60; hz > 0 {
		all = []tone{{hz / 2, 0.15, 0}, {hz, 0.98, 1}, {2 * hz, 0.13, 2}}
	} else {
		for i := range tones {
			place := (float64(i) + 0.5 + chance.uniform(2*i)/2) / tones
			all = append(all, tone{lowHz + (highHz-lowHz)*place, math.Sqrt(1.0 / tones), math.Pi * chance.uniform(2*i+1)})
		}
	}
	return func(sec float64) float64 {
		var sum float64
		for _, tone := range all {
			sum += tone.size * math.Sin(2*math.Pi*tone.hz*sec+tone.phase)
		}
		return math.Sqrt2 * p.MotionUM * sum
	}
}

// monitorDiode is equation 2.14, which is what passes the converter's anti-alias
// filter. The returned light is a complex Gaussian field over the surface, so it
// fades and its phase jumps. Weak feedback adds the Doppler signal's second harmonic.
func monitorDiode(ctx context.Context, p LaserParams, position func(sec float64) float64, t *traits) (signal.Channel, error) {
	const modulationDepth, feedbackDepth, distortion = 0.1, 0.005, 0.05
	c := newChannel("Monitor diode", "V", laserRateHz, p.DurationSec)
	j0, j1, j2 := math.J0(laserSwing), math.J1(laserSwing), math.Jn(2, laserSwing)
	// Demodulation doubles the noise's power and keeps the Doppler band of it.
	noiseVolts := 2 * feedbackDepth * j1 / (3 * math.Pow(10, p.SNRdB/20)) / math.Sqrt(2*laserDopplerHz/(laserRateHz/2))
	noise, carrierPhase := t.stream(), t.around(0, math.Pi)
	inPhase, quadrature := t.wander(p.SpeckleUM), t.wander(p.SpeckleUM)
	carrierStep := 2 * math.Pi * laserModulationHz * (1 + p.ClockErrorPPM/1e6) / laserRateHz
	field := func(um float64) complex128 {
		if p.SpeckleUM < laserCycleUM {
			return 1
		}
		return complex(inPhase.at(um), quadrature.at(um)) / math.Sqrt2
	}
	next := position(0)
	for from := 0; from < len(c.Samples); from += laserStride {
		if from%(1024*laserStride) == 0 && ctx.Err() != nil {
			return c, ctx.Err()
		}
		um := next
		next = position(c.Time(from + laserStride))
		speckle, speckleStep := field(um), (field(next)-field(um))/laserStride
		doppler, dopplerTurn := cmplx.Rect(1, 2*math.Pi*um/laserCycleUM), cmplx.Rect(1, 2*math.Pi*(next-um)/laserCycleUM/laserStride)
		carrier, carrierTurn := cmplx.Rect(1, carrierStep*float64(from)+carrierPhase), cmplx.Rect(1, carrierStep)
		for n := from; n < min(from+laserStride, len(c.Samples)); n++ {
			light, sin := speckle*doppler, imag(carrier)
			light += distortion * light * light
			c.Samples[n] = 1 + modulationDepth*sin + noiseVolts*noise.normal(n) +
				feedbackDepth*(real(light)*(j0+2*j2*(1-2*sin*sin))+imag(light)*2*j1*sin)
			speckle, doppler, carrier = speckle+speckleStep, doppler*dopplerTurn, carrier*carrierTurn
		}
	}
	return c, nil
}
