package pulse

import (
	"fmt"
	"slices"

	"github.com/roscope/roscope/app/internal/catalog/internal/canceller"
	"github.com/roscope/roscope/app/internal/catalog/internal/compressions"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/compression"
	"github.com/roscope/roscope/dsp/pulse"
)

type params struct {
	pulse.Params
	source compressions.Source
}

var specs, buildParams = param.Declare(params{Params: pulse.DefaultParams()}, fields)

// fields declares the parameters, with the headline ones first.
func fields(p *params) []param.Field {
	search := &p.Search
	return slices.Concat(
		[]param.Field{
			param.Float(&p.Mu, param.Spec{
				Name: "mu", Label: "Step size μ",
				Min: 1e-6, Max: 0.999, SliderMin: 2e-5, SliderMax: 0.2, Log: true,
				Help:        "μ, equations 13 and 14: how fast the canceller learns, per sample at 250 Hz.",
				Consequence: canceller.MuInWords,
			}),
			param.Int(&p.Harmonics, param.Spec{
				Name: "harmonics", Label: "Harmonics K",
				Min: 1, Max: 50, SliderMin: 1, SliderMax: 16,
				Help:        "K, equation 12: how many multiples of the compression rate are cancelled.",
				Consequence: canceller.HarmonicsInWords,
			}),
			param.Int(&p.Spectrum.Order, param.Spec{
				Name: "ar_order", Label: "AR order",
				Min: 2, Max: 78, SliderMin: 2, SliderMax: 50,
				Help:        "P, equation 18: the order of the autoregressive model. Each peak takes two.",
				Consequence: orderInWords,
			}),
			param.Float(&p.DeltaBL, param.Spec{
				Name: "delta_bl", Label: "Baseline drop ΔBL",
				Min: -1, Max: 0, SliderMin: -0.12, SliderMax: -0.001, Late: true,
				Help:        "ΔBL, equation 26: a relative change of the baseline below this counts as a drop.",
				Consequence: dropInWords,
			}),
		},
		param.Group("Recording",
			compressions.SourceField(&p.source),
			param.Choice(&p.Tracker, param.Spec{
				Name: "tracker", Label: "Compression tracker",
				Help: "Extremes tests each extreme of the reference (section II-C). " +
					"FLL counts the cycles of the frequency-locked loop of the method motion.",
			}, "extremes", "fll"),
			param.Choice(&p.Baseline.Kind, param.Spec{
				Name: "ppg_kind", Label: "Kind of PPG",
				Help: "Raw is light intensity. " +
					"A monitor's PPG has lost its baseline, which switches equation 26 off. Auto tells them apart.",
			}, "auto", "raw", "monitor"),
			param.Bool(&p.Band.Invert, param.Spec{
				Name: "invert_ppg", Label: "PPG is inverted",
				Help: "For a raw PPG that rises when the light intensity falls (equation 26).",
			}),
		),
		param.Group("PPG band-pass",
			param.Float(&p.Band.HighPassHz, param.Spec{
				Name: "ppg_highpass_hz", Label: "High-pass", Unit: "Hz",
				Min: 0.02, Max: 2, Log: true,
				Help: "Cutoff of the PPG's high-pass (section II-B).",
			}),
			param.Int(&p.Band.HighPassOrder, param.Spec{
				Name: "ppg_highpass_order", Label: "High-pass order",
				Min: 1, Max: 8,
				Help: "Order of that Butterworth high-pass (section II-B).",
			}),
			param.Float(&p.Band.LowPassHz, param.Spec{
				Name: "ppg_lowpass_hz", Label: "Low-pass", Unit: "Hz",
				Min: 2, Max: 100, Log: true,
				Help: "Cutoff of the PPG's low-pass (section II-B).",
			}),
			param.Int(&p.Band.LowPassOrder, param.Spec{
				Name: "ppg_lowpass_order", Label: "Low-pass order",
				Min: 1, Max: 8,
				Help: "Order of that Butterworth low-pass (section II-B).",
			}),
		),
		param.Group("Compressions", append(compressionFields(&p.Compression),
			param.Float(&p.RampPeriods, param.Spec{
				Name: "envelope_ramp", Label: "Envelope ramp", Unit: "periods",
				Min: 0.01, Max: 1,
				Help: "No, equations 8 and 9: the part of a compression over which the envelope rises and falls.",
			}),
		)...),
		param.Group("Spectrum",
			param.Float(&p.Decimation.CutoffHz, param.Spec{
				Name: "decimation_hz", Label: "Decimation cutoff", Unit: "Hz",
				Min: 2, Max: 15.5,
				Help: "Cutoff of the low-pass before each of the three halvings of the rate (section II-E).",
			}),
			param.Int(&p.Decimation.Orders[0], param.Spec{
				Name: "decimation_order_1", Label: "Order, to 125 Hz",
				Min: 1, Max: 10,
				Help: "Order of the first of those filters (section II-E).",
			}),
			param.Int(&p.Decimation.Orders[1], param.Spec{
				Name: "decimation_order_2", Label: "Order, to 62.5 Hz",
				Min: 1, Max: 10,
				Help: "Order of the second (section II-E).",
			}),
			param.Int(&p.Decimation.Orders[2], param.Spec{
				Name: "decimation_order_3", Label: "Order, to 31.25 Hz",
				Min: 1, Max: 10,
				Help: "Order of the third (section II-E).",
			}),
			param.Float(&p.Spectrum.WindowSec, param.Spec{
				Name: "window_s", Label: "Window Tw", Unit: "s",
				Min: 2, Max: 30,
				Help: "Tw, equation 22: the length of the window that each AR model is fitted to.",
			}),
			param.Float(&p.HopSec, param.Spec{
				Name: "hop_s", Label: "Hop", Unit: "s",
				Min: 0.25, Max: 10,
				Help: "The time from one window, and row, to the next (section II-E).",
			}),
			param.Float(&p.Spectrum.StepPerMin, param.Spec{
				Name: "resolution_per_min", Label: "Resolution", Unit: "/min",
				Min: 0.25, Max: 5,
				Help: "Spacing of the frequencies at which equation 19 is evaluated.",
			}),
		),
		param.Group("Signal presence",
			param.Float(&search.MaxErrorShare, param.Spec{
				Name: "r_p", Label: "Error share RP",
				Min: 0.001, Max: 1, Log: true, Late: true,
				Help: "RP, equation 20: the prediction error's greatest share of the power.",
			}),
			param.Float(&search.MaxSlowShare, param.Spec{
				Name: "r_d", Label: "Slow share RD",
				Min: 0.01, Max: 1, Late: true,
				Help: "RD, equation 21: the greatest share of the power below fl, during compressions.",
			}),
			param.Float(&p.Spectrum.SlowPerMin, param.Spec{
				Name: "f_l", Label: "Slow limit fl", Unit: "/min",
				Min: 10, Max: 100,
				Help: "fl, equation 21: power below this rate counts as slow waves.",
			}),
		),
		param.Group("Pulse-rate search",
			param.Float(&search.MinPeakPerMin, param.Spec{
				Name: "peak_min_per_min", Label: "Lowest peak", Unit: "/min",
				Max: 100, Late: true,
				Help: "Peaks below this rate are left out (section II-F2).",
			}),
			param.Float(&search.GuardPerMin, param.Spec{
				Name: "guard_per_min", Label: "Guard", Unit: "/min",
				Max: 30, Late: true,
				Help: "Peaks this close to a compression rate or its guarded multiples are left out (section II-F2).",
			}),
			param.Int(&search.GuardedHarmonics, param.Spec{
				Name: "guarded_harmonics", Label: "Guarded harmonics",
				Max: 9, Late: true,
				Help: "How many multiples of the compression rate have that guard (section II-F2).",
			}),
			param.Int(&search.FirstPeaks, param.Spec{
				Name: "first_peaks", Label: "First peaks Ni",
				Min: 1, Max: 20, Late: true,
				Help: "Ni, figure 2: how many of the largest peaks the search begins with.",
			}),
			param.Float(&search.MinRatePerMin, param.Spec{
				Name: "rate_min_per_min", Label: "Lowest pulse rate", Unit: "/min",
				Min: 10, Max: 150, Late: true,
				Help: "The slowest candidate (figure 2).",
			}),
			param.Float(&search.MaxRatePerMin, param.Spec{
				Name: "rate_max_per_min", Label: "Highest pulse rate", Unit: "/min",
				Min: 150, Max: 600, Late: true,
				Help: "The fastest candidate (figure 2).",
			}),
			param.Float(&search.TolerancePerMin, param.Spec{
				Name: "delta_f", Label: "Tolerance Δf", Unit: "/min",
				Min: 1, Max: 50, Late: true,
				Help: "Δf, figure 2: how far a related peak, or the rate of the window before, may be off.",
			}),
			param.Float(&search.DifferenceOverWinner, param.Spec{
				Name: "k1", Label: "Ratio k1",
				Min: 1, Max: 100, Log: true, Late: true,
				Help: "k1, figure 2: the difference frequency is the pulse if it is this many times as strong as the winner, " +
					"and k2 holds too.",
			}),
			param.Float(&search.DifferenceOverSum, param.Spec{
				Name: "k2", Label: "Ratio k2",
				Min: 1, Max: 1000, Log: true, Late: true,
				Help: "k2, figure 2: the same against the sum frequency.",
			}),
		),
		param.Group("Baseline",
			param.Float(&p.Baseline.CutoffHz, param.Spec{
				Name: "baseline_hz", Label: "Baseline cutoff", Unit: "Hz",
				Min: 0.02, Max: 5, Log: true,
				Help: "Cutoff of the three low-passes that give the baseline (section II-G).",
			}),
			param.Int(&p.Baseline.FilterOrder, param.Spec{
				Name: "baseline_order", Label: "Baseline order",
				Min: 1, Max: 4,
				Help: "Order of each of them (section II-G).",
			}),
			param.Float(&p.Baseline.WindowSec, param.Spec{
				Name: "baseline_window_s", Label: "Baseline window", Unit: "s",
				Min: 1, Max: 30,
				Help: "Nbl, equation 25: the length of the regression line.",
			}),
		),
	)
}

// compressionFields declares the constants of the compression detection.
func compressionFields(p *compression.Params) []param.Field {
	return []param.Field{
		param.Float(&p.LowHz, param.Spec{
			Name: "tti_low_hz", Label: "Band from", Unit: "Hz",
			Min: 0.2, Max: 3,
			Help: "Lower edge of the band-pass that keeps the compression fundamental (section II-C).",
		}),
		param.Float(&p.HighHz, param.Spec{
			Name: "tti_high_hz", Label: "Band to", Unit: "Hz",
			Min: 1, Max: 10,
			Help: "Upper edge of that band-pass (section II-C).",
		}),
		param.Int(&p.FilterOrder, param.Spec{
			Name: "tti_order", Label: "Band order",
			Min: 1, Max: 8,
			Help: "Order of that band-pass's prototype; it has twice as many poles (section II-C).",
		}),
		param.Float(&p.MinAmplitudeOhm, param.Spec{
			Name: "z_min", Label: "Least amplitude", Unit: "Ω",
			Min: 0.001, Max: 10, Log: true,
			Help: "Zlb, equation 1. For depth and acceleration 1 Ω stands for 40 mm.",
		}),
		param.Float(&p.MaxAmplitudeOhm, param.Spec{
			Name: "z_max", Label: "Greatest amplitude", Unit: "Ω",
			Min: 0.1, Max: 1000, Log: true,
			Help: "Zub, equation 1.",
		}),
		param.Float(&p.MinWidthSec, param.Spec{
			Name: "width_min_s", Label: "Shortest compression", Unit: "s",
			Min: 0.1, Max: 1,
			Help: "nlb0, equation 2: the least time from maximum to maximum.",
		}),
		param.Float(&p.MaxWidthSec, param.Spec{
			Name: "width_max_s", Label: "Longest compression", Unit: "s",
			Min: 0.3, Max: 3,
			Help: "nub0, equation 2: the greatest time from maximum to maximum.",
		}),
		param.Int(&p.History, param.Spec{
			Name: "n_d", Label: "History ND",
			Min: 1, Max: 30,
			Help: "ND, equation 2: compressions that set the adaptive bounds, and failures that reset them.",
		}),
		param.Float(&p.WidthTolerance, param.Spec{
			Name: "k_d", Label: "Tolerance kD",
			Min: 0.01, Max: 0.99,
			Help: "kD, equation 2: the allowed departure from the recent mean width.",
		}),
		param.Float(&p.TimeAsymmetry, param.Spec{
			Name: "k_t", Label: "Time asymmetry kT",
			Min: 1, Max: 10,
			Help: "kT, equation 3: how much longer the fall may be than the rise, or the reverse.",
		}),
		param.Float(&p.AmplitudeAsymmetry, param.Spec{
			Name: "k_a", Label: "Amplitude asymmetry kA",
			Min: 1, Max: 10,
			Help: "kA, equation 4: how much deeper the minimum may be than the maxima are high, or the reverse.",
		}),
		param.Float(&p.MaxSpacingSec, param.Spec{
			Name: "series_gap_s", Label: "Longest interval", Unit: "s",
			Min: 0.3, Max: 5,
			Help: "Compressions further apart belong to different series (equation 5).",
		}),
	}
}

func orderInWords(v param.Values) string {
	peaks := int(v["ar_order"]) / 2
	if peaks > 1 {
		return fmt.Sprintf("up to %d peaks in a %g s window", peaks, v["window_s"])
	}
	return "one peak at most: too few for a pulse"
}

func dropInWords(v param.Values) string {
	fallPercent := -100*v["delta_bl"] + 0 // adding 0 turns −0 into 0
	return fmt.Sprintf("a fall of %.3g %% within %g s", fallPercent, v["baseline_window_s"])
}
