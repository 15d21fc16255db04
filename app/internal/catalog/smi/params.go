package smi

import (
	"fmt"
	"slices"

	"github.com/roscope/roscope/app/internal/catalog/internal/laser"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/smi"
)

var specs, buildParams = param.Declare(smi.DefaultParams(), fields)

// fields declares the parameters, with the headline ones first.
func fields(p *smi.Params) []param.Field {
	return slices.Concat(
		[]param.Field{
			param.Float(&p.Mu, param.Spec{
				Name: "mu", Label: "Step size μ",
				Min: 1e-6, Max: 0.5, SliderMin: 1e-4, SliderMax: 0.2, Log: true, Late: true,
				Help:        "μ, equation 2.38: how fast the one coefficient learns, per sample at 250 Hz.",
				Consequence: muInWords,
			}),
		},
		geometryFields(p),
		param.Group("Doppler signal", laser.DopplerFields(p)...),
		param.Group("Band of the displacement and the PPG",
			param.Float(&p.Band.LowHz, param.Spec{
				Name: "highpass_hz", Label: "High-pass", Unit: "Hz",
				Min: 0.02, Max: 5, Log: true, Late: true,
				Help: "ωppg min, figure 2.4: slower changes are the baseline, and are removed.",
			}),
			param.Float(&p.Band.HighHz, param.Spec{
				Name: "lowpass_hz", Label: "Low-pass", Unit: "Hz",
				Min: 6, Max: 100, Log: true, Late: true,
				Help: "ωppg max, figure 2.4.",
			}),
		),
	)
}

func geometryFields(p *smi.Params) []param.Field {
	return []param.Field{
		param.Float(&p.WavelengthNM, param.Spec{
			Name: "wavelength_nm", Label: "Wavelength λ0", Unit: "nm",
			Min: 200, Max: 11000, SliderMin: 400, SliderMax: 1600, Late: true,
			Help: "λ0, equation 2.21: the laser's wavelength.",
			Consequence: func(v param.Values) string {
				return figure.Number(cycleUM(v), 3) + " µm a Doppler cycle"
			},
		}),
		param.Float(&p.AngleDeg, param.Spec{
			Name: "angle_deg", Label: "Angle θ", Unit: "°",
			Max: 89, Late: true,
			Help: "θ, equation 2.21: between the beam and the direction of motion.",
			Consequence: func(v param.Values) string {
				return "follows up to " + figure.Number(cycleUM(v)*v["doppler_max_hz"]/1000, 3) + " mm/s"
			},
		}),
	}
}

// cycleUM returns the displacement that makes one Doppler cycle, in µm.
func cycleUM(v param.Values) float64 {
	return smi.Params{WavelengthNM: v["wavelength_nm"], AngleDeg: v["angle_deg"]}.CycleUM()
}

func muInWords(v param.Values) string {
	return fmt.Sprintf("time constant %s s", figure.Number(1/(2*v["mu"]*smi.RateHz), 2))
}
