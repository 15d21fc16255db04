package method

import (
	"fmt"
	"slices"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/smi"
)

var smiSpecs, buildSMIParams = param.Declare(smi.DefaultParams(), func(p *smi.Params) []param.Field {
	type s = param.Spec
	return slices.Concat(
		[]param.Field{
			param.Float(&p.Mu, s{Name: "mu", Label: "Step size μ", Min: 1e-6, Max: 0.5, SliderMin: 1e-4, SliderMax: 0.2, Log: true, Late: true, Consequence: smiMuInWords,
				Help: "μ, equation 2.38: how fast the one coefficient learns, per sample at 250 Hz."}),
		},
		smiGeometryFields(p),
		param.Group("Doppler signal", smiDopplerFields(p)...),
		param.Group("Band of the displacement and the PPG",
			param.Float(&p.Band.LowHz, s{Name: "highpass_hz", Label: "High-pass", Unit: "Hz", Min: 0.02, Max: 5, Log: true, Late: true, Help: "ωppg min, figure 2.4: slower changes are the baseline, and are removed."}),
			param.Float(&p.Band.HighHz, s{Name: "lowpass_hz", Label: "Low-pass", Unit: "Hz", Min: 6, Max: 100, Log: true, Late: true, Help: "ωppg max, figure 2.4."}),
		),
	)
})

func smiGeometryFields(p *smi.Params) []param.Field {
	type s = param.Spec
	return []param.Field{
		param.Float(&p.WavelengthNM, s{Name: "wavelength_nm", Label: "Wavelength λ0", Unit: "nm", Min: 200, Max: 11000, SliderMin: 400, SliderMax: 1600, Late: true,
			Consequence: func(v param.Values) string { return figure.Number(smiCycleUM(v), 3) + " µm a Doppler cycle" },
			Help:        "λ0, equation 2.21: the laser's wavelength."}),
		param.Float(&p.AngleDeg, s{Name: "angle_deg", Label: "Angle θ", Unit: "°", Max: 89, Late: true,
			Consequence: func(v param.Values) string {
				return "follows up to " + figure.Number(smiCycleUM(v)*v["doppler_max_hz"]/1000, 3) + " mm/s"
			},
			Help: "θ, equation 2.21: between the beam and the direction of motion."}),
	}
}

// smiDopplerFields ties specs to all that the shape of the displacement depends on.
func smiDopplerFields(p *smi.Params) []param.Field {
	type s = param.Spec
	return []param.Field{
		param.Float(&p.Doppler.ModulationHz, s{Name: "modulation_hz", Label: "Modulation", Unit: "Hz", Min: 1000, Max: 1e6, Log: true, Help: "ωm, equations 2.15 and 2.16: the frequency at which the laser's current is modulated."}),
		param.Float(&p.Doppler.MinHz, s{Name: "doppler_min_hz", Label: "Doppler band from", Unit: "Hz", Min: 1, Max: 200, Log: true, Help: "ωd min, figure 2.4: sets the lowest speed."}),
		param.Float(&p.Doppler.MaxHz, s{Name: "doppler_max_hz", Label: "Doppler band to", Unit: "Hz", Min: 500, Max: 5e5, SliderMin: 1000, SliderMax: 20000, Log: true, Help: "ωd max, figure 2.4: sets the highest speed."}),
		param.Float(&p.MinCoherence, s{Name: "min_coherence", Label: "Least coherence", Max: 1, Help: "Below this the phase follows the spectral peak and is not unwrapped. 0 gives equation 2.21 as published."}),
	}
}

func smiCycleUM(v param.Values) float64 {
	return smi.Params{WavelengthNM: v["wavelength_nm"], AngleDeg: v["angle_deg"]}.CycleUM()
}

func smiMuInWords(v param.Values) string {
	return fmt.Sprintf("time constant %s s", figure.Number(1/(2*v["mu"]*smi.RateHz), 2))
}
