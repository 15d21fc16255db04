package ecgartifact

import (
	"fmt"
	"math"
	"slices"

	"github.com/roscope/roscope/app/internal/catalog/internal/canceller"
	"github.com/roscope/roscope/app/internal/catalog/internal/ecginput"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/ecg"
)

type params struct {
	ecg.ArtifactParams
	source ecginput.Source
}

var algorithmNames = []string{ecg.ALR: "alr", ecg.OLS: "ols", ecg.RLS: "rls"}

var specs, buildParams = param.Declare(params{ArtifactParams: ecg.DefaultArtifactParams()}, fields)

// fields declares the parameters, with the headline ones first.
func fields(p *params) []param.Field {
	return slices.Concat(
		[]param.Field{
			param.Choice(&p.Algorithm, param.Spec{
				Name: "algorithm", Label: "Algorithm",
				Help: "Adaptive lagged regression (section 2.3.2), " +
					"ordinary least squares (section 2.3.1), or a harmonic RLS filter.",
				Consequence: algorithmInWords,
			}, algorithmNames...),
			param.Float(&p.Alpha, param.Spec{
				Name: "alpha", Label: "Adaptation α",
				Min: 1e-8, Max: 1, SliderMin: 1e-7, SliderMax: 0.1, Log: true,
				Help: "α of Q = α·R²·‖y‖² (section 2.3.2): how fast ALR's coefficients may drift. " +
					"Too much of it removes the VF too.",
				Consequence: onlyFor(ecg.ALR, alphaInWords),
			}),
			param.Int(&p.Harmonics, param.Spec{
				Name: "harmonics", Label: "Harmonics",
				Min: 1, Max: 12,
				Help: "The most multiples of the compression rate that RLS removes. " +
					"It leaves those that do not stand out from the ECG.",
				Consequence: onlyFor(ecg.RLS, canceller.HarmonicsInWords),
			}),
			param.Float(&p.MemorySec, param.Spec{
				Name: "memory_s", Label: "Memory", Unit: "s",
				Min: 0.05, Max: 100, SliderMin: 0.1, SliderMax: 20, Log: true,
				Help: "The time constant of RLS's forgetting factor λ, for a harmonic as strong as the rest of the ECG. " +
					"Stronger ones have less, down to 0.25 s.",
				Consequence: onlyFor(ecg.RLS, memoryInWords),
			}),
		},
		param.Group("Recording",
			ecginput.SourceField(&p.source, "ABP, TTI, acceleration and depth"),
			ecginput.PauseField(&p.PauseShare, "The ECG is left as it is there; 0 filters throughout, as the paper does."),
		),
		param.Group("Lagged copies",
			param.Float(&p.LagStepSec, param.Spec{
				Name: "lag_step_s", Label: "Lag step δ", Unit: "s",
				Min: 0.025, Max: 0.5,
				Help: "δ, section 2.3.1: the time between two copies of the reference, rounded to samples.",
			}),
			param.Float(&p.MinLagSec, param.Spec{
				Name: "lag_min_s", Label: "Least lag", Unit: "s",
				Min:  -0.5,
				Help: "lmin, section 2.3.1. A copy with a negative lag holds the reference's future.",
			}),
			param.Float(&p.MaxLagSec, param.Spec{
				Name: "lag_max_s", Label: "Greatest lag", Unit: "s",
				Max:  0.5,
				Help: "lmax, section 2.3.1.",
			}),
			param.Float(&p.AheadSec, param.Spec{
				Name: "ahead_s", Label: "Look-ahead", Unit: "s",
				Max:  3,
				Help: "How far the fixed-point smoother reaches into the future (section 2.3.2); 0 is the Kalman filter.",
			}),
		),
		param.Group("Preprocessing",
			param.Float(&p.RateHz, param.Spec{
				Name: "model_rate_hz", Label: "Model's rate f", Unit: "Hz",
				Min: 20, Max: 100,
				Help: "f, section 2.2: the rate at which the artefact is estimated.",
			}),
			param.Float(&p.LowHz, param.Spec{
				Name: "reference_low_hz", Label: "Band from", Unit: "Hz",
				Min: 0.02, Max: 1, Log: true,
				Help: "Lower edge of the reference's band-pass (section 2.2).",
			}),
			param.Float(&p.HighHz, param.Spec{
				Name: "reference_high_hz", Label: "Band to", Unit: "Hz",
				Min: 2, Max: 45,
				Help: "Upper edge of that band-pass, at most 0.45 f (section 2.2).",
			}),
			param.Float(&p.SegmentSec, param.Spec{
				Name: "segment_s", Label: "Segment", Unit: "s",
				Min: 4, Max: 60,
				Help: "The length of each fit (section 2.1). Segments overlap by half and are cross-faded.",
			}),
		),
	)
}

func algorithmInWords(v param.Values) string {
	p := ecg.DefaultArtifactParams()
	p.RateHz = v["model_rate_hz"]
	p.LagStepSec = v["lag_step_s"]
	p.MinLagSec = v["lag_min_s"]
	p.MaxLagSec = v["lag_max_s"]
	return [...]string{
		ecg.ALR: fmt.Sprintf("%d lagged copies with drifting weights", len(p.LagsSec())),
		ecg.OLS: fmt.Sprintf("%d lagged copies with fixed weights", len(p.LagsSec())),
		ecg.RLS: "harmonics of the compression rate",
	}[int(v["algorithm"])]
}

// onlyFor gives the consequence of a parameter that one algorithm alone reads.
func onlyFor(algorithm ecg.Algorithm, inWords func(param.Values) string) func(param.Values) string {
	return func(v param.Values) string {
		if ecg.Algorithm(v["algorithm"]) != algorithm {
			return "only for " + algorithmNames[algorithm]
		}
		return inWords(v)
	}
}

// alphaInWords gives the time that a weight takes to adapt. A lone coefficient
// with the state noise Q has a steady Kalman gain of about √Q.
func alphaInWords(v param.Values) string {
	return fmt.Sprintf("a weight adapts in about %s s at 0 dB", figure.Number(1/math.Sqrt(v["alpha"])/v["model_rate_hz"], 2))
}

func memoryInWords(v param.Values) string {
	return fmt.Sprintf("λ = %.4f at 0 dB", math.Exp(-1/(max(v["memory_s"], 0.25)*v["model_rate_hz"])))
}
