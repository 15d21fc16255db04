package cprsim

import (
	"slices"

	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/simulate"
)

// fields declares the parameters of a CPR case, with the headline ones first.
func fields(p *simulate.Params) []param.Field {
	phase := func(field *float64, name, label, help string) param.Field {
		return param.Float(field, param.Spec{
			Name: name, Label: label, Unit: "s",
			Max: 86400, SliderMax: 1800,
			Help: help,
		})
	}
	return slices.Concat(
		[]param.Field{
			param.Float(&p.PulseRatePerMin, param.Spec{
				Name: "pulse_rate_per_min", Label: "Pulse rate", Unit: "/min",
				Min: 20, Max: 300,
				Help: "The rate at which the returned pulse settles, give or take pulse_rate_spread.",
			}),
			param.Float(&p.PulseStrength, param.Spec{
				Name: "pulse_strength", Label: "Pulse strength",
				Min: 0.01, Max: 2,
				Help: "The stroke volume of the returned pulse; 1 is that before the arrest.",
			}),
			param.Float(&p.PulseIrregularityPercent, param.Spec{
				Name: "pulse_irregularity", Label: "Pulse irregularity", Unit: "%",
				Max:  30,
				Help: "Standard deviation of the settled pulse's intervals.",
			}),
			param.Float(&p.CompressionRatePerMin, param.Spec{
				Name: "compression_rate_per_min", Label: "Compression rate", Unit: "/min",
				Min: 30, Max: 200,
				Help: "The rate within a series.",
			}),
			param.Float(&p.CompressionRateVariationPercent, param.Spec{
				Name: "compression_rate_variation", Label: "Rate variability", Unit: "%",
				Max:  20,
				Help: "Standard deviation of the compression rate.",
			}),
			param.Float(&p.NoiseFactor, param.Spec{
				Name: "noise", Label: "Noise", Unit: "×",
				Max: 100, SliderMax: 30,
				Help: "Scales the noise of every sensor.",
			}),
			param.Float(&p.BaselineDropPercent, param.Spec{
				Name: "baseline_drop", Label: "Baseline drop", Unit: "%",
				Max:  50,
				Help: "The fall of the PPG's light level at ROSC.",
			}),
		},
		param.Group("Animal",
			method.SeedField(&p.Seed),
			param.Float(&p.AnimalSpread, param.Spec{
				Name: "animal_spread", Label: "Spread of animals",
				Max:  2,
				Help: "How much seeds differ; at 0 each is the typical animal, with exactly the values given.",
			}),
			param.Float(&p.BaselinePulseRatePerMin, param.Spec{
				Name: "baseline_pulse_rate_per_min", Label: "Rate before the arrest", Unit: "/min",
				Min: 20, Max: 300,
				Help: "The pulse rate before the arrest.",
			}),
			param.Float(&p.PulseRateSpreadPercent, param.Spec{
				Name: "pulse_rate_spread", Label: "Spread of pulse rates", Unit: "%",
				Max:  30,
				Help: "How far an animal's pulse rates may lie from those given.",
			}),
			param.Float(&p.EarlyPulseSlowingPercent, param.Spec{
				Name: "early_pulse_slowing", Label: "Early pulse slower by", Unit: "%",
				Max:  70,
				Help: "How much slower the pulse is when it first returns.",
			}),
		),
		param.Group("Protocol",
			phase(&p.BaselineSec, "baseline_s", "Baseline", "Sinus rhythm before the arrest."),
			phase(&p.HandsOffSec, "hands_off_s", "Hands off", "Untreated ventricular fibrillation."),
			phase(&p.CPRSec, "cpr_s", "CPR", "CPR before the first shock."),
			phase(&p.PreShockPauseSec, "pre_shock_pause_s", "Pause before a shock", "No compressions before each shock."),
			phase(&p.CycleSec, "cycle_s", "Cycle", "CPR after each shock."),
			param.Int(&p.Shocks, param.Spec{
				Name: "shocks", Label: "Shocks",
				Min: 1, Max: 100, SliderMin: 1, SliderMax: 10,
				Help: "The number of shocks, each with its pause and cycle.",
			}),
			param.Bool(&p.ROSC, param.Spec{
				Name: "rosc", Label: "The pulse returns",
				Help: "Whether the last shock restores the circulation.",
			}),
			phase(&p.ROSCDelaySec, "rosc_delay_s", "Time to ROSC", "From the last shock to the rosc event."),
			phase(&p.FadeSec, "fade_s", "Pulse fades in", "After CPR stops; CPR then begins again. With 0 the pulse lasts."),
			phase(&p.PostROSCSec, "post_rosc_s", "After CPR", "The time after CPR; left out without ROSC."),
		),
		param.Group("Compressions",
			param.Bool(&p.Manual, param.Spec{
				Name: "manual", Label: "By hand",
				Help: "The rounded stroke of hands in place of a piston's.",
			}),
			param.Float(&p.DepthMM, param.Spec{
				Name: "depth_mm", Label: "Depth", Unit: "mm",
				Min: 1, Max: 100,
				Help: "The depth of a compression.",
			}),
			param.Float(&p.DepthVariationPercent, param.Spec{
				Name: "depth_variation", Label: "Depth variability", Unit: "%",
				Max:  30,
				Help: "Standard deviation of the depth.",
			}),
			param.Int(&p.CompressionsPerSeries, param.Spec{
				Name: "series_length", Label: "In a series",
				Min: 1, Max: 1000, SliderMin: 1, SliderMax: 100,
				Help: "Compressions between two pauses.",
			}),
			param.Float(&p.PauseSec, param.Spec{
				Name: "pause_s", Label: "Pause", Unit: "s",
				Max:  60,
				Help: "The length of a pause, which holds two ventilations.",
			}),
			param.Float(&p.PauseVariationPercent, param.Spec{
				Name: "pause_variation", Label: "Pause variability", Unit: "%",
				Max:  50,
				Help: "Standard deviation of that length.",
			}),
			param.Bool(&p.Continuous, param.Spec{
				Name: "continuous", Label: "Without pauses",
				Help: "Compress without pauses, and ventilate meanwhile.",
			}),
			param.Float(&p.VentilationRatePerMin, param.Spec{
				Name: "ventilation_rate_per_min", Label: "Ventilation rate", Unit: "/min",
				Max:  60,
				Help: "Outside 30:2 CPR; 0 is none.",
			}),
		),
		param.Group("Pressures and CO2",
			param.Float(&p.VasopressorMmHg, param.Spec{
				Name: "vasopressor_mmhg", Label: "Vasopressor", Unit: "mmHg",
				Max:  60,
				Help: "How much a drug raises the aortic pressure, and so the perfusion pressure, under CPR; 0 is no drug.",
			}),
			phase(&p.VasopressorDelaySec, "vasopressor_delay_s", "Vasopressor after", "From the start of CPR to the drug."),
			param.Float(&p.EtCO2MmHg, param.Spec{
				Name: "etco2_mmhg", Label: "EtCO2 under CPR", Unit: "mmHg",
				Max:  80,
				Help: "The CO2 at the end of a breath, as CPR starts and at a depth of 50 mm.",
			}),
			param.Float(&p.EtCO2RiseMmHg, param.Spec{
				Name: "etco2_rise_mmhg", Label: "EtCO2 rise at ROSC", Unit: "mmHg",
				Max:  60,
				Help: "How much it rises as the pulse returns.",
			}),
			param.Float(&p.CO2ChoppingPercent, param.Spec{
				Name: "co2_chopping", Label: "Chopping of the CO2", Unit: "%",
				Max:  100,
				Help: "How far the CO2 dips each time the chest springs back; at 100, down to its baseline.",
			}),
			param.Bool(&p.RAPAndCO2, param.Spec{
				Name: "rap_and_co2", Label: "Record RAP and CO2",
				Help: "Whether the case has the channels RAP (right atrial pressure) and CO2.",
			}),
		),
		param.Group("PPG",
			param.Float(&p.PPGPulsePercent, param.Spec{
				Name: "ppg_pulse", Label: "Pulse height", Unit: "%",
				Max:  10,
				Help: "A pulse of strength 1, as a share of the light level.",
			}),
			param.Float(&p.PPGArtifactPercent, param.Spec{
				Name: "ppg_artifact", Label: "Artefact height", Unit: "%",
				Max:  10,
				Help: "A 50 mm compression, as a share of the light level.",
			}),
			param.Float(&p.PPGArtifactVariationPercent, param.Spec{
				Name: "ppg_artifact_variation", Label: "Artefact variability", Unit: "%",
				Max:  100,
				Help: "How much the artefact varies by itself, as when the probe moves.",
			}),
			param.Float(&p.InteractionPercent, param.Spec{
				Name: "interaction", Label: "Interaction", Unit: "%",
				Max:  200,
				Help: "How deeply compressions modulate the pulse, which makes the sum and difference frequencies.",
			}),
			param.Float(&p.SlowWavePercent, param.Spec{
				Name: "slow_waves", Label: "Slow waves", Unit: "%",
				Max:  5,
				Help: "Standard deviation of the slow waves during CPR, as a share of the light level.",
			}),
		),
	)
}
