package motion

import (
	"context"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/simulate"
)

var simulator = &method.Simulator{Name: "walking", Title: "Walking on a treadmill", Params: walkSpecs, Run: simulateWalk}

var walkSpecs, buildWalkParams = param.Declare(simulate.DefaultWalkParams(), walkFields)

// walkFields declares the parameters of the simulator, with the headline ones first.
func walkFields(p *simulate.WalkParams) []param.Field {
	return append([]param.Field{
		param.Float(&p.WalkPulsePerMin, param.Spec{
			Name: "pulse_rate_per_min", Label: "Pulse rate", Unit: "/min",
			Min: 30, Max: 220,
			Help: "The rate at which the pulse settles while walking.",
		}),
		param.Float(&p.StepRatePerMin, param.Spec{
			Name: "step_rate_per_min", Label: "Step rate", Unit: "/min",
			Min: 40, Max: 220,
			Help: "The mean rate of the steps.",
		}),
		param.Float(&p.StepVariationPercent, param.Spec{
			Name: "step_rate_variation", Label: "Step variability", Unit: "%",
			Max:  10,
			Help: "Standard deviation of that rate.",
		}),
		param.Float(&p.ArtifactPercent, param.Spec{
			Name: "ppg_artifact", Label: "Artefact height", Unit: "%",
			Max:  10,
			Help: "As a share of the light level, in both colours.",
		}),
		param.Float(&p.SpO2Percent, param.Spec{
			Name: "spo2", Label: "SpO2", Unit: "%",
			Min: 50, Max: 100,
			Help: "Sets the red pulse, by the default calibration.",
		}),
	}, param.Group("Subject and protocol",
		method.SeedField(&p.Seed),
		param.Float(&p.RestSec, param.Spec{
			Name: "rest_s", Label: "Rest", Unit: "s",
			Max: 3600, SliderMax: 300,
			Help: "Standing still, before and after the walk.",
		}),
		param.Float(&p.WalkSec, param.Spec{
			Name: "walk_s", Label: "Walk", Unit: "s",
			Min: 1, Max: 14400, SliderMin: 10, SliderMax: 1800,
			Help: "The length of the walk.",
		}),
		param.Float(&p.RestPulsePerMin, param.Spec{
			Name: "rest_pulse_rate_per_min", Label: "Rate at rest", Unit: "/min",
			Min: 30, Max: 220,
			Help: "The pulse rate at rest.",
		}),
		param.Float(&p.PulsePercent, param.Spec{
			Name: "ppg_pulse", Label: "Pulse height", Unit: "%",
			Max:  10,
			Help: "In the infrared PPG, as a share of the light level.",
		}),
		param.Float(&p.NoiseFactor, param.Spec{
			Name: "noise", Label: "Noise", Unit: "×",
			Max: 100, SliderMax: 30,
			Help: "Scales the noise of every sensor.",
		}),
	)...)
}

func simulateWalk(ctx context.Context, values param.Values) (*method.Simulation, error) {
	p := buildWalkParams(values)
	made, err := simulate.Walk(ctx, p)
	if err != nil {
		return nil, err
	}
	// The view shows the start of the walk, and the canceller settling.
	walkedSec := min(p.WalkSec, 45)
	return &method.Simulation{
		Recording: made.Recording,
		FromSec:   max(0, p.RestSec-15),
		ToSec:     p.RestSec + walkedSec,
		CursorSec: p.RestSec + 0.8*walkedSec,
		Truth: map[string]figure.Layer{
			"clean":       {Name: "true pulse", Signal: made.Pulse},
			"spectrogram": {Name: "true rate", Signal: made.PulseRate},
			"step-rate":   {Name: "true rate", Signal: made.StepRate},
		},
	}, nil
}
