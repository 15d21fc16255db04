package depth

import (
	"fmt"
	"slices"

	"github.com/roscope/roscope/app/internal/catalog/internal/compressions"
	"github.com/roscope/roscope/app/internal/catalog/internal/depths"
	"github.com/roscope/roscope/app/internal/catalog/internal/guideline"
	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/depth"
)

type params struct {
	depth.Params
	targets guideline.Targets
}

// algorithmNames are in the order of depth.Algorithm.
var algorithmNames = []string{"sa", "lf", "zcv"}

var specs, buildParams = param.Declare(params{Params: depth.DefaultParams(), targets: guideline.Adult()}, fields)

// fields declares the parameters, with the headline ones first.
func fields(p *params) []param.Field {
	return slices.Concat(
		[]param.Field{
			param.Choice(&p.Algorithm, param.Spec{
				Name: "algorithm", Label: "Algorithm",
				Help:        "Spectral analysis (sa), linear filtering (lf) or zero crossings of the velocity (zcv).",
				Consequence: algorithmInWords,
			}, algorithmNames...),
			param.Float(&p.WindowSec, param.Spec{
				Name: "window_s", Label: "Window Tw", Unit: "s",
				Min: 1, Max: 15, SliderMin: 1, SliderMax: 6,
				Help:        "Tw, equation 5: the interval that each spectrum sums up.",
				Consequence: windowInWords,
			}),
			param.Int(&p.Harmonics, param.Spec{
				Name: "harmonics", Label: "Harmonics N",
				Min: 1, Max: 20, SliderMin: 1, SliderMax: 8,
				Help:        "N, equations 5 and 6: how many harmonics make up a cycle.",
				Consequence: harmonicsInWords,
			}),
			param.Float(&p.HighPassHz, param.Spec{
				Name: "highpass_hz", Label: "High-pass", Unit: "Hz",
				Min: 0.01, Max: 2, Log: true,
				Help:        "Cutoff of HHP, figure 4, which steadies each integration.",
				Consequence: highPassInWords,
			}),
		},
		param.Group("Filter", param.Int(&p.HighPassOrder, param.Spec{
			Name: "highpass_order", Label: "High-pass order",
			Min: 1, Max: 6,
			Help: "Order of that Butterworth high-pass.",
		})),
		param.Group("Recording", depths.ScaleField(&p.Scale)),
		compressions.CountFields(&p.Count, "Counting"),
		p.targets.Fields(),
	)
}

func algorithmInWords(v param.Values) string {
	return [...]string{
		"the mean of each window, from its harmonics",
		"each peak, after two steadied integrations",
		"the area of each downward movement",
	}[int(v["algorithm"])]
}

func isSpectral(v param.Values) bool { return depth.Algorithm(v["algorithm"]) == depth.Spectral }

func windowInWords(v param.Values) string {
	if !isSpectral(v) {
		return "only for sa"
	}
	return fmt.Sprintf("%.1f compressions at 110 /min", v["window_s"]*110/60)
}

func harmonicsInWords(v param.Values) string {
	if !isSpectral(v) {
		return "only for sa"
	}
	return fmt.Sprintf("up to %.1f Hz at 110 /min", v["harmonics"]*110/60)
}

func highPassInWords(v param.Values) string {
	if isSpectral(v) {
		return "only for lf and zcv"
	}
	return fmt.Sprintf("forgets an error in about %s s", figure.Number(0.5/v["highpass_hz"], 2))
}
