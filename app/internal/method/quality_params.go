package method

import (
	"fmt"
	"slices"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/compression"
)

type qualityParams struct {
	pauseSec    float64
	rate, depth target
	counting    qualityCounting
}

// qualityCounting is all that the counting reads.
type qualityCounting struct {
	compression.CountParams
	reference  referenceChoice
	accelScale float64
}

var qualitySpecs, buildQualityParams = param.Declare(
	qualityParams{pauseSec: 1.5, rate: rateTarget, depth: depthTarget, counting: qualityCounting{CountParams: compression.DefaultCountParams()}},
	func(p *qualityParams) []param.Field {
		return slices.Concat(
			[]param.Field{
				param.Float(&p.pauseSec, param.Spec{Name: "pause_s", Label: "Pause threshold", Unit: "s", Min: 0.2, Max: 60, SliderMin: 0.5, SliderMax: 10, Late: true,
					Help: "The shortest time without compressions that is a pause and ends a period.",
					Consequence: func(v param.Values) string {
						return fmt.Sprintf("a break under %g s counts as compressing", v["pause_s"])
					}}),
				referenceField(&p.counting.reference),
			},
			countFields(&p.counting.CountParams, ""),
			param.Group("Guidelines", slices.Concat(
				p.rate.fields("rate", "per_min", "/min", 300), p.depth.fields("depth", "mm", "mm", 150))...),
			param.Group("Recording", accelScaleField(&p.counting.accelScale)),
		)
	})

// countFields ties specs to the constants of the counting. The least amplitude stands in the group given.
func countFields(p *compression.CountParams, amplitudeGroup string) []param.Field {
	type s = param.Spec
	return append([]param.Field{
		param.Float(&p.MinAmplitudeOhm, s{Name: "z_min", Label: "Least amplitude", Group: amplitudeGroup, Unit: "Ω", Min: 0.001, Max: 10, SliderMin: 0.02, SliderMax: 2, Log: true,
			Help: "The least swing of a series. For depth and acceleration 1 Ω stands for 40 mm, and in an unknown unit for the strongest series.",
			Consequence: func(v param.Values) string {
				return fmt.Sprintf("or %s mm of depth", figure.Number(40*v["z_min"], 2))
			}})},
		param.Group("Counting",
			param.Float(&p.MinLikeness, s{Name: "likeness", Label: "Least likeness", Max: 0.999, Help: "The least correlation of a cycle with the one before, for four in a row. Lower it for a noisy sensor."}),
			param.Float(&p.MinRatePerMin, s{Name: "rate_min_per_min", Label: "Lowest rate", Unit: "/min", Min: 30, Max: 100, Help: "A longer interval ends a series."}),
			param.Float(&p.MaxRatePerMin, s{Name: "rate_max_per_min", Label: "Highest rate", Unit: "/min", Min: 120, Max: 300, Help: "A quicker rhythm is taken for vibration."}),
		)...)
}
