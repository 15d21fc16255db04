package method

import (
	"cmp"
	"context"
	"slices"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/dsp/simulate"
)

var ecgSimulators = []*Simulator{
	ecgSimulator("vf-under-cpr", "VF under compressions", 3, 16),
	ecgSimulator("uneven-cpr", "Uneven manual CPR", 9, 60),
}

// ecgSimulator returns manual CPR in VF whose rate varies by so many percent. The
// recording carries its truth, so that a file made of it can still be evaluated:
// the ECG without artefact as the channel Reference, and the compressions as marks.
func ecgSimulator(name, title string, rateVariationPercent, viewSec float64) *Simulator {
	preset, err := simulate.Preset("manual")
	if err != nil {
		panic(err) // the name above is misspelt
	}
	preset.BaselineSec, preset.HandsOffSec, preset.CPRSec, preset.CycleSec, preset.ROSC = 10, 80, 180, 60, false
	preset.CompressionRateVariationPercent = rateVariationPercent
	all, build := param.Declare(preset, cprFields)
	specs := slices.DeleteFunc(all, func(s param.Spec) bool {
		return s.Group != "Compressions" && !slices.Contains([]string{"seed", "compression_rate_per_min", "compression_rate_variation", "noise", "hands_off_s", "cpr_s"}, s.Name)
	})
	return &Simulator{Name: name, Title: title, Params: specs, Run: func(ctx context.Context, values param.Values) (*Simulation, error) {
		p := build(values)
		made, err := simulateCPR(ctx, p)
		if err != nil {
			return nil, err
		}
		clean, err := simulate.CleanECG(ctx, p)
		if err != nil {
			return nil, err
		}
		recording := made.Recording
		clean.Name = "Reference"
		recording.Channels = append(slices.DeleteFunc(recording.Channels, func(c signal.Channel) bool { return c.Name == "PPG" }), clean)
		recording.Events = append(recording.Events, made.Compressions...)
		slices.SortStableFunc(recording.Events, func(a, b signal.Event) int { return cmp.Compare(a.TimeSec, b.TimeSec) })
		// The view begins with plain VF, which then disappears under the compressions.
		fromSec := p.BaselineSec + p.HandsOffSec - 4
		return &Simulation{
			Recording: recording, FromSec: fromSec, ToSec: fromSec + viewSec, CursorSec: fromSec + 11,
			Truth: map[string]figure.Layer{"ecg-clean": {Name: "true ECG", Signal: clean}},
		}, nil
	}}
}
