package ecgquality

import (
	"fmt"
	"slices"

	"github.com/roscope/roscope/app/internal/catalog/internal/ecginput"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/ecg"
)

type params struct {
	ecg.QualityParams
	source ecginput.Source
}

var specs, buildParams = param.Declare(params{QualityParams: ecg.DefaultQualityParams()}, fields)

// fields declares the parameters, with the headline ones first.
func fields(p *params) []param.Field {
	return slices.Concat(
		[]param.Field{
			param.Float(&p.LMS.Mu, param.Spec{
				Name: "mu", Label: "Step size μ",
				Min: 1e-4, Max: 1, SliderMin: 1e-3, SliderMax: 1, Log: true,
				Help: "The normalised step size of the LMS filter (section 3.2). " +
					"A large one lets the heart's own ECG into the estimate.",
				// A sinusoid has two modes, which share the step.
				Consequence: func(v param.Values) string {
					return fmt.Sprintf("learns the fundamental in about %s s", figure.Number(2/v["mu"]/ecg.QualityRateHz, 2))
				},
			}),
			param.Float(&p.ToleranceHz, param.Spec{
				Name: "tolerance_hz", Label: "Peak tolerance", Unit: "Hz",
				Max: 2, SliderMin: 0.01, SliderMax: 0.6, Late: true,
				Help: "Section 3.3, condition (i): " +
					"how far the ECG's spectral peak may lie from the compressions' fundamental.",
				Consequence: func(v param.Values) string {
					return fmt.Sprintf("the rates agree within %.3g /min", 60*v["tolerance_hz"])
				},
			}),
			param.Float(&p.MinKurtosis, param.Spec{
				Name: "kurtosis_min", Label: "Least kurtosis",
				Min: 1, Max: 200, SliderMin: 1, SliderMax: 20, Late: true,
				Help: "Section 3.3, condition (ii): the least spectral kurtosis of a good epoch.",
				Consequence: func(v param.Values) string {
					return fmt.Sprintf("below %.3g the spectrum is too flat", v["kurtosis_min"])
				},
			}),
			param.Float(&p.MaxKurtosis, param.Spec{
				Name: "kurtosis_max", Label: "Greatest kurtosis",
				Min: 1, Max: 200, SliderMin: 10, SliderMax: 50, Late: true,
				Help: "Section 3.3, condition (ii): the greatest spectral kurtosis of a good epoch.",
				Consequence: func(v param.Values) string {
					return fmt.Sprintf("above %.3g one peak has too much", v["kurtosis_max"])
				},
			}),
		},
		param.Group("Recording",
			ecginput.SourceField(&p.source, "TTI, depth, acceleration and ABP"),
			ecginput.PauseField(&p.PauseShare, "Nothing is counted there."),
			param.Float(&p.MinLocking, param.Spec{
				Name: "locking_min", Label: "Least locking",
				Max: 1,
				Help: "Compressions count only where the ECG repeats with them at least this steadily. Noise has about 0.05. " +
					"With 0 the reference's cycles are counted, whatever the ECG holds.",
			}),
		),
		param.Group("EMD",
			param.Int(&p.EMD.Sifts, param.Spec{
				Name: "sifts", Label: "Siftings",
				Max: 50, SliderMax: 20,
				Help: "How often each mode is sifted (section 2.3). 0 switches the EMD off.",
			}),
			param.Float(&p.EMD.NoiseHz, param.Spec{
				Name: "noise_hz", Label: "Noise above", Unit: "Hz",
				Max:  25,
				Help: "The first mode is removed wherever it is faster than this (section 3.1); with 0, everywhere.",
			}),
			param.Float(&p.EMD.BaselineHz, param.Spec{
				Name: "baseline_hz", Label: "Baseline below", Unit: "Hz",
				Min: 0.01, Max: 1, Log: true,
				Help: "What is slower than this is the residue of equation 1, and is removed.",
			}),
		),
		param.Group("LMS and epochs",
			param.Int(&p.LMS.Taps, param.Spec{
				Name: "taps", Label: "Taps",
				Min: 2, Max: 200,
				Help: "The length of the LMS filter at 50 Hz, centred on the present sample (section 3.2).",
			}),
			param.Float(&p.EpochSec, param.Spec{
				Name: "epoch_s", Label: "Epoch", Unit: "s",
				Min: 2, Max: 60, Late: true,
				Help: "The length of an epoch (section 3.1). Longer ones have a higher kurtosis.",
			}),
			param.Float(&p.KurtosisHz, param.Spec{
				Name: "kurtosis_band_hz", Label: "Kurtosis up to", Unit: "Hz",
				Min: 3, Max: 25, Late: true,
				Help: "The kurtosis is that of the power spectrum up to here (section 3.3). A wider band raises it.",
			}),
		),
	)
}
