package cprsim

import (
	"cmp"
	"context"
	"slices"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/dsp/simulate"
)

// VF describes a case of manual CPR during ventricular fibrillation, for the
// methods that read the ECG. The recording carries its truth, so that a file made
// of it can still be evaluated: the ECG without artefact as the channel
// Reference, and the compressions as marks. It has no PPG.
type VF struct {
	Name, Title string
	// RateVariationPercent is the default standard deviation of the compression rate.
	RateVariationPercent float64
	// ViewSec is how much the window shows at first.
	ViewSec float64
}

// vfParams are the parameters that bear on such a case, beside those under Compressions.
var vfParams = []string{"seed", "compression_rate_per_min", "compression_rate_variation", "noise", "hands_off_s", "cpr_s"}

// Simulator returns the simulator of the case.
func (vf VF) Simulator() *method.Simulator {
	preset := mustPreset(Manual)
	preset.BaselineSec = 10
	preset.HandsOffSec = 80
	preset.CPRSec = 180
	preset.CycleSec = 60
	preset.ROSC = false
	preset.CompressionRateVariationPercent = vf.RateVariationPercent
	specs, build := param.Declare(preset, fields)
	specs = slices.DeleteFunc(specs, func(s param.Spec) bool {
		return s.Group != "Compressions" && !slices.Contains(vfParams, s.Name)
	})
	run := func(ctx context.Context, values param.Values) (*method.Simulation, error) {
		return vf.simulate(ctx, build(values))
	}
	return &method.Simulator{Name: vf.Name, Title: vf.Title, Params: specs, Run: run}
}

func (vf VF) simulate(ctx context.Context, p simulate.Params) (*method.Simulation, error) {
	made, err := runIfItFits(ctx, p)
	if err != nil {
		return nil, err
	}
	clean, err := simulate.CleanECG(ctx, p)
	if err != nil {
		return nil, err
	}
	clean.Name = "Reference"
	recording := made.Recording
	recording.Channels = slices.DeleteFunc(recording.Channels, func(c signal.Channel) bool { return c.Name == "PPG" })
	recording.Channels = append(recording.Channels, clean)
	recording.Events = append(recording.Events, made.Compressions...)
	slices.SortStableFunc(recording.Events, func(a, b signal.Event) int { return cmp.Compare(a.TimeSec, b.TimeSec) })
	// The view begins with plain VF, which then disappears under the compressions.
	fromSec := p.BaselineSec + p.HandsOffSec - 4
	return &method.Simulation{
		Recording: recording,
		FromSec:   fromSec,
		ToSec:     fromSec + vf.ViewSec,
		CursorSec: fromSec + 11,
		Truth:     map[string]figure.Layer{"ecg-clean": {Name: "true ECG", Signal: clean}},
	}, nil
}
