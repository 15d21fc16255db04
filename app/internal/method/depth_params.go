package method

import (
	"fmt"
	"slices"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/depth"
)

type depthParams struct {
	depth.Params
	rate, depth target
}

var depthSpecs, buildDepthParams = param.Declare(depthParams{depth.DefaultParams(), rateTarget, depthTarget}, func(p *depthParams) []param.Field {
	type s = param.Spec
	inWords := func(of string, text func(param.Values) string) func(param.Values) string {
		return func(v param.Values) string {
			if spectral := depth.Algorithm(v["algorithm"]) == depth.Spectral; spectral != (of == "sa") {
				return "only for " + of
			}
			return text(v)
		}
	}
	return slices.Concat(
		[]param.Field{
			param.Choice(&p.Algorithm, s{Name: "algorithm", Label: "Algorithm", Help: "Spectral analysis (sa), linear filtering (lf) or zero crossings of the velocity (zcv).",
				Consequence: func(v param.Values) string {
					return [...]string{"the mean of each window, from its harmonics", "each peak, after two steadied integrations", "the area of each downward movement"}[int(v["algorithm"])]
				}}, "sa", "lf", "zcv"),
			param.Float(&p.WindowSec, s{Name: "window_s", Label: "Window Tw", Unit: "s", Min: 1, Max: 15, SliderMin: 1, SliderMax: 6, Help: "Tw, equation 5: the interval that each spectrum sums up.",
				Consequence: inWords("sa", func(v param.Values) string { return fmt.Sprintf("%.1f compressions at 110 /min", v["window_s"]*110/60) })}),
			param.Int(&p.Harmonics, s{Name: "harmonics", Label: "Harmonics N", Min: 1, Max: 20, SliderMin: 1, SliderMax: 8, Help: "N, equations 5 and 6: how many harmonics make up a cycle.",
				Consequence: inWords("sa", func(v param.Values) string { return fmt.Sprintf("up to %.1f Hz at 110 /min", v["harmonics"]*110/60) })}),
			param.Float(&p.HighPassHz, s{Name: "highpass_hz", Label: "High-pass", Unit: "Hz", Min: 0.01, Max: 2, Log: true, Help: "Cutoff of HHP, figure 4, which steadies each integration.",
				Consequence: inWords("lf and zcv", func(v param.Values) string {
					return fmt.Sprintf("forgets an error in about %s s", figure.Number(0.5/v["highpass_hz"], 2))
				})}),
		},
		param.Group("Filter", param.Int(&p.HighPassOrder, s{Name: "highpass_order", Label: "High-pass order", Min: 1, Max: 6, Help: "Order of that Butterworth high-pass."})),
		param.Group("Recording", accelScaleField(&p.Scale)),
		countFields(&p.Count, "Counting"),
		param.Group("Guidelines", slices.Concat(p.rate.fields("rate", "per_min", "/min", 300), p.depth.fields("depth", "mm", "mm", 150))...),
	)
})

func accelScaleField(scale *float64) param.Field {
	return param.Float(scale, param.Spec{
		Name: "scale", Label: "Accelerometer's scale", Unit: "m/s²", Max: 1e6, SliderMax: 10,
		Help: "What one unit of the acceleration is in m/s². With 0 the file's unit holds, or else it is guessed.",
	})
}
