package depth

import (
	"context"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/simulate"
)

var simulator = &method.Simulator{Name: "manikin", Title: "Compressions on a manikin", Params: manikinSpecs, Run: simulateManikin}

var manikinSpecs, buildManikinParams = param.Declare(simulate.DefaultManikinParams(), manikinFields)

// manikinFields declares the parameters of the simulator, with the headline ones first.
func manikinFields(p *simulate.ManikinParams) []param.Field {
	return append([]param.Field{
		param.Float(&p.RatePerMin, param.Spec{
			Name: "compression_rate_per_min", Label: "Compression rate", Unit: "/min",
			Min: 30, Max: 200,
			Help: "The metronome's rate; the paper took 80, 100, 120 and 140.",
		}),
		param.Float(&p.DepthMM, param.Spec{
			Name: "depth_mm", Label: "Depth", Unit: "mm",
			Min: 1, Max: 100,
			Help: "The mean depth of a compression.",
		}),
		param.Float(&p.Noise, param.Spec{
			Name: "noise", Label: "Noise", Unit: "m/s²",
			Max: 100, SliderMax: 2,
			Help: "Standard deviation of the noise on each axis.",
		}),
		param.Float(&p.Offset, param.Spec{
			Name: "offset", Label: "Offset", Unit: "m/s²",
			Max: 100, SliderMax: 2,
			Help: "The bias of each axis, which wanders by a third.",
		}),
	}, param.Group("Session",
		method.SeedField(&p.Seed),
		param.Float(&p.LengthSec, param.Spec{
			Name: "length_s", Label: "Length", Unit: "s",
			Min: 10, Max: 86400, SliderMin: 10, SliderMax: 600,
			Help: "The length of the recording.",
		}),
		param.Float(&p.RateVariationPercent, param.Spec{
			Name: "compression_rate_variation", Label: "Compression variability", Unit: "%",
			Max:  20,
			Help: "Standard deviation of the rate.",
		}),
		param.Float(&p.DepthVariationPercent, param.Spec{
			Name: "depth_variation", Label: "Depth variability", Unit: "%",
			Max:  30,
			Help: "Standard deviation of the depth.",
		}),
		param.Float(&p.TiltDeg, param.Spec{
			Name: "tilt_deg", Label: "Tilt", Unit: "°",
			Max:  180,
			Help: "The angle between the sensor's z axis and the vertical.",
		}),
		param.Bool(&p.Piston, param.Spec{
			Name: "piston", Label: "By a piston",
			Help: "A machine's flat-topped stroke in place of that of hands.",
		}),
	)...)
}

func simulateManikin(ctx context.Context, values param.Values) (*method.Simulation, error) {
	made, err := simulate.Manikin(ctx, buildManikinParams(values))
	if err != nil {
		return nil, err
	}
	truth := figure.Layer{Name: "true depth", Signal: made.Depth}
	return &method.Simulation{
		Recording: made.Recording,
		ToSec:     28,
		CursorSec: 9,
		Truth:     map[string]figure.Layer{"displacement": truth, "drift": truth},
	}, nil
}
