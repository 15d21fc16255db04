package method

import (
	"fmt"
	"math"
	"slices"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/ecg"
)

type ecgArtifactParams struct {
	ecg.ArtifactParams
	reference ecgReferenceChoice
}

var ecgAlgorithmNames = []string{ecg.ALR: "alr", ecg.OLS: "ols", ecg.RLS: "rls"}

var ecgArtifactSpecs, buildECGArtifactParams = param.Declare(ecgArtifactParams{ArtifactParams: ecg.DefaultArtifactParams()}, func(p *ecgArtifactParams) []param.Field {
	type s = param.Spec
	return slices.Concat(
		[]param.Field{
			param.Choice(&p.Algorithm, s{Name: "algorithm", Label: "Algorithm", Consequence: ecgAlgorithmInWords,
				Help: "Adaptive lagged regression (section 2.3.2), ordinary least squares (section 2.3.1), or a harmonic RLS filter."}, ecgAlgorithmNames...),
			param.Float(&p.Alpha, s{Name: "alpha", Label: "Adaptation α", Min: 1e-8, Max: 1, SliderMin: 1e-7, SliderMax: 0.1, Log: true, Consequence: onlyFor(ecg.ALR, ecgAlphaInWords),
				Help: "α of Q = α·R²·‖y‖² (section 2.3.2): how fast ALR's coefficients may drift. Too much of it removes the VF too."}),
			param.Int(&p.Harmonics, s{Name: "harmonics", Label: "Harmonics", Min: 1, Max: 12, Consequence: onlyFor(ecg.RLS, harmonicsInWords),
				Help: "The most multiples of the compression rate that RLS removes. It leaves those that do not stand out from the ECG."}),
			param.Float(&p.MemorySec, s{Name: "memory_s", Label: "Memory", Unit: "s", Min: 0.05, Max: 100, SliderMin: 0.1, SliderMax: 20, Log: true, Consequence: onlyFor(ecg.RLS, ecgMemoryInWords),
				Help: "The time constant of RLS's forgetting factor λ, for a harmonic as strong as the rest of the ECG. Stronger ones have less, down to 0.25 s."}),
		},
		param.Group("Recording",
			ecgReferenceField(&p.reference, "ABP, TTI, acceleration and depth"),
			ecgPauseField(&p.PauseShare, "The ECG is left as it is there; 0 filters throughout, as the paper does."),
		),
		param.Group("Lagged copies",
			param.Float(&p.LagStepSec, s{Name: "lag_step_s", Label: "Lag step δ", Unit: "s", Min: 0.025, Max: 0.5, Help: "δ, section 2.3.1: the time between two copies of the reference, rounded to samples."}),
			param.Float(&p.MinLagSec, s{Name: "lag_min_s", Label: "Least lag", Unit: "s", Min: -0.5, Help: "lmin, section 2.3.1. A copy with a negative lag holds the reference's future."}),
			param.Float(&p.MaxLagSec, s{Name: "lag_max_s", Label: "Greatest lag", Unit: "s", Max: 0.5, Help: "lmax, section 2.3.1."}),
			param.Float(&p.AheadSec, s{Name: "ahead_s", Label: "Look-ahead", Unit: "s", Max: 3, Help: "How far the fixed-point smoother reaches into the future (section 2.3.2); 0 is the Kalman filter."}),
		),
		param.Group("Preprocessing",
			param.Float(&p.RateHz, s{Name: "model_rate_hz", Label: "Model's rate f", Unit: "Hz", Min: 20, Max: 100, Help: "f, section 2.2: the rate at which the artefact is estimated."}),
			param.Float(&p.LowHz, s{Name: "reference_low_hz", Label: "Band from", Unit: "Hz", Min: 0.02, Max: 1, Log: true, Help: "Lower edge of the reference's band-pass (section 2.2)."}),
			param.Float(&p.HighHz, s{Name: "reference_high_hz", Label: "Band to", Unit: "Hz", Min: 2, Max: 45, Help: "Upper edge of that band-pass, at most 0.45 f (section 2.2)."}),
			param.Float(&p.SegmentSec, s{Name: "segment_s", Label: "Segment", Unit: "s", Min: 4, Max: 60, Help: "The length of each fit (section 2.1). Segments overlap by half and are cross-faded."}),
		),
	)
})

func ecgAlgorithmInWords(v param.Values) string {
	p := ecg.DefaultArtifactParams()
	p.RateHz, p.LagStepSec, p.MinLagSec, p.MaxLagSec = v["model_rate_hz"], v["lag_step_s"], v["lag_min_s"], v["lag_max_s"]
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
			return "only for " + ecgAlgorithmNames[algorithm]
		}
		return inWords(v)
	}
}

// A lone coefficient with the state noise Q has a steady Kalman gain of about √Q.
func ecgAlphaInWords(v param.Values) string {
	return fmt.Sprintf("a weight adapts in about %s s at 0 dB", figure.Number(1/math.Sqrt(v["alpha"])/v["model_rate_hz"], 2))
}

func ecgMemoryInWords(v param.Values) string {
	return fmt.Sprintf("λ = %.4f at 0 dB", math.Exp(-1/(max(v["memory_s"], 0.25)*v["model_rate_hz"])))
}
