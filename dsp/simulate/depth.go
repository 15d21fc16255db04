package simulate

import (
	"context"
	"math"

	"github.com/roscope/roscope/dsp/internal/units"
	"github.com/roscope/roscope/dsp/signal"
)

// ManikinParams describe compressions on a manikin. Start from DefaultManikinParams.
type ManikinParams struct {
	Seed      int
	LengthSec float64
	// RatePerMin and DepthMM vary from one compression to the next by their standard deviations.
	RatePerMin, RateVariationPercent float64
	DepthMM, DepthVariationPercent   float64
	// Piston gives a machine's stroke in place of that of hands.
	Piston bool
	// TiltDeg is the angle between the sensor's z axis and the vertical.
	TiltDeg float64
	// Noise is the standard deviation of each axis, and Offset the size of its
	// bias, which wanders by a third. Both are in m/s².
	Noise, Offset float64
}

// DefaultManikinParams returns two minutes by a rescuer who follows a metronome.
func DefaultManikinParams() ManikinParams {
	return ManikinParams{
		Seed: 1, LengthSec: 120, RatePerMin: 110, RateVariationPercent: 3,
		DepthMM: 53, DepthVariationPercent: 8, TiltDeg: 15, Noise: 0.1, Offset: 0.2,
	}
}

// Manikin simulates the set-up of Ruiz de Gauna et al. (2016): series of 30
// compressions with pauses of 5 s, recorded at 100 Hz. The case's Recording has
// the three axes of an accelerometer in g, with gravity, and the true depth in
// mm. Of its other fields only Compressions and Depth are set.
func Manikin(ctx context.Context, m ManikinParams) (*Case, error) {
	const manikinHz, leadSec = 100, 3
	p := DefaultParams()
	p.Seed, p.PauseSec = m.Seed, 5
	p.CompressionRatePerMin, p.CompressionRateVariationPercent = m.RatePerMin, m.RateVariationPercent
	p.DepthMM, p.DepthVariationPercent = m.DepthMM, m.DepthVariationPercent
	if err := checkLimits(append(p.limits(),
		limit{"LengthSec", m.LengthSec, 1, maxPhaseSec}, limit{"TiltDeg", m.TiltDeg, 0, 180},
		limit{"Noise", m.Noise, 0, 100}, limit{"Offset", m.Offset, 0, 100},
	)); err != nil {
		return nil, err
	}
	compressions, _ := planCompressions(p, protocol{bouts: []span{{leadSec, m.LengthSec - 1}}})
	manikin := chest{newPlaylist(compressions), newStroke(!m.Piston)}
	depth := newChannel("Depth", "mm", manikinHz, m.LengthSec)
	upward := make([]float64, len(depth.Samples))
	var lastMM, nowMM float64
	for i := range upward {
		if i%manikinHz == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		nextMM := manikin.depthMM(depth.Time(i + 1))
		depth.Samples[i], upward[i] = nowMM, units.StandardGravity+(2*nowMM-lastMM-nextMM)*manikinHz*manikinHz/1000
		lastMM, nowMM = nowMM, nextMM
	}
	sensor, recording := newTraits(p, "manikin"), &signal.Recording{Origin: signal.Simulated}
	tilt, heading := m.TiltDeg*math.Pi/180, sensor.around(0, math.Pi)
	for k, share := range [...]float64{math.Sin(tilt) * math.Cos(heading), math.Sin(tilt) * math.Sin(heading), math.Cos(tilt)} {
		axis := newChannel("Acceleration "+"xyz"[k:k+1], "g", manikinHz, m.LengthSec)
		noise, drift := sensor.stream(), sensor.wander(20)
		for i, a := range upward {
			axis.Samples[i] = (share*a + m.Offset*(1+drift.at(axis.Time(i))/3) + m.Noise*noise.normal(i)) / units.StandardGravity
		}
		recording.Channels = append(recording.Channels, axis)
	}
	recording.Channels = append(recording.Channels, depth)
	return &Case{Recording: recording, Compressions: manikin.events(), Depth: depth}, nil
}
