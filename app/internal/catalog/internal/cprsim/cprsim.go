// Package cprsim offers the simulated CPR cases. Each has the channels PPG, TTI,
// ABP, ECG, acceleration, RAP and CO2. A method that has no simulator of its own
// names one of them in its declaration:
//
//	Simulator: cprsim.Manual,
package cprsim

import (
	"context"
	"fmt"
	"slices"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/memory"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/dsp/simulate"
)

// The names of the cases that methods open with: CPR by a machine and by hand, each ending in a pulse.
const (
	Automated = "automated"
	Manual    = "manual"
)

// Simulators lists the cases, the default first.
var Simulators = []*method.Simulator{
	newSimulator(Automated, "Automated CPR"),
	newSimulator(Manual, "Manual CPR"),
	newSimulator("no-rosc", "CPR without ROSC"),
	newSimulator("pulse-at-compression-rate", "Pulse at the compression rate"),
	newSimulator("transient-rosc", "A pulse that fades again"),
}

// mustPreset returns the settings of a case. It panics at a name that is misspelt in this package.
func mustPreset(name string) simulate.Params {
	preset, err := simulate.Preset(name)
	if err != nil {
		panic(err)
	}
	return preset
}

func newSimulator(name, title string) *method.Simulator {
	preset := mustPreset(name)
	preset.RAPAndCO2 = true
	specs, build := param.Declare(preset, fields)
	pulseRate := slices.IndexFunc(specs, func(s param.Spec) bool { return s.Name == "pulse_rate_per_min" })
	specs[pulseRate].Consequence = func(values param.Values) string {
		p := build(values)
		if !p.ROSC {
			return "no pulse returns in this case"
		}
		return fmt.Sprintf("this animal's pulse settles at %.0f /min", p.SettledPulseRatePerMin())
	}
	run := func(ctx context.Context, values param.Values) (*method.Simulation, error) {
		return simulateCPR(ctx, build(values))
	}
	return &method.Simulator{Name: name, Title: title, Params: specs, Run: run}
}

// simulateCPR returns a case that opens on the last shock and what follows it.
func simulateCPR(ctx context.Context, p simulate.Params) (*method.Simulation, error) {
	made, err := runIfItFits(ctx, p)
	if err != nil {
		return nil, err
	}
	var shockSec float64
	for _, e := range made.Recording.Events {
		if e.Label == signal.LabelShock {
			shockSec = e.TimeSec
		}
	}
	return &method.Simulation{
		Recording: made.Recording,
		FromSec:   shockSec - 20,
		ToSec:     shockSec + 70,
		CursorSec: shockSec + 58,
		Truth: map[string]figure.Layer{
			"clean":       {Name: "true pulse", Signal: made.Pulse},
			"spectrogram": {Name: "true rate", Signal: made.PulseRate},
			"depth":       {Name: "true depth", Signal: made.Depth},
		},
	}, nil
}

// runIfItFits is simulate.Run, but refuses a case that would not fit in memory.
func runIfItFits(ctx context.Context, p simulate.Params) (*simulate.Case, error) {
	const bytesPerSample = 8
	const signals = 10 // the channels and their truth
	task := fmt.Sprintf("simulating %.3g hours", p.DurationSec()/3600)
	if err := memory.Check(task, bytesPerSample*signals*method.WorkRateHz*p.DurationSec()); err != nil {
		return nil, err
	}
	return simulate.Run(ctx, p)
}
