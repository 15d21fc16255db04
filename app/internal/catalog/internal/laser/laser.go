// Package laser serves the methods that measure motion with a laser's monitor diode.
package laser

import (
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/smi"
)

// DopplerFields declares all the parameters that the shape of the displacement depends on.
func DopplerFields(p *smi.Params) []param.Field {
	return []param.Field{
		param.Float(&p.Doppler.ModulationHz, param.Spec{
			Name: "modulation_hz", Label: "Modulation", Unit: "Hz",
			Min: 1000, Max: 1e6, Log: true,
			Help: "ωm, equations 2.15 and 2.16: the frequency at which the laser's current is modulated.",
		}),
		param.Float(&p.Doppler.MinHz, param.Spec{
			Name: "doppler_min_hz", Label: "Doppler band from", Unit: "Hz",
			Min: 1, Max: 200, Log: true,
			Help: "ωd min, figure 2.4: sets the lowest speed.",
		}),
		param.Float(&p.Doppler.MaxHz, param.Spec{
			Name: "doppler_max_hz", Label: "Doppler band to", Unit: "Hz",
			Min: 500, Max: 5e5, SliderMin: 1000, SliderMax: 20000, Log: true,
			Help: "ωd max, figure 2.4: sets the highest speed.",
		}),
		param.Float(&p.MinCoherence, param.Spec{
			Name: "min_coherence", Label: "Least coherence",
			Max: 1,
			Help: "Below this the phase follows the spectral peak and is not unwrapped. " +
				"0 gives equation 2.21 as published.",
		}),
	}
}
