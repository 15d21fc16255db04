package method

import (
	"context"
	"fmt"
	"slices"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/motion"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/dsp/smi"
)

var motionMethod = &Method{
	Name:    "motion",
	Title:   "PPG during walking and running",
	Summary: "Locks on to the step rate, cancels the steps in the PPG, and gives the pulse rate, the beats and SpO2.",
	Source:  "Chapter 3 of Wijshoff's thesis; the pulse-rate track is ours",
	Needs: []Need{
		{Roles: []Role{PPG}}, {Roles: motionSourceRoles, Optional: true},
		{Roles: []Role{Red}, Optional: true}, {Roles: []Role{ECG}, Optional: true},
	},
	Params: motionSpecs,
	Panes: []PaneSpec{
		{ID: "motion", Title: "Motion reference", Weight: 0.8},
		{ID: "step-rate", Title: "Step rate"},
		{ID: "drift", Title: "Change of the step rate"},
		{ID: "gate", Title: "Gate", Weight: 0.4},
		{ID: "filtered", Title: "Band-passed PPG", Role: PPG, Weight: 1},
		{ID: "baseline", Title: "PPG baseline"},
		{ID: "artifact", Title: "Artefact estimate"},
		{ID: "clean", Title: "Artefact-reduced PPG", Weight: 1},
		{ID: "red", Title: "Artefact-reduced red PPG"},
		{ID: "ecg", Title: "ECG", Role: ECG},
		{ID: "spectrogram", Title: "Pulse-rate track", Weight: 1.6},
		{ID: "intervals", Title: "Inter-beat interval", Weight: 0.9},
		{ID: "interval-error", Title: "Interval error"},
		{ID: "spo2", Title: "SpO2", Weight: 0.8},
	},
	Tables:    []string{"rates", "beats", "waveforms"},
	Simulator: "walking",
	Start:     func(in Input) Runner { return (&motionRunner{in: in}).run },
}

// motionSource is the user's say in what the motion reference is: auto, one of
// motionSourceRoles counted from 1, or none.
type motionSource int

var (
	motionSourceRoles = []Role{Monitor, Reference, Accel, Depth}
	motionSourceNames = []string{"auto", "monitor", "reference", "accel", "depth", "none"}
)

// motionRunner keeps what outlives one run.
type motionRunner struct {
	in Input

	laser    *smi.Analyzer
	source   motionSource
	settings smi.Params
	warnings []string
	analyzer *motion.Analyzer

	spectraOf *motion.Track
	spectra   *figure.Spectra
}

func (r *motionRunner) run(ctx context.Context, values param.Values, _ []signal.Event) (*Result, error) {
	p := buildMotionParams(values)
	ecg, _ := r.in.First(ECG)
	if r.analyzer == nil || p.source != r.source || p.laser != r.settings {
		references, warnings, err := r.references(ctx, p)
		if err != nil {
			return nil, err
		}
		red, _ := r.in.First(Red)
		r.analyzer = motion.NewAnalyzer(motion.Input{PPGs: r.in.Channels[PPG], References: references, Red: red, ECG: ecg})
		r.source, r.settings, r.warnings = p.source, p.laser, warnings
	}
	out, err := r.analyzer.Run(ctx, p.Params)
	if err != nil {
		return nil, err
	}
	if r.spectraOf != out.Track {
		r.spectraOf, r.spectra = out.Track, trackSpectra(out.Track, p.Track)
	}
	run := motionRun{Result: out, params: p.Params, ecg: ecg, spectra: r.spectra}
	return &Result{
		Panes: run.panes(), Tables: run.tables(), Measures: run.measures(), Charts: run.charts(),
		Status: run.status, Explain: run.explain, Warnings: slices.Concat(r.warnings, out.Warnings),
	}, nil
}

// references returns the channels of the chosen source. With auto, a monitor
// diode that gives no displacement is passed over, and a warning says so.
func (r *motionRunner) references(ctx context.Context, p motionParams) ([]signal.Channel, []string, error) {
	var warnings []string
	auto := p.source == 0
	for i, role := range motionSourceRoles {
		channels, chosen := r.in.Channels[role], int(p.source) == i+1
		switch {
		case chosen && len(channels) == 0:
			return nil, nil, fmt.Errorf("motion_from is %s, and no channel has that role", role)
		case !chosen && !auto || len(channels) == 0:
			continue
		case role != Monitor:
			return channels, warnings, nil
		}
		if r.laser == nil {
			r.laser = smi.NewAnalyzer(channels[0], signal.Channel{})
		}
		measured, err := r.laser.Run(ctx, p.laser)
		if err == nil {
			return []signal.Channel{measured.Displacement}, measured.Warnings, nil
		}
		if chosen || ctx.Err() != nil {
			return nil, nil, err
		}
		warnings = append(warnings, fmt.Sprintf("The monitor diode is not used: %v.", err))
	}
	return nil, warnings, nil
}
