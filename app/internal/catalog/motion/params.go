package motion

import (
	"fmt"
	"math"
	"slices"

	"github.com/roscope/roscope/app/internal/catalog/internal/canceller"
	"github.com/roscope/roscope/app/internal/catalog/internal/laser"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/motion"
	"github.com/roscope/roscope/dsp/smi"
)

type params struct {
	motion.Params
	source  source
	doppler smi.Params
}

var specs, buildParams = param.Declare(params{Params: motion.DefaultParams(), doppler: smi.DefaultParams()}, fields)

// fields declares the parameters, with the headline ones first.
func fields(p *params) []param.Field {
	loop, track := &p.Loop, &p.Track
	return slices.Concat(
		[]param.Field{
			param.Float(&p.Mu, param.Spec{
				Name: "mu", Label: "Step size μ",
				Min: 1e-6, Max: 0.999, SliderMin: 2e-5, SliderMax: 0.2, Log: true,
				Help:        "μ, equations 3.20 and 3.21: how fast the canceller learns, per sample at 250 Hz.",
				Consequence: canceller.MuInWords,
			}),
			param.Int(&p.Harmonics, param.Spec{
				Name: "harmonics", Label: "Harmonics",
				Min: 1, Max: 16,
				Help:        "The terms of equation 3.14: how many multiples of half the step rate are cancelled.",
				Consequence: stridesInWords,
			}),
			param.Float(&loop.SOGISec, param.Spec{
				Name: "tau_sogi_s", Label: "SOGI time τ", Unit: "s",
				Min: 0.05, Max: 10, SliderMin: 0.1, SliderMax: 3, Log: true,
				Help:        "τSOGI, equations 3.5 to 3.8: sets the width of the filter around the step rate.",
				Consequence: sogiInWords,
			}),
			param.Float(&loop.CutoffHz, param.Spec{
				Name: "fll_hz", Label: "FLL bandwidth", Unit: "Hz",
				Min: 0.005, Max: 1, Log: true,
				Help:        "fcFLL, equation 3.11: how fast the loop follows the step rate.",
				Consequence: fllInWords,
			}),
		},
		param.Group("Recording",
			param.Choice(&p.source, param.Spec{
				Name: "motion_from", Label: "Motion from",
				Help: "The motion reference. Auto takes the first that there is of a laser's monitor diode, " +
					"reference, acceleration and displacement.",
			}, sourceNames...),
			param.Int(&p.Axis, param.Spec{
				Name: "axis", Label: "Axis",
				Max: 3,
				Help: "Which of the reference's channels the loop follows; " +
					"0 takes that with the strongest steps (section 3.3.2).",
			}),
			param.Bool(&p.Pulses.Invert, param.Spec{
				Name: "invert_ppg", Label: "PPG is inverted",
				Late: true,
				Help: "For a PPG that rises with each beat; light intensity falls (section 3.4.3).",
			}),
		),
		param.Group("Band-pass",
			param.Float(&p.Band.BaselineHz, param.Spec{
				Name: "baseline_hz", Label: "Baseline cutoff", Unit: "Hz",
				Min: 0.05, Max: 1.5, Log: true,
				Help: "fc, equation 3.4.",
			}),
			param.Float(&p.Band.LowPassHz, param.Spec{
				Name: "lowpass_hz", Label: "Low-pass", Unit: "Hz",
				Min: 2, Max: 8,
				Help: "Cutoff of the Butterworth low-pass (section 3.3.3).",
			}),
			param.Int(&p.Band.LowPassOrder, param.Spec{
				Name: "lowpass_order", Label: "Low-pass order",
				Min: 1, Max: 10,
				Help: "Its order (section 3.3.3).",
			}),
		),
		param.Group("Loop and gate",
			param.Float(&loop.StartHz, param.Spec{
				Name: "fll_start_hz", Label: "First frequency", Unit: "Hz",
				Min: 0.3, Max: 6,
				Help: "ωFLL[0] (section 3.3.4).",
			}),
			param.Float(&loop.MinHz, param.Spec{
				Name: "step_min_hz", Label: "Slowest steps", Unit: "Hz",
				Min: 0.3, Max: 3,
				Help: "Lower end of the search for fmax (section 3.3.4).",
			}),
			param.Float(&loop.MaxHz, param.Spec{
				Name: "step_max_hz", Label: "Fastest steps", Unit: "Hz",
				Min: 1, Max: 6,
				Help: "Upper end of that search.",
			}),
			param.Float(&loop.SpectrumSec, param.Spec{
				Name: "relock_window_s", Label: "Re-lock window", Unit: "s",
				Min: 1, Max: 30,
				Help: "The length of the coarse spectrum that gives fmax.",
			}),
			param.Float(&loop.RelockHz, param.Spec{
				Name: "relock_hz", Label: "Re-lock beyond", Unit: "Hz",
				Min: 0.1, Max: 6,
				Help: "The loop jumps to fmax if it is further from it than this.",
			}),
			param.Float(&loop.OpenHzPerSec, param.Spec{
				Name: "gate_open", Label: "Gate opens below", Unit: "Hz/s",
				Min: 0.001, Max: 5, Log: true,
				Help: "The lower threshold on dfFLL, equation 3.16.",
			}),
			param.Float(&loop.CloseHzPerSec, param.Spec{
				Name: "gate_close", Label: "Gate closes above", Unit: "Hz/s",
				Min: 0.001, Max: 5, Log: true,
				Help: "The upper threshold, equation 3.16.",
			}),
			param.Float(&loop.GateSec, param.Spec{
				Name: "tau_gate_s", Label: "Gate time τG", Unit: "s",
				Min: 0.02, Max: 5, Log: true,
				Help: "τG, equation 3.18.",
			}),
		),
		param.Group("Beats and SpO2",
			param.Float(&p.Pulses.MinShare, param.Spec{
				Name: "pulse_share", Label: "Least pulse",
				Max: 1.5, Late: true,
				Help: "plt thr, equation 3.25, as a share of the mean pulsatility.",
			}),
			param.Bool(&p.Pulses.Nearby, param.Spec{
				Name: "pulse_nearby", Label: "Compare with nearby pulses",
				Late: true,
				Help: "Takes that mean from the pulses nearby, and not from the 10 s of rest before the motion. " +
					"Without such a rest it always is.",
			}),
			param.Float(&p.Calibration.A, param.Spec{
				Name: "spo2_a", Label: "Calibration a", Unit: "%",
				Min: -200, Max: 200, Late: true,
				Help: "a of SpO2 = a·ρ² + b·ρ + c, equation 3.27. The defaults fit one sensor only.",
			}),
			param.Float(&p.Calibration.B, param.Spec{
				Name: "spo2_b", Label: "Calibration b", Unit: "%",
				Min: -200, Max: 200, Late: true,
				Help: "b, equation 3.27.",
			}),
			param.Float(&p.Calibration.C, param.Spec{
				Name: "spo2_c", Label: "Calibration c", Unit: "%",
				Max: 300, Late: true,
				Help: "c, equation 3.27.",
			}),
		),
		param.Group("Pulse-rate track",
			param.Float(&track.WindowSec, param.Spec{
				Name: "window_s", Label: "Window", Unit: "s",
				Min: 2, Max: 30,
				Help: "The time that each rate sums up.",
			}),
			param.Float(&track.HopSec, param.Spec{
				Name: "hop_s", Label: "Hop", Unit: "s",
				Min: 0.25, Max: 10,
				Help: "The time from one window, and row, to the next.",
			}),
			param.Float(&track.MinPerMin, param.Spec{
				Name: "rate_min_per_min", Label: "Lowest pulse rate", Unit: "/min",
				Min: 20, Max: 140,
				Help: "The slowest rate that is tracked.",
			}),
			param.Float(&track.MaxPerMin, param.Spec{
				Name: "rate_max_per_min", Label: "Highest pulse rate", Unit: "/min",
				Min: 60, Max: 300,
				Help: "The fastest.",
			}),
			param.Float(&track.MarginSec, param.Spec{
				Name: "fit_margin_s", Label: "Margin of the fit", Unit: "s",
				Max:  30,
				Help: "The reference is fitted to the PPG over the window and this much on each side.",
			}),
			param.Float(&track.DriftPerMin, param.Spec{
				Name: "drift_per_min", Label: "Drift", Unit: "/min",
				Min: 0.5, Max: 20, Log: true,
				Help: "Standard deviation of the rate's change in 2 s.",
			}),
			param.Float(&track.Floor, param.Spec{
				Name: "spectrum_floor", Label: "Spectrum floor",
				Min: 0.01, Max: 10, Log: true,
				Help: "Added to a spectrum of mean 1, so that no one window rules a rate out.",
			}),
			param.Float(&track.LookAheadSec, param.Spec{
				Name: "look_ahead_s", Label: "Look ahead", Unit: "s",
				Max:  300,
				Help: "How much later a window may be and still bear on a rate.",
			}),
		),
		param.Group("Laser", laser.DopplerFields(&p.doppler)...),
	)
}

func stridesInWords(v param.Values) string {
	return fmt.Sprintf("cancels up to %g × the step rate", v["harmonics"]/2)
}

func sogiInWords(v param.Values) string {
	return fmt.Sprintf("passes a band %s /min wide", figure.Number(60/(math.Pi*v["tau_sogi_s"]), 2))
}

func fllInWords(v param.Values) string {
	return fmt.Sprintf("time constant %s s", figure.Number(1/(2*math.Pi*v["fll_hz"]), 2))
}
