package smi

import (
	"context"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/simulate"
)

var simulator = &method.Simulator{Name: "laser", Title: "Shaken laser sensor", Params: laserSpecs, Run: simulateLaser}

var laserSpecs, buildLaserParams = param.Declare(simulate.DefaultLaserParams(), laserFields)

// laserFields declares the parameters of the simulator, with the headline ones first.
func laserFields(p *simulate.LaserParams) []param.Field {
	return append([]param.Field{
		param.Float(&p.MotionUM, param.Spec{
			Name: "motion_um", Label: "Motion", Unit: "µm",
			Max: 2000, SliderMax: 300,
			Help: "The RMS displacement.",
		}),
		param.Float(&p.SNRdB, param.Spec{
			Name: "snr_db", Label: "Doppler SNR", Unit: "dB",
			Min: -20, Max: 80, SliderMin: -15, SliderMax: 40,
			Help: "The Doppler amplitude over three times the noise (equation 2.30).",
		}),
		param.Float(&p.SpeckleUM, param.Spec{
			Name: "speckle_um", Label: "Speckle size", Unit: "µm",
			Max: 1000, SliderMax: 100,
			Help: "The distance over which the returned light changes; 0 is no speckle.",
		}),
		param.Float(&p.PulsePercent, param.Spec{
			Name: "ppg_pulse", Label: "Pulse height", Unit: "%",
			Max:  10,
			Help: "As a share of the light level; 0 leaves a pure artefact.",
		}),
		param.Float(&p.ArtifactPercent, param.Spec{
			Name: "ppg_artifact", Label: "Artefact", Unit: "%",
			Max:  10,
			Help: "The change of the light level that 100 µm make.",
		}),
	}, param.Group("Experiment",
		method.SeedField(&p.Seed),
		param.Float(&p.DurationSec, param.Spec{
			Name: "duration_s", Label: "Duration", Unit: "s",
			Min: 1, Max: 120,
			Help: "The length of the recording, at 200 kHz.",
		}),
		param.Float(&p.StepRatePerMin, param.Spec{
			Name: "step_rate_per_min", Label: "Step rate", Unit: "/min",
			Max:  300,
			Help: "Makes the motion a rhythm; with 0 it is noise from 0.5 to 10 Hz.",
		}),
		param.Float(&p.ClockErrorPPM, param.Spec{
			Name: "clock_error_ppm", Label: "Clock error", Unit: "ppm",
			Min: -500, Max: 500,
			Help: "How much faster than 40 kHz the modulation is.",
		}),
	)...)
}

func simulateLaser(ctx context.Context, values param.Values) (*method.Simulation, error) {
	p := buildLaserParams(values)
	made, err := simulate.Laser(ctx, p)
	if err != nil {
		return nil, err
	}
	viewSec := min(p.DurationSec, 10)
	return &method.Simulation{
		Recording: made.Recording,
		ToSec:     viewSec,
		CursorSec: viewSec / 2,
		Truth:     map[string]figure.Layer{"clean": {Name: "true pulse", Signal: made.Pulse}},
	}, nil
}
