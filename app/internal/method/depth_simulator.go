package method

import (
	"context"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/simulate"
)

var manikinSpecs, buildManikinParams = param.Declare(simulate.DefaultManikinParams(), func(p *simulate.ManikinParams) []param.Field {
	type s = param.Spec
	return append([]param.Field{
		param.Float(&p.RatePerMin, s{Name: "compression_rate_per_min", Label: "Compression rate", Unit: "/min", Min: 30, Max: 200, Help: "The metronome's rate; the paper took 80, 100, 120 and 140."}),
		param.Float(&p.DepthMM, s{Name: "depth_mm", Label: "Depth", Unit: "mm", Min: 1, Max: 100, Help: "The mean depth of a compression."}),
		param.Float(&p.Noise, s{Name: "noise", Label: "Noise", Unit: "m/s²", Max: 100, SliderMax: 2, Help: "Standard deviation of the noise on each axis."}),
		param.Float(&p.Offset, s{Name: "offset", Label: "Offset", Unit: "m/s²", Max: 100, SliderMax: 2, Help: "The bias of each axis, which wanders by a third."}),
	}, param.Group("Session",
		seedField(&p.Seed),
		param.Float(&p.LengthSec, s{Name: "length_s", Label: "Length", Unit: "s", Min: 10, Max: 86400, SliderMin: 10, SliderMax: 600, Help: "The length of the recording."}),
		param.Float(&p.RateVariationPercent, s{Name: "compression_rate_variation", Label: "Compression variability", Unit: "%", Max: 20, Help: "Standard deviation of the rate."}),
		param.Float(&p.DepthVariationPercent, s{Name: "depth_variation", Label: "Depth variability", Unit: "%", Max: 30, Help: "Standard deviation of the depth."}),
		param.Float(&p.TiltDeg, s{Name: "tilt_deg", Label: "Tilt", Unit: "°", Max: 180, Help: "The angle between the sensor's z axis and the vertical."}),
		param.Bool(&p.Piston, s{Name: "piston", Label: "By a piston", Help: "A machine's flat-topped stroke in place of that of hands."}),
	)...)
})

var depthSimulators = []*Simulator{{
	Name: "manikin", Title: "Compressions on a manikin", Params: manikinSpecs,
	Run: func(ctx context.Context, values param.Values) (*Simulation, error) {
		made, err := simulate.Manikin(ctx, buildManikinParams(values))
		if err != nil {
			return nil, err
		}
		truth := figure.Layer{Name: "true depth", Signal: made.Depth}
		return &Simulation{Recording: made.Recording, ToSec: 28, CursorSec: 9, Truth: map[string]figure.Layer{"displacement": truth, "drift": truth}}, nil
	},
}}
