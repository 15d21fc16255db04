package cprquality

import (
	"fmt"
	"slices"

	"github.com/roscope/roscope/app/internal/catalog/internal/compressions"
	"github.com/roscope/roscope/app/internal/catalog/internal/depths"
	"github.com/roscope/roscope/app/internal/catalog/internal/guideline"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/compression"
)

type params struct {
	pauseSec float64
	targets  guideline.Targets
	counting countParams
}

// countParams is all that the counting reads.
type countParams struct {
	compression.CountParams
	source     compressions.Source
	accelScale float64
}

var specs, buildParams = param.Declare(params{
	pauseSec: 1.5,
	targets:  guideline.Adult(),
	counting: countParams{CountParams: compression.DefaultCountParams()},
}, fields)

// fields declares the parameters, with the headline ones first.
func fields(p *params) []param.Field {
	return slices.Concat(
		[]param.Field{
			param.Float(&p.pauseSec, param.Spec{
				Name: "pause_s", Label: "Pause threshold", Unit: "s",
				Min: 0.2, Max: 60, SliderMin: 0.5, SliderMax: 10, Late: true,
				Help: "The shortest time without compressions that is a pause and ends a period.",
				Consequence: func(v param.Values) string {
					return fmt.Sprintf("a break under %g s counts as compressing", v["pause_s"])
				},
			}),
			compressions.SourceField(&p.counting.source),
		},
		compressions.CountFields(&p.counting.CountParams, ""),
		p.targets.Fields(),
		param.Group("Recording", depths.ScaleField(&p.counting.accelScale)),
	)
}
