package compressions

import (
	"fmt"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/compression"
)

// CountFields declares the parameters of compression.Count. The least amplitude
// stands under the heading amplitudeGroup, or in view if that is empty.
func CountFields(p *compression.CountParams, amplitudeGroup string) []param.Field {
	return append([]param.Field{
		param.Float(&p.MinAmplitudeOhm, param.Spec{
			Name: "z_min", Label: "Least amplitude", Group: amplitudeGroup, Unit: "Ω",
			Min: 0.001, Max: 10, SliderMin: 0.02, SliderMax: 2, Log: true,
			Help: "The least swing of a series. " +
				"For depth and acceleration 1 Ω stands for 40 mm, and in an unknown unit for the strongest series.",
			Consequence: func(v param.Values) string {
				return fmt.Sprintf("or %s mm of depth", figure.Number(40*v["z_min"], 2))
			},
		}),
	}, param.Group("Counting",
		param.Float(&p.MinLikeness, param.Spec{
			Name: "likeness", Label: "Least likeness",
			Max:  0.999,
			Help: "The least correlation of a cycle with the one before, for four in a row. Lower it for a noisy sensor.",
		}),
		param.Float(&p.MinRatePerMin, param.Spec{
			Name: "rate_min_per_min", Label: "Lowest rate", Unit: "/min",
			Min: 30, Max: 100,
			Help: "A longer interval ends a series.",
		}),
		param.Float(&p.MaxRatePerMin, param.Spec{
			Name: "rate_max_per_min", Label: "Highest rate", Unit: "/min",
			Min: 120, Max: 300,
			Help: "A quicker rhythm is taken for vibration.",
		}),
	)...)
}
