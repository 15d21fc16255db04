// Package motion declares the method motion: the PPG during walking and running,
// which dsp/motion computes. Equations, sections and tables are those of chapter 3
// of Wijshoff's thesis.
package motion

import (
	"context"
	"fmt"
	"slices"

	"github.com/roscope/roscope/app/internal/figure"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/param"
	"github.com/roscope/roscope/dsp/motion"
	"github.com/roscope/roscope/dsp/signal"
	"github.com/roscope/roscope/dsp/smi"
)

// Method is the declaration that the catalog lists.
var Method = &method.Method{
	Name:    "motion",
	Title:   "PPG during walking and running",
	Summary: "Locks on to the step rate, cancels the steps in the PPG, and gives the pulse rate, the beats and SpO2.",
	Source:  "Chapter 3 of Wijshoff's thesis; the pulse-rate track is ours",
	Needs: []method.Need{
		{Roles: []method.Role{method.PPG}},
		{Roles: sourceRoles, Optional: true},
		{Roles: []method.Role{method.Red}, Optional: true},
		{Roles: []method.Role{method.ECG}, Optional: true},
	},
	Params: method.WithBridging(specs),
	Panes: []method.PaneSpec{
		{ID: "motion", Title: "Motion reference", Weight: 0.8},
		{ID: "step-rate", Title: "Step rate"},
		{ID: "drift", Title: "Change of the step rate"},
		{ID: "gate", Title: "Gate", Weight: 0.4},
		{ID: "filtered", Title: "Band-passed PPG", Role: method.PPG, Weight: 1},
		{ID: "baseline", Title: "PPG baseline"},
		{ID: "artifact", Title: "Artefact estimate"},
		{ID: "clean", Title: "Artefact-reduced PPG", Weight: 1},
		{ID: "red", Title: "Artefact-reduced red PPG"},
		{ID: "ecg", Title: "ECG", Role: method.ECG},
		{ID: "spectrogram", Title: "Pulse-rate track", Weight: 1.6},
		{ID: "intervals", Title: "Inter-beat interval", Weight: 0.9},
		{ID: "interval-error", Title: "Interval error"},
		{ID: "spo2", Title: "SpO2", Weight: 0.8},
	},
	Tables:        []string{"rates", "beats", "waveforms"},
	Simulator:     simulator.Name,
	OwnSimulators: []*method.Simulator{simulator},
	Start:         func(in method.Input) method.Runner { return (&runner{in: in}).run },
}

// source is the user's choice of the motion reference: autoSource, one of
// sourceRoles counted from 1, or after those none.
type source int

const autoSource source = 0

var (
	sourceRoles = []method.Role{method.Monitor, method.Reference, method.Accel, method.Depth}
	sourceNames = []string{"auto", "monitor", "reference", "accel", "depth", "none"}
)

// runner keeps what outlives one run.
type runner struct {
	in method.Input
	// diode turns a laser's monitor diode into a displacement. It is made when first needed.
	diode *smi.Analyzer

	// The warnings and the analyzer hold while the source and the Doppler settings stay the same.
	source   source
	doppler  smi.Params
	warnings []string
	analyzer *motion.Analyzer

	// spectra is the spectrogram of the track spectraOf.
	spectraOf *motion.Track
	spectra   *figure.Spectra
}

// analysis is one run with all that its panes, tables and explanations read.
type analysis struct {
	*motion.Result
	params  motion.Params
	ecg     signal.Channel
	spectra *figure.Spectra
}

func (a analysis) hasRed() bool { return a.Red.Clean.RateHz > 0 }
func (a analysis) hasECG() bool { return a.ecg.RateHz > 0 }

func (r *runner) run(ctx context.Context, values param.Values, _ []signal.Event) (*method.Result, error) {
	p := buildParams(values)
	ecg, _ := r.in.First(method.ECG)
	if r.analyzer == nil || p.source != r.source || p.doppler != r.doppler {
		references, warnings, err := r.references(ctx, p)
		if err != nil {
			return nil, err
		}
		compressionsSec, err := compressionTimes(ctx, r.in)
		if err != nil {
			return nil, err
		}
		red, _ := r.in.First(method.Red)
		r.source = p.source
		r.doppler = p.doppler
		r.warnings = warnings
		r.analyzer = motion.NewAnalyzer(motion.Input{
			PPGs: r.in.Channels[method.PPG], References: references, Red: red, ECG: ecg, CompressionsSec: compressionsSec,
		})
	}
	out, err := r.analyzer.Run(ctx, p.Params)
	if err != nil {
		return nil, err
	}
	if r.spectraOf != out.Track {
		r.spectraOf = out.Track
		r.spectra = trackSpectra(out.Track, p.Track)
	}
	a := analysis{Result: out, params: p.Params, ecg: ecg, spectra: r.spectra}
	evaluation := out.Evaluate(p.Calibration)
	return &method.Result{
		Panes:    a.panes(),
		Tables:   method.TableFuncs{"rates": a.ratesTable, "beats": a.beatsTable, "waveforms": a.waveformsTable},
		Measures: a.measures(evaluation),
		Charts:   a.charts(),
		Warnings: slices.Concat(r.warnings, out.Warnings, wideningWarnings(evaluation, out.Track)),
		Unused:   a.unused(r.in, p.source),
		Status:   a.status,
		Explain:  a.explain,
	}, nil
}

// references returns the channels of the chosen source, which may be none, and
// warnings. With autoSource, a monitor diode that gives no displacement is passed
// over, and a warning says so.
func (r *runner) references(ctx context.Context, p params) ([]signal.Channel, []string, error) {
	var warnings []string
	for i, role := range sourceRoles {
		channels := r.in.Channels[role]
		chosen := p.source == source(i+1)
		switch {
		case chosen && len(channels) == 0:
			return nil, nil, fmt.Errorf("motion_from is %s, and no channel has that role", role)
		case !chosen && p.source != autoSource, len(channels) == 0:
			continue
		case role != method.Monitor:
			return channels, warnings, nil
		}
		if r.diode == nil {
			r.diode = smi.NewAnalyzer(channels[0], signal.Channel{})
		}
		measured, err := r.diode.Run(ctx, p.doppler)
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
