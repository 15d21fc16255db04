package method

import (
	"fmt"
	"slices"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/adaptive"
	"github.com/roscope/roscope/dsp/pulse"
)

type pulseParams struct {
	pulse.Params
	reference referenceChoice
}

var pulseSpecs, buildPulseParams = param.Declare(pulseParams{Params: pulse.DefaultParams()}, func(p *pulseParams) []param.Field {
	type s = param.Spec
	search := &p.Search
	return slices.Concat(
		[]param.Field{
			param.Float(&p.Mu, s{Name: "mu", Label: "Step size μ", Min: 1e-6, Max: 0.999, SliderMin: 2e-5, SliderMax: 0.2, Log: true, Consequence: muInWords,
				Help: "μ, equations 13 and 14: how fast the canceller learns, per sample at 250 Hz."}),
			param.Int(&p.Harmonics, s{Name: "harmonics", Label: "Harmonics K", Min: 1, Max: 50, SliderMin: 1, SliderMax: 16, Consequence: harmonicsInWords,
				Help: "K, equation 12: how many multiples of the compression rate are cancelled."}),
			param.Int(&p.Spectrum.Order, s{Name: "ar_order", Label: "AR order", Min: 2, Max: 78, SliderMin: 2, SliderMax: 50, Consequence: orderInWords,
				Help: "P, equation 18: the order of the autoregressive model. Each peak takes two."}),
			param.Float(&p.DeltaBL, s{Name: "delta_bl", Label: "Baseline drop ΔBL", Min: -1, Max: 0, SliderMin: -0.12, SliderMax: -0.001, Late: true, Consequence: dropInWords,
				Help: "ΔBL, equation 26: a relative change of the baseline below this counts as a drop."}),
		},
		param.Group("Recording",
			referenceField(&p.reference),
			param.Choice(&p.Tracker, s{Name: "tracker", Label: "Compression tracker",
				Help: "Extremes tests each extreme of the reference (section II-C). FLL counts the cycles of the frequency-locked loop of the method motion."}, "extremes", "fll"),
			param.Choice(&p.Baseline.Kind, s{Name: "ppg_kind", Label: "Kind of PPG",
				Help: "Raw is light intensity. A monitor's PPG has lost its baseline, which switches equation 26 off. Auto tells them apart."}, "auto", "raw", "monitor"),
			param.Bool(&p.Band.Invert, s{Name: "invert_ppg", Label: "PPG is inverted", Help: "For a raw PPG that rises when the light intensity falls (equation 26)."}),
		),
		param.Group("PPG band-pass",
			param.Float(&p.Band.HighPassHz, s{Name: "ppg_highpass_hz", Label: "High-pass", Unit: "Hz", Min: 0.02, Max: 2, Log: true, Help: "Cutoff of the PPG's high-pass (section II-B)."}),
			param.Int(&p.Band.HighPassOrder, s{Name: "ppg_highpass_order", Label: "High-pass order", Min: 1, Max: 8, Help: "Order of that Butterworth high-pass (section II-B)."}),
			param.Float(&p.Band.LowPassHz, s{Name: "ppg_lowpass_hz", Label: "Low-pass", Unit: "Hz", Min: 2, Max: 100, Log: true, Help: "Cutoff of the PPG's low-pass (section II-B)."}),
			param.Int(&p.Band.LowPassOrder, s{Name: "ppg_lowpass_order", Label: "Low-pass order", Min: 1, Max: 8, Help: "Order of that Butterworth low-pass (section II-B)."}),
		),
		param.Group("Compressions", append(compressionFields(&p.Compression),
			param.Float(&p.RampPeriods, s{Name: "envelope_ramp", Label: "Envelope ramp", Unit: "periods", Min: 0.01, Max: 1, Help: "No, equations 8 and 9: the part of a compression over which the envelope rises and falls."}),
		)...),
		param.Group("Spectrum",
			param.Float(&p.Decimation.CutoffHz, s{Name: "decimation_hz", Label: "Decimation cutoff", Unit: "Hz", Min: 2, Max: 15.5, Help: "Cutoff of the low-pass before each of the three halvings of the rate (section II-E)."}),
			param.Int(&p.Decimation.Orders[0], s{Name: "decimation_order_1", Label: "Order, to 125 Hz", Min: 1, Max: 10, Help: "Order of the first of those filters (section II-E)."}),
			param.Int(&p.Decimation.Orders[1], s{Name: "decimation_order_2", Label: "Order, to 62.5 Hz", Min: 1, Max: 10, Help: "Order of the second (section II-E)."}),
			param.Int(&p.Decimation.Orders[2], s{Name: "decimation_order_3", Label: "Order, to 31.25 Hz", Min: 1, Max: 10, Help: "Order of the third (section II-E)."}),
			param.Float(&p.Spectrum.WindowSec, s{Name: "window_s", Label: "Window Tw", Unit: "s", Min: 2, Max: 30, Help: "Tw, equation 22: the length of the window that each AR model is fitted to."}),
			param.Float(&p.HopSec, s{Name: "hop_s", Label: "Hop", Unit: "s", Min: 0.25, Max: 10, Help: "The time from one window, and row, to the next (section II-E)."}),
			param.Float(&p.Spectrum.StepPerMin, s{Name: "resolution_per_min", Label: "Resolution", Unit: "/min", Min: 0.25, Max: 5, Help: "Spacing of the frequencies at which equation 19 is evaluated."}),
		),
		param.Group("Signal presence",
			param.Float(&search.MaxErrorShare, s{Name: "r_p", Label: "Error share RP", Min: 0.001, Max: 1, Log: true, Late: true, Help: "RP, equation 20: the prediction error's greatest share of the power."}),
			param.Float(&search.MaxSlowShare, s{Name: "r_d", Label: "Slow share RD", Min: 0.01, Max: 1, Late: true, Help: "RD, equation 21: the greatest share of the power below fl, during compressions."}),
			param.Float(&p.Spectrum.SlowPerMin, s{Name: "f_l", Label: "Slow limit fl", Unit: "/min", Min: 10, Max: 100, Help: "fl, equation 21: power below this rate counts as slow waves."}),
		),
		param.Group("Pulse-rate search",
			param.Float(&search.MinPeakPerMin, s{Name: "peak_min_per_min", Label: "Lowest peak", Unit: "/min", Max: 100, Late: true, Help: "Peaks below this rate are left out (section II-F2)."}),
			param.Float(&search.GuardPerMin, s{Name: "guard_per_min", Label: "Guard", Unit: "/min", Max: 30, Late: true, Help: "Peaks this close to a compression rate or its guarded multiples are left out (section II-F2)."}),
			param.Int(&search.GuardedHarmonics, s{Name: "guarded_harmonics", Label: "Guarded harmonics", Max: 9, Late: true, Help: "How many multiples of the compression rate have that guard (section II-F2)."}),
			param.Int(&search.FirstPeaks, s{Name: "first_peaks", Label: "First peaks Ni", Min: 1, Max: 20, Late: true, Help: "Ni, figure 2: how many of the largest peaks the search begins with."}),
			param.Float(&search.MinRatePerMin, s{Name: "rate_min_per_min", Label: "Lowest pulse rate", Unit: "/min", Min: 10, Max: 150, Late: true, Help: "The slowest candidate (figure 2)."}),
			param.Float(&search.MaxRatePerMin, s{Name: "rate_max_per_min", Label: "Highest pulse rate", Unit: "/min", Min: 150, Max: 600, Late: true, Help: "The fastest candidate (figure 2)."}),
			param.Float(&search.TolerancePerMin, s{Name: "delta_f", Label: "Tolerance Δf", Unit: "/min", Min: 1, Max: 50, Late: true, Help: "Δf, figure 2: how far a related peak, or the rate of the window before, may be off."}),
			param.Float(&search.DifferenceOverWinner, s{Name: "k1", Label: "Ratio k1", Min: 1, Max: 100, Log: true, Late: true, Help: "k1, figure 2: the difference frequency is the pulse if it is this many times as strong as the winner, and k2 holds too."}),
			param.Float(&search.DifferenceOverSum, s{Name: "k2", Label: "Ratio k2", Min: 1, Max: 1000, Log: true, Late: true, Help: "k2, figure 2: the same against the sum frequency."}),
		),
		param.Group("Baseline",
			param.Float(&p.Baseline.CutoffHz, s{Name: "baseline_hz", Label: "Baseline cutoff", Unit: "Hz", Min: 0.02, Max: 5, Log: true, Help: "Cutoff of the three low-passes that give the baseline (section II-G)."}),
			param.Int(&p.Baseline.FilterOrder, s{Name: "baseline_order", Label: "Baseline order", Min: 1, Max: 4, Help: "Order of each of them (section II-G)."}),
			param.Float(&p.Baseline.WindowSec, s{Name: "baseline_window_s", Label: "Baseline window", Unit: "s", Min: 1, Max: 30, Help: "Nbl, equation 25: the length of the regression line."}),
		),
	)
})

func canceller(v param.Values) adaptive.HarmonicLMS {
	return adaptive.HarmonicLMS{Mu: v["mu"], Harmonics: int(v["harmonics"])}
}

func muInWords(v param.Values) string {
	lms := canceller(v)
	if lms.Mu*v["harmonics"] >= 1 {
		return "diverges: μ·K must stay below 1"
	}
	return fmt.Sprintf("notch %s /min wide · settles in %s s",
		figure.Number(60*lms.NotchWidthHz(pulse.RateHz), 2), figure.Number(lms.SettlingSec(0.95, pulse.RateHz), 2))
}

func harmonicsInWords(v param.Values) string {
	return fmt.Sprintf("cancels up to %.0f /min, at 100 /min", 100*v["harmonics"])
}

func orderInWords(v param.Values) string {
	if peaks := int(v["ar_order"]) / 2; peaks > 1 {
		return fmt.Sprintf("up to %d peaks in a %g s window", peaks, v["window_s"])
	}
	return "one peak at most: too few for a pulse"
}

func dropInWords(v param.Values) string {
	return fmt.Sprintf("a fall of %.3g %% within %g s", -100*v["delta_bl"]+0, v["baseline_window_s"])
}
